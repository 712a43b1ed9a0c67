"""Matching pandas objects by their labels.

pandas is never imported here: a caller who has one of its objects has loaded it.
"""

import sys
from collections.abc import Sequence
from typing import Any

from exact.errors import InputError
from exact.formats.reading import name_text
from exact.rational import excerpt


def is_pandas(value: object, kind: str) -> bool:
    """Whether the value is a "DataFrame" or a "Series"."""
    return "pandas" in sys.modules and isinstance(value, getattr(sys.modules["pandas"], kind))


def is_positional(index: Any) -> bool:
    """Whether the index holds only pandas's own row numbers: shuffled, or repeated by `concat`."""
    counts = index.name is None and index.nlevels == 1 and index.dtype.kind in "iu"
    return counts and set(index) == set(range(index.nunique()))


def in_order_of(names: object, index: Any) -> Any:
    """The index in the order of the caller's `names`, if they are its labels, or else as it is."""
    labels = {str(label): position for position, label in enumerate(index)}
    listed = list(map(str, names)) if isinstance(names, list | tuple) else []
    if len(labels) == len(index) and sorted(listed) == sorted(labels):
        return index[[labels[name] for name in listed]]
    return index


def positions(own: Any, wanted: Any, place: str, other: str) -> Sequence[int]:
    """Where each of the `wanted` labels stands in the index `own`."""
    if own.equals(wanted):
        return range(len(own))
    for index, whose in ((own, place), (wanted, other)):
        if not index.is_unique:
            repeated = excerpt(index[index.duplicated()][0])
            raise InputError(f"{whose} has {repeated} twice, so the entries cannot be matched")
    found = {label: position for position, label in enumerate(own)}
    if lacking := [label for label in wanted if label not in found]:
        raise InputError(f"{excerpt(lacking[0])} is in {other} but not in {place}")
    if extra := [label for label in own if label not in wanted]:
        raise InputError(f"{excerpt(extra[0])} is in {place} but not in {other}")
    return [found[label] for label in wanted]


def label_name(label: object) -> str:
    """A label of several levels is joined with commas, and a date is written out."""
    if isinstance(label, tuple):
        return ", ".join(map(label_name, label))
    if sys.modules["pandas"].isna(label):
        raise InputError("a label of the index is missing")
    return name_text(label if isinstance(label, float) else str(label))
