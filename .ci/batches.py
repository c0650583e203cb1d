"""Find sources that can share a translation unit, though they come from different folders."""

import re
from pathlib import Path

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
