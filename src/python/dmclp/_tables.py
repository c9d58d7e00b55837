"""Hands tables to the library's reader. A DataFrame goes by way of a temporary CSV file, so that
it is read by the same rules as a file."""

import csv
import io
import os
import re
import tempfile
from ctypes import byref
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._geometry import with_coordinates
from ._labels import label_text, role_of, without_value_levels
from ._library import ERRORS, ProblemHandle, Solver, c_texts, library, option_text, pass_on

TABLES = ("points", "sites", "distances", "degrees", "signals", "multipliers")
ID_OPTIONS = {"points": "point_id", "sites": "site_id"}
PAIR_TABLES = ("distances", "degrees", "signals")
LISTS = ("columns", "coordinates", "weight", "k", "times")
Reading = tuple[ProblemHandle, list[tuple[bool, str]]]  # and what the reader said
ID_HEADING = re.compile(
    r"(?i:|unnamed: 0|index|id|name|.*[ _.]id|(site|point|facility|candidate|demand|customer|client"
    r"|from|to|origin|source|src|destination|dest|target|dst|start|end)[ _.]?(v?id|name)?)"
    r"|.*[a-z]I[dD]"
)


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_table(value: object) -> bool:
    return is_path(value) or (hasattr(value, "to_csv") and hasattr(value, "columns"))


def has_pairs(options: dict[str, Any]) -> bool:
    return any(name in options for name in PAIR_TABLES)


def record_text(value: Any) -> str:
    """Several values become one CSV record, as on the command line."""
    if isinstance(value, str) or not np.iterable(value):
        return option_text(value)
    record = io.StringIO()
    csv.writer(record).writerow(map(option_text, value))
    return record.getvalue().removesuffix("\r\n")


def is_numbered(index: Any) -> bool:
    """Whether an index is of whole numbers and has no name. It may be left over from filtering."""
    return not any(index.names) and index.dtype.kind in "iu"


def is_default(index: Any) -> bool:
    return is_numbered(index) and bool((index == np.arange(len(index))).all())


def with_plain_labels(name: str, frame: Any) -> Any:
    """With one level of headings, and with bytes and ids such as 7.0 as the labels they are."""
    frame = frame.copy(deep=False)
    frame.columns = without_value_levels(frame.columns)
    if frame.columns.nlevels > 1:
        raise ValueError(
            f"{name} has {frame.columns.nlevels} levels of column labels; choose one label of the "
            "first, or stack() them into a table of pairs"
        )
    frame = frame.rename(columns=label_text)
    if frame.index.nlevels == 1 and frame.index.dtype.kind in "OSf":
        frame = frame.rename(index=label_text)
    for at, kind in enumerate(frame.dtypes):
        is_id = kind.kind == "f" and ID_HEADING.fullmatch(frame.columns[at])
        if is_id or (kind.kind in "OS" and bytes in map(type, frame.iloc[:100, at])):
            cells = frame.iloc[:, at].astype(object).map(label_text, na_action="ignore")
            frame = frame.assign(**{frame.columns[at]: cells})
    return frame


def numbers_label_rows(name: str, frame: Any, places: list[Any], options: dict[str, Any]) -> bool:
    """Whether an index of whole numbers labels the rows of a matrix, and no column does."""
    headings = list(frame.columns)
    if "columns" in options or frame.empty or frame.dtypes.iloc[0].kind not in "biuf":
        return False
    heads_ids = [bool(ID_HEADING.fullmatch(heading)) for heading in headings]
    if not frame.columns.name and (any(heads_ids[:3]) or sum(heads_ids) > 1):
        return False
    ids = {str(cell) for each in places for cell in (*each.index, *each.to_numpy(object).flat)}
    labels_place = [heading in ids or heading.isdecimal() for heading in headings]
    if frame.columns.name or any(labels_place):
        return bool(frame.columns.name) or labels_place[0]
    first = frame.iloc[:, 0]
    if "sites_in" in options and (first.hasnans or not first.is_unique):
        return True
    raise ValueError(
        f"{name}: the ids of the rows may be in the index or in the column {headings[0]!r}; say "
        f"which, with rename_axis('id') or set_index({headings[0]!r}), or for pairs give 'columns'"
    )


def pairs_to_write(name: str, frame: Any, places: list[Any], options: dict[str, Any]) -> Any:
    index, across = frame.index, frame.columns.name
    if is_numbered(index) and not numbers_label_rows(name, frame, places, options):
        return frame
    if across and index.nlevels > 1:
        raise ValueError(
            f"{name} has {index.nlevels} levels of row labels; stack() it into a table of pairs"
        )
    if across and ("site" == role_of(across) or "point" == role_of(index.name)):
        options.setdefault("sites_in", "columns")
    elif across and ("point" == role_of(across) or "site" == role_of(index.name)):
        options.setdefault("sites_in", "rows")
    return with_index(frame, "")


def places_to_write(name: str, frame: Any, from_zero: bool, options: dict[str, Any]) -> Any:
    """An index gives the ids if no column is called `id`. One of mere numbers goes after any column
    that tells the rows apart, as in a file that pandas has written."""
    index, option = frame.index, ID_OPTIONS.get(name, "point_id")
    if is_numbered(index):
        counts = from_zero or not is_default(index)
        has_names = any(heading.lower().endswith(("name", "label")) for heading in frame.columns)
        if not counts or not index.is_unique or (has_names and not has_pairs(options)):
            return frame
        if name in ID_OPTIONS:
            return with_index(frame, "")
    has_ids = options.get(option) in list(frame.columns) or "id" in map(str.lower, frame.columns)
    if name not in ID_OPTIONS:
        has_ids = has_ids or any(map(ID_HEADING.fullmatch, frame.columns))
        return frame if has_ids else with_index(frame.rename_axis(["id"] * index.nlevels), "")
    has_ids = has_ids or option in options
    if not has_ids and index.nlevels == 1 and index.name not in (None, "id"):
        if index.name not in frame.columns:
            options[option] = str(index.name)
    return with_index(frame, "index" if has_ids else "id")


def with_index(frame: Any, heading: str) -> Any:
    """The frame with its index as its first columns, unless it has those already."""
    levels = frame.index.names
    if any(level in frame.columns for level in levels if level):
        return frame
    frame = frame.copy(deep=False)
    for at, level in enumerate(levels):
        cells = frame.index.get_level_values(at)
        frame.insert(at, level or heading, cells, allow_duplicates=True)
    return frame


def in_frame_terms(message: str, folder: str) -> str:
    """Line 2 of a temporary file is row 0 of its DataFrame."""

    def place(found: "re.Match[str]") -> str:
        row = int(found[2] or 0) - 2
        return f"{found[1]}.iloc[{row}]" if row >= 0 else found[1]

    return re.sub(re.escape(folder + os.sep) + r"([a-z]+)(?::(\d+))?", place, message)


def frames_of(options: dict[str, Any]) -> dict[str, Any]:
    frames = {}
    for name, value in options.items():
        if name in TABLES and not is_table(value):
            raise ValueError(
                f"{name} must be a pandas DataFrame or the name of a CSV file; "
                "arrays go in 'weights' and 'degrees'"
            )
        if name in TABLES and not is_path(value):
            frames[name] = value
        elif name not in TABLES and not isinstance(value, str) and np.iterable(value):
            if isinstance(value, Mapping) or (name not in LISTS and hasattr(value, "shape")):
                raise ValueError(f"{name} cannot take values by label; name a column of the table")
    places = {name: frames[name] for name in ID_OPTIONS if name in frames}
    stated = next(csv.reader([record_text(options.get("coordinates", ""))]))
    with_coordinates(places, stated, not has_pairs(options), options)
    return {name: with_plain_labels(name, frame) for name, frame in {**frames, **places}.items()}


def read_once(frames: dict[str, Any], given: dict[str, Any], from_zero: bool) -> Reading:
    solver, options, problem = Solver(), dict(given), ProblemHandle()
    places = [frames[name] for name in ID_OPTIONS if name in frames]
    with tempfile.TemporaryDirectory(prefix="dmclp-") as folder, solver.listening() as heard:
        for name, frame in frames.items():
            if name in PAIR_TABLES:
                frame = pairs_to_write(name, frame, places, options)
            else:
                frame = places_to_write(name, frame, from_zero, options)
            options[name] = os.path.join(folder, name)
            mark = "," if options.get("decimal") == "comma" else "."
            frame.to_csv(options[name], index=False, decimal=mark)
        options.update({name: os.fspath(options[name]) for name in TABLES if name in options})
        words = [word for name, value in options.items() for word in (name, record_text(value))]
        if status := library.dmclp_problem_tables(solver, c_texts(words), byref(problem)):
            raise ERRORS[status](in_frame_terms(solver.message(), folder))
    return problem, [(is_doubt, in_frame_terms(line, folder)) for is_doubt, line in heard]


def read_tables(given: dict[str, Any]) -> ProblemHandle:
    options = {name: value for name, value in given.items() if value is not None}
    if not any(is_path(options.get(name)) for name in TABLES):
        options.setdefault("decimal", "point")  # a file's own mark is never guessed
    frames = frames_of(options)
    # Pairs may name the rows of a frame without ids by its index from 0, or by number from 1.
    bare = [name for name in ID_OPTIONS if name in frames and is_default(frames[name].index)]
    bare = [name for name in bare if ID_OPTIONS[name] not in options and has_pairs(options)]
    try:
        problem, heard = read_once(frames, options, from_zero=False)
    except ValueError as error:
        if not bare or "'0'" not in str(error):
            raise
        problem, heard = read_once(frames, options, from_zero=True)
    for name in bare:
        if getattr(library, f"dmclp_problem_{ID_OPTIONS[name]}")(problem, 0) is None:
            try:
                read_once(frames, options, from_zero=True)
            except ValueError:
                break
            raise ValueError(
                f"{name} has no ids, and the pairs may name its rows by the index from 0 or "
                "by their numbers from 1; give it a column 'id', as with rename_axis('id')"
            )
    pass_on(heard)
    return problem
