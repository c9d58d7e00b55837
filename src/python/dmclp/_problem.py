"""One instance: from arrays, tables or a file, to a result."""

import threading
from ctypes import byref, c_double, c_int32
from numbers import Integral
from typing import Any, Optional

import numpy as np

from ._arrays import k_bytes, numbers, per_interval, read_arrays, times_bytes, whole_numbers
from ._library import FilePath, Handle, ScoreStruct, Solver, c_text, c_texts, hdf5_lock, library
from ._result import Layout, Result, ResultHandle, Score, copy_result
from ._tables import is_path, is_table, read_tables

# What `solve` gives to the problem, and not to the solver.
TABLE_OPTIONS = frozenset(
    "points sites distances signals columns sites_in skip_unknown skip_incomplete self_pairs "
    "coordinates metric point_id site_id weight radius outer_radius threshold outer_threshold "
    "earth_radius decimal require_where".split()
)
DETAILS = frozenset("site_ids point_ids require forbid start multipliers".split())
PROBLEM_OPTIONS = TABLE_OPTIONS | DETAILS


class ProblemHandle(Handle):
    free = library.dmclp_problem_free


def is_one_site(value: object) -> bool:
    return isinstance(value, str) or not np.iterable(value)


class Problem:
    """An instance, checked and copied once, to solve or score any number of times, on any threads.

    It is made from one of these, with S intervals, l sites and n points:

    - Arrays. `weights` is n or S x n. `degrees` is l x n or S x l x n, with values from 0 to 1;
      or a matrix of scipy.sparse, or a list of S of them.
    - Tables, as DataFrames or names of CSV files: `points`, `sites`, `distances`, `signals` or
      `degrees`, with the table options of `dmclp solve`, such as `radius` and `weight`.
    - `path`, an HDF5 file of one instance.

    k                    sites to open, required ones included: one number, or one for each interval
    times                the S + 1 switching times; by default 0, 1, 2, ...
    site_ids, point_ids  a name for each site or point
    require, forbid      sites that are open, or closed, in every interval
    start                the sites that are open before the first interval
    multipliers          n or S x n, or a table, for the method "separation"

    A site is given by its position from 0, or by its id as text. Bad input raises ValueError.
    The attributes `intervals`, `sites` and `points` are counts, and `site_ids` is a list or None.
    """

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
        require: Any = None,
        forbid: Any = None,
        start: Any = None,
        multipliers: Any = None,
        **tables: Any,
    ) -> None:
        # `solve` lends its solver, which saves a small instance a few microseconds.
        solver, self._handle = tables.pop("_solver", None) or Solver(), ProblemHandle()
        counts = None
        self._has_multipliers = multipliers is not None
        if tables:
            tables = {name: value for name, value in tables.items() if value is not None}
        if path is not None:
            if not is_path(path) or tables or weights is not None or degrees is not None:
                raise ValueError("give the name of an HDF5 file, or else arrays or tables by name")
            self._read_file(solver, path, k, times)
        elif weights is None and (tables or is_table(degrees)):
            if is_table(multipliers):
                tables["multipliers"], multipliers = multipliers, None
            read_tables(solver, self._handle, dict(tables, degrees=degrees, k=k, times=times))
        elif tables:
            raise ValueError(f"'{min(tables)}' does not go with the array 'weights'")
        else:
            counts = read_arrays(solver, self._handle, weights, degrees, k, times)
        self.intervals, self.sites, self.points = counts or self._read_counts()
        if site_ids is not None:
            self._set_ids(solver, "site_ids", site_ids, self.sites)
        if point_ids is not None:
            self._set_ids(solver, "point_ids", point_ids, self.points)
        self.site_ids = None if counts and site_ids is None else self._read_site_ids()
        for name, sites in ("require", require), ("forbid", forbid), ("set_start", start):
            if sites is not None:
                found = self._positions(solver, name.removeprefix("set_"), sites)
                edit = getattr(library, f"dmclp_problem_{name}")
                solver.check(edit(solver, self._handle, (c_int32 * len(found))(*found), len(found)))
        if multipliers is not None:
            array = numbers("multipliers", multipliers)
            copy = per_interval("multipliers", array, self.intervals, self.points).tobytes()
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
        """Scores a plan: a `Result`, a list of sites for each interval, or one list for all.

        It may open any number of sites. The options are the rules of `solve`, such as `move_cost`.
        """
        solver, score, values = Solver(), ScoreStruct(), (c_double * self.intervals)()
        solver.set(options)
        arrays = self._plan(solver, "plan", plan)
        solver.check(library.dmclp_evaluate(solver, self._handle, *arrays, values, byref(score)))
        broken = None if score.keeps_rules else solver.message()
        figures = score.objective, score.integral, score.moves, score.switches
        return Score(*figures, list(values), broken)

    def write(self, path: FilePath, *, force: bool = False) -> None:
        """Stores the instance, with its ids and rules, as HDF5. `force` replaces a file."""
        solver = Solver()
        with hdf5_lock:
            solver.check(library.dmclp_problem_write(solver, self._handle, c_text(path), force))

    def _solve(self, solver: Solver, warm_start: Any, options: dict[str, Any]) -> Result:
        solver.set({"multipliers": "table", **options} if self._has_multipliers else options)
        result = ResultHandle()
        plan = (None, None) if warm_start is None else self._plan(solver, "warm_start", warm_start)
        is_main = threading.get_ident() == threading.main_thread().ident
        solver.check(library.python_solve(solver, self._handle, *plan, is_main, byref(result)))
        return copy_result(result, self.intervals, self.site_ids)

    def _read_file(self, solver: Solver, path: FilePath, k: Any, times: Any) -> None:
        with solver.notices(), hdf5_lock:
            solver.check(library.dmclp_problem_read(solver, c_text(path), byref(self._handle)))
        intervals = library.dmclp_problem_intervals(self._handle)
        if k is not None:
            copy = k_bytes(whole_numbers(k), intervals)
            solver.check(library.dmclp_problem_set_k(solver, self._handle, copy))
        if times is not None:
            copy = times_bytes(numbers("times", times), intervals)
            solver.check(library.dmclp_problem_set_times(solver, self._handle, copy))

    def _set_ids(self, solver: Solver, name: str, given: Any, count: int) -> None:
        ids = [str(each) for each in ([given] if is_one_site(given) else given)]
        if len(ids) != count:
            raise ValueError(f"{name} must have {count} ids, but has {len(ids)}")
        set_ids = getattr(library, f"dmclp_problem_set_{name}")
        solver.check(set_ids(solver, self._handle, c_texts(ids)))

    def _read_counts(self) -> tuple[int, ...]:
        return (
            library.dmclp_problem_intervals(self._handle),
            library.dmclp_problem_sites(self._handle),
            library.dmclp_problem_points(self._handle),
        )

    def _read_site_ids(self) -> Optional[list[str]]:
        id_of = library.dmclp_problem_site_id
        if id_of(self._handle, 0) is None:
            return None
        return [str(id_of(self._handle, site), "utf-8", "replace") for site in range(self.sites)]

    def _positions(self, solver: Solver, name: str, sites: Any) -> list[int]:
        listed = [sites] if is_one_site(sites) else sites
        return [self._position(solver, name, site, isinstance(sites, Layout)) for site in listed]

    def _position(self, solver: Solver, name: str, site: Any, is_position: bool) -> int:
        if isinstance(site, bool) or not isinstance(site, (str, Integral)):
            raise ValueError(f"{name}: {site!r} is neither a position from 0 nor an id as text")
        found, text = c_int32(), c_text(str(site))
        missing = library.dmclp_problem_find_site(solver, self._handle, text, byref(found))
        if isinstance(site, str):
            if missing:
                raise ValueError(f"{name}: {solver.message()}")
            return found.value
        position = int(site)
        if self.site_ids and not is_position and not missing and found.value != position:
            raise ValueError(
                f"{name}: {position} could be a position or an id; give ids as text, such as "
                f"'{position}'"
            )
        if not 0 <= position < self.sites:
            raise ValueError(f"{name}: {position} is not a position from 0 to {self.sites - 1}")
        return position

    def _plan(self, solver: Solver, name: str, plan: Any) -> tuple[Any, Any]:
        """The sizes and the sites, as dmclp_solve_from takes them."""
        if isinstance(plan, Result):
            plan = plan.open_ids if self.site_ids else plan.open
        if not is_one_site(plan) and not isinstance(plan, list):
            plan = list(plan)
        if is_one_site(plan) or all(map(is_one_site, plan)):
            plan = [plan] * self.intervals
        if len(plan) != self.intervals:
            raise ValueError(f"{name} has {len(plan)} layouts for {self.intervals} intervals")
        layouts = [self._positions(solver, name, layout) for layout in plan]
        sites = [site for layout in layouts for site in layout]
        return (c_int32 * len(layouts))(*map(len, layouts)), (c_int32 * len(sites))(*sites)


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
