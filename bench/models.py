"""Loading, querying, repairing and checking a railway of a million elements, and one of a tenth of that size."""

import json
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import ROOT, SHARED, Command, costs_of, head, row

RAILWAY = ROOT / "bench/railway"
TRAIN = SHARED / "suites/ecore/train"


@dataclass
class Workload:
    title: str
    folder: Path  # It has railway.ecore and queries/.
    sizes: tuple[int, int]
    generate: Callable[[str, Path], Command]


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


def compare_repair(build: Path, folder: Path, models: list[Path]) -> None:
    head("Repair of", "Whole process", "Over xmlwf", "Peak memory", "Rules applied", "The run alone", "Matches left")
    for model in models:
        mended = model.with_name("mended.xmi")
        metamodel: Command = ["-m", folder / "railway.ecore"]
        repair: Command = [build / "lazuli", "transform", RAILWAY / "repair.mola", *metamodel, "-m", model, "-o", mended]
        ours, theirs = costs_of(repair, ["xmlwf", "-e", "US-ASCII", model])
        stats = subprocess.check_output([*repair, "--stats"], stderr=subprocess.STDOUT, text=True)
        figures = dict(part.split(": ") for part in stats.splitlines()[-1].split(", "))
        queries = [(folder / "queries" / name).read_text() for name in ("PosLength.ocl", "SwitchMonitored.ocl")]
        count = " + ".join(f"(\n{query}\n)->size()" for query in queries)
        left = subprocess.check_output([build / "lazuli", "ocl", *metamodel, "-m", mended, count], text=True)
        row(f"{model.stat().st_size / 1e6:.0f} MB", f"{ours.seconds:.2f} s", f"{ours.seconds / theirs.seconds:.2f}",
            f"{ours.megabytes:.0f} MB", f"{int(figures['rules applied']):,}", figures["running"], left.strip())


def compare_jobs(build: Path, metamodel: Path, model: Path) -> None:
    check: Command = [build / "lazuli", "check", metamodel, model, RAILWAY / "rules.ocl"]
    loading, one, two = costs_of(
        [build / "lazuli", "ocl", "-m", metamodel, "-m", model, "true"], [*check, "--jobs", "1"], [*check, "--jobs", "2"]
    )
    head("`check`", "`--jobs 1`", "`--jobs 2`", "Speed-up")
    for title, aside in (("Whole process", 0.0), ("Without loading", loading.seconds)):
        alone, together = one.seconds - aside, two.seconds - aside
        row(title, f"{alone:.2f} s", f"{together:.2f} s", f"{alone / together:.2f}")


def race_all(build: Path) -> None:
    workloads = [Workload("A generated railway", RAILWAY, (385, 3850), lambda size, out: [RAILWAY / "generate.py", size, out])]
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
            compare_repair(build, workload.folder, models)
            if workload.folder == RAILWAY:
                compare_jobs(build, RAILWAY / "railway.ecore", models[-1])
