"""The functions of dmclp.h, through ctypes, which releases the GIL for each call."""

import ctypes
import logging
import os
import sys
import threading
import warnings
from contextlib import ExitStack, contextmanager
from ctypes import c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p
from typing import Any, Iterator, Mapping, Sequence, Union

import numpy as np

FilePath = Union[str, "os.PathLike[str]"]
ERRORS = {1: ValueError, 2: MemoryError, 3: OSError}
Notice = ctypes.CFUNCTYPE(None, c_int, c_char_p, c_void_p)


class ScoreStruct(ctypes.Structure):
    _fields_ = [
        ("objective", c_double),
        ("integral", c_double),
        ("moves", c_int64),
        ("switches", c_int64),
        ("keeps_rules", c_int),
    ]


class ColumnStruct(ctypes.Structure):
    _fields_ = [
        ("table", c_char_p),
        ("name", c_char_p),
        ("type", c_int),
        ("cells", c_void_p),
        ("bytes", c_size_t),
    ]


def pointers(count: int) -> list[Any]:
    return [c_void_p] * count


# What each function returns, and then what it takes.
SIGNATURES: dict[str, list[Any]] = {
    "dmclp_version": [c_char_p],
    "dmclp_solver_new": [c_int, c_void_p],
    "dmclp_solver_free": [None, c_void_p],
    "dmclp_solver_set": [c_int, *pointers(3)],
    "dmclp_solver_on_notice": [None, *pointers(3)],
    "dmclp_solver_message": [c_char_p, c_void_p],
    "dmclp_problem_arrays": [c_int, c_void_p, *[c_int32] * 4, *pointers(7)],
    "dmclp_problem_tables": [c_int, *pointers(3)],
    "dmclp_problem_read": [c_int, *pointers(3)],
    "dmclp_problem_write": [c_int, *pointers(3), c_int],
    "dmclp_problem_free": [None, c_void_p],
    "dmclp_problem_intervals": [c_int32, c_void_p],
    "dmclp_problem_sites": [c_int32, c_void_p],
    "dmclp_problem_points": [c_int32, c_void_p],
    "dmclp_problem_site_id": [c_char_p, c_void_p, c_int32],
    "dmclp_problem_point_id": [c_char_p, c_void_p, c_int32],
    "dmclp_problem_interval_name": [c_char_p, c_void_p, c_int32],
    "dmclp_problem_find_site": [c_int, *pointers(4)],
    "dmclp_problem_set_site_ids": [c_int, *pointers(3)],
    "dmclp_problem_set_point_ids": [c_int, *pointers(3)],
    "dmclp_problem_set_interval_names": [c_int, *pointers(3)],
    "dmclp_problem_set_k": [c_int, *pointers(3)],
    "dmclp_problem_set_times": [c_int, *pointers(3)],
    "dmclp_problem_set_multipliers": [c_int, *pointers(3)],
    "dmclp_problem_require": [c_int, *pointers(3), c_size_t],
    "dmclp_problem_forbid": [c_int, *pointers(3), c_size_t],
    "dmclp_problem_set_start": [c_int, *pointers(3), c_size_t],
    "dmclp_evaluate": [c_int, *pointers(6)],
    "dmclp_result_sites": [c_int, c_void_p, c_int32, *pointers(2)],
    "dmclp_result_figures": [c_int, *pointers(3)],
    "dmclp_result_interval_figures": [c_int, *pointers(3)],
    "dmclp_result_free": [None, c_void_p],
    "dmclp_ensemble_new": [c_int, *pointers(2), c_int, c_void_p],
    "dmclp_ensemble_add": [c_int, *pointers(3)],
    "dmclp_ensemble_drop_ids": [None, c_void_p],
    "dmclp_ensemble_finish": [c_int, *pointers(2)],
    "dmclp_ensemble_free": [None, c_void_p],
    "dmclp_results_read": [c_int, *pointers(3)],
    "dmclp_results_column": [ctypes.POINTER(ColumnStruct), c_void_p, c_int32],
    "dmclp_results_free": [None, c_void_p],
    "python_solve": [c_int, *pointers(4), c_int, c_void_p],
}


def load() -> ctypes.CDLL:
    """The package's own small library, which brings libdmclp with it."""
    path = os.path.join(os.path.dirname(__file__), "libdmclp_python.so")
    if not os.path.exists(path):
        raise ImportError(f"{path} is missing; install the package with 'pip install .'")
    loaded = ctypes.CDLL(path)
    for name, (returned, *taken) in SIGNATURES.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = returned, taken
    return loaded


library = load()
own_lock = threading.RLock()
held_for_fork: list[ExitStack] = []


def hdf5_lock() -> ExitStack:
    """Takes the locks, which `with` gives back. Most builds of HDF5 serve one thread at a time, and
    h5py may share ours. It keeps the GIL while it waits for HDF5, so its lock is taken as well."""
    with ExitStack() as locks:
        locks.enter_context(getattr(sys.modules.get("h5py._objects"), "phil", own_lock))
        locks.enter_context(own_lock)
        taken = locks.pop_all()
    return taken


# In a child, a lock that another thread held at the fork would stay taken for ever.
os.register_at_fork(
    before=lambda: held_for_fork.append(hdf5_lock()),
    after_in_parent=lambda: held_for_fork.pop().close(),
    after_in_child=lambda: held_for_fork.pop().close(),
)

# A forked child, as of multiprocessing, would wait for ever for its parent's OpenMP threads.
if hasattr(library, "omp_pause_resource_all"):
    OMP_PAUSE_SOFT = 1
    os.register_at_fork(before=lambda: library.omp_pause_resource_all(OMP_PAUSE_SOFT))


def c_text(text: FilePath) -> bytes:
    encoded = text.encode() if isinstance(text, str) and text.isascii() else os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError(f"{text!r} holds a zero character; remove it")
    return encoded


def c_texts(texts: Sequence[str]) -> Any:
    """An array of them that ends with NULL."""
    return (c_char_p * (len(texts) + 1))(*map(c_text, texts))


def option_text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e18:
        return str(int(value))
    return "+".join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)


class Handle(c_void_p):
    """Owns what the library puts into it. A subclass names the function that frees that."""

    free: Any

    def __del__(self) -> None:
        self.free(self.value)


class ProblemHandle(Handle):
    free = library.dmclp_problem_free


class Solver(Handle):
    """Options, and the message of the last failure. Each call makes its own."""

    free = library.dmclp_solver_free

    def __init__(self) -> None:
        if library.dmclp_solver_new(ctypes.byref(self)):
            raise MemoryError

    def set(self, options: Mapping[str, object]) -> None:
        for name, value in options.items():
            if value is not None:
                self.check(library.dmclp_solver_set(self, c_text(name), c_text(option_text(value))))

    def message(self) -> str:
        return str(library.dmclp_solver_message(self), "utf-8", "replace")

    def check(self, status: int) -> None:
        if status:
            raise ERRORS[status](self.message())

    @contextmanager
    def listening(self) -> Iterator[list[tuple[bool, str]]]:
        """Collects what a reader says, and whether each line is a doubt."""
        heard: list[tuple[bool, str]] = []
        hear = Notice(lambda doubt, line, _: heard.append((doubt, str(line, "utf-8", "replace"))))
        library.dmclp_solver_on_notice(self, hear, None)
        try:
            yield heard
        finally:
            library.dmclp_solver_on_notice(self, None, None)

    @contextmanager
    def notices(self) -> Iterator[None]:
        with self.listening() as heard:
            yield
        pass_on(heard)


def pass_on(heard: list[tuple[bool, str]]) -> None:
    """A reader's doubts become warnings, and the rest is logged."""
    for is_doubt, line in heard:
        if is_doubt:
            warnings.warn(line, stacklevel=5)
        else:
            logging.getLogger("dmclp").info("%s", line)
