"""One instance: from arrays, tables or a file, to a result."""

import threading
from ctypes import byref, c_double, c_int32
from typing import Any, Optional

from ._arrays import (
    BY_INTERVAL,
    BY_POINT,
    are_bare,
    joined,
    k_bytes,
    labelled,
    numbers,
    per_interval,
    read_arrays,
    times_bytes,
    whole_numbers,
)
from ._join import ID_KEYWORDS, PROBLEM, Join
from ._labels import Axis, axes_of
from ._library import (
    FilePath,
    ProblemHandle,
    ScoreStruct,
    Solver,
    c_text,
    c_texts,
    hdf5_lock,
    library,
)
from ._plans import plan_arrays, positions
from ._result import Result, ResultHandle, Score, copy_result
from ._tables import is_path, is_table, read_tables

# What `solve` gives to the problem, and not to the solver.
TABLE_OPTIONS = frozenset(
    "points sites distances signals columns sites_in skip_unknown skip_incomplete self_pairs "
    "coordinates metric point_id site_id weight radius outer_radius threshold outer_threshold "
    "earth_radius decimal require_where no_value dates trust".split()
)
DETAILS = frozenset("site_ids point_ids interval_names require forbid start multipliers".split())
PROBLEM_OPTIONS = TABLE_OPTIONS | DETAILS
LABEL_AT = {
    "interval": library.dmclp_problem_interval_name,
    "site": library.dmclp_problem_site_id,
    "point": library.dmclp_problem_point_id,
}


class Problem:
    """An instance, checked and copied once, to solve or score any number of times, on any threads.

    It is made from one of these, with S intervals, l sites and n points:

    - Arrays. `weights` is n or S x n. `degrees` is l x n or S x l x n, with values from 0 to 1;
      or a matrix of scipy.sparse, or a list of S of them. Those that have labels, as from pandas
      or xarray, are joined by them.
    - Tables, as DataFrames or names of CSV files: `points`, `sites`, `distances`, `signals` or
      `degrees`, with the table options of `dmclp solve`, such as `radius` and `weight`.
    - `path`, an HDF5 file of one instance.

    k                    sites to open, required ones included: one number, or one for each interval
    times                the S + 1 switching times; by default 0, 1, 2, ...
    site_ids, point_ids  a name for each site or point, in the order of arrays without labels
    interval_names       likewise, in the order of time
    require, forbid      sites that are open, or closed, in every interval
    start                the sites that are open before the first interval
    multipliers          n or S x n, or a table, for the method "separation"

    A site is given by its position from 0, or by its id as text. Bad input raises ValueError.
    The attributes `intervals`, `sites` and `points` are counts. `site_ids` and `interval_names`
    are lists, or None.
    """

    site_ids: Optional[list[str]] = None
    interval_names: Optional[list[str]] = None
    _given: Optional[Join] = None  # the labels of the caller's arrays and ids

    def __init__(
        self,
        path: Optional[FilePath] = None,
        *,
        weights: Any = None,
        degrees: Any = None,
        k: Any = None,
        times: Any = None,
        site_ids: Any = None,
        point_ids: Any = None,
        interval_names: Any = None,
        require: Any = None,
        forbid: Any = None,
        start: Any = None,
        multipliers: Any = None,
        **tables: Any,
    ) -> None:
        # `solve` lends its solver, which saves a small instance a few microseconds.
        solver, self._handle = tables.pop("_solver", None) or Solver(), ProblemHandle()
        self._has_multipliers = multipliers is not None
        if tables:
            tables = {name: value for name, value in tables.items() if value is not None}
        if site_ids is not None or point_ids is not None or interval_names is not None:
            self._given = Join(site=site_ids, point=point_ids, interval=interval_names)
        if path is not None:
            if not is_path(path) or tables or weights is not None or degrees is not None:
                raise ValueError("give the name of an HDF5 file, or else arrays or tables by name")
            with solver.notices(), hdf5_lock():
                solver.check(library.dmclp_problem_read(solver, c_text(path), byref(self._handle)))
            self._complete(solver, k, times)
        elif weights is None and (tables or is_table(degrees)):
            if is_table(multipliers):
                tables["multipliers"], multipliers = multipliers, None
            k_by_name, k = (k, numbers("k", k).tolist()) if axes_of("k", k) else (None, k)
            self._handle = read_tables(dict(tables, degrees=degrees, k=k, times=times))
            self._complete(solver, k_by_name, None)
        elif tables:
            raise ValueError(f"'{min(tables)}' does not go with the array 'weights'")
        else:
            if not are_bare(weights, degrees, k):
                self._given = self._given or Join()
                weights, degrees, k = joined(self._given, weights, degrees, k, times)
            counts = read_arrays(solver, self._handle, weights, degrees, k, times)
            self.intervals, self.sites, self.points = counts
            if self._given:
                self._take_labels(solver)
        for name, sites in ("require", require), ("forbid", forbid), ("set_start", start):
            if sites is not None:
                found = positions(self, solver, name.removeprefix("set_"), sites)
                edit = getattr(library, f"dmclp_problem_{name}")
                solver.check(edit(solver, self._handle, (c_int32 * len(found))(*found), len(found)))
        if multipliers is not None:
            array = self._join("point").of([labelled("multipliers", multipliers)], [BY_POINT])[0]
            copy = per_interval("multipliers", array.values, self.intervals, self.points).tobytes()
            solver.check(library.dmclp_problem_set_multipliers(solver, self._handle, copy))

    def __repr__(self) -> str:
        return f"Problem(intervals={self.intervals}, sites={self.sites}, points={self.points})"

    def __reduce__(self) -> Any:
        raise TypeError("a Problem cannot be copied or pickled; pass its arrays, or write() it")

    def solve(self, *, warm_start: Any = None, **options: Any) -> Result:
        """Finds the best plan. Ctrl-C stops it, and other threads of Python run meanwhile.

        The options are those of `dmclp solve`, such as `time_limit`, `gap`, `threads`, `method`,
        `fixed`, `max_moves`, `move_cost`, `max_switches` and `cyclic`. `warm_start` is a plan to
        start from, as for `evaluate`. It must keep k and the rules, and never serves as a bound.
        """
        return self._solve(Solver(), warm_start, options)

    def evaluate(self, plan: Any, **options: Any) -> Score:
        """Scores a plan: a `Result`, a list or dict of each interval's sites, or one list for all.

        It may open any number of sites, and the required ones open too. The options are the rules
        of `solve`, such as `move_cost`.
        """
        solver, score, values = Solver(), ScoreStruct(), (c_double * self.intervals)()
        solver.set(options)
        if self._given:
            self._given.check_rules(options)
        arrays = plan_arrays(self, solver, "plan", plan)
        solver.check(library.dmclp_evaluate(solver, self._handle, *arrays, values, byref(score)))
        broken = None if score.keeps_rules else solver.message()
        figures = score.objective, score.integral, score.moves, score.switches
        return Score(*figures, list(values), broken)

    def write(self, path: FilePath, *, force: bool = False) -> None:
        """Stores the instance, with its ids and rules, as HDF5. `force` replaces a file."""
        solver = Solver()
        with hdf5_lock():
            solver.check(library.dmclp_problem_write(solver, self._handle, c_text(path), force))

    def _solve(self, solver: Solver, start: Any, options: dict[str, Any]) -> Result:
        if self._has_multipliers:
            options = {"multipliers": "table", **options}
        solver.set(options)
        if self._given:
            self._given.check_rules(options)
        handle = ResultHandle()
        plan = (None, None) if start is None else plan_arrays(self, solver, "warm_start", start)
        is_main = threading.get_ident() == threading.main_thread().ident
        solver.check(library.python_solve(solver, self._handle, *plan, is_main, byref(handle)))
        result = copy_result(handle, self.intervals, self.site_ids)
        result.interval_names = self.interval_names
        return result

    def _complete(self, solver: Solver, k: Any, times: Any) -> None:
        """Gives what the library has read the caller's ids, k and times."""
        self.intervals = library.dmclp_problem_intervals(self._handle)
        self.sites = library.dmclp_problem_sites(self._handle)
        self.points = library.dmclp_problem_points(self._handle)
        self._take_labels(solver)
        if k is not None:
            k = self._join().of([labelled("k", k)], [BY_INTERVAL])[0].values
            copy = k_bytes(whole_numbers(k), self.intervals)
            solver.check(library.dmclp_problem_set_k(solver, self._handle, copy))
        if times is not None:
            copy = times_bytes(numbers("times", times), self.intervals)
            solver.check(library.dmclp_problem_set_times(solver, self._handle, copy))

    def _labels(self, role: str) -> Optional[list[str]]:
        label_at, places = LABEL_AT[role], range(getattr(self, f"{role}s"))
        if label_at(self._handle, 0) is None:
            return None
        return [str(label_at(self._handle, at), "utf-8", "replace") for at in places]

    def _take_labels(self, solver: Solver) -> None:
        for role, name in ID_KEYWORDS.items():
            ids, count = self._given.ids(role) if self._given else None, getattr(self, f"{role}s")
            if ids is None or (role == "interval" and len(ids) == 1 < count):
                continue
            if len(ids) != count:
                raise ValueError(f"{name} must have {count} ids, but has {len(ids)}")
            own = self._labels(role)
            if own is None:
                set_ids = getattr(library, f"dmclp_problem_set_{name}")
                solver.check(set_ids(solver, self._handle, c_texts(ids)))
            elif own != ids:
                raise ValueError(f"the input has other labels for its {role}s; leave out '{name}'")
        self.site_ids, self.interval_names = self._labels("site"), self._labels("interval")

    def _join(self, *roles: str) -> Join:
        """What a further input must be in line with: the intervals, the sites and these."""
        join = Join()
        if self._given:
            join.stated, join.doubts_time = self._given.stated, self._given.doubts_time
            join.moves_intervals = self._given.moves_intervals
        join.lead("interval", PROBLEM, Axis(labels=self.interval_names))
        join.lead("site", PROBLEM, Axis(labels=self.site_ids))
        for role in roles:
            join.lead(role, PROBLEM, Axis(labels=self._labels(role)))
        return join


def solve(
    path: Optional[FilePath] = None,
    *,
    weights: Any = None,
    degrees: Any = None,
    k: Any = None,
    times: Any = None,
    **options: Any,
) -> Result:
    """Opens k sites in each interval so that they cover the most weight, and proves it.

        solve(weights=w, degrees=a, k=[2, 4], times=[0, 8, 24], time_limit=5)
        solve(points=villages, sites=stations, radius=4000, k=3, require=["Central"])
        solve("town.h5", max_moves=1)

    With S intervals, l sites and n points, `weights` is n or S x n, and `degrees` is l x n (dense
    or scipy.sparse) or S x l x n. The other keywords are those of `Problem` and `Problem.solve`:
    the options of `dmclp solve`, with "_" for "-". Bad input raises ValueError.
    """
    data = {name: options.pop(name) for name in PROBLEM_OPTIONS.intersection(options)}
    chosen = data.get("multipliers")
    if isinstance(chosen, str) and chosen.lower() in ("weights", "uniform", "table"):
        options["multipliers"] = data.pop("multipliers")
    solver = Solver()
    problem = Problem(
        path, weights=weights, degrees=degrees, k=k, times=times, _solver=solver, **data
    )
    return problem._solve(solver, options.pop("warm_start", None), options)
