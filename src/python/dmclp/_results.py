"""The program's result files, as DataFrames."""

import ctypes
from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ._library import ColumnStruct, FilePath, Handle, Solver, c_text, hdf5_lock, library
from ._result import Layout, ids_of

if TYPE_CHECKING:
    import pandas

NUMBER_TYPES = {1: np.int64, 2: np.float64}


@dataclass(repr=False, eq=False)
class Results:
    """A result file. A row is one instance under one choice of options.

    instances  for each row: its swept parameters, status, objective, bound, and so on
    intervals  for each interval of each row: its value and bound, and its plan as `open`
               (positions from 0) and `open_ids`. `row` is its place in `instances`, and
               `interval` counts from 0
    """

    instances: "pandas.DataFrame"
    intervals: "pandas.DataFrame"

    def __repr__(self) -> str:
        statuses = dict(self.instances["status"].value_counts().items())
        counts = "".join(f", {status}={count}" for status, count in statuses.items())
        return f"Results(instances={len(self.instances)}, intervals={len(self.intervals)}{counts})"


class ResultsHandle(Handle):
    free = library.dmclp_results_free


def copy_cells(column: ColumnStruct) -> Any:
    cells = bytearray(column.bytes)
    if cells:
        ctypes.memmove((ctypes.c_char * len(cells)).from_buffer(cells), column.cells, len(cells))
    if column.type in NUMBER_TYPES:
        return np.frombuffer(cells, NUMBER_TYPES[column.type])
    return cells.decode("utf-8", "replace").split("\0")[:-1]


def read_columns(path: FilePath) -> dict[str, dict[str, Any]]:
    solver, results = Solver(), ResultsHandle()
    with solver.notices(), hdf5_lock():
        solver.check(library.dmclp_results_read(solver, c_text(path), ctypes.byref(results)))
    tables: dict[str, dict[str, Any]] = defaultdict(dict)
    index = 0
    while found := library.dmclp_results_column(results, index):
        column = found.contents
        tables[column.table.decode()][column.name.decode()] = copy_cells(column)
        index += 1
    return tables


def as_numbers(texts: list[str]) -> Any:
    """A parameter's values stay text unless all of them are numbers."""
    for kind in np.int64, np.float64:
        try:
            return np.array(texts, dtype=object).astype(kind)
        except (ValueError, OverflowError):
            continue
    return texts


def read_results(path: FilePath) -> Results:
    """Loads what `dmclp solve`, `sweep` or `merge` wrote, or an unfinished run has so far.

    It needs pandas. A file that is missing or holds no results raises ValueError.
    """
    import pandas

    tables = read_columns(path)
    rows, intervals = tables["instances"], tables["intervals"]
    parameters = {name: as_numbers(texts) for name, texts in tables["parameters"].items()}
    sites, ends = tables["open"]["site"].tolist(), np.cumsum(intervals["k"]).tolist()
    ids = tables["sites"]["id"]
    plan = [Layout.among(ids, sites[first:end]) for first, end in zip([0, *ends], ends)]
    intervals["open"] = plan
    intervals["open_ids"] = [ids_of(layout, ids) for layout in plan]
    if names := tables["interval_names"]["name"]:
        intervals["name"] = [names[interval] for interval in intervals["interval"]]
    order = dict.fromkeys(["instance", *parameters])
    return Results(pandas.DataFrame({**order, **rows, **parameters}), pandas.DataFrame(intervals))
