#!/usr/bin/env python3
"""Runs clang-tidy on all sources that git tracks, or on those under the given paths, with the flags of ./build.

Most of its time goes into the standard headers, so the sources of one target are checked as one unit. They are joined
into one file, and not included, because some checks look only at the main file. Sources that do not compile together
are checked one by one.

A unit is skipped if it passed before with the same content, project headers, flags, checks and clang-tidy.
The record of passes is in $XDG_CACHE_HOME/gemsem/lint, so a fresh clone profits from it too.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
CHECKS = ROOT / ".clang-tidy"
PASSES = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "gemsem" / "lint"
# Clang does not know the first three. With -Werror its own warnings, which the build never sees, would fail the lint.
DROPPED_FLAGS = ("-fcx-fortran-rules", "-fvect-cost-model", "-Wno-maybe-uninitialized", "-Werror")
# Tests join their cases from pieces of JSON, which is clearer with + and takes no time.
SPARED_IN_TESTS = "--checks=-performance-inefficient-string-concatenation"

Outcome = Literal["passed", "unchanged", "failed"]


@dataclass(frozen=True)
class Command:
    target: str
    compiler: str
    flags: tuple[str, ...]


@dataclass(frozen=True)
class Unit:
    command: Command
    sources: tuple[Path, ...]

    def flags(self) -> list[str]:
        """The joined file lies elsewhere, but must find the headers beside its sources."""
        return [*self.command.flags, *sorted({f"-iquote{source.parent}" for source in self.sources})]

    def lines(self) -> list[tuple[str, str]]:
        """Each line of the joined file, after the place that it comes from."""
        return [
            (f"{source}:{number}", line)
            for source in self.sources
            for number, line in enumerate(with_used_aliases_marked(source.read_text()).split("\n"), start=1)
        ]


def with_used_aliases_marked(text: str) -> str:
    """Where several sources declare one alias, clang-tidy credits all its uses to one of them."""

    def mark(alias: re.Match[str]) -> str:
        return alias[0] + ("  // NOLINT(misc-unused-alias-decls)" if f"{alias[1]}::" in text else "")

    return re.sub(r"^namespace (\w+) = .*;$", mark, text, flags=re.MULTILINE)


def run(*words: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(words, cwd=BUILD, capture_output=True, text=True, check=False)


def as_system_if_foreign(flag: str) -> str:
    """Keeps the headers of other projects from being checked. Eigen's would be, for it has a folder "plugins"."""
    foreign = flag.startswith("-I") and not Path(flag[2:]).resolve().is_relative_to(ROOT)
    return f"-isystem{flag[2:]}" if foreign else flag


def compile_commands() -> dict[Path, Command]:
    """One command a source: the kernels, which are built for several processors, count once."""
    commands: dict[Path, Command] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        compiler, *words = shlex.split(entry["command"])
        end = words.index("-o")
        flags = tuple(as_system_if_foreign(word) for word in words[:end] if not word.startswith(DROPPED_FLAGS))
        target = words[end + 1].partition(".dir/")[0]
        commands.setdefault(Path(entry["file"]).resolve(), Command(target, compiler, flags))
    return commands


def make_units(sources: list[Path]) -> list[Unit]:
    """The largest first, so that the cores finish together."""
    commands = compile_commands()
    groups: defaultdict[Command, list[Path]] = defaultdict(list)
    units = []
    for source in sources:
        if source in commands:
            groups[commands[source]].append(source)
        else:  # this build leaves it out, so it borrows the flags of the nearest source
            nearest = max(commands, key=lambda other: len(os.path.commonpath([source, other])))
            units.append(Unit(commands[nearest], (source,)))
    units += [Unit(command, tuple(group)) for command, group in groups.items()]
    return sorted(units, key=lambda unit: -sum(source.stat().st_size for source in unit.sources))


def fingerprint(unit: Unit, joined: Path, linter: str) -> str | None:
    """None if the headers cannot be listed; clang-tidy will then say why."""
    rule = run(unit.command.compiler, *unit.flags(), "-MM", "-MT", "unit", joined)
    if rule.returncode != 0:
        return None
    files = [BUILD / name for name in shlex.split(rule.stdout.replace("\\\n", " "))[1:]]
    digest = hashlib.sha256(repr((linter, unit.flags())).replace(str(ROOT), "").encode())
    for file in [*files, CHECKS]:
        digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()


def lint(unit: Unit, linter: str) -> Outcome:
    lines = unit.lines()
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder) / "unit.cpp"
        joined.write_text("\n".join(line for _, line in lines))
        key = fingerprint(unit, joined, linter)
        if key and (PASSES / key).exists():
            return "unchanged"
        spared = [SPARED_IN_TESTS] if unit.sources[0].is_relative_to(ROOT / "tests") else []
        result = run("clang-tidy", "--quiet", f"--config-file={CHECKS}", *spared, joined, "--", *unit.flags())

    if "[clang-diagnostic-error]" in result.stdout and len(unit.sources) > 1:
        if "failed" in [lint(Unit(unit.command, (source,)), linter) for source in unit.sources]:
            return "failed"
    elif result.returncode != 0:
        place = re.escape(str(joined)) + r":(\d+)"
        print(re.sub(place, lambda found: lines[int(found[1]) - 1][0], result.stdout + result.stderr), flush=True)
        return "failed"
    if key:
        (PASSES / key).touch()
    return "passed"


def main(paths: list[str]) -> int:
    if not (BUILD / "compile_commands.json").exists():
        sys.exit("lint: there is no build to take the flags from; run ./bootstrap test first")
    wanted = [Path(path).resolve() for path in paths] or [ROOT]
    tracked = subprocess.check_output(["git", "ls-files", "-z", "--", *wanted], cwd=ROOT, text=True)
    sources = [ROOT / name for name in tracked.split("\0") if name.endswith(".cpp")]
    if not sources:
        sys.exit("lint: git tracks no C++ source there")
    linter = run("clang-tidy", "--version").stdout.partition("Host CPU")[0]
    PASSES.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        outcomes = list(pool.map(lambda unit: lint(unit, linter), make_units(sources)))
    print(
        "clang-tidy units:", ", ".join(f"{outcomes.count(word)} {word}" for word in ("passed", "unchanged", "failed"))
    )
    return 1 if "failed" in outcomes else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
