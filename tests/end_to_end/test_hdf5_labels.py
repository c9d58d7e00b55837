"""Axes that h5py has labelled, or given scales."""

import json

import h5py
import numpy as np
import pytest
from shuffled import Town


def solved(dmclp):
    result = json.loads(dmclp("solve", "i.h5", "--json").stdout)
    return result["integral"], [sorted(each["open"]) for each in result["intervals"]]


@pytest.mark.parametrize("seed", range(6))
def test_shuffling_changes_nothing(dmclp, tmp_path, seed):
    town = Town(seed)
    labels = dict(interval=range(4), site=town.sites, point=town.points)
    with h5py.File(tmp_path / "i.h5", "w") as file:
        file["times"] = range(5)
        for name, values, axes in (
            ("k", town.k, ["interval"]),
            ("weights", town.weights, ["interval", "point"]),
            ("eligibility", town.degrees, ["interval", "site", "point"]),
        ):
            orders = [town.random.permutation(4) for _ in axes]
            turn = town.random.permutation(len(axes))
            file[name] = values[np.ix_(*orders)].transpose(turn)
            for dim, at in zip(file[name].dims, turn):
                path = f"scales/{name}/{at}"
                file[path] = [labels[axes[at]][step] for step in orders[at]]
                file[path].make_scale()
                dim.attach_scale(file[path])
                dim.label = axes[at]
    assert solved(dmclp) == (town.value, list(town.plan.values()))


@pytest.mark.parametrize("labels", [["interval", "point", "site"], ["", "point", ""]])
@pytest.mark.parametrize("kind", [h5py.string_dtype("ascii"), h5py.string_dtype(), "S8"])
def test_labels_of_any_kind_of_string(dmclp, tmp_path, labels, kind):
    with h5py.File(tmp_path / "i.h5", "w") as file:
        file["times"], file["k"], file["weights"] = [0, 1], [1], [[5, 2, 4]]
        file["eligibility"] = [np.array([[1, 0, 0], [1, 1, 0], [0, 0, 1]]).T]
        file["eligibility"].attrs["DIMENSION_LABELS"] = np.array(labels, kind)
    assert solved(dmclp) == (7, [["2"]])
