"""Brings a caller's arrays into the shapes and types that the library takes. It checks values."""

import struct
from ctypes import byref
from typing import Any, Optional, Union

import numpy as np

from ._library import Handle, Solver, library

LARGEST_COUNT = 2**31 - 1
SMALL_BYTES = 2**15
DOUBLE = np.dtype(np.float64)


def numbers(name: str, given: object) -> np.ndarray:
    """Contiguous doubles with at least one axis, copied only if they must be."""
    if type(given) is np.ndarray and given.dtype is DOUBLE:
        return np.ascontiguousarray(given)
    if given is None:
        raise ValueError(f"{name} is missing")
    if isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given):
        raise ValueError(f"{name} has masked values; give them a number with filled()")
    try:
        array = np.asarray(given)
        if array.dtype.kind in "biufO":
            return np.ascontiguousarray(array, np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    raise ValueError(f"{name} must hold real numbers, but has the type {array.dtype}")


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


Degrees = tuple[tuple[int, ...], Optional[np.ndarray], Optional[np.ndarray], np.ndarray]


def sparse_degrees(given: list[Any]) -> Degrees:
    matrices = [by_point(matrix) for matrix in given]
    if len({matrix.shape for matrix in matrices}) > 1:
        raise ValueError("the matrices of degrees differ in shape; each must be sites x points")
    start = np.cumsum(np.concatenate([[0], *(np.diff(each.indptr) for each in matrices)]))
    site = np.concatenate([each.indices[: each.nnz] for each in matrices])
    degree = numbers("degrees", np.concatenate([each.data[: each.nnz] for each in matrices]))
    shape = (len(matrices), *matrices[0].shape)
    return shape, start.astype(np.int64), site.astype(np.int32), degree


def degrees_of(given: object) -> Degrees:
    """The shape matrices x sites x points, and the arrays of dmclp_problem_arrays."""
    if is_sparse(given):
        return sparse_degrees([given])
    if isinstance(given, (list, tuple)) and any(map(is_sparse, given)):
        return sparse_degrees(list(given))
    dense = numbers("degrees", given)
    if dense.ndim not in (2, 3):
        raise wrong_shape("degrees", dense, "sites x points, or intervals x sites x points")
    return (1, *dense.shape)[-3:], None, None, dense


def c_array(array: Optional[np.ndarray]) -> Union[None, bytes, int]:
    """A small array is copied sooner than NumPy tells its address."""
    if array is None:
        return None
    return array.tobytes() if array.nbytes <= SMALL_BYTES else array.ctypes.data


def read_arrays(
    solver: Solver, out: Handle, weights: Any, degrees: Any, k: Any, times: Any
) -> tuple[int, ...]:
    """Returns the counts of intervals, sites and points. What changes over time gives the first."""
    shape, start, site, degree = degrees_of(degrees)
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
