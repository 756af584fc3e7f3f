"""Stops the work of daemon threads before the interpreter ends.

Python kills such a thread when it next asks for the GIL, and inside the library that would abort the process.
"""

import atexit
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from gemsem import _core

working: list[threading.Thread] = []
is_ending = threading.Event()


@contextmanager
def in_library() -> Iterator[None]:
    """Goes around each call that releases the GIL."""
    thread = threading.current_thread()
    working.append(thread)
    try:
        if is_ending.is_set() and thread.daemon:
            raise SystemExit
        yield
    finally:
        working.remove(thread)


@atexit.register
def stop_work() -> None:
    is_ending.set()
    # In a forked child, the parent's threads are listed but not alive.
    while any(thread.is_alive() for thread in working.copy()):
        _core.interrupt()
        time.sleep(0.01)
