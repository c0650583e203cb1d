#!/usr/bin/env python3
"""Write each fuzz target's first inputs, from the examples and tests, and a dictionary of its reader's words."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# The sources whose string literals are a reader's keywords.
READERS = {
    "maude": ["engine/modules", "engine/syntax"],
    "ocl": ["ocl/syntax", "ocl/types"],
    "use": ["ocl/model/use", "ocl/syntax"],
    "soil": ["ocl/model/use", "ocl/syntax"],
    "xmi": ["ocl/model/xmi", "ocl/model/ecore"],
    "mola": ["mola/syntax", "ocl/syntax"],
}


def files(extension: str) -> list[Path]:
    return sorted(path for folder in ("examples", "tests") for path in (ROOT / folder).rglob(f"*.{extension}"))


def raw_strings(pattern: bytes) -> Iterator[bytes]:
    """The texts in C++ tests that have the pattern."""
    for path in files("cpp"):
        yield from (text for text in re.findall(rb'R"\((.*?)\)"', path.read_bytes(), re.DOTALL) if re.search(pattern, text))


def models(model_extension: str, objects_extension: str) -> Iterator[bytes]:
    for model in files(model_extension):
        yield model.read_bytes()
        for objects in sorted(model.parent.glob(f"*.{objects_extension}")):
            yield model.read_bytes() + b"\f" + objects.read_bytes()


def maude() -> Iterator[bytes]:
    """Each module with the commands that follow it: short inputs run sooner."""
    for path in files("maude"):
        text = re.sub(rb"(?m)(^|\s)--- .*$", b"", path.read_bytes())
        yield text
        for part in re.split(rb"(?m)^(?=fmod |fth )", text):
            yield b"\n".join(part.split(b"\n")[:25])


def ocl() -> Iterator[bytes]:
    for path in files("ocl"):
        yield from re.findall(rb"(?m)^(.+?) +--> ", path.read_bytes()) or [path.read_bytes()]
    yield from raw_strings(rb"\bcontext ")


def use() -> Iterator[bytes]:
    yield from models("use", "soil")
    yield from raw_strings(rb"^model ")
    yield from (b"model M\n" + text for text in raw_strings(rb"^class "))


def soil() -> Iterator[bytes]:
    for script in files("soil"):
        for model in sorted(script.parent.glob("*.use")):
            yield f"open {model.name}\n".encode() + script.read_bytes()
        yield from script.read_bytes().splitlines()
    yield from raw_strings(rb"^!")


def xmi() -> Iterator[bytes]:
    yield from models("ecore", "xmi")
    yield from (path.read_bytes() for path in files("xmi"))
    yield from raw_strings(rb"xmlns")


def mola() -> Iterator[bytes]:
    for path in files("mola"):
        for case in re.split(rb"(?m)^-- case:.*$", path.read_bytes()):
            yield f"-- {path.parent.name}\n".encode() + re.sub(rb"(?m)^--.*\n", b"", case)


def dictionary(folders: list[str]) -> str:
    sources = [path for folder in folders for path in (ROOT / folder).iterdir()]
    words = {word for path in sources for word in re.findall(r'"[!#-\[\]-~]{1,24}"', path.read_text(encoding="utf-8"))}
    return "".join(f"{word}\n" for word in sorted(words))


def main(output: Path) -> None:
    for target in (maude, ocl, use, soil, xmi, mola):
        folder = output / target.__name__
        folder.mkdir(parents=True)
        for number, seed in enumerate(dict.fromkeys(filter(bytes.strip, target()))):
            (folder / str(number)).write_bytes(seed)
        folder.with_suffix(".dict").write_text(dictionary(READERS[folder.name]), encoding="ascii")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
