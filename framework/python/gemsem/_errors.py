"""The exceptions and the warning."""

import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """The case or the request is wrong. The message has every mistake, with its place and its remedy."""


class PluginError(RuntimeError):
    """A plugin threw, or returned what it must not. The message names the plugin."""


class GemsemWarning(UserWarning):
    """A doubt about a result. `code` is fixed, for programs; `message` has the cause and the remedy."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def issue_warnings(found: Iterable[tuple[str, str]]) -> None:
    """To be called by a public function; the warnings point at its caller."""
    for code, message in found:
        warnings.warn(GemsemWarning(code, message), stacklevel=3)
