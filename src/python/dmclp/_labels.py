"""The one form that arrays take, and the names and labels that an input has along its axes.

pandas, xarray and the rest are known by their attributes, so none of them is imported."""

import re
from collections.abc import Mapping
from typing import Any, Iterable, NamedTuple, Optional

import numpy as np

SPELLINGS = {
    "member": "members?|scenarios?|replicate|instance|ensemble|realization",
    "interval": "intervals?|periods?|time|hours?",
    "site": "sites?|facility|facilities|candidates?",
    "point": "points?|demands?|customers?|clients?",
}


class Axis(NamedTuple):
    name: str = ""
    labels: Optional[list[str]] = None
    is_default: bool = False  # its labels are 0, 1, 2, ... because nobody gave any
    dates: Optional[np.ndarray] = None

    def counts(self) -> bool:
        """Whether labels and positions come to the same."""
        return self.labels is None or all(text == str(at) for at, text in enumerate(self.labels))


class Labelled(NamedTuple):
    name: str  # of the argument
    values: np.ndarray
    axes: tuple[Axis, ...] = ()  # none if it has neither names nor labels


def role_of(name: object) -> Optional[str]:
    """What an axis of this name runs along, if its first word says so."""
    word = re.match("[A-Z]?[a-z]+|[A-Z]*", str(name or ""))
    first = word[0].lower() if word else ""
    return next((role for role, words in SPELLINGS.items() if re.fullmatch(words, first)), None)


def is_one(value: object) -> bool:
    return isinstance(value, (str, bytes)) or not np.iterable(value)


def items_of(given: Any) -> list[Any]:
    """The values of a collection, or one value, in a list."""
    if hasattr(given, "dims") and hasattr(given, "indexes"):
        given = given.to_index() if given.ndim == 1 else given.values[()]
    if isinstance(given, Mapping):
        return list(given.values())
    return [given] if is_one(given) else list(given)


def label_text(label: object) -> str:
    """7, 7.0, "7" and b"7" are one label."""
    if isinstance(label, bytes):
        return label.decode()
    if isinstance(label, (float, np.floating)) and float(label).is_integer():
        return str(int(label))
    return " ".join(map(label_text, label)) if isinstance(label, tuple) else str(label)


def label_texts(name: str, labels: Iterable[Any]) -> list[str]:
    texts: list[str] = []
    for label in labels:
        is_blank = type(label).__name__ in ("NoneType", "NAType", "NaTType", "MaskedConstant")
        if is_blank or (isinstance(label, (float, np.floating)) and np.isnan(label)):
            raise ValueError(f"{name}: the label at position {len(texts)} is missing; give it one")
        texts.append(label_text(label))
    return texts


def without_value_levels(index: Any) -> Any:
    """unstack() puts the name of the values above the labels, as a level of its own."""
    while getattr(index, "nlevels", 1) > 1 and len(index.unique(0)) == 1 and not index.names[0]:
        index = index.droplevel(0)
    return index


def axis_of(owner: str, index: Any, name: object = None) -> Axis:
    index = without_value_levels(index)
    levels = getattr(index, "names", ())
    # Levels such as state and county make one label. Others may be axes that were folded into one.
    if len(levels) > 1 and not all(level and not role_of(level) for level in levels):
        raise ValueError(
            f"{owner} has {len(levels)} levels of labels on one axis; give each its own axis, as "
            "with to_xarray(), or make them one with to_flat_index()"
        )
    name = getattr(index, "name", None) if name is None else name
    name = "" if name is None or re.fullmatch(r"(phony_)?dim_\d+", str(name)) else str(name)
    if index is None:
        return Axis(name)
    is_dated = getattr(getattr(index, "dtype", None), "kind", "") in ("M", "m")
    is_dated |= type(index).__name__ == "PeriodIndex"
    axis = Axis(name, label_texts(owner, index), dates=index.values if is_dated else None)
    is_range = type(index).__name__ == "RangeIndex"
    return axis._replace(is_default=is_range and not name and axis.counts())


def coordinate_of(array: Any, dim: Any) -> Any:
    """The index of an xarray's axis, or else its first coordinate of distinct texts."""
    texts = (each for each in array.coords.values() if each.dims == (dim,))
    others = (each.values for each in texts if each.dtype.kind in "OSU")
    return array.indexes.get(dim, next((ids for ids in others if len(set(ids)) == len(ids)), None))


def axes_of(name: str, given: Any) -> tuple[Axis, ...]:
    if isinstance(given, Mapping):
        return (axis_of(name, list(given)),)
    if hasattr(given, "iloc"):  # pandas
        return tuple(axis_of(name, index) for index in given.axes)
    if hasattr(given, "dims") and hasattr(given, "indexes"):  # xarray
        return tuple(axis_of(name, coordinate_of(given, dim), dim) for dim in given.dims)
    if hasattr(given, "dims"):  # h5py
        scales = [dim[0][()] if len(dim) else None for dim in given.dims]
        return tuple(axis_of(name, scale, dim.label) for scale, dim in zip(scales, given.dims))
    if hasattr(given, "columns"):  # polars and Arrow
        return Axis(), axis_of(name, getattr(given, "column_names", given.columns))
    return ()


def own_axes(array: Labelled) -> tuple[Axis, ...]:
    return array.axes or (Axis(),) * array.values.ndim
