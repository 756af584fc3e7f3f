#!/usr/bin/env python3
"""Runs clang-tidy on the given sources, or on all that git tracks, with the flags of ./build.

A source is skipped if it passed before with the same content, project headers, flags, checks and clang-tidy.
The record of passes is in $XDG_CACHE_HOME/gemsem/lint, so a fresh clone profits from it too.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
PASSES = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "gemsem" / "lint"
# Clang does not know the first three. With -Werror its own warnings, which the build never sees, would fail the lint.
DROPPED_FLAGS = ("-fcx-fortran-rules", "-fvect-cost-model", "-Wno-maybe-uninitialized", "-Werror")

Outcome = Literal["passed", "unchanged", "failed"]


@dataclass(frozen=True)
class Command:
    compiler: str
    flags: tuple[str, ...]


def run(*words: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(words, cwd=BUILD, capture_output=True, text=True, check=False)


def compile_commands() -> dict[Path, Command]:
    """One command a source: the kernels, which are built for several processors, count once."""
    commands: dict[Path, Command] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        compiler, *words = shlex.split(entry["command"])
        flags = tuple(word for word in words[: words.index("-o")] if not word.startswith(DROPPED_FLAGS))
        commands.setdefault(Path(entry["file"]).resolve(), Command(compiler, flags))
    return commands


def command_for(source: Path, commands: dict[Path, Command]) -> Command:
    """A source that this build leaves out, such as a template, takes the flags of the nearest one."""
    return commands[max(commands, key=lambda other: len(os.path.commonpath([source, other])))]


def fingerprint(source: Path, command: Command, linter: str) -> str | None:
    """None if the headers cannot be listed; clang-tidy will then say why."""
    rule = run(command.compiler, *command.flags, "-MM", "-MT", "source", source)
    if rule.returncode != 0:
        return None
    files = [BUILD / name for name in shlex.split(rule.stdout.replace("\\\n", " "))[1:]]
    files += [folder / ".clang-tidy" for folder in source.parents if (folder / ".clang-tidy").exists()]
    digest = hashlib.sha256(repr((linter, str(source), command.flags)).replace(str(ROOT), "").encode())
    for file in files:
        digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()


def lint(source: Path, command: Command, linter: str) -> Outcome:
    key = fingerprint(source, command, linter)
    if key and (PASSES / key).exists():
        return "unchanged"
    result = run("clang-tidy", "--quiet", source, "--", *command.flags)
    if result.returncode != 0:
        print(f"{source}:\n{result.stdout}{result.stderr}", flush=True)
        return "failed"
    if key:
        (PASSES / key).touch()
    return "passed"


def main(names: list[str]) -> int:
    if not (BUILD / "compile_commands.json").exists():
        sys.exit("lint: there is no build to take the flags from; run ./bootstrap test first")
    sources = [Path(name).resolve() for name in names]
    if not sources:
        tracked = subprocess.check_output(["git", "ls-files", "-z", "*.cpp"], cwd=ROOT, text=True)
        sources = [ROOT / name for name in tracked.split("\0") if name]
    commands = compile_commands()
    linter = run("clang-tidy", "--version").stdout.partition("Host CPU")[0]
    PASSES.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        outcomes = list(pool.map(lambda source: lint(source, command_for(source, commands), linter), sources))
    print("clang-tidy:", ", ".join(f"{outcomes.count(word)} {word}" for word in ("passed", "unchanged", "failed")))
    return 1 if "failed" in outcomes else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
