"""What solving and scoring give."""

from ctypes import POINTER, byref, c_double, c_int32, c_size_t
from dataclasses import dataclass
from typing import NamedTuple, Optional, Sequence

from ._library import Handle, library

STATUSES: dict[float, str] = {1: "optimal", 2: "feasible"}
FIGURES_OF_WHOLE, FIGURES_OF_INTERVAL = 6, 7  # see figures.c
SitePointer = POINTER(c_int32)


class Layout(list[int]):
    """Positions that the solver gave, which cannot be mistaken for ids that are numbers."""

    site_ids: Optional[Sequence[str]] = None  # of all sites, to find these in another problem

    @staticmethod
    def among(site_ids: Optional[Sequence[str]], sites: Sequence[int]) -> "Layout":
        layout = Layout(sites)
        layout.site_ids = site_ids
        return layout


class Interval(NamedTuple):
    """One interval of a result. If rules join the intervals, only the whole has a bound."""

    status: str
    value: float  # the covered weight
    bound: float
    total_weight: float
    reachable_weight: float  # what some plan can cover
    moves: int  # at its start
    paper_dual: float  # of the method "separation"; otherwise NaN


@dataclass(repr=False)
class Result:
    """The best plan found, and how good it is.

    status           "optimal" if that is proven, and otherwise "feasible"
    objective        the covered weight averaged over time, net of the cost of moves
    integral         the same, times the whole span of time
    bound            a true upper bound on the objective of any plan
    moves, switches  how many sites move, and how often the layout changes
    open             for each interval, the open sites' positions from 0
    open_ids         likewise their ids, which are "1", "2", ... unless the input has its own
    intervals        for each, an `Interval` with its status, value and bound
    interval_names   their names, if the input has any
    """

    status: str
    objective: float
    integral: float
    bound: float
    moves: int
    switches: int
    open: list[list[int]]
    open_ids: list[list[str]]
    intervals: list[Interval]
    interval_names: Optional[list[str]] = None

    def __repr__(self) -> str:
        plan = f"open={self.open}"
        if len(plan) > 80:
            plan = f"open=[{str(self.open[0][:8])[:-1]}, ...], ...]"
        return (
            f"Result(status={self.status!r}, objective={self.objective:.10g}, "
            f"bound={self.bound:.10g}, {plan})"
        )


@dataclass
class Score:
    """What a given plan covers. The first four are as in a `Result`.

    values       the covered weight of each interval
    broken_rule  says which rule the plan breaks, or is None
    """

    objective: float
    integral: float
    moves: int
    switches: int
    values: list[float]
    broken_rule: Optional[str]


class ResultHandle(Handle):
    free = library.dmclp_result_free


def copy_result(result: ResultHandle, count: int, ids: Optional[Sequence[str]]) -> Result:
    cells = (c_double * (FIGURES_OF_WHOLE + count * FIGURES_OF_INTERVAL))()
    library.python_figures(result, cells)
    figures = cells[:]
    plan: list[list[int]] = []
    open_ids, intervals = [], []
    sites, size = SitePointer(), c_size_t()
    for interval in range(count):
        library.dmclp_result_sites(result, interval, byref(sites), byref(size))
        plan.append(Layout.among(ids, sites[: size.value]) if ids else Layout(sites[: size.value]))
        open_ids.append(ids_of(plan[-1], ids))
        first = FIGURES_OF_WHOLE + interval * FIGURES_OF_INTERVAL
        outcome, *weights, moves, dual = figures[first : first + FIGURES_OF_INTERVAL]
        intervals.append(Interval._make((STATUSES[outcome], *weights, int(moves), dual)))
    outcome, objective, integral, bound, moves, switches = figures[:FIGURES_OF_WHOLE]
    whole = STATUSES[outcome], objective, integral, bound, int(moves), int(switches)
    return Result(*whole, plan, open_ids, intervals)


def ids_of(layout: Sequence[int], ids: Optional[Sequence[str]]) -> list[str]:
    return [ids[site] if ids else str(site + 1) for site in layout]
