"""The files of one result folder, held so that a later run into that folder does not change them."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from gemsem._errors import InputError

PathName = str | os.PathLike[str]

NEWEST_FORMAT = 1
# A larger file of a lasting folder is read only when it is needed.
LARGEST_HELD_BYTES = 1 << 22
RESULT_SUFFIXES = (".csv", ".json", ".nc")


class Stamp(NamedTuple):
    size: int
    modified: int

    @staticmethod
    def of(status: os.stat_result) -> "Stamp":
        return Stamp(status.st_size, status.st_mtime_ns)


@dataclass(frozen=True)
class Unread:
    path: Path
    stamp: Stamp

    def read(self) -> bytes:
        with self.path.open("rb") as file:
            if Stamp.of(os.fstat(file.fileno())) != self.stamp:
                raise InputError(f"{self.path} has changed since this result was made; open its folder again")
            return file.read()


def hold(entry: os.DirEntry[str], lasting: bool) -> bytes | Unread:
    if lasting and entry.stat().st_size > LARGEST_HELD_BYTES:
        return Unread(Path(entry), Stamp.of(entry.stat()))
    with open(entry, "rb", buffering=0) as file:
        return file.readall()


def parse_summary(content: bytes | None, folder: Path) -> dict[str, Any]:
    if content is None:
        raise InputError(f"{folder} holds no finished run, for it has no summary.json")
    try:
        summary = json.loads(content)
        result_format = int(summary["format"])
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{folder / 'summary.json'} is damaged, or was not written by gemsem") from None
    if result_format > NEWEST_FORMAT:
        raise InputError(f"{folder} has results of format {result_format}, which needs a newer gemsem")
    return dict(summary)


@dataclass(frozen=True)
class Files:
    contents: dict[str, bytes | Unread]
    summary: dict[str, Any]
    runs: dict[str, "Files"]  # of a study, by their folders

    @staticmethod
    def read(folder: Path, lasting: bool) -> "Files":
        """A folder that is not `lasting` is read whole."""
        if not folder.is_dir():
            raise InputError(f"{folder} is no folder. Name one that a run has written.")
        contents: dict[str, bytes | Unread] = {}
        with os.scandir(folder) as entries:
            for entry in entries:
                if entry.name.endswith(RESULT_SUFFIXES) and entry.is_file():
                    contents[entry.name] = hold(entry, lasting)
        files = Files(contents, {}, {})
        files.summary.update(parse_summary(files.get("summary.json"), folder))
        for run in files.summary.get("runs", []):
            if name := Path(run["folder"]).name:
                files.runs[name] = Files.read(folder / name, lasting)
        return files

    def get(self, name: str) -> bytes | None:
        content = self.contents.get(name)
        return content.read() if isinstance(content, Unread) else content

    def json(self, name: str) -> Any:
        content = self.get(name)
        if content is None:
            raise InputError(f"the result has lost its {name}; run the case again")
        return json.loads(content)

    def write(self, folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        for name in self.contents:
            (folder / name).write_bytes(self.get(name) or b"")
        for name, run in self.runs.items():
            run.write(folder / name)
