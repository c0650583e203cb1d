"""Timing whole processes, and printing Markdown tables."""

import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

Command = list[str | Path]


@dataclass
class Cost:
    seconds: float
    megabytes: float
    user_seconds: float


def cost_of(command: Command, output: Path) -> Cost:
    """Only a check may find fault. GNU time gives the memory, since a child would inherit this process's peak."""
    with output.open("wb") as out:
        timed: Command = ["/usr/bin/time", "-f", "%M", *command]
        used = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        start = time.perf_counter()
        done = subprocess.run(timed, stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.PIPE, text=True, check=False)
        seconds = time.perf_counter() - start
    if done.returncode > int("check" in command):
        sys.exit(done.stderr)
    return Cost(seconds, int(done.stderr.split()[-1]) / 1024, resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - used)


def costs_of(*commands: Command, runs: int = 3) -> list[Cost]:
    """The best of some runs of each command, taken in turns."""
    with tempfile.NamedTemporaryFile() as output:
        rounds = [[cost_of(command, Path(output.name)) for command in commands] for _ in range(runs)]
    return [min((each[index] for each in rounds), key=lambda cost: cost.seconds) for index in range(len(commands))]


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def head(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")
