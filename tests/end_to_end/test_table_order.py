"""Tables join by their labels, so the order of their rows and columns changes nothing."""

import itertools
import json
import math
import random

import pytest

HOURS = ["h8", "h12", "h17"]
TIMES = ["5/13/2024 8:00", "5/13/2024 12:00", "5/13/2024 17:00"]
RADIUS = 12


class Town:
    """Weights are powers of 2, and each site has a point of its own, so no two plans tie."""

    def __init__(self, draw):
        self.draw = draw
        ids = [str(number) for number in draw.sample(range(1, 15), 14)]
        self.sites = {f"s{i}": (30 * (i % 3), 30 * (i // 3)) for i in range(5)}
        spots = [(draw.randrange(60), draw.randrange(30)) for _ in range(9)]
        self.points = dict(zip(ids, [(x + 1, y) for x, y in self.sites.values()] + spots))
        self.weights = [dict(zip(ids, draw.sample([2**j for j in range(14)], 14))) for _ in HOURS]

    def length(self, site, point):
        return round(math.dist(self.sites[site], self.points[point]), 6) + 0.25

    def value(self, hour, sites):
        weights = self.weights[hour].items()
        return sum(w for p, w in weights if min(self.length(s, p) for s in sites) <= RADIUS + 0.25)

    def best(self, closed=(None,) * len(HOURS)):
        """The value and the layouts, where each hour may have a site that reaches nothing."""
        plan = []
        for hour, site in enumerate(closed):
            pairs = itertools.combinations(sorted(set(self.sites) - {site}), 2)
            plan.append(list(max(pairs, key=lambda pair: self.value(hour, pair))))
        return sum(itertools.starmap(self.value, enumerate(plan))), plan

    def shuffled(self, rows, labels=0):
        """The header stays on top, and so many columns stay in front."""
        free = range(labels, len(rows[0]))
        order = [*range(labels), *self.draw.sample(free, len(free))]
        body = self.draw.sample(rows[1:], len(rows) - 1)
        return [[row[column] for column in order] for row in [rows[0], *body]]

    def demand(self):
        rows = [[p, *at, "a", *(w[p] for w in self.weights)] for p, at in self.points.items()]
        return self.shuffled([["id", "x", "y", "note", *HOURS], *rows])

    def routes(self):
        """Each way of saying who reaches whom, with its options."""
        radius, pairs = f"--radius {RADIUS + 0.25}", [*itertools.product(self.sites, self.points)]
        sites = [["id", "x", "y", "range"], *([s, *at, RADIUS] for s, at in self.sites.items())]
        yield "--radius range", {"sites": self.shuffled(sites)}
        for ends in ["site", "point"], ["to", "from"]:
            rows = [[*ends, "minutes"], *([s, p, self.length(s, p)] for s, p in pairs)]
            yield radius, {"distances": self.shuffled(rows)}
        rows = [["site", "point", "rssi"], *([s, p, -60 - self.length(s, p)] for s, p in pairs)]
        yield f"--threshold {-60.25 - RADIUS}", {"signals": self.shuffled(rows)}
        matrix = [["", *self.points]]
        matrix += [[s, *(self.length(s, p) for p in self.points)] for s in self.sites]
        for corner, rows in ("site", matrix), ("point", list(zip(*matrix))):
            yield radius, {"distances": self.shuffled(rows, labels=1)}
            yield radius, {"distances": self.shuffled([[corner, *rows[0][1:]], *rows[1:]])}


def layouts(done):
    result = json.loads(done.stdout)
    return result["integral"], [sorted(interval["open"]) for interval in result["intervals"]]


@pytest.fixture(params=range(4))
def town(request):
    return Town(random.Random(request.param))


SOLVE = "solve --json -k 2 --weight h* "


def test_points_sites_pairs_and_matrices(planner, town):
    for words, tables in town.routes():
        assert layouts(planner.run(SOLVE + words, points=town.demand(), **tables)) == town.best()


def test_pairs_by_interval(planner, town):
    closed = [layout[0] for layout in town.best()[1]]
    for names in HOURS, TIMES, [8, 12, 17], [1, 2, 3]:
        rows = [["site", "point", "interval", "degree"]]
        for (name, shut), s, p in itertools.product(zip(names, closed), town.sites, town.points):
            rows.append([s, p, name, int(s != shut and town.length(s, p) <= RADIUS + 0.25)])
        done = planner.run(SOLVE, points=town.demand(), degrees=town.shuffled(rows))
        assert layouts(done) == town.best(closed)


def test_plans(planner, town):
    words, tables = next(town.routes())
    plan = dict(zip(HOURS, town.best()[1]))
    listed = [["interval", "site"], *([hour, s] for hour in plan for s in plan[hour])]
    marked = [["period", "site", "selected"]]
    marked += [[hour, s, s in plan[hour]] for hour in plan for s in town.sites]
    for rows in listed, marked:
        given = {"points": town.demand(), "plan": town.shuffled(rows), **tables}
        assert layouts(planner.run("evaluate --json --weight h* " + words, **given)) == town.best()


def test_multipliers(planner, town):
    words, tables = next(town.routes())
    rows = [["id", *HOURS], *([p, *(town.draw.random() for _ in HOURS)] for p in town.points)]
    words = SOLVE + words + " --method separation"
    runs = [
        layouts(planner.run(words, points=town.demand(), multipliers=given, **tables))
        for given in (rows, town.shuffled(rows), town.shuffled(rows))
    ]
    assert runs[0] == runs[1] == runs[2]
