"""netCDF-4 files as xarray writes them: packed, with missing values, and with axes in any order."""

import itertools
import json

import numpy as np
import pytest
from planner import lacks, optimum
from shuffled import Town

xr = pytest.importorskip("xarray")
pytest.importorskip("netCDF4")

DRAW = np.random.default_rng(5)
# All axes are equally long, so that only their names can tell them apart.
DEGREES = DRAW.choice([0, 0, 0.5, 1], (3, 3, 3, 3))
WEIGHTS = DRAW.integers(1, 90, (3, 3, 3)) / 2
BEST = [
    sum(optimum(degrees, [weights], 2) for degrees, weights in zip(*member))
    for member in zip(DEGREES, WEIGHTS)
]


def ensemble(member="member", interval="interval", site="site", point="point"):
    return xr.Dataset(
        {
            "times": ("edge", [0, 1, 2, 3]),
            "k": (interval, [2, 2, 2]),
            "weights": ((member, interval, point), WEIGHTS),
            "eligibility": ((member, interval, site, point), DEGREES),
        }
    )


@pytest.fixture
def solve(dmclp, tmp_path):
    def run(dataset, code=0, **saving):
        dataset.to_netcdf(tmp_path / "i.nc", **saving)
        done = dmclp("solve", "i.nc", "--json", code=code)
        return [json.loads(line) for line in done.stdout.splitlines()], done.stderr

    return run


def integrals(results):
    return [result["integral"] for result in results]


@pytest.mark.parametrize("order", itertools.permutations(["interval", "site", "point"]))
def test_axes_in_any_order(solve, order):
    results, notices = solve(ensemble().isel(member=0).transpose(*order, "edge"))
    assert integrals(results) == BEST[:1] and "sites lie along 'site'" in notices


def test_axes_of_any_name(solve):
    dataset = ensemble("draw", "shift", "mast", "zone").transpose("mast", "zone", ...)
    dataset["weights"] = dataset.weights.transpose("shift", "draw", "zone")
    assert integrals(solve(dataset)[0]) == BEST


def test_an_axis_that_is_left_out_is_shared(solve):
    dataset = ensemble()
    dataset["eligibility"] = dataset.eligibility[0, 0].T
    wanted = [sum(optimum(DEGREES[0, 0], [row], 2) for row in weights) for weights in WEIGHTS]
    assert integrals(solve(dataset)[0]) == wanted


def test_made_up_names_say_nothing(solve):
    arrays = {"weights": WEIGHTS[0], "eligibility": DEGREES[0], "k": [2, 2, 2]}
    dataset = xr.Dataset({name: xr.DataArray(values) for name, values in arrays.items()})
    assert integrals(solve(dataset.assign(times=("edge", [0, 1, 2, 3])))[0]) == BEST[:1]


def test_coordinates_are_ids(solve):
    dataset = ensemble().isel(member=0)
    plain = solve(dataset)[0][0]["intervals"][0]["open"]
    for ids in [3, 1, 2], ["c", "a", "b"]:
        named = solve(dataset.assign_coords(site=ids))[0][0]["intervals"][0]["open"]
        assert named == [str(ids[int(site) - 1]) for site in plain]


@pytest.mark.parametrize(
    "weights",
    [
        {"dtype": "i2", "scale_factor": 0.5, "add_offset": 20, "_FillValue": -999},
        {"dtype": "i2", "scale_factor": np.float32(0.1), "_FillValue": -1},
    ],
)
def test_packed_values(solve, weights):
    degrees = {"dtype": "u1", "scale_factor": np.float32(0.004), "_FillValue": 255}
    results, notices = solve(ensemble(), encoding={"weights": weights, "eligibility": degrees})
    assert integrals(results) == BEST and "/weights is unpacked" in notices


def test_unsigned_bytes_that_are_stored_as_signed(solve):
    dataset = ensemble()
    dataset["weights"] = (4 * dataset.weights).astype("u1").astype("i1")
    dataset.weights.attrs["_Unsigned"] = "true"
    assert integrals(solve(dataset)[0]) == [4 * best for best in BEST]


@pytest.mark.parametrize(
    "encoding", [{}, {"_FillValue": 9999.0}, {"missing_value": 1e20, "_FillValue": None}]
)
def test_a_missing_degree_is_0_and_a_missing_weight_is_refused(solve, encoding):
    dataset = ensemble().isel(member=0).copy(deep=True)
    dataset["eligibility"] = dataset.eligibility.where(dataset.eligibility > 0)
    assert integrals(solve(dataset, encoding={"eligibility": encoding})[0]) == BEST[:1]
    dataset.weights[1, 2] = np.nan
    message = solve(dataset, code=2, encoding={"weights": encoding})[1]
    assert not lacks(message, "interval 2", "point '3'", "missing")


def test_the_classic_format_is_called_by_its_name(solve):
    assert not lacks(solve(ensemble(), code=2, format="NETCDF3_CLASSIC")[1], "netCDF", "nccopy")


HOURS = [0, 8, 12, 20]
DATES = [np.datetime64("2024-05-13T00", "ns") + np.timedelta64(hour, "h") for hour in HOURS]


@pytest.mark.parametrize("intervals", [None, [0, 1, 2, 3], DATES])
@pytest.mark.parametrize("seed", range(4))
def test_shuffling_changes_nothing(solve, seed, intervals):
    town = Town(seed)
    arrays = town.arrays(own_axes=True, intervals=intervals)
    [result], _ = solve(xr.Dataset(arrays).assign(times=("edge", range(5))))
    names = town.intervals if intervals else [each["name"] for each in result["intervals"]]
    plan = {name: sorted(each["open"]) for name, each in zip(names, result["intervals"])}
    assert (result["integral"], plan) == (town.value, town.plan)


def town(weights):
    cover = xr.DataArray([[1, 1, 0], [0, 1, 0], [0, 0, 1]], [("a", [*"ABC"]), ("b", [*"pqr"])])
    return xr.Dataset(dict(weights=weights, eligibility=cover.T, k=1, times=("edge", [0, 1])))


def test_coordinates_tell_the_points_from_the_sites(solve):
    [result], _ = solve(town(xr.DataArray([60, 45, 40], dict(zone=[*"rqp"]), "zone")))
    assert (result["integral"], result["intervals"][0]["open"]) == (85, ["A"])


def test_members_join_by_their_labels(solve):
    dataset = ensemble().assign_coords(member=[*"abc"])
    dataset["eligibility"] = dataset.eligibility[::-1].rename(member="scenario")
    assert integrals(solve(dataset)[0]) == BEST


def test_labels_that_do_not_join_are_refused(solve):
    dataset = ensemble().isel(member=0).assign_coords(point=[*"pqr"])
    weights = dataset.weights.rename(point="zone")
    other = dataset.assign(weights=weights.assign_coords(zone=[*"pqs"]))
    assert not lacks(solve(other, code=2)[1], "zone", "lack the label 'r'")
    assert "no labels" in solve(dataset.assign(weights=weights.drop_vars("zone")), code=2)[1]
    by_site = dataset.assign(weights=dataset.weights.drop_vars("point").rename(point="site"))
    assert not lacks(solve(by_site, code=2)[1], "/weights has 'site'", "do not fit")


@pytest.mark.parametrize("minute", [0, 1])
@pytest.mark.parametrize("start", [DATES[0], np.timedelta64(0, "ns")])
def test_times_are_hours_whatever_unit_xarray_picks(solve, start, minute):
    minutes = np.array([0, 1440 + minute, 2880, 4320])
    dataset = ensemble().isel(member=0).assign(times=("edge", start + minutes.astype("m8[m]")))
    [result], notices = solve(dataset)
    assert [each["end"] for each in result["intervals"]] == list(minutes[1:] / 60)
    assert "/times is taken in hours" in notices


@pytest.mark.parametrize("limits", [np.array([0, 900], "i2"), np.array([0.0, 450.0])])
def test_the_valid_range_of_packed_values(solve, limits):
    dataset = ensemble().isel(member=0)
    dataset["weights"] = (2 * dataset.weights).astype("i2")
    dataset.weights.attrs.update(scale_factor=0.5, valid_range=limits)
    assert integrals(solve(dataset)[0]) == BEST[:1]
    dataset.weights[0, 0] = 902
    assert "missing" in solve(dataset, code=2)[1]


def test_real_numbers_are_not_rounded_by_packing(solve):
    dataset = ensemble().isel(member=0).copy(deep=True)
    dataset.eligibility[0, 0, 0] = 1.4
    dataset.eligibility.attrs["scale_factor"] = 1.0
    assert "from 0 to 1" in solve(dataset, code=2)[1]
