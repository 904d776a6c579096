"""Runs and measures processes, and makes the inputs."""

import json
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path | int | float]

# Runs of one command stop once they have taken this many seconds together.
PATIENCE = 20.0


class Disagreement(Exception):
    """A program failed, or gave a wrong answer."""


def require(holds: bool, what: str) -> None:
    if not holds:
        raise Disagreement(f"expected that {what}")


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        duration = f"{self.seconds:.3g} s" if self.seconds >= 1 else f"{1e3 * self.seconds:.3g} ms"
        return f"{duration}, {self.megabytes:.0f} MB"

    def then(self, other: "Cost") -> "Cost":
        """The cost of two processes, one after the other."""
        return Cost(self.seconds + other.seconds, max(self.megabytes, other.megabytes))


@dataclass(frozen=True)
class Row:
    job: str
    ours: Cost
    against: str
    theirs: Cost
    answers: str

    def __str__(self) -> str:
        ratio = self.theirs.seconds / self.ours.seconds
        shown = f"{ratio:.0f}" if ratio >= 20 else f"{ratio:.2g}"
        return f"| {self.job} | {self.ours} | {self.against} | {self.theirs} | {shown} | {self.answers} |"


@dataclass
class Bench:
    build: Path
    corpus: Path
    inputs: Path
    scratch: Path
    runs: int
    # The exit status of the command that ran last.
    status: int = 0

    @property
    def wta(self) -> Path:
        return self.build / "wta"

    @property
    def output(self) -> Path:
        """The standard output of the command that was measured last."""
        return self.scratch / "output"

    def measure(
        self, command: Command, statuses: Sequence[int] = (0,), runs: int | None = None
    ) -> Cost:
        """The least wall time of some runs, and the peak memory."""
        words = [str(word) for word in command]
        # A child's peak starts at its parent's size, so it comes from the small GNU time.
        peak = self.scratch / "peak"
        times = [self._run(["time", "-q", "-f", "%M", "-o", str(peak), *words], statuses)]
        while len(times) < (runs or self.runs) and sum(times) < PATIENCE:
            times.append(self._run(words, statuses))
        return Cost(min(times), int(peak.read_text()) * 1024 / 1e6)

    def _run(self, words: list[str], statuses: Sequence[int]) -> float:
        with self.output.open("wb") as output:
            start = time.perf_counter()
            done = subprocess.run(words, stdout=output, stderr=subprocess.PIPE, check=False)
            seconds = time.perf_counter() - start
        self.status = done.returncode
        if done.returncode not in statuses:
            reason = done.stderr.decode(errors="replace")[-500:]
            raise Disagreement(f"{' '.join(words)} ended with {done.returncode}: {reason}")
        return seconds

    def text(self, command: Command, statuses: Sequence[int] = (0,)) -> str:
        """What a command prints, untimed."""
        self._run([str(word) for word in command], statuses)
        return self.output.read_text()

    def size(self, automaton: Path) -> tuple[int, int]:
        """The numbers of states and transitions."""
        info = json.loads(self.text([self.wta, "info", "--json", automaton]))
        return info["states"], info["transitions"]

    def generate(self, shape: str, size: int, extension: str, gauge: int = 1) -> Path:
        path = self.inputs / f"{shape}-{size}-{gauge}.{extension}"
        if not path.exists():
            self.text([self.build / "examples" / "generate", shape, size, gauge, path])
        return path

    def make(self, name: str, arguments: Command) -> Path:
        """A scratch file that wta writes, untimed."""
        self.text([self.wta, *arguments, "-o", self.scratch / name])
        return self.scratch / name


@dataclass(frozen=True)
class Job:
    """`run` gets the path of the peer, which the option named `peer` gives."""

    run: Callable[[Bench, Path], Iterator[Row]]
    peer: str | None = None
    needs_corpus: bool = False
