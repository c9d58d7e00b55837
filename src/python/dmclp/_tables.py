"""Hands tables to the library's reader. A DataFrame goes by way of a temporary CSV file, so that
it is read by the same rules as a file."""

import csv
import io
import os
import re
import tempfile
from ctypes import byref
from typing import Any

import numpy as np

from ._library import ERRORS, Handle, Solver, c_texts, library, option_text

TABLES = ("points", "sites", "distances", "degrees", "signals", "multipliers")
ID_OPTIONS = {"points": "point_id", "sites": "site_id"}


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_table(value: object) -> bool:
    return is_path(value) or (hasattr(value, "to_csv") and hasattr(value, "columns"))


def record_text(value: Any) -> str:
    """Several values become one CSV record, as on the command line."""
    if isinstance(value, str) or not np.iterable(value):
        return option_text(value)
    record = io.StringIO()
    csv.writer(record).writerow(map(option_text, value))
    return record.getvalue().removesuffix("\r\n")


def write_frame(name: str, frame: Any, path: str, options: dict[str, Any]) -> None:
    """An index counts if it has a name or holds text, and always in a matrix of numbered sites."""
    index, label = frame.index, None
    counts = any(index.names) or index.dtype.kind not in "iu"
    if name not in ID_OPTIONS:
        counts = counts or frame.columns.dtype.kind in "iu"
    elif counts and index.nlevels == 1:
        has_ids = ID_OPTIONS[name] in options or "id" in map(str.lower, map(str, frame.columns))
        label = index.name or ("index" if has_ids else "id")
        if not has_ids and label != "id":
            options[ID_OPTIONS[name]] = label
    counts = counts and not any(level in frame.columns for level in index.names if level)
    mark = "," if options.get("decimal") == "comma" else "."
    frame.to_csv(path, index=counts, index_label=label, decimal=mark)


def in_frame_terms(message: str, folder: str) -> str:
    """Line 2 of a temporary file is row 0 of its DataFrame."""

    def place(found: "re.Match[str]") -> str:
        row = int(found[2] or 0) - 2
        return f"{found[1]}.iloc[{row}]" if row >= 0 else found[1]

    return re.sub(re.escape(folder + os.sep) + r"([a-z]+)(?::(\d+))?", place, message)


def read_tables(solver: Solver, out: Handle, given: dict[str, Any]) -> None:
    options = {name: value for name, value in given.items() if value is not None}
    if not any(is_path(options.get(name)) for name in TABLES):
        options.setdefault("decimal", "point")  # a file's own mark is never guessed
    with tempfile.TemporaryDirectory(prefix="dmclp-") as folder, solver.notices() as heard:
        for name in filter(options.__contains__, TABLES):
            if not is_table(options[name]):
                raise ValueError(
                    f"{name} must be a DataFrame or the name of a CSV file; "
                    "arrays go in 'weights' and 'degrees'"
                )
            if not is_path(options[name]):
                write_frame(name, options[name], os.path.join(folder, name), options)
                options[name] = os.path.join(folder, name)
            options[name] = os.fspath(options[name])
        words = [word for name, value in options.items() for word in (name, record_text(value))]
        status = library.dmclp_problem_tables(solver, c_texts(words), byref(out))
        if status:
            raise ERRORS[status](in_frame_terms(solver.message(), folder))
        heard[:] = [(is_doubt, in_frame_terms(line, folder)) for is_doubt, line in heard]
