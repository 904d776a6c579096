"""Rewrites wta's files for peers that read less, and reads what the peers print."""

import re
from pathlib import Path

from bench import Bench

LABEL = re.compile(r'"(?:[^"\\]|\\.)*"|[^\s()]+')


def plain_labels(rtg: Path) -> Path:
    """Rewrites an RTG file so that each label is a letter and a number, and drops comments."""
    names: dict[tuple[str, int], str] = {}
    lines = []
    for line in rtg.read_text().splitlines():
        if not line or line.startswith("%"):
            continue
        rule, mark, weight = line.rpartition(" # ") if " # " in line else (line, "", "")
        labels = [label for label in LABEL.findall(rule) if label != "->"]
        # The second label is the symbol, which gets a name for each rank.
        keys = [(label, len(labels) - 2 if place == 1 else 0) for place, label in enumerate(labels)]
        state, *body = (names.setdefault(key, f"x{len(names)}") for key in keys)
        children = f"({' '.join(body[1:])})" if body[1:] else ""
        lines.append(f"{state} -> {body[0]}{children}{mark}{weight}\n" if body else f"{state}\n")
    rtg.write_text("".join(lines))
    return rtg


def compile_fst(bench: Bench, openfst: Path, automaton: Path) -> Path:
    """The automaton of unary trees as an acceptor in OpenFst's binary format."""
    att = bench.make("acceptor.att", ["convert", automaton])
    with att.open() as lines:
        words = sorted({fields[2] for fields in map(str.split, lines) if len(fields) > 2})
    symbols = bench.scratch / "symbols"
    symbols.write_text(
        "".join(f"{word} {number}\n" for number, word in enumerate(["<eps>", *words]))
    )
    fst = bench.scratch / f"{automaton.stem}.fst"
    bench.text([openfst / "fstcompile", "--acceptor", f"--isymbols={symbols}", att, fst])
    return fst


def fst_states(bench: Bench, openfst: Path, fst: Path) -> int:
    """The number of states, without the start state, which a tree automaton does not need."""
    return int(field(bench.text([openfst / "fstinfo", fst]), "# of states")) - 1


def field(text: str, name: str) -> str:
    """The last word of the first line that has `name`."""
    return next(line for line in text.splitlines() if name in line).split()[-1]


def boa_text(att: Path) -> str:
    """A deterministic acceptor as Boa's lists of successors, each tagged with its words."""
    arcs: dict[int, dict[str, str]] = {}
    finals = set()
    with att.open() as lines:
        for source, *rest in map(str.split, lines):
            successors = arcs.setdefault(int(source), {})
            if len(rest) > 1:
                successors[rest[1]] = rest[0]
            else:
                finals.add(int(source))
    tags: dict[tuple[bool, tuple[str, ...]], int] = {}
    rows = []
    for state in range(len(arcs)):
        words = tuple(sorted(arcs[state]))
        tag = tags.setdefault((state in finals, words), len(tags))
        rows.append(f"List[{tag}]{{{','.join('@' + arcs[state][word] for word in words)}}}\n")
    return "".join(rows)


def weights(listing: Path) -> list[float]:
    """The weights of the lines `TREE # WEIGHT`."""
    with listing.open() as lines:
        return [float(line.rpartition(" # ")[2]) for line in lines if " # " in line]
