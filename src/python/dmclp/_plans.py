"""A caller's sets of sites and plans, as positions."""

from collections.abc import Mapping
from ctypes import byref, c_int32
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ._join import PROBLEM, places_of
from ._labels import Axis, axes_of, is_one, items_of, label_text
from ._library import Solver, c_text, library
from ._result import Layout, Result

if TYPE_CHECKING:
    from ._problem import Problem


def sole_axis(name: str, given: Any) -> Axis:
    axes = axes_of(name, given)
    if len(axes) > 1:
        raise ValueError(
            f"{name} must be a list of sites and not a table; for a plan, give a list for each "
            "interval, or a dict of such lists"
        )
    return axes[0] if axes else Axis()


def are_flags(problem: "Problem", items: list[Any], axis: Axis) -> bool:
    """Zeros and ones are flags, unless they can be a list of the positions 0 and 1."""
    if not items or not all(isinstance(one, (Real, np.bool_)) and one in (0, 1) for one in items):
        return False
    is_by_site = problem.site_ids is not None and set(axis.labels or ()) == set(problem.site_ids)
    return (
        any(isinstance(item, bool) or not isinstance(item, Integral) for item in items)
        or len(set(items)) < len(items)
        or (is_by_site and not axis.is_default)
    )


def flagged(problem: "Problem", name: str, flags: list[Any], axis: Axis) -> list[int]:
    if len(flags) != problem.sites:
        raise ValueError(
            f"{name} has {len(flags)} flags for {problem.sites} sites; give one for each site, or "
            "list the sites, none twice"
        )
    join = problem._join()
    if (axis.labels is None or axis.is_default) and problem.site_ids:
        if "site" not in join.stated and not join.axes["site"].counts():
            raise ValueError(
                f"{name} has flags without labels, but the sites have ids; give the ids of the "
                "flagged sites, or flags with the ids as their index"
            )
        axis = Axis()
    order = join.order(name, "site", axis) or range(len(flags))
    return [site for site, place in enumerate(order) if flags[place]]


def position(problem: "Problem", solver: Solver, name: str, site: Any, is_position: bool) -> int:
    if isinstance(site, bool) or not isinstance(site, (str, bytes, Integral)):
        raise ValueError(f"{name}: {site!r} is neither a position from 0 nor an id as text")
    found, text = c_int32(), c_text(label_text(site))
    missing = library.dmclp_problem_find_site(solver, problem._handle, text, byref(found))
    if not isinstance(site, Integral):
        if missing:
            raise ValueError(f"{name}: {solver.message()}")
        return found.value
    number = int(site)
    if problem.site_ids and not is_position and not missing and found.value != number:
        raise ValueError(
            f"{name}: {number} could be a position or an id; give ids as text, such as '{number}'"
        )
    if not 0 <= number < problem.sites:
        raise ValueError(f"{name}: {number} is not a position from 0 to {problem.sites - 1}")
    return number


def positions(problem: "Problem", solver: Solver, name: str, sites: Any) -> list[int]:
    """Of one site, a list of sites, or a flag for each site."""
    items, axis = items_of(sites), sole_axis(name, sites)
    if isinstance(sites, Layout):
        if sites.site_ids and problem.site_ids:
            items = [sites.site_ids[site] for site in sites]
    elif are_flags(problem, items, axis):
        return flagged(problem, name, items, axis)
    elif isinstance(sites, Mapping):
        raise ValueError(f"{name} must be a list of sites, or a dict with a flag for each site")
    return [position(problem, solver, name, site, isinstance(sites, Layout)) for site in items]


def by_interval(problem: "Problem", name: str, layouts: list[Any], keys: Axis) -> list[Any]:
    """Keys are the intervals' names. Beside other names or none, whole numbers give their order."""
    names = problem.interval_names
    if len(layouts) != problem.intervals:
        raise ValueError(f"{name} has {len(layouts)} layouts for {problem.intervals} intervals")
    if keys.labels is None or (keys.is_default and names):
        if not all(isinstance(layout, Layout) for layout in layouts):
            problem._join().check_time(name)
        return layouts
    if all(map(str.isdecimal, keys.labels)) and not (names and all(map(str.isdecimal, names))):
        return [layouts[at] for at in np.argsort(list(map(int, keys.labels)), kind="stable")]
    if names is None:
        raise ValueError(
            f"{name} names its intervals, but the problem does not; list them in their order in "
            "'interval_names', or give the plan as a list"
        )
    return [layouts[at] for at in places_of(name, "interval", keys.labels, PROBLEM, names)]


def layouts_of(problem: "Problem", name: str, plan: Any) -> list[Any]:
    if isinstance(plan, Result):
        has_ids = any(getattr(layout, "site_ids", None) for layout in plan.open)
        if has_ids != bool(problem.site_ids):
            raise ValueError(
                f"of {name} and the problem, only one has ids for its sites; to go by positions, "
                "give the result's 'open'"
            )
        is_named = problem.intervals > 1 and problem.interval_names
        keys = Axis(labels=plan.interval_names if is_named else None)
        return by_interval(problem, name, plan.open, keys)
    items, axis = items_of(plan), sole_axis(name, plan)
    is_keyed = isinstance(plan, Mapping) or (
        problem.interval_names and set(axis.labels or ()) == set(problem.interval_names)
    )
    if all(map(is_one, items)) and (not is_keyed or are_flags(problem, items, axis)):
        return [plan if axis.labels or isinstance(plan, Layout) else items] * problem.intervals
    return by_interval(problem, name, items, axis)


def plan_arrays(problem: "Problem", solver: Solver, name: str, plan: Any) -> tuple[Any, Any]:
    """The sizes and the sites, as dmclp_solve_from takes them."""
    layouts = [positions(problem, solver, name, each) for each in layouts_of(problem, name, plan)]
    sites = [site for layout in layouts for site in layout]
    return (c_int32 * len(layouts))(*map(len, layouts)), (c_int32 * len(sites))(*sites)
