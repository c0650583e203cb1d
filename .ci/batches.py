#!/usr/bin/env python3
"""Compile many sources as one, so that they share the work on library headers and templates.

This is a compiler launcher for CMake's unity builds. Sources need not be written for those: the ones that cannot
share a translation unit are compiled apart, and a source fails only on its own.
"""

import re
import subprocess
import sys
from pathlib import Path

INCLUDE = re.compile(r'^#include "(.+)"', re.MULTILINE)
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
ALIAS = re.compile(r"^using (\w+) = (.*);", re.MULTILINE)
DEFINITION = re.compile(r"^(?!using |namespace )(?:(?:class|struct|enum class) (\w+)|\w[^(=\n]*?(\w+)(?:\(|\[| =|\{))", re.MULTILINE)


def private_names(source: Path) -> dict[str, str]:
    """Each name with what it stands for. Sources may repeat an alias."""
    text = source.read_text(encoding="utf-8")
    parts = "".join(PRIVATE_PART.findall(text))
    names = [first or second for first, second in DEFINITION.findall(parts) if not second.isupper()]
    names += ["main"] if "\nint main(" in text else []
    return dict.fromkeys(names, str(source)) | dict(ALIAS.findall(text))


def without_clashes(sources: list[Path], most: int) -> list[list[Path]]:
    """Group sources whose anonymous namespaces define different names."""
    groups: list[tuple[list[Path], dict[str, str]]] = []
    for source in sources:
        names = private_names(source)
        for members, taken in groups:
            if len(members) < most and all(taken.get(name, meaning) == meaning for name, meaning in names.items()):
                members.append(source)
                taken |= names
                break
        else:
            groups.append(([source], names))
    return [members for members, _ in groups]


class Compilation:
    """The command that compiles one of CMake's unity files."""

    def __init__(self, command: list[str]) -> None:
        self.command = command
        self.unity, self.output, self.dependencies = (command[command.index(flag) + 1] for flag in ("-c", "-o", "-MF"))
        self.sources = [Path(name) for name in INCLUDE.findall(Path(self.unity).read_text(encoding="utf-8"))]
        self.parts: list[str] = []

    def add(self, sources: list[Path]) -> bool:
        part = f"{self.output}.{len(self.parts)}"
        # Joined rather than included, for some warnings are given only about the main file.
        texts = (f'#line 1 "{source}"\n{source.read_text(encoding="utf-8")}\n' for source in sources)
        Path(f"{part}.cpp").write_text("".join(texts), encoding="utf-8")
        renamed = {self.unity: f"{part}.cpp", self.output: f"{part}.o", self.dependencies: f"{part}.d"}
        command = [renamed.get(word, word) for word in self.command]
        done = subprocess.run(command, stderr=subprocess.PIPE, text=True, errors="replace", check=False)
        if done.returncode == 0 or len(sources) == 1:
            sys.stderr.write(done.stderr)
            self.parts.append(part)
            return done.returncode == 0
        suspects = [each for each in sources if re.search(rf"{re.escape(str(each))}:\d+:\d+: error", done.stderr)]
        if len(suspects) in (0, len(sources)):
            suspects = sources[len(sources) // 2 :]
        return all([self.add([source for source in sources if source not in suspects]), self.add(suspects)])

    def run(self) -> int:
        if not all([self.add(group) for group in without_clashes(self.sources, len(self.sources))]):
            return 1
        needed = [str(source).replace(" ", "\\ ") for source in self.sources]
        needed += [Path(f"{part}.d").read_text(encoding="utf-8").split(": ", 1)[1].strip() for part in self.parts]
        Path(self.dependencies).write_text(f"{self.output}: {' '.join(needed)}\n", encoding="utf-8")
        if len(self.parts) == 1:
            Path(f"{self.parts[0]}.o").replace(self.output)
            return 0
        return subprocess.call(["ld", "--relocatable", "-o", self.output, *(f"{part}.o" for part in self.parts)])


if __name__ == "__main__":
    is_unity = any("/Unity/unity_" in word for word in sys.argv)
    sys.exit(Compilation(sys.argv[1:]).run() if is_unity else subprocess.call(sys.argv[1:]))
