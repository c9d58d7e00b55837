"""Brings a caller's arrays into the shapes and types that the library takes. It checks values."""

import struct
from collections.abc import Mapping, Sequence
from ctypes import byref
from typing import Any, Optional, Union

import numpy as np

from ._join import Join
from ._labels import Axis, Labelled, axes_of, axis_of, is_one, own_axes
from ._library import Handle, Solver, library

LARGEST_COUNT = 2**31 - 1
SMALL_BYTES = 2**15
DOUBLE = np.dtype(np.float64)
PLAIN = frozenset([int, float, bool, np.float64, np.int64])
BY_INTERVAL, BY_POINT, BY_PAIR = ("interval",), ("interval", "point"), ("interval", "site", "point")


def is_plain(items: Any) -> bool:
    """Whether nested lists hold nothing but numbers."""
    kinds = set(map(type, items))
    return kinds <= PLAIN or (kinds <= {list, tuple} and all(map(is_plain, items)))


def labelled(name: str, given: Any) -> Labelled:
    """Any array of a caller's. Its values are contiguous doubles, copied only if they must be."""
    if given is None:
        raise ValueError(f"{name} is missing")
    if isinstance(given, Mapping):
        return stacked(name, list(given.values()), axis_of(name, list(given)))
    if isinstance(given, Sequence) and not is_one(given) and not is_plain(given):
        return stacked(name, given, Axis())
    try:
        array = np.asanyarray(given)
        if np.ma.is_masked(array):
            raise ValueError("some are masked; give them a number with filled()")
        if array.dtype.kind not in "biufO":
            raise ValueError(f"it has the type {array.dtype}")
        values = np.ascontiguousarray(array, np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    axes = axes_of(name, given)
    return Labelled(name, values, axes if any(axis.name or axis.labels for axis in axes) else ())


def stacked(name: str, items: Sequence[Any], outer: Axis) -> Labelled:
    """Arrays, such as one for each interval, as one array. Their own labels must agree."""
    if all(map(is_one, items)):
        is_masked = any(item is np.ma.masked for item in items)
        values = numbers(name, np.ma.masked if is_masked else np.array(items))
        return Labelled(name, values, (outer,) if outer.labels else ())
    parts = [labelled(f"{name}[{at}]", item) for at, item in enumerate(items)]
    roles = ("site", "point")[-parts[0].values.ndim :]
    if any(part.axes for part in parts) and {part.values.ndim for part in parts} == {len(roles)}:
        join, first = Join(), Join().of(parts[:1], [roles])[0]
        for role, axis in zip(roles, first.axes):
            join.lead(role, first.name, axis)
        parts = [join.of([part], [roles])[0] for part in parts]
    if len({part.values.shape for part in parts}) > 1:
        raise ValueError(f"{name} must be an array of real numbers, but its parts differ in shape")
    values, inner = np.stack([part.values for part in parts]), own_axes(parts[0])
    return Labelled(name, values, (outer, *inner) if parts[0].axes or outer.labels else ())


def numbers(name: str, given: object) -> np.ndarray:
    if type(given) is np.ndarray and given.dtype is DOUBLE:
        return np.ascontiguousarray(given)
    return labelled(name, given).values


def wrong_shape(name: str, array: np.ndarray, wanted: str) -> ValueError:
    return ValueError(f"{name} has the shape {array.shape}, but must be {wanted}")


def per_interval(name: str, array: np.ndarray, intervals: int, points: int) -> np.ndarray:
    """A value for each interval and point."""
    if array.shape not in ((points,), (1, points), (intervals, points)):
        raise wrong_shape(name, array, f"({points},) or ({intervals}, {points}), by points")
    if array.size == intervals * points:
        return array
    return np.ascontiguousarray(np.broadcast_to(array, (intervals, points)))


def whole_numbers(k: object) -> list[int]:
    if type(k) is int and 0 <= k <= LARGEST_COUNT:
        return [k]
    array = numbers("k", k)
    if array.ndim > 1:
        raise wrong_shape("k", array, "one number, or one for each interval")
    values = array.tolist()
    for value in values:
        if not (value.is_integer() and 0 <= value <= LARGEST_COUNT):
            raise ValueError(f"k is {value:g}, but must be a whole number of sites")
    return list(map(int, values))


def k_bytes(k: list[int], intervals: int) -> bytes:
    if len(k) not in (1, intervals):
        raise ValueError(f"k has {len(k)} values, but must have 1 or {intervals}")
    return struct.pack(f"{len(k)}i", *k) * (intervals // len(k))


def times_bytes(times: np.ndarray, intervals: int) -> bytes:
    if times.shape != (intervals + 1,):
        raise wrong_shape("times", times, f"({intervals + 1},), one more than the intervals")
    return times.tobytes()


def is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocsc")


def by_point(matrix: Any) -> Any:
    """A sparse matrix by columns, with each site once and in order. The caller's is not changed."""
    if not is_sparse(matrix) or len(matrix.shape) != 2:
        raise ValueError("sparse degrees must be one matrix of sites x points, or a list of such")
    columns = matrix.tocsc()
    if not columns.has_canonical_format:
        columns = columns.copy()
        columns.sum_duplicates()
    return columns


Sparse = tuple[tuple[int, ...], np.ndarray, np.ndarray, np.ndarray]


def sparse_degrees(given: Any) -> Sparse:
    """The shape matrices x sites x points, and the arrays of dmclp_problem_arrays."""
    matrices = [by_point(matrix) for matrix in ([given] if is_sparse(given) else given)]
    if len({matrix.shape for matrix in matrices}) > 1:
        raise ValueError("the matrices of degrees differ in shape; each must be sites x points")
    start = np.cumsum(np.concatenate([[0], *(np.diff(each.indptr) for each in matrices)]))
    site = np.concatenate([each.indices[: each.nnz] for each in matrices])
    degree = numbers("degrees", np.concatenate([each.data[: each.nnz] for each in matrices]))
    shape = (len(matrices), *matrices[0].shape)
    return shape, start.astype(np.int64), site.astype(np.int32), degree


def are_sparse(degrees: object) -> bool:
    if isinstance(degrees, (list, tuple)):
        return any(map(is_sparse, degrees))
    return is_sparse(degrees)


def c_array(array: Optional[np.ndarray]) -> Union[None, bytes, int]:
    """A small array is copied sooner than NumPy tells its address."""
    if array is None:
        return None
    return array.tobytes() if array.nbytes <= SMALL_BYTES else array.ctypes.data


def are_bare(*inputs: Any) -> bool:
    """Whether they surely have no labels, which saves the time of a join."""
    for given in inputs:
        kind = type(given)
        if kind is not np.ndarray and kind is not int and not (kind is list and is_plain(given)):
            return False
    return True


def joined(join: Join, weights: Any, degrees: Any, k: Any, times: Any) -> tuple[Any, ...]:
    """The weights, the degrees and k in the order of the join."""
    arrays = [labelled("weights", weights), labelled("k", k)]
    if are_sparse(degrees):
        # Sparse matrices have no labels. This stands for them, and differs by interval as they do.
        count = 1 if is_sparse(degrees) else len(degrees)
        arrays.append(Labelled("degrees", np.arange(float(count)).reshape(-1, 1, 1)))
    else:
        arrays.append(labelled("degrees", degrees))
    if any(array.axes for array in arrays):
        arrays = join.of(arrays, [BY_POINT, BY_INTERVAL, BY_PAIR])
        if times is not None and len(set(np.diff(numbers("times", times)).flat)) > 1:
            join.check_time("times")
    return arrays[0].values, degrees if are_sparse(degrees) else arrays[2].values, arrays[1].values


def read_arrays(
    solver: Solver, out: Handle, weights: Any, degrees: Any, k: Any, times: Any
) -> tuple[int, ...]:
    """Returns the counts of intervals, sites and points. What changes over time gives the first."""
    start = site = None
    if type(degrees) is not np.ndarray and are_sparse(degrees):
        shape, start, site, degree = sparse_degrees(degrees)
    else:
        degree = numbers("degrees", degrees)
        if degree.ndim not in (2, 3):
            raise wrong_shape("degrees", degree, "sites x points, or intervals x sites x points")
        shape = (1, *degree.shape)[-3:]
    if not 0 < min(shape) <= max(shape) <= LARGEST_COUNT:
        raise ValueError(f"degrees has the shape {shape}, with an axis that is empty or too long")
    weights, k = numbers("weights", weights), whole_numbers(k)
    times = None if times is None else numbers("times", times)
    intervals = max(shape[0], len(weights) if weights.ndim == 2 else 1)
    if weights.ndim > 2 or weights.shape[-1] != shape[2]:
        raise wrong_shape("weights", weights, f"of {shape[2]} points, like the degrees' last axis")
    if intervals == 1:
        intervals = max(1, len(k), 0 if times is None else times.size - 1)
    weights = per_interval("weights", weights, intervals, shape[2])
    arrays = (
        None if times is None else times_bytes(times, intervals),
        k_bytes(k, intervals),
        *map(c_array, (weights, start, site, degree)),
    )
    solver.check(library.dmclp_problem_arrays(solver, intervals, *shape, *arrays, byref(out)))
    return intervals, *shape[1:]
