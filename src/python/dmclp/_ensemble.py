"""Many instances in one file."""

from ctypes import byref
from typing import Any, Iterable, Mapping, Union

from ._library import FilePath, Handle, Solver, c_text, hdf5_lock, library
from ._problem import Problem


class EnsembleHandle(Handle):
    free = library.dmclp_ensemble_free


def write_ensemble(
    path: FilePath,
    members: Iterable[Union[Problem, Mapping[str, Any]]],
    *,
    force: bool = False,
    **shared: Any,
) -> int:
    """Writes instances in the sparse form, for `dmclp solve`, and returns how many there were.

        write_ensemble("study.h5", ({"weights": draw()} for _ in range(1000)), degrees=a, k=3)

    A member is a `Problem`, or a dictionary of its keywords, which `shared` completes. Members may
    differ in size. One at a time is held, so a generator can write more than memory has room for.
    The file appears whole or not at all, and replaces another only with `force`. It keeps no ids,
    and no required or forbidden sites: give those to `dmclp solve`.
    """
    solver, ensemble, count = Solver(), EnsembleHandle(), 0
    try:
        with hdf5_lock:
            solver.check(library.dmclp_ensemble_new(solver, c_text(path), force, byref(ensemble)))
        for member in members:
            try:
                problem = problem_of(member, shared)
                with solver.notices(), hdf5_lock:
                    solver.check(library.dmclp_ensemble_add(solver, ensemble, problem._handle))
            except ValueError as error:
                raise ValueError(f"member {count}: {error}") from None
            count += 1
        with hdf5_lock:
            solver.check(library.dmclp_ensemble_finish(solver, ensemble))
    finally:
        with hdf5_lock:
            del ensemble  # which removes the draft of an unfinished file
    return count


def problem_of(member: object, shared: Mapping[str, Any]) -> Problem:
    if isinstance(member, Mapping):
        return Problem(**{**shared, **member})
    if isinstance(member, Problem) and not shared:
        return member
    raise ValueError("it must be a dictionary of keywords, or a Problem if none are shared")
