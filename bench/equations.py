"""Equation files, beside Maude."""

import re
import resource
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import ROOT, SHARED, Command, Cost, cost_of, head, row

MAUDE: Command = ["maude", "-no-banner", "-no-wrap", "-no-advise", "-batch"]
CAP = 50  # On a speed-up's part in a mean, so that no one benchmark carries it.


@dataclass
class Race:
    name: str
    maude: Cost
    native: Cost
    interpreted: Cost

    def speed_up(self) -> float:
        return self.maude.seconds / self.native.seconds

    def interpreted_speed_up(self) -> float:
        return self.maude.seconds / self.interpreted.seconds


def results_in(transcript: Path) -> list[bytes]:
    with transcript.open("rb") as lines:
        return [line for line in lines if line.startswith(b"result ")]


def race(name: str, lazuli: Path, source: Path, scratch: Path) -> Race:
    commands: list[Command] = [MAUDE, [lazuli], [lazuli, "--no-jit"]]
    outputs = [scratch / f"{index}.txt" for index in range(len(commands))]
    costs = [cost_of([*command, source], output) for command, output in zip(commands, outputs)]
    expected = results_in(outputs[0])
    if not expected or any(results_in(output) != expected for output in outputs[1:]):
        sys.exit(f"{name}: the results differ from Maude's")
    return Race(name, *costs)


def report(title: str, races: list[Race], growth: list[float] | None = None) -> None:
    print(f"\n### {title}")
    head("Benchmark", "Maude", "Lazuli", "Speed-up", "With `--no-jit`", "Maude's memory", "Lazuli's",
         *(["Growth from a tenth"] if growth else []))
    for index, each in enumerate(races):
        row(each.name, f"{each.maude.seconds:.2f} s", f"{each.native.seconds:.3f} s", f"{each.speed_up():.1f}",
            f"{each.interpreted_speed_up():.1f}", f"{each.maude.megabytes:.0f} MB", f"{each.native.megabytes:.0f} MB",
            *([f"{growth[index]:.1f}"] if growth else []))
    native = statistics.geometric_mean(min(each.speed_up(), CAP) for each in races)
    interpreted = statistics.geometric_mean(min(each.interpreted_speed_up(), CAP) for each in races)
    row("**Geometric mean**", "", "", f"**{native:.1f}**", f"**{interpreted:.1f}**", "", "", *([""] if growth else []))


def race_own_programs(lazuli: Path, scratch: Path) -> list[Race]:
    """Each defines `work`, and names its size in its first line."""
    races, growth = [], []
    source = scratch / "program.maude"
    for program in sorted((ROOT / "bench/programs").glob("*.maude")):
        text = program.read_text()
        size = int(re.findall(r"size: (\d+)", text)[0])
        source.write_text(f"{text}reduce work({size // 10}) .\n")
        tenth = cost_of([lazuli, source], scratch / "tenth.txt")
        source.write_text(f"{text}reduce work({size}) .\n")
        races.append(race(program.stem, lazuli, source, scratch))
        growth.append(races[-1].native.seconds / tenth.seconds)
    report("The programs of `bench/programs`", races, growth)
    return races


def race_all(lazuli: Path) -> list[Race]:
    # Maude recurses on the C stack.
    most = resource.getrlimit(resource.RLIMIT_STACK)[1]
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        races = race_own_programs(lazuli, scratch)
        for title, suite in (("The Rewrite Engines Competition", "rec/timed"), ("Workloads", "workloads")):
            sources = sorted((SHARED / "suites" / suite).glob("*.maude"))
            if found := [race(source.stem, lazuli, source, scratch) for source in sources]:
                report(title, found)
                races += found
    return races
