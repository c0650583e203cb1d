#!/usr/bin/env python3
"""Runs the benchmarks, each beside its peer, and prints the tables of docs/performance.md. Use an idle machine.

It needs a configured build/, and Debian's maude, expat and time. The shared suites run too if they lie beside the
checkout.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

import batch
import chart
import equations
import models
import readers
from measure import ROOT, costs_of, head, row

BUILD = ROOT / "build"
LAZULI = BUILD / "lazuli"
PARTS = ("equations", "queries", "start-up", "models", "readers", "batch")


def race_queries() -> None:
    print("\n### Queries")
    head("Query", "Size", "OCL", "C++", "Ratio", "Growth from a tenth", "Lazy over strict, at a tenth")
    for line in subprocess.check_output([BUILD / "queries_bench"], text=True).splitlines():
        each = json.loads(line)
        ocl, cpp, tenth = each["ocl_ms"], each["cpp_ms"], each["tenth_ms"]
        row(each["name"], f"{each['size']:,}", f"{ocl:.1f} ms", f"{cpp:.1f} ms", f"{ocl / cpp:.1f}", f"{ocl / tenth:.1f}",
            f"{tenth / each['strict_tenth_ms']:.2f}")


def race_start_up() -> None:
    with tempfile.NamedTemporaryFile("w", suffix=".maude") as source:
        print("reduce in NAT : 1 + 1 .", file=source, flush=True)
        maude, *ours = costs_of([*equations.MAUDE, source.name], [LAZULI, source.name], [LAZULI, "ocl", "1 + 1"], runs=20)
    print("\n### Start-up")
    head("`1 + 1` in", "Whole process", "Over Maude's")
    for name, cost in zip(("Maude", "`lazuli run`", "`lazuli ocl`"), (maude, *ours)):
        row(name, f"{cost.seconds * 1000:.1f} ms", f"{cost.seconds / maude.seconds:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", choices=PARTS, action="append", help="run just this part")
    parser.add_argument("--chart", type=Path, help="also draw the equations' speed-ups in this SVG file")
    options = parser.parse_args()
    parts = options.only or PARTS
    targets = ["lazuli", "queries_bench", "railway_bench"]
    subprocess.run(["cmake", "--build", BUILD, "--target", *targets], stdout=subprocess.DEVNULL, check=True)
    if "equations" in parts:
        races = equations.race_all(LAZULI)
        if options.chart:
            options.chart.write_text(chart.draw([(r.name, r.speed_up(), r.interpreted_speed_up()) for r in races]))
    if "queries" in parts:
        race_queries()
    if "start-up" in parts:
        race_start_up()
    if "models" in parts:
        models.race_all(BUILD)
    if "readers" in parts:
        readers.race_all(LAZULI)
    if "batch" in parts:
        batch.watch(LAZULI)


if __name__ == "__main__":
    main()
