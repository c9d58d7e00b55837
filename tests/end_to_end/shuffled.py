"""A small random instance with one best plan, and its data in random orders."""

import itertools

import numpy as np


class Town:
    """All axes are equally long, so that only names and labels can tell them apart."""

    def __init__(self, seed, size=4):
        self.random = random = np.random.default_rng(seed)
        self.intervals = [f"shift {letter}" for letter in "abcd"[:size]]
        self.sites = [str(number) for number in random.permutation(size) + 1]
        self.points = [f"p{number}" if seed % 2 else 10 + number for number in range(size)]
        self.k = random.integers(1, 3, size)
        draws = [self.draw_interval(k, size) for k in self.k]
        weights, degrees, values, layouts = zip(*draws)
        self.weights, self.degrees, self.value = np.array(weights), np.array(degrees), sum(values)
        self.plan = dict(zip(self.intervals, layouts))

    def draw_interval(self, k, size):
        while True:
            weights = self.random.integers(1, 99, size)
            degrees = self.random.choice([0, 0, 0.5, 1], (size, size))
            *_, second, best = sorted(
                (weights @ (degrees[list(sites)].sum(0) >= 1), sites)
                for sites in itertools.combinations(range(size), k)
            )
            if second[0] < best[0]:
                return weights, degrees, best[0], sorted(self.sites[site] for site in best[1])

    def shuffled(self, rows):
        return rows.iloc[self.random.permutation(len(rows))]

    def arrays(self, own_axes=False, intervals=None):
        """As xarray has them. With `own_axes` no two share an axis, so one file can hold them."""
        import xarray as xr

        labels = dict(interval=intervals or self.intervals, site=self.sites, point=self.points)
        arrays = {}
        for name, values, dims in (
            ("k", self.k, ["interval"]),
            ("weights", self.weights, ["interval", "point"]),
            ("eligibility", self.degrees, ["interval", "site", "point"]),
        ):
            array = xr.DataArray(values, {dim: labels[dim] for dim in dims}, dims)
            array = array.isel({dim: self.random.permutation(len(values)) for dim in dims})
            array = array.transpose(*self.random.permutation(dims).tolist())
            arrays[name] = array.rename({d: f"{d}_{name}" for d in dims}) if own_axes else array
        return arrays
