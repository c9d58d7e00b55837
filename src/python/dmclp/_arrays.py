"""Brings a caller's arrays into the shapes and types that the library takes. It checks values."""

from ctypes import byref
from typing import Any, Optional

import numpy as np

from ._library import Handle, Solver, library

LARGEST_COUNT = 2**31 - 1


def numbers(name: str, given: object) -> np.ndarray:
    """Contiguous doubles with at least one axis, copied only if they must be."""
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


def k_bytes(k: np.ndarray, intervals: int) -> bytes:
    if k.shape not in ((1,), (intervals,)):
        raise wrong_shape("k", k, f"one number, or one for each of {intervals} intervals")
    for value in k.tolist():
        if not (value.is_integer() and 0 <= value <= LARGEST_COUNT):
            raise ValueError(f"k is {value:g}, but must be a whole number of sites")
    return k.astype(np.int32).tobytes() * (intervals // k.size)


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


def address(array: Optional[np.ndarray]) -> Optional[int]:
    return None if array is None else array.ctypes.data


def read_arrays(
    solver: Solver, out: Handle, weights: Any, degrees: Any, k: Any, times: Any
) -> None:
    """Whichever of the four changes over time gives the number of intervals."""
    shape, start, site, degree = degrees_of(degrees)
    if not 0 < min(shape) <= max(shape) <= LARGEST_COUNT:
        raise ValueError(f"degrees has the shape {shape}, with an axis that is empty or too long")
    weights, k = numbers("weights", weights), numbers("k", k)
    times = None if times is None else numbers("times", times)
    intervals = max(shape[0], len(weights) if weights.ndim == 2 else 1)
    if weights.ndim > 2 or weights.shape[-1] != shape[2]:
        raise wrong_shape("weights", weights, f"of {shape[2]} points, like the degrees' last axis")
    if intervals == 1:
        intervals = max(1, k.size, 0 if times is None else times.size - 1)
    weights = per_interval("weights", weights, intervals, shape[2])
    arrays = (
        None if times is None else times_bytes(times, intervals),
        k_bytes(k, intervals),
        *map(address, (weights, start, site, degree)),
    )
    solver.check(library.dmclp_problem_arrays(solver, intervals, *shape, *arrays, byref(out)))
