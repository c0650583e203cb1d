#!/usr/bin/env python3
"""Times loading, querying and checking a railway of a million elements, and one of a tenth of that size.

It prints Markdown. Every ratio is of two times from this run. When the shared suites lie beside the checkout, it
also runs the Train Benchmark's own model and queries. It needs xmlwf (Debian's expat) and GNU time.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
SHARED = ROOT.parent / "shared"
TRAIN = SHARED / "suites/ecore/train"
RUNS = 3

Command = list[str | Path]


@dataclass
class Workload:
    title: str
    folder: Path  # It has railway.ecore and queries/.
    sizes: tuple[int, int]
    generate: Callable[[str, Path], Command]


@dataclass
class Cost:
    seconds: float
    megabytes: float


def costs_of(*commands: Command) -> list[Cost]:
    """The best of some runs of each command, taken in turns. Only a check may find fault."""
    costs: list[list[Cost]] = [[] for _ in commands]
    for _ in range(RUNS):
        for command, runs in zip(commands, costs):
            timed: Command = ["/usr/bin/time", "-f", "%e %M", *command]
            done = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
            if done.returncode > int("check" in command):
                sys.exit(done.stderr)
            seconds, kilobytes = done.stderr.split()[-2:]
            runs.append(Cost(float(seconds), int(kilobytes) / 1024))
    return [min(runs, key=lambda cost: cost.seconds) for runs in costs]


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def head(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def compare_loading(build: Path, metamodel: Path, models: list[Path]) -> None:
    head("File", "Loading", "xmlwf", "Ratio", "Peak memory")
    for model in models:
        ours, theirs = costs_of(
            [build / "lazuli", "ocl", "-m", metamodel, "-m", model, "true"], ["xmlwf", "-e", "US-ASCII", model]
        )
        size = f"{model.stat().st_size / 1e6:.0f} MB"
        ratio = f"{ours.seconds / theirs.seconds:.2f}"
        row(size, f"{ours.seconds:.2f} s", f"{theirs.seconds:.2f} s", ratio, f"{ours.megabytes:.0f} MB")


def compare_queries(build: Path, folder: Path, models: list[Path]) -> None:
    def race(model: Path) -> list[dict[str, Any]]:
        command: Command = [build / "railway_bench", folder / "railway.ecore", model, folder / "queries"]
        return [json.loads(line) for line in subprocess.check_output(command, text=True).splitlines()]

    (_, *small), (loaded, *large) = map(race, models)
    head("Query", "Matches", "OCL", "C++", "Ratio", "First run", "OCL's growth from a tenth")
    for less, more in zip(small, large):
        times = (f"{more[key]:.1f} ms" for key in ("ocl_ms", "cpp_ms"))
        ratio = f"{more['ocl_ms'] / more['cpp_ms']:.1f}"
        growth = f"{more['ocl_ms'] / less['ocl_ms']:.1f}"
        row(more["query"], f"{more['matches']:,}", *times, ratio, f"{more['first_ms']:.0f} ms", growth)
    share = sum(each["first_ms"] for each in large) / loaded["load_ms"]
    print(f"\nOn {loaded['objects']:,} objects, the six first runs take {share:.2f} times as long as loading.")


def compare_jobs(build: Path, metamodel: Path, model: Path) -> None:
    check: Command = [build / "lazuli", "check", metamodel, model, HERE / "rules.ocl"]
    loading, one, two = costs_of(
        [build / "lazuli", "ocl", "-m", metamodel, "-m", model, "true"], [*check, "--jobs", "1"], [*check, "--jobs", "2"]
    )
    head("`check`", "`--jobs 1`", "`--jobs 2`", "Speed-up")
    for title, aside in (("Whole process", 0.0), ("Without loading", loading.seconds)):
        alone, together = one.seconds - aside, two.seconds - aside
        row(title, f"{alone:.2f} s", f"{together:.2f} s", f"{alone / together:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="a configured build folder")
    build = parser.parse_args().build
    subprocess.run(["cmake", "--build", build, "--target", "lazuli", "railway_bench"], stdout=sys.stderr, check=True)
    workloads = [Workload("A generated railway", HERE, (385, 3850), lambda size, out: [HERE / "generate.py", size, out])]
    if TRAIN.is_dir():
        scale: Command = [SHARED / "tools/scale-train", TRAIN / "railway-repair-2.xmi"]
        workloads.append(Workload("The Train Benchmark", TRAIN, (37, 372), lambda size, out: [*scale, size, out]))
    for workload in workloads:
        print(f"\n### {workload.title}")
        with tempfile.TemporaryDirectory() as scratch:
            models = [Path(scratch, f"{size}.xmi") for size in workload.sizes]
            for model in models:
                subprocess.run(workload.generate(model.stem, model), check=True)
            compare_loading(build, workload.folder / "railway.ecore", models)
            compare_queries(build, workload.folder, models)
            if workload.folder == HERE:
                compare_jobs(build, HERE / "railway.ecore", models[-1])


if __name__ == "__main__":
    main()
