#!/usr/bin/env python3
"""Check the format and lint of the given C++ files, or of all the project's code. Needs a configured build/."""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from batches import without_clashes

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lazuli" / "lint"
JOBS = 2
BATCH_SIZE = 48

INCLUDE = re.compile(r'^#include "(.+)"', re.MULTILINE)


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=ROOT, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)


def passes(*command: str | Path) -> bool:
    done = run(*command)
    if done.returncode != 0:
        print(done.stdout, flush=True)
    return done.returncode == 0


def project_files(*patterns: str) -> list[Path]:
    names = run("git", "ls-files", "--cached", "--others", "--exclude-standard", *patterns).stdout.splitlines()
    return [ROOT / name for name in sorted(names) if (ROOT / name).is_file()]


@cache
def text_of(path: Path) -> str:
    return path.read_text(encoding="utf-8")


@cache
def compile_flags() -> dict[Path, tuple[str, ...]]:
    """The flags of each source that bear on its meaning."""
    flags: dict[Path, tuple[str, ...]] = {}
    for entry in json.loads(text_of(ROOT / "build/compile_commands.json")):
        words = shlex.split(entry["command"])
        unit = Path(entry["file"])
        for source in map(Path, INCLUDE.findall(text_of(unit))) if unit.parent.name == "Unity" else [unit]:
            flags[source.resolve()] = tuple(w for w in words if w.startswith(("-D", "-I", "-std=")))
    return flags


@cache
def configuration() -> str:
    version = run("clang-tidy", "--version").stdout.split("Host CPU")[0]
    return version + text_of(ROOT / ".clang-tidy")


def clean_mark(source: Path) -> Path:
    """A file that exists once this source has passed, with these headers, flags, checks and clang-tidy."""
    seen = {source}
    pending = [source]
    while pending:
        headers = {ROOT / name for name in INCLUDE.findall(text_of(pending.pop()))}
        pending += [header for header in headers - seen if header.is_file()]
        seen.update(pending)
    flags = " ".join(compile_flags()[source]).replace(str(ROOT), "")
    parts = [configuration(), flags, *(text_of(path) for path in sorted(seen))]
    return CACHE / hashlib.sha256("\0".join(parts).encode()).hexdigest()


def batches(sources: list[Path]) -> list[list[Path]]:
    """Most of clang-tidy's time goes to library headers, which the sources of a batch share."""
    alike: dict[tuple[str, ...], list[Path]] = {}
    for source in sources:
        alike.setdefault(compile_flags()[source], []).append(source)
    groups = [group for each in alike.values() for group in without_clashes(each, BATCH_SIZE)]
    return sorted(groups, key=len, reverse=True)


def tidy_together(sources: list[Path]) -> subprocess.CompletedProcess[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n' for source in sources)
        unit.flush()
        options = ["--quiet", "--config-file=.clang-tidy", f"--header-filter=^{re.escape(str(ROOT))}/"]
        return run("clang-tidy", *options, unit.name, "--", *compile_flags()[sources[0]])


def tidy(sources: list[Path]) -> int:
    """Return how many sources fail. A source fails only on its own, never for the company that it keeps."""
    if len(sources) == 1:
        if not passes("clang-tidy", "--quiet", sources[0], "--", *compile_flags()[sources[0]]):
            return 1
    elif (done := tidy_together(sources)).returncode != 0:
        if "clang-diagnostic" not in done.stdout:
            print(done.stdout, flush=True)
            return max(1, sum(f"{source}:" in done.stdout for source in sources))
        suspects = [source for source in sources if f"{source}:" in done.stdout] or sources
        others = [source for source in sources if source not in suspects]
        return sum(tidy([suspect]) for suspect in suspects) + (tidy(others) if others else 0)
    for source in sources:
        clean_mark(source).touch()
    return 0


def main() -> int:
    code = [Path(name).resolve() for name in sys.argv[1:]] or project_files("*.cpp", "*.h")
    failures = not passes("clang-format", "--dry-run", "--Werror", *code)
    if not sys.argv[1:]:
        scripts = [p for p in project_files("scripts", ".ci", "bench") if b"bash" in p.read_bytes().split(b"\n")[0]]
        failures |= not passes("shellcheck", "--external-sources", *scripts)
        failures |= not passes("mypy", "--strict", f"--cache-dir={CACHE / 'mypy'}", *project_files("*.py"))
        failures |= not passes("tsc", "--project", "cli/web")
    CACHE.mkdir(parents=True, exist_ok=True)
    sources = [path for path in code if path in compile_flags()]
    if not sources and not sys.argv[1:]:
        sys.exit("error: build/compile_commands.json names none of the project's sources")
    stale = [source for source in sources if not clean_mark(source).exists()]
    with ThreadPoolExecutor(JOBS) as pool:
        untidy = sum(pool.map(tidy, batches(stale)))
    print(f"clang-tidy: {len(sources)} sources, {len(sources) - len(stale)} unchanged, {untidy} with findings")
    return 1 if failures or untidy else 0


if __name__ == "__main__":
    sys.exit(main())
