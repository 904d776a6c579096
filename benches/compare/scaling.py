"""The jobs that need no peer: reading, growth with the input, threads, dense blocks, the budget."""

import math
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from bench import Bench, Command, Cost, Job, Row, require

DENSE = 378
# Classes for a tenth of the transitions, and for all.
SIZES = {
    "dense": (120, DENSE),
    "wide": (30_000, 300_000),
    "deep": (10_000, 100_000),
    "string": (30_000, 300_000),
    "hub": (11_000, 110_000),
}


def read(bench: Bench, automaton: Path, *flags: str | int) -> Cost:
    """The cost of loading alone: `weight` with no trees to weigh."""
    nothing = bench.scratch / "nothing"
    nothing.touch()
    return bench.measure([bench.wta, "weight", automaton, nothing, *flags])


def minimize(bench: Bench, automaton: Path, classes: int, *flags: str | int) -> Cost:
    result = bench.scratch / "minimal.wtb"
    cost = bench.measure([bench.wta, "minimize", automaton, "-o", result, *flags])
    require(bench.size(result)[0] == classes, f"{automaton.name} has {classes} classes")
    return cost


def reading(bench: Bench, _: Path) -> Iterator[Row]:
    text, binary = (bench.generate("dense", DENSE, extension) for extension in ("rtg", "wtb"))
    as_text = read(bench, text)
    yield Row(
        f"read `dense {DENSE}` as RTG", as_text, "`wc -w`", bench.measure(["wc", "-w", text]), ""
    )
    as_binary, whole = read(bench, binary), minimize(bench, binary, DENSE)
    yield Row("read it as binary", as_binary, "reading RTG", as_text, "")
    once_loaded = Cost(whole.seconds - as_binary.seconds, whole.megabytes)
    yield Row("minimize it, once loaded", once_loaded, "reading RTG", as_text, "as planted")


def growth(bench: Bench, _: Path) -> Iterator[Row]:
    for shape, sizes, extension in [
        *((s, n, "rtg") for s, n in SIZES.items()),
        ("dense", (DENSE, 1195), "wtb"),
    ]:
        small, large = (
            minimize(bench, bench.generate(shape, size, extension), size) for size in sizes
        )
        job = f"minimize `{shape} {sizes[0]}` from `.{extension}`"
        yield Row(job, small, f"`{shape} {sizes[1]}`, ten times as large", large, "as planted")


def threads(bench: Bench, _: Path) -> Iterator[Row]:
    dense = bench.generate("dense", DENSE, "rtg")
    gauges = [bench.generate("string", SIZES["string"][1], "wtb", gauge) for gauge in (1, 2)]
    forests = bench.scratch / "many.forests"
    forests.write_bytes((bench.corpus / "egret/english.forests").read_bytes() * 500)
    commands: dict[str, Command] = {
        f"convert `dense {DENSE}` from RTG to RTG": ["convert", dense],
        f"minimize `dense {DENSE}`, RTG files": ["minimize", dense],
        "compare the two gauges": ["equivalent", *gauges],
        "10 best trees of 5,000 Egret forests": ["best", forests, "-k", 10],
    }
    for job, command in commands.items():
        one = bench.measure([bench.wta, *command, "--threads", 1])
        output = bench.output.read_bytes()
        two = bench.measure([bench.wta, *command, "--threads", 2])
        require(bench.output.read_bytes() == output, "threads change no byte")
        yield Row(f"{job}, two threads", two, "one thread", one, "the same bytes")


def heavy_determinization(bench: Bench, _: Path) -> Iterator[Row]:
    english, japanese = (bench.corpus / f"parse-forests/{n}-large.rtg" for n in ("en10", "ja05"))
    forests = {
        "`en10-large`, pruned to a beam of 13": bench.make(
            "pruned.rtg", ["prune", english, "--beam", 13]
        ),
        "`ja05-large`, whole": japanese,
        "`forest 10`, in dense blocks": bench.generate("forest", 10, "wtb"),
    }
    for name, forest in forests.items():
        result = bench.scratch / "deterministic.wtb"
        ours = bench.measure([bench.wta, "determinize", forest, "-o", result])
        totals = [float(bench.text([bench.wta, "total", file])) for file in (forest, result)]
        require(abs(totals[0] / totals[1] - 1) < 1e-7, "the total is kept")
        answers = "{:,} states, {:,} transitions, the same total".format(*bench.size(result))
        text = bench.make("deterministic.rtg", ["convert", result])
        yield Row(
            f"determinize {name}",
            ours,
            "reading the result as RTG",
            read(bench, text),
            answers,
        )


def tree_weights(bench: Bench, _: Path) -> Iterator[Row]:
    """Costs take the general way, so the same weights as costs show what dense blocks gain."""
    for language in ("english", "japanese"):
        grammar = bench.corpus / f"berkeley/{language}.grammar"
        trees = bench.make("sample.trees", ["sample", grammar, "-n", 5000])
        products = bench.make("products.wtb", ["convert", grammar, "--to-semiring", "viterbi"])
        costs = bench.make("costs.wtb", ["convert", products, "--to-semiring", "tropical"])
        dense = bench.measure([bench.wta, "weight", products, trees])
        # A decimal holds the weights that are too small for a float.
        logarithms = [Decimal(weight).ln() for weight in bench.output.read_text().split()]
        general = bench.measure([bench.wta, "weight", costs, trees])
        pairs = zip(logarithms, map(float, bench.output.read_text().split()), strict=True)
        require(all(math.isclose(-a, b) for a, b in pairs), "the weights are the costs")
        job = f"weigh 5,000 trees in `{language}.grammar`, `viterbi`"
        yield Row(job, dense, "`tropical`", general, "the same weights")


def budget(bench: Bench, _: Path) -> Iterator[Row]:
    forest = bench.corpus / "parse-forests/en10-large.rtg"
    loaded = read(bench, forest)
    for mebibytes in (50, 500):
        command: Command = [bench.wta, "determinize", forest, "--max-memory", f"{mebibytes}M"]
        cost = bench.measure(command, statuses=(3,), runs=1)
        share = (cost.megabytes - loaded.megabytes) / (mebibytes * 2**20 / 1e6)
        require(share <= 1.5, "the peak stays within 1.5 times the budget")
        job = f"run out of {mebibytes} MiB on `en10-large`"
        yield Row(job, cost, "reading it", loaded, f"the peak adds {share:.2f} of the budget")


JOBS = [
    Job(reading),
    Job(growth),
    Job(threads, needs_corpus=True),
    Job(heavy_determinization, needs_corpus=True),
    Job(tree_weights, needs_corpus=True),
    Job(budget, needs_corpus=True),
]
