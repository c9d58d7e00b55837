"""What solving and scoring give."""

from ctypes import POINTER, byref, c_char_p, c_double, c_int32, c_size_t
from dataclasses import dataclass, field
from typing import Any, Callable, NamedTuple, Optional, Sequence

from ._library import Handle, library

STATUSES: dict[float, str] = {1: "optimal", 2: "feasible"}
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
    times            when each interval starts, and the last one ends
    seconds          the wall time of the solve
    cpu_seconds      its CPU time, over all threads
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
    times: list[float] = field(default_factory=list)
    seconds: float = field(default=0.0, compare=False)
    cpu_seconds: float = field(default=0.0, compare=False)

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


CONVERTERS: dict[type, Callable[[float], Any]] = {str: STATUSES.__getitem__, int: int, float: float}


class Figures:
    """The fields of a class that the library knows by name. All come in one call, since each call
    through ctypes costs a microsecond or two."""

    def __init__(self, fetch: Any, types: dict[str, Any]) -> None:
        self.fetch = fetch
        self.names = [name for name, kind in types.items() if kind in CONVERTERS]
        self.converters = [CONVERTERS[types[name]] for name in self.names]
        self.c_names = (c_char_p * (len(self.names) + 1))(*map(str.encode, self.names))

    def read(self, result: ResultHandle, count: int) -> list[float]:
        cells = (c_double * (len(self.names) * count))()
        if self.fetch(result, self.c_names, cells):
            raise KeyError(f"the library lacks one of the figures {self.names}")
        return cells[:]


OF_WHOLE = Figures(library.dmclp_result_figures, Result.__annotations__)
OF_INTERVALS = Figures(
    library.dmclp_result_interval_figures,
    {**Interval.__annotations__, "start": float, "end": float},
)


def copy_result(result: ResultHandle, count: int, ids: Optional[Sequence[str]]) -> Result:
    plan: list[list[int]] = []
    sites, size = SitePointer(), c_size_t()
    for interval in range(count):
        library.dmclp_result_sites(result, interval, byref(sites), byref(size))
        plan.append(Layout.among(ids, sites[: size.value]) if ids else Layout(sites[: size.value]))
    cells = OF_INTERVALS.read(result, count)
    columns = [
        map(convert, cells[at * count : (at + 1) * count])
        for at, convert in enumerate(OF_INTERVALS.converters[:-2])
    ]
    whole = zip(OF_WHOLE.names, OF_WHOLE.converters, OF_WHOLE.read(result, 1))
    return Result(
        open=plan,
        open_ids=[ids_of(layout, ids) for layout in plan],
        intervals=list(map(Interval._make, zip(*columns))),
        times=cells[-2 * count : -count] + cells[-1:],
        **{name: convert(cell) for name, convert, cell in whole},
    )


def ids_of(layout: Sequence[int], ids: Optional[Sequence[str]]) -> list[str]:
    return [ids[site] if ids else str(site + 1) for site in layout]
