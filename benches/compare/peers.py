"""The jobs that wta shares with another tool."""

import math
from collections.abc import Iterator
from functools import reduce
from pathlib import Path

from bench import Bench, Command, Cost, Job, Row, require
from translate import boa_text, compile_fst, field, fst_states, plain_labels, weights

CLASSES = 300_000
K = 100_000
FORESTS = {
    "ur-en": ("translation-forests/ur-en.rtg", "tropical"),
    "en10-large": ("parse-forests/en10-large.rtg", "viterbi"),
    "ja05-large": ("parse-forests/ja05-large.rtg", "viterbi"),
}


def determinize_forest(bench: Bench, tiburon: Path) -> Iterator[Row]:
    forest = bench.corpus / "parse-forests/en09-small.rtg"
    mine, other = bench.scratch / "mine.rtg", bench.scratch / "other.rtg"
    ours = bench.measure([bench.wta, "determinize", forest, "-o", mine])
    java: Command = ["java", "-cp", tiburon, "edu.isi.tiburon.Tiburon"]
    theirs = bench.measure([*java, "-d", 5, "-o", other, forest])
    counts = {bench.text([bench.wta, "count", result]) for result in (mine, other)}
    require(len(counts) == 1, "both results have as many trees")
    answers = f"as many trees; {bench.size(mine)[0]:,} and {bench.size(other)[0]:,} states"
    yield Row("determinize `en09-small`", ours, "Tiburon", theirs, answers)


def minimize_strings(bench: Bench, openfst: Path) -> Iterator[Row]:
    automaton = bench.generate("string", CLASSES, "wtb")
    mine, other = bench.scratch / "mine.wtb", bench.scratch / "other.fst"
    ours = bench.measure([bench.wta, "minimize", automaton, "-o", mine])
    theirs = bench.measure([openfst / "fstminimize", compile_fst(bench, openfst, automaton), other])
    require(bench.size(mine)[0] == CLASSES, "the planted states remain")
    answers = f"{CLASSES:,} states, as planted; it leaves {fst_states(bench, openfst, other):,}"
    yield Row(f"minimize `string {CLASSES}`, binary files", ours, "fstminimize", theirs, answers)


def minimize_unweighted(bench: Bench, boa: Path) -> Iterator[Row]:
    weighted = bench.generate("string", CLASSES, "wtb")
    automaton = bench.make("support.wtb", ["convert", weighted, "--to-semiring", "boolean"])
    mine, lists = bench.scratch / "mine.wtb", bench.scratch / "support.boa.txt"
    ours = bench.measure([bench.wta, "minimize", automaton, "-o", mine])
    lists.write_text(boa_text(bench.make("support.att", ["convert", automaton])))
    bench.text([boa, "convert", lists])
    theirs = bench.measure([boa, "nlogn", lists.with_suffix("")])
    blocks = int(field(bench.output.read_text(), "n_states_min")) - 1
    require(blocks == bench.size(mine)[0], "both find as many states")
    yield Row("the same without weights", ours, "Boa", theirs, f"{blocks:,} states in both")


def determinize_lattice(bench: Bench, openfst: Path) -> Iterator[Row]:
    lattice = bench.generate("lattice", 100_000, "wtb")
    mine, other = bench.scratch / "mine.wtb", bench.scratch / "other.fst"
    ours = bench.measure([bench.wta, "determinize", lattice, "-o", mine])
    fst = compile_fst(bench, openfst, lattice)
    theirs = bench.measure([openfst / "fstdeterminize", fst, other])
    states = bench.size(mine)[0]
    require(states == fst_states(bench, openfst, other), "both make as many states")
    bench.text([openfst / "fstequivalent", compile_fst(bench, openfst, mine), other])
    answers = f"equivalent, {states:,} states in both"
    yield Row("determinize `lattice 100000`", ours, "fstdeterminize", theirs, answers)


def compare_gauges(bench: Bench, openfst: Path) -> Iterator[Row]:
    gauges = [bench.generate("string", CLASSES, "wtb", gauge) for gauge in (1, 2)]
    ours = bench.measure([bench.wta, "equivalent", *gauges])
    command: Command = [
        openfst / "fstequivalent",
        *(compile_fst(bench, openfst, g) for g in gauges),
    ]
    theirs = bench.measure(command, statuses=(0, 2))
    answers = "yes in both" if bench.status == 0 else "yes, as planted; it says no"
    yield Row(f"compare two gauges of `string {CLASSES}`", ours, "fstequivalent", theirs, answers)


def best_trees(bench: Bench, betty: Path) -> Iterator[Row]:
    for name, (file, semiring) in FORESTS.items():
        convert: Command = [
            "convert",
            bench.corpus / file,
            "-s",
            semiring,
            "--to-semiring",
            "tropical",
        ]
        forest = plain_labels(bench.make("costs.rtg", convert))
        ours = bench.measure([bench.wta, "best", forest, "-s", "tropical", "-k", K])
        mine = weights(bench.output)
        theirs = bench.measure(["java", "-jar", betty, "-f", forest, "-t", "rtg", "-N", K])
        pairs = zip(mine, weights(bench.output), strict=True)
        require(all(abs(a - b) < 1e-4 for a, b in pairs), f"the costs of {name} agree")
        yield Row(f"{K:,} best trees of `{name}`", ours, "Betty", theirs, "the same costs")


def alto_forest(bench: Bench, name: str) -> Path:
    """A parse forest with plain labels, in Alto's format."""
    forest = plain_labels(bench.make("forest.rtg", ["convert", bench.corpus / FORESTS[name][0]]))
    return bench.make("forest.auto", ["convert", forest, "-s", "viterbi"])


def best_runs(bench: Bench, rusty_alto: Path) -> Iterator[Row]:
    forest = alto_forest(bench, "en10-large")
    ours = bench.measure([bench.wta, "best", forest, "-k", K, "--distinct", "runs"])
    mine = weights(bench.output)
    theirs = bench.measure([rusty_alto, "best", forest, K])
    pairs = zip(mine, weights(bench.output), strict=True)
    require(all(math.isclose(a, b) for a, b in pairs), "the weights of the runs agree")
    yield Row(f"{K:,} best runs of `en10-large`", ours, "rusty-alto", theirs, "the same weights")


def intersect(bench: Bench, rusty_alto: Path) -> Iterator[Row]:
    forest = alto_forest(bench, "ja05-large")
    mine, other = bench.scratch / "mine.auto", bench.scratch / "other.auto"
    ours = bench.measure([bench.wta, "intersect", forest, forest, "--to", "alto"])
    bench.output.rename(mine)
    theirs = bench.measure([rusty_alto, "intersect", forest, forest])
    bench.output.rename(other)
    sizes = {bench.size(bench.make("trim.wtb", ["trim", result])) for result in (mine, other)}
    require(len(sizes) == 1, "both products have one size")
    answers = f"{sizes.pop()[1]:,} useful transitions in both"
    yield Row("intersect `ja05-large` with itself", ours, "rusty-alto", theirs, answers)


def inclusion(bench: Bench, vata: Path) -> Iterator[Row]:
    modes = ["dir=up,sim=no", "dir=down,sim=yes", "dir=up,sim=yes"]
    timed_out = 124
    pairs: list[tuple[Cost, Cost]] = []
    for line in (bench.corpus / "timbuk/inclusion.tsv").read_text().splitlines():
        *names, expected = line.split()
        files = [bench.corpus / "timbuk/artmc" / name for name in names]
        if min(bench.size(file)[0] for file in files) < 300:
            continue
        ours = bench.measure([bench.wta, "included", *files], statuses=(1 - int(expected),))
        best = Cost(20, 0)
        for mode in modes:
            # A mode is stopped as soon as it cannot be the best.
            command: Command = ["timeout", best.seconds, vata, "-o", mode, "incl", *files]
            cost = bench.measure(command, statuses=(0, timed_out), runs=1)
            if bench.status != timed_out:
                require(bench.output.read_text().strip() == expected, f"libvata agrees on {names}")
                best = min(best, cost, key=lambda cost: cost.seconds)
        pairs.append((ours, best))
    ours, theirs = (reduce(Cost.then, costs) for costs in zip(*pairs, strict=True))
    least = min(other.seconds / mine.seconds for mine, other in pairs)
    answers = f"the same; the least ratio for a pair is {least:.2g}"
    yield Row(f"inclusion, {len(pairs)} large pairs", ours, "libvata, best mode", theirs, answers)


def simulation(bench: Bench, vata: Path) -> Iterator[Row]:
    pairs = []
    for file in sorted((bench.corpus / "timbuk/artmc").iterdir()):
        ours = bench.measure(
            [bench.wta, "reduce", file, "--by", "backward-simulation", "--to", "timbuk"], runs=1
        )
        mine = bench.size(bench.output.rename(bench.scratch / "mine"))
        theirs = bench.measure([vata, "red", file], runs=1)
        require(
            mine <= bench.size(bench.output.rename(bench.scratch / "other")),
            f"{file} shrinks as far",
        )
        pairs.append((ours, theirs))
    ours, theirs = (reduce(Cost.then, costs) for costs in zip(*pairs, strict=True))
    yield Row(
        f"backward simulation, {len(pairs)} automata", ours, "libvata", theirs, "never larger"
    )


JOBS = [
    Job(determinize_forest, "tiburon", needs_corpus=True),
    Job(minimize_strings, "openfst"),
    Job(minimize_unweighted, "boa"),
    Job(determinize_lattice, "openfst"),
    Job(compare_gauges, "openfst"),
    Job(best_trees, "betty", needs_corpus=True),
    Job(best_runs, "rusty_alto", needs_corpus=True),
    Job(intersect, "rusty_alto", needs_corpus=True),
    Job(inclusion, "libvata", needs_corpus=True),
    Job(simulation, "libvata", needs_corpus=True),
]
