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
    keep_ids: bool = True,
    **shared: Any,
) -> int:
    """Writes instances in the sparse form, for `dmclp solve`, and returns how many there were.

        write_ensemble("study.h5", ({"weights": draw()} for _ in range(1000)), degrees=a, k=3)

    A member is a `Problem`, or a dictionary of its keywords, which `shared` completes. One at a
    time is held, so a generator can write more than memory has room for. The file appears whole or
    not at all, and replaces another only with `force`.

    Members are joined by their site ids, which the file keeps. So it does with the point ids and
    coordinates that all agree on. Members without ids may differ in size, and so may any with
    `keep_ids=False`. Give required and forbidden sites to `dmclp solve`.
    """
    solver, ensemble, count = Solver(), EnsembleHandle(), 0
    try:
        with hdf5_lock():
            solver.check(library.dmclp_ensemble_new(solver, c_text(path), force, byref(ensemble)))
        if not keep_ids:
            library.dmclp_ensemble_drop_ids(ensemble)
        for member in members:
            try:
                problem = problem_of(member, shared)
                with hdf5_lock():
                    solver.check(library.dmclp_ensemble_add(solver, ensemble, problem._handle))
            except ValueError as error:
                raise ValueError(f"member {count}: {error}") from None
            count += 1
        with hdf5_lock():
            solver.check(library.dmclp_ensemble_finish(solver, ensemble))
    finally:
        with hdf5_lock():
            del ensemble  # which removes the draft of an unfinished file
    return count


def problem_of(member: object, shared: Mapping[str, Any]) -> Problem:
    if isinstance(member, Mapping):
        return Problem(**{**shared, **member})
    if isinstance(member, Problem) and not shared:
        return member
    raise ValueError("it must be a dictionary of keywords, or a Problem if none are shared")
