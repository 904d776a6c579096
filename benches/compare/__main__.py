"""Times wta beside other tools, as whole processes on the same input, and checks the answers.

Build wta first:  cargo build --release --bins --example generate
A job runs if its peer is given; the jobs without a peer always do. The result is a Markdown table.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import peers
import scaling
from bench import Bench, Disagreement, Job

RUSTY_ALTO = """a program over the crate rusty-alto, which has no command line for these jobs.
`PROGRAM best FILE K` prints the K best runs of an Alto file as `TREE # WEIGHT`, and
`PROGRAM intersect A B` prints their intersection in Alto's format"""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benches/compare", description=__doc__)
    release = Path(__file__).resolve().parents[2] / "target" / "release"
    add = parser.add_argument
    add("jobs", nargs="*", help="run only the jobs whose names contain one of these")
    add("--build", type=Path, default=release, help="the folder with wta and examples/generate")
    add("--corpus", type=Path, default=os.environ.get("WTA_CORPUS"), help="default: $WTA_CORPUS")
    add("--inputs", type=Path, help="keep generated inputs in this folder, and reuse those there")
    add("--runs", type=int, default=5, help="take the best of this many runs, within 20 seconds")
    add("--openfst", type=Path, help="the folder with fstminimize and OpenFst's other programs")
    add("--tiburon", type=Path, help="Tiburon's class path")
    add("--betty", type=Path, help="Betty's jar")
    add("--libvata", type=Path, help="the program vata")
    add("--boa", type=Path, help="the program boa")
    add("--rusty-alto", type=Path, help=RUSTY_ALTO)
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    jobs: list[Job] = [*peers.JOBS, *scaling.JOBS]
    status = 0
    with tempfile.TemporaryDirectory() as scratch:
        inputs = arguments.inputs or Path(scratch)
        inputs.mkdir(parents=True, exist_ok=True)
        bench = Bench(arguments.build, arguments.corpus, inputs, Path(scratch), arguments.runs)
        print("| job | wta | against | its time and memory | its time ÷ ours | answers |")
        print("|---|---|---|---|---|---|", flush=True)
        for job in jobs:
            if arguments.jobs and not any(part in job.run.__name__ for part in arguments.jobs):
                continue
            peer = getattr(arguments, job.peer) if job.peer else Path()
            if peer is None or (job.needs_corpus and arguments.corpus is None):
                print(
                    f"{job.run.__name__}: skipped, for want of its peer or corpus", file=sys.stderr
                )
                continue
            try:
                for row in job.run(bench, peer):
                    print(row, flush=True)
            except Disagreement as error:
                print(f"{job.run.__name__}: {error}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
