#!/usr/bin/env python3
"""Checks the host's structure.

Each layer includes only itself and those before it in framework/CMakeLists.txt. And no two types have one name, since
the linker would mix up their members without a word.
"""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NUMERICS = ("model", "cluster", "field", "methods")
READERS = ("loader", "case")
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
NAMESPACE = re.compile(r"namespace ([\w:]*) ?\{$")
TYPE = re.compile(r"(?:struct|class|enum class) (?:GEMSEM_API )?(\w+)(?: final)?(?: : .*)? \{")


def layer_order(framework: Path) -> list[str]:
    listed = re.search(r"foreach\(layer ([^)]+)\)", (framework / "CMakeLists.txt").read_text())
    if listed is None:
        sys.exit("layers: framework/CMakeLists.txt no longer lists the layers in a foreach")
    return listed[1].split()


def included_layers(source: Path, framework: Path) -> Iterator[tuple[int, str]]:
    """The line of each include, and the first folder of its path as seen from `framework`."""
    for number, line in enumerate(source.read_text().splitlines(), start=1):
        if found := INCLUDE.match(line):
            beside = source.parent / found[1]
            path = os.path.relpath(beside, framework) if beside.exists() else found[1]
            yield number, Path(path).parts[0]


def faults(framework: Path) -> Iterator[str]:
    order = layer_order(framework)
    if max(map(order.index, NUMERICS)) > min(map(order.index, READERS)):
        yield f"{', '.join(NUMERICS)} must all come before {' and '.join(READERS)}"
    for source in sorted(framework.rglob("*.[ch]pp")):
        layer = source.relative_to(framework).parts[0]
        if layer == "include":
            forbidden = order  # the public headers are installed without the layers
        elif layer in order:
            forbidden = order[order.index(layer) + 1 :]
        else:
            yield f"{source}: {layer} is not in the list of layers"
            continue
        for number, other in included_layers(source, framework):
            if other in forbidden:
                yield f"{source}:{number}: {layer} may not include {other}"


def type_names(source: Path) -> Iterator[str]:
    """With their namespaces. It relies on the formatting, which indents nested types and closes with a comment."""
    namespaces: list[str] = []
    for line in source.read_text().splitlines():
        if opened := NAMESPACE.match(line):
            namespaces.append(opened[1])
        elif line.startswith("}  // namespace"):
            namespaces.pop()
        elif (found := TYPE.match(line)) and all(namespaces):
            yield "::".join([*namespaces, found[1]])
    if namespaces:
        sys.exit(f"layers: in {source}, a namespace closes without its comment")


def repeated_types(folders: list[Path]) -> Iterator[str]:
    homes: dict[str, Path] = {}
    for source in sorted(source for folder in folders for source in folder.rglob("*.[ch]pp")):
        for name in type_names(source):
            if homes.setdefault(name, source) != source:
                yield f"{source}: {homes[name]} defines {name} too"


def main() -> int:
    linked_together = ("framework", "plugins", "sdk/include", "sdk/src", "sdk/conformance")
    found = [*faults(ROOT / "framework"), *repeated_types([ROOT / name for name in linked_together])]
    print("\n".join(found) or "The layers point one way, and each type has a name of its own.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
