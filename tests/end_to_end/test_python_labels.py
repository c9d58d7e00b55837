"""Labelled inputs in Python join by their labels, and by position only if there are none."""

import collections
import io
import json

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from built_package import package
from shuffled import Town

COVER = pd.DataFrame([[0, 1, 1], [1, 1, 0]], ["North", "South"], ["ash", "elm", "oak"])
PEOPLE = pd.Series({"oak": 90, "elm": 5, "ash": 10})
DAY = pd.DataFrame([[90, 5, 10], [1, 5, 10]], ["day", "night"], ["oak", "elm", "ash"])


def found(result):
    return result.integral, result.open_ids


def xarrays(town):
    pytest.importorskip("xarray")
    given = town.arrays()
    return dict(weights=given["weights"], degrees=given["eligibility"], k=given["k"])


def frames(town):
    def some_way(frame, *names):
        frame = town.shuffled(town.shuffled(frame).T)
        frame = frame.T.rename_axis(index=names[0], columns=names[1])
        return frame.T if town.random.random() < 0.5 else frame

    degrees = {
        name: some_way(pd.DataFrame(matrix, town.sites, town.points), None, None)
        for name, matrix in zip(town.intervals, town.degrees)
    }
    weights = some_way(pd.DataFrame(town.weights, town.intervals, town.points), None, None)
    k = town.shuffled(pd.Series(town.k, town.intervals))
    return dict(weights=weights, degrees=degrees, k=k)


def dictionaries(town):
    rows = zip(town.intervals, town.weights)
    weights = {name: dict(town.shuffled(pd.Series(row, town.points))) for name, row in rows}
    return dict(frames(town), weights=weights, k=dict(zip(town.intervals[::-1], town.k[::-1])))


def tables(town):
    index = pd.MultiIndex.from_product([town.intervals, town.sites, town.points])
    pairs = pd.Series(town.degrees.ravel(), index).rename_axis(["interval", "site", "point"])
    pairs = town.shuffled(town.shuffled(pairs.reset_index(name="degree")).T).T.infer_objects()
    points = pd.DataFrame(town.weights.T, town.points, town.intervals)
    return dict(
        points=town.shuffled(town.shuffled(points).T).T,
        sites=town.shuffled(pd.DataFrame({"id": town.sites})),
        degrees=pairs,
        weight=town.intervals,
        k=town.shuffled(pd.Series(town.k, town.intervals)),
    )


@pytest.mark.parametrize("form", [xarrays, frames, dictionaries, tables])
@pytest.mark.parametrize("seed", range(8))
def test_shuffling_changes_nothing(form, seed):
    town = Town(seed)
    problem = package.Problem(**form(town))
    result = problem.solve()
    assert result.integral == town.value
    assert dict(zip(result.interval_names, map(sorted, result.open_ids))) == town.plan
    other = package.Problem(**form(town))
    for plan in result, town.plan, town.shuffled(pd.Series(town.plan)):
        assert other.evaluate(plan).integral == town.value
    assert other.solve(warm_start=result).integral == town.value


@pytest.mark.parametrize("seed", range(4))
def test_shuffled_members_and_stored_plans(seed, dmclp, tmp_path):
    town = Town(seed)
    members = [dict(frames(town), interval_names=town.intervals) for _ in range(3)]
    package.write_ensemble(tmp_path / "e.h5", members)
    dmclp("solve", "e.h5", "-o", "r.h5")
    results = package.read_results(tmp_path / "r.h5")
    assert list(results.instances["integral"]) == [town.value] * 3
    assert list(map(sorted, results.intervals["open_ids"])) == list(town.plan.values()) * 3
    other = package.Problem(**frames(town), interval_names=town.intervals[::-1])
    plan = results.intervals.tail(len(town.intervals)).set_index("name")["open"]
    assert other.evaluate(plan).integral == town.value
    other.write(tmp_path / "other.h5")
    dmclp("solve", "e.h5", "--common", "-o", "c.h5")
    for words in "evaluate --plan", "solve --warm-start", "solve --reuse":
        done = dmclp(*words.split(), "c.h5", "other.h5", "--json")
        assert json.loads(done.stdout)["integral"] == town.value


@pytest.mark.parametrize(
    "given",
    [
        dict(weights=PEOPLE, degrees=COVER),
        dict(weights=PEOPLE.to_frame(), degrees=COVER.T),
        dict(weights=PEOPLE, degrees=COVER.stack().to_frame("degree").unstack()),
        dict(weights=[90, 5, 10], degrees=COVER, point_ids=["oak", "elm", "ash"]),
        dict(weights=PEOPLE, degrees=COVER, site_ids=np.array([b"South", b"North"])),
        dict(weights=PEOPLE.rename(str.encode), degrees=[COVER]),
        dict(weights=pd.Series([90, 5, 10]), degrees=COVER.set_axis([2, 1, 0], axis=1)),
        dict(weights=pd.Series([90, 5, 10], [3.0, 2, 1]), degrees=COVER.set_axis([*"123"], axis=1)),
        dict(
            weights=PEOPLE,
            degrees=scipy.sparse.csr_matrix(COVER),
            point_ids=COVER.columns,
            site_ids=COVER.index,
        ),
    ],
)
def test_labels_decide(given):
    assert found(package.solve(**given, k=1)) == (95, [["North"]])


def test_axes_that_are_equally_long():
    xr = pytest.importorskip("xarray")
    for dims in ("site", "point"), ("mast", "zone"):
        cover = xr.DataArray([[1, 1, 0], [0, 1, 0], [0, 0, 1]], dims=dims)
        people = xr.DataArray([40, 45, 60], dims=dims[1:])
        assert package.solve(weights=people, degrees=(people > 0) * cover, k=1).integral == 85
    with pytest.raises(ValueError, match="axes .*'scenario'.*rename"):
        package.solve(weights=people.expand_dims(scenario=2), degrees=cover, k=1)


def test_h5py_and_polars_have_labels_too(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["a"] = np.array([[1, 1, 0], [0, 1, 0], [0, 0, 1]]).T
        file["a"].dims[0].label = "point"
        assert package.solve(weights=[40, 45, 60], degrees=file["a"], k=1).integral == 85
    weights = pytest.importorskip("polars").DataFrame({name: [n] for name, n in PEOPLE.items()})
    assert package.solve(weights=weights, degrees=COVER, k=1).integral == 95


MASKED = np.ma.masked_equal([5, 65535, 7], 65535)


@pytest.mark.parametrize(
    "changes, words",
    [
        (dict(weights=PEOPLE.to_numpy()), "degrees has labels.*weights has none.*'point_ids'"),
        (dict(degrees=COVER.to_numpy()), "weights has labels.*degrees has none.*'point_ids'"),
        (dict(degrees=scipy.sparse.csr_matrix(COVER)), "'point_ids'"),
        (dict(weights=PEOPLE.reset_index(drop=True)), "labels do not match"),
        (dict(weights=PEOPLE.rename({"oak": "Oak"})), "degrees has the point 'oak'"),
        (dict(weights={**PEOPLE, "fir": 1}), "weights has the point 'fir'"),
        (dict(weights=PEOPLE.rename({"oak": "elm"})), "'elm' twice"),
        (dict(weights=PEOPLE.rename({"oak": np.nan})), "position 0 is missing"),
        (dict(weights=[90, 5, 10], point_ids={*PEOPLE.index}), "set, which has no order"),
        (dict(site_ids=["A", "B"]), "labels do not match"),
        (dict(weights=[PEOPLE, PEOPLE.to_numpy()]), "has none"),
        (dict(weights=[MASKED, MASKED], degrees=np.eye(3)), "masked"),
        (dict(weights=[1, 1, 1], degrees=[[MASKED / 65535]]), "masked"),
        (dict(weights=collections.deque([MASKED]), degrees=np.eye(3)), "masked"),
        (dict(weights=list(MASKED), degrees=np.eye(3)), "masked"),
        (dict(weights=["1", "2", "3"], degrees=np.eye(3)), "real numbers"),
        (dict(degrees=pd.concat({"day": COVER, "night": COVER})), "2 levels"),
        (dict(weights=DAY, k={"day": 1, "dusk": 1}), "interval 'night'"),
        (dict(require=[True, False]), "flags without labels"),
        (dict(require={"North": "yes"}), "dict"),
        (dict(warm_start=COVER), "not a table"),
        (dict(warm_start={"day": ["North"]}), "'interval_names'"),
    ],
)
def test_what_cannot_be_joined(changes, words):
    with pytest.raises(ValueError, match=words):
        package.solve(**{**dict(weights=PEOPLE, degrees=COVER, k=1), **changes})


@pytest.mark.parametrize("more", [dict(k=[2, 1]), dict(times=[0, 1, 3]), dict(move_cost=1)])
def test_the_order_of_time_is_never_guessed(more):
    disagreeing = dict(weights=DAY, degrees={"night": COVER, "day": COVER})
    hours = dict(weights=DAY.set_axis([23, 0]), degrees=COVER)
    bare = dict(weights=DAY[COVER.columns].to_numpy(), degrees=COVER.to_numpy())
    wanted = package.solve(**bare, **{"k": 1, **more}).integral
    for given, names in (disagreeing, ["day", "night"]), (hours, [23, 0]):
        assert package.solve(**given, k=1).integral == 110
        with pytest.raises(ValueError, match="'interval_names'"):
            package.solve(**given, **{"k": 1, **more})
        assert package.solve(**given, **{"k": 1, **more}, interval_names=names).integral == wanted


@pytest.mark.parametrize("names", ["h1 h10 h2", "10:00 8:00 9:00", "Apr Feb Mar"])
def test_times_that_were_sorted_as_text(names):
    given = dict(weights=dict.fromkeys(names.split(), PEOPLE), degrees=COVER)
    assert package.solve(**given, k=1).integral == 285
    with pytest.raises(ValueError, match="'interval_names'"):
        package.solve(**given, k=[1, 2, 1])


def test_a_coordinate_that_is_no_index_gives_labels_too():
    people = pytest.importorskip("xarray").DataArray(PEOPLE.values, dims="point")
    people = people.assign_coords(tree=("point", PEOPLE.index))
    assert found(package.solve(weights=people, degrees=COVER, k=1)) == (95, [["North"]])


@pytest.mark.parametrize("dated", [pd.to_datetime, lambda days: pd.PeriodIndex(days, freq="D")])
def test_dates_are_put_in_order(dated):
    weights = DAY.set_axis(dated(["2024-05-14", "2024-05-13"]))
    assert package.solve(weights=weights, degrees=COVER, k=1).open_ids == [["South"], ["North"]]


@pytest.mark.parametrize(
    "flags",
    [
        np.array([0, 0, 0, 1]),
        [0.0, 0.0, 0.0, 1.0],
        np.arange(4) == 3,
        pd.Series([1, 0, 0, 0], [*"dcba"]),
        dict(d=True, a=False, b=False, c=False),
    ],
)
def test_flags_are_not_positions(flags):
    given = dict(weights=[5, 6, 50, 7], degrees=np.eye(4), site_ids=[*"abcd"])
    assert found(package.solve(**given, k=2, require=flags)) == (57, [["c", "d"]])
    assert package.Problem(**given, k=1).evaluate(flags).integral == 7


def test_plans_by_interval():
    problem = package.Problem(weights=[[5, 6, 50, 7], [5, 6, 0, 7]], degrees=np.eye(4), k=1)
    for plan in {1: [3], 0: [2]}, {1: 2, 2: 3}, pd.Series([[3], [2]], [9, 8]), np.eye(4)[2:]:
        assert problem.evaluate(plan).integral == 57
    named = package.Problem(weights=DAY, degrees=COVER, k=1)
    assert named.evaluate(dict(night="South", day="North")).integral == 110
    with pytest.raises(ValueError, match="only one has ids"):
        named.evaluate(problem.solve())


PAIRS = pd.DataFrame({"site": [*"ABC"], "point": [1, 2, 3], "distance": 1})


@pytest.mark.parametrize(
    "index, points",
    [([1, 2, 3], [1, 2, 3]), ([9, 4, 6], [9, 4, 6]), (range(3), [0, 1, 2]), (range(3), [1, 2, 3])],
)
def test_an_index_of_numbers_gives_the_ids(index, points):
    zones = pd.DataFrame({"weight": [5, 50, 7]}, index)
    shuffled = zones.sort_values("weight") if list(index) == points else zones
    for frame in zones, shuffled:
        result = package.solve(points=frame, distances=PAIRS.assign(point=points), radius=2, k=1)
        assert found(result) == (50, [["B"]])


def test_rows_that_may_count_from_0_or_from_1():
    zones = pd.DataFrame({"weight": [5, 50, 7]})
    with pytest.raises(ValueError, match="index from 0.*column 'id'"):
        package.solve(points=zones, distances=PAIRS[:2], radius=2, k=1)
    from_one = package.solve(points=zones, distances=PAIRS[:2], radius=2, k=1, point_id="none")
    assert found(from_one) == (50, [["B"]])


MINUTES = pd.DataFrame({"A": [1, 2, 3, 9], "B": [9, 8, 7, 1], "C": [9, 2, 9, 9]})
LONG = MINUTES.rename_axis(index="point", columns="site").stack().reset_index(name="minutes")


@pytest.mark.parametrize(
    "given",
    [
        dict(distances=MINUTES.clip(2), sites_in="columns"),
        dict(distances=MINUTES.rename_axis("id"), sites_in="columns"),
        dict(distances=MINUTES.rename_axis("point").reset_index()),
        dict(distances=MINUTES, sites=pd.DataFrame({"id": [*"CBA"]})),
        dict(distances=MINUTES.T, sites_in="rows"),
        dict(distances=LONG[::-1]),
        dict(distances=LONG, points=pd.DataFrame({"id": [3.0, 2, 1, 0], "weight": 1})),
        dict(distances=LONG.assign(site=LONG.site.map(str.encode))),
        dict(distances=LONG.set_index(["site", "point"]).unstack()),
        dict(distances=LONG.set_index(["point", "site"]).unstack()),
    ],
)
def test_a_matrix_keeps_every_column(given):
    assert found(package.solve(**given, radius=5, k=1)) == (3, [["A"]])


@pytest.mark.parametrize(
    "given, words",
    [
        (dict(distances=MINUTES, sites_in="columns"), "in the index or in the column 'A'"),
        (dict(distances=MINUTES + 0.5, sites_in="columns"), "in the index or in the column 'A'"),
        (dict(distances=MINUTES.clip(2)), "for pairs give 'columns'"),
        (dict(distances=LONG.assign(km=1).set_index(["site", "point"]).unstack()), "2 levels"),
        (dict(distances=LONG, radius=pd.Series({"A": 1, "B": 5})), "name a column"),
    ],
)
def test_a_matrix_in_doubt(given, words):
    with pytest.raises(ValueError, match=words):
        package.solve(**{"radius": 5, "k": 1, **given})


@pytest.mark.parametrize("index_col", [0, None])
def test_a_matrix_of_zones_from_read_csv(index_col):
    text = io.StringIO(",1,2,3,4\n1,0,9,9,9\n2,7,0,3,4\n3,8,3,0,9\n4,9,4,9,0\n")
    matrix = pd.read_csv(text, index_col=index_col)
    assert found(package.solve(distances=matrix, radius=5, k=1)) == (3, [["2"]])


PLACES = pd.DataFrame(dict(id=[3, 1, 2], x=[0, 1000, 2000], y=0, weight=[101, 5, 1]))


def test_an_ensemble_keeps_what_its_members_agree_on(dmclp, tmp_path):
    def written(*members, **shared):
        members = [dict(points=points) for points in members]
        package.write_ensemble(tmp_path / "e.h5", members, radius=1, k=1, force=True, **shared)
        with h5py.File(tmp_path / "e.h5") as file:
            names = [name for name in file if "_" in name and "attributes" not in name]
            return {name: file[name][()].tolist() for name in names}

    kept = written(PLACES, PLACES[::-1].assign(weight=PLACES.weight + 2))
    assert kept["site_ids"] == kept["point_ids"] == [b"3", b"1", b"2"]
    assert kept["site_positions"] == kept["point_positions"] == [[0, 0], [1000, 0], [2000, 0]]
    dmclp("solve", "e.h5", "--common", "-o", "c.h5")
    PLACES.to_csv(tmp_path / "p.csv", index=False)
    done = dmclp(*"evaluate --points p.csv --radius 1 --plan c.h5 --json".split())
    assert json.loads(done.stdout)["objective"] == 101
    assert "point_positions" not in written(PLACES, PLACES.assign(y=1), sites=PLACES)
    assert {*written(PLACES, PLACES[:2], sites=PLACES)} == {"site_ids", "site_positions"}
    with pytest.raises(ValueError, match="member 1: .*'keep_ids'"):
        written(PLACES, PLACES[:2])
    assert written(PLACES, PLACES[:2], keep_ids=False) == {}


def test_an_ensemble_keeps_the_other_columns_that_its_members_agree_on(dmclp, tmp_path):
    def written(*members):
        members = [dict(points=points, sites=points, weight="weight") for points in members]
        package.write_ensemble(tmp_path / "e.h5", members, radius=1, k=1, force=True)
        with h5py.File(tmp_path / "e.h5") as file:
            return [bytes(file[name]["cells"][()]) for name in file if "attributes" in name]

    named = PLACES.assign(district=["north", "south", "north"])
    assert written(named, named.assign(district="east")) == []
    points, sites = written(named, named[::-1])
    assert points == b"north\0south\0north\0" and b"south" in sites
    dmclp("import", "e.h5", "--instance", 1, "-o", "one.h5")
    with h5py.File(tmp_path / "one.h5") as file:
        assert bytes(file["point_attributes/cells"][()]) == points
