"""Makes `sel(method="gem")` select along the dimension `method`.

In xarray that keyword chooses how labels are matched, and without a label to match it is ignored. A plain Dataset would
so return both methods' values without a word.
"""

from collections.abc import Mapping
from typing import Any

import xarray as xr

MATCHING_RULES = (None, "nearest", "pad", "ffill", "backfill", "bfill")


def with_method_as_label(indexers: Mapping[Any, Any] | None, method: Any, labels: dict[str, Any]) -> tuple[Any, Any]:
    """The indexers and the matching rule to pass on."""
    merged = {**(indexers or {}), **labels}
    is_rule = isinstance(method, str | None) and method in MATCHING_RULES
    return (merged, method) if is_rule else (merged | {"method": method}, None)


class MethodArray(xr.DataArray):  # type: ignore[no-untyped-call]
    __slots__ = ()

    def sel(
        self,
        indexers: Mapping[Any, Any] | None = None,
        method: Any = None,
        tolerance: Any = None,
        drop: bool = False,
        **labels: Any,
    ) -> "MethodArray":
        return super().sel(*with_method_as_label(indexers, method, labels), tolerance, drop)


class MethodDataset(xr.Dataset):  # type: ignore[no-untyped-call]
    __slots__ = ()

    def sel(
        self,
        indexers: Mapping[Any, Any] | None = None,
        method: Any = None,
        tolerance: Any = None,
        drop: bool = False,
        **labels: Any,
    ) -> "MethodDataset":
        return super().sel(*with_method_as_label(indexers, method, labels), tolerance, drop)

    def __getitem__(self, key: Any) -> Any:
        item = super().__getitem__(key)
        return MethodArray(item) if isinstance(item, xr.DataArray) else item
