"""The progress bar."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

Progress = Callable[[str, float], object]

# A shorter run shows no bar unless it asks for one, so that a loop of many does not flicker.
DELAY_SECONDS = 0.5


class Bar:
    def __init__(self, delay: float) -> None:
        self._due = time.monotonic() + delay
        self._bar: tqdm[NoReturn] | None = None

    def __call__(self, work: str, share: float) -> None:
        if self._bar is None:
            if time.monotonic() < self._due:
                return
            from tqdm import tqdm

            # Plain text, which notebooks show too, and without a widget library.
            self._bar = tqdm(total=1.0, leave=False, bar_format="{percentage:3.0f}% |{bar:30}| {desc}")
        self._bar.n = share
        self._bar.set_description_str(work)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def is_watched() -> bool:
    """Whether the output goes to a terminal or a notebook."""
    return sys.stderr is not None and (sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel"))


@contextmanager
def progress_function(choice: bool | Progress | None) -> Iterator[Progress | None]:
    if callable(choice):
        yield choice
    elif choice or (choice is None and is_watched()):
        bar = Bar(0 if choice else DELAY_SECONDS)
        try:
            yield bar
        finally:
            bar.close()
    else:
        yield None
