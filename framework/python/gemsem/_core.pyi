from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

_Array = NDArray[np.float64]
_Warnings = list[tuple[str, str]]

def version() -> str: ...
def interrupt() -> None: ...
def draw_report(folder: Path, /) -> None: ...

class Plugins:
    def __init__(self, folders: Sequence[Path], /) -> None: ...
    def faults(self) -> list[str]: ...

class Evaluator:
    def evaluate(self, points: _Array, times: _Array, threads: int, /) -> tuple[_Array, _Array, _Warnings]: ...

class Simulation:
    @staticmethod
    def read(file: Path, plugins: Plugins, /) -> Simulation: ...
    @staticmethod
    def parse(text: str, folder: Path, plugins: Plugins, /) -> Simulation: ...
    def set(self, assignment: str, /) -> None: ...
    def define(
        self,
        text: str,
        function: Callable[[_Array, dict[str, float]], _Array],
        variables: int,
        constants: Sequence[str],
        /,
    ) -> None: ...
    def run(
        self, folder: Path, scratch: bool, report: bool, threads: int, progress: Callable[[str, float], object] | None
    ) -> tuple[_Warnings, Evaluator]: ...
