"""Folders for the files of a run that keeps none.

An emptied folder is kept for the next run, because on some disks to remove one takes longer than a small run.
"""

import atexit
import multiprocessing
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

spare: list[Path] = []
os.register_at_fork(after_in_child=spare.clear)


def take_folder() -> Path:
    with suppress(IndexError, OSError):
        folder = spare.pop()
        # The system may have cleaned it away, and another user have taken its name.
        if folder.lstat().st_uid == os.geteuid():
            return folder
    return Path(tempfile.mkdtemp(prefix="gemsem-"))


def empty(folder: Path) -> None:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir(follow_symlinks=False):
                shutil.rmtree(entry)
            else:
                os.unlink(entry)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    folder = take_folder()
    try:
        yield folder
        empty(folder)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    # A worker of multiprocessing ends without its exit handlers, so it keeps nothing.
    if multiprocessing.parent_process() is None:
        spare.append(folder)
    else:
        folder.rmdir()


@atexit.register
def remove_spare() -> None:
    while spare:
        shutil.rmtree(spare.pop(), ignore_errors=True)
