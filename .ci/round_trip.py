#!/usr/bin/env python3
"""Writes the suites' models again with `lazuli convert`, and checks that nothing has changed.

Each Ecore model must give its cases' answers, and be equal to its original in EMF's eyes. Each USE model that can be
converted must get the same verdicts from `lazuli check`, except where a warning told otherwise, and must load in EMF.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LAZULI = ROOT / "build/lazuli"
EMF = [f"/usr/share/java/eclipse-emf-{part}.jar" for part in ("common", "ecore", "ecore-xmi")]
# The invariants that stand for structural rules that Ecore lacks.
RULES = ("Multiplicity", "Subsets", "Composition")

Job = list[Path]  # A written file for EMF to load, and its originals.


def lazuli(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([LAZULI, *arguments], capture_output=True, text=True, timeout=120)


def convert(models: list[Path], output: Path) -> subprocess.CompletedProcess[str]:
    return lazuli("convert", *(f"--model={model}" for model in models), "-o", output)


def cases_of(suite: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in (suite / "cases.jsonl").read_text().split("\n") if line]


def object_names(models: list[Path]) -> list[str]:
    query = "ecore::EObject.allInstances()->asSequence()"
    answer = json.loads(lazuli("ocl", "--format=json", *(f"--model={model}" for model in models), query).stdout)
    return [each["object"] for each in answer["value"]["Sequence"]]


def rewrite_ecore(suite: Path, folder: Path, jobs: list[Job]) -> bool:
    """Leaves the suite's cases in the folder, with the written files as their models."""
    cases = cases_of(suite)
    rewritten: dict[tuple[str, ...], list[str]] = {}
    renamed: dict[tuple[str, ...], dict[str, str]] = {}
    succeeded = True
    for names in dict.fromkeys(tuple(case["models"]) for case in cases):
        models = [suite / name for name in names]
        stem = f"{len(rewritten)}-{Path(names[0]).parts[0]}"
        readable = [model for model in models if model.suffix != ".ocl"]
        classes = [model for model in models if model.suffix == ".ecore"]
        for inputs, output in (readable, folder / f"{stem}.xmi"), (classes, folder / f"{stem}.ecore"):
            if (done := convert(inputs, output)).returncode == 0:
                jobs.append([output, *inputs])
            else:
                print(f"FAIL {output.name}: {done.stderr}")
                succeeded = False
        kept = [str(model) for model in models if model.suffix in (".ecore", ".ocl")]
        rewritten[names] = [*kept, f"{stem}.xmi"]
        # Merging several files changes the objects' paths, but not their order.
        if succeeded and len(readable) > len(classes) + 1:
            renamed[names] = dict(zip(object_names(readable), object_names([*classes, folder / f"{stem}.xmi"])))
    for case in cases:
        names = tuple(case["models"])
        case["models"] = rewritten[names]
        if names in renamed and "self" in case:
            case["self"] = renamed[names][case["self"]]
    (folder / "cases.jsonl").write_text("".join(json.dumps(case) + "\n" for case in cases))
    return succeeded


def verdicts(models: list[Path]) -> tuple[dict[str, list[str]], bool]:
    """The objects that violate each invariant, and whether the structure is sound."""
    report = json.loads(lazuli("check", "--format", "json", *models).stdout)
    invariants = [each for each in report["invariants"] if "error" not in each]
    violators = {each["name"]: sorted(fault["object"] for fault in each["violations"]) for each in invariants}
    broken_rules = [name for name, objects in violators.items() if objects and name.endswith(RULES)]
    return violators, not report["structure"] and not broken_rules


def compare_use(models: list[Path], output: Path) -> str:
    done = convert(models, output)
    if done.returncode == 2 and "error: cannot write" in done.stderr:
        return "refused"
    if done.returncode != 0:
        return "unreadable" if lazuli("ocl", *(f"--model={each}" for each in models), "1").returncode else done.stderr
    if len(models) == 1:
        return "converted without objects"
    before, was_sound = verdicts(models)
    after, is_sound = verdicts([output, output.with_suffix(".ecore")])
    differing = [name for name in before if before[name] != after.get(name)]
    if not differing and was_sound == is_sound:
        return "agreed"
    unexplained = [
        name
        for name in differing
        if f"invariant {name} is left out" not in done.stderr
        and f"when {name.split('::')[0]} has no objects" not in done.stderr
    ]
    if was_sound != is_sound:
        unexplained.append("the structure")
    return f"differs in {', '.join(unexplained)}" if unexplained else "differed as warned"


def convert_use(suite: Path, folder: Path, jobs: list[Job]) -> bool:
    states = list(dict.fromkeys(tuple(case["models"]) for case in cases_of(suite) if case.get("models")))
    with_objects = {names[0] for names in states if len(names) > 1}
    states = [names for names in states if len(names) > 1 or names[0] not in with_objects]
    outputs = [folder / f"use-{number}-{Path(names[-1]).stem}.xmi" for number, names in enumerate(states)]
    with ThreadPoolExecutor(2) as pool:
        outcomes = list(pool.map(compare_use, [[suite / name for name in names] for names in states], outputs))
    expected = ("agreed", "differed as warned", "converted without objects", "refused", "unreadable")
    for names, output, outcome in zip(states, outputs, outcomes):
        if outcome not in expected:
            print(f"FAIL {names[-1]}: {outcome}")
        if output.exists():
            jobs.append([output if len(names) > 1 else output.with_suffix(".ecore")])
    counts = Counter(outcomes)
    print("USE:", ", ".join(f"{counts[outcome]} {outcome}" for outcome in expected))
    return all(outcome in expected for outcome in outcomes)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with suites/ and tools/")
    parser.add_argument("--keep", type=Path, help="leave the written files in this folder")
    arguments = parser.parse_args()
    shared = arguments.shared.resolve()
    with tempfile.TemporaryDirectory() as temporary:
        folder = (arguments.keep or Path(temporary)).resolve()
        jobs: list[Job] = []
        succeeded = rewrite_ecore(shared / "suites/ecore", folder, jobs)
        succeeded &= convert_use(shared / "suites/use", folder, jobs)
        (folder / "jobs").write_text("".join("\t".join(map(str, job)) + "\n" for job in jobs))
        sys.stdout.flush()
        java: list[str | Path] = ["java", "-XX:TieredStopAtLevel=1", "-cp", ":".join(EMF)]
        with subprocess.Popen([*java, ROOT / ".ci/LoadWithEmf.java", folder / "jobs"]) as emf:
            answers = subprocess.run([shared / "tools/conform", "--lazuli", LAZULI, folder / "cases.jsonl"])
        return 0 if succeeded and answers.returncode == 0 and emf.returncode == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
