"""Seeded instances of many shapes, as tables, for the search for kinds on which dmclp is slow."""

import random
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from cases import Case
from scipy import sparse
from scipy.sparse.csgraph import dijkstra
from scipy.spatial.distance import cdist

Array = Any

LAYOUTS = ("scatter", "towns", "islands", "line", "grid", "tree", "network")
COVERS = ("crisp", "stepped", "fading")
SIZES = ((60, 600), (300, 300), (300, 3000), (1500, 300), (1500, 1500), (4000, 4000))
SEEN = (3, 6, 12, 30)
LOADS = (0.2, 0.7, 1.5, 3.0)


@dataclass(frozen=True)
class Shape:
    layout: str
    cover: str
    sites: int
    points: int
    seen: int  # the sites that reach a point, on average
    load: float  # the open ones among them, on average, in a random plan
    seed: int

    @property
    def k(self) -> int:
        return max(2, min(round(self.load * self.sites / self.seen), self.sites * 2 // 3))

    def __str__(self) -> str:
        return (
            f"{self.layout}, {self.cover}, {self.sites} sites, {self.points} points, "
            f"{self.seen} seen, k = {self.k}"
        )


def draw_shapes(count: int, seed: int) -> list[Shape]:
    """The layouts and covers take turns, and the rest is drawn."""
    choose = random.Random(seed).choice
    kinds = list(product(COVERS, LAYOUTS))
    return [
        Shape(*kinds[n % len(kinds)][::-1], *choose(SIZES), choose(SEEN), choose(LOADS), seed + n)
        for n in range(count)
    ]


def places(shape: Shape, count: int, centres: Array, draw: np.random.Generator) -> Array:
    if shape.layout == "line":
        return np.column_stack([draw.random(count), np.zeros(count)])
    if shape.layout == "grid":
        side = int(np.ceil(np.sqrt(count)))
        return (np.column_stack(divmod(np.arange(count), side)) + 0.5) / side
    if shape.layout == "scatter":
        return draw.random((count, 2))
    if shape.layout == "islands":
        return 3 * draw.integers(6, size=(count, 1)) + draw.random((count, 2))
    sizes = 1 / np.arange(1, len(centres) + 1)  # Zipf's law
    town = draw.choice(len(centres), count, p=sizes / sizes.sum())
    return centres[town] + draw.normal(size=(count, 2)) * 0.08 * np.sqrt(sizes[town, None])


def graph_distances(shape: Shape, draw: np.random.Generator) -> Array:
    """A random tree; a network has a third as many edges more."""
    count = max(shape.sites, shape.points)
    heads = np.arange(1, count)
    tails = (draw.random(count - 1) * heads).astype(int)
    if shape.layout == "network":
        heads = np.append(heads, draw.integers(count, size=count // 3))
        tails = np.append(tails, draw.integers(count, size=count // 3))
    edges = sparse.csr_matrix((1 + draw.random(len(heads)), (heads, tails)), (count, count))
    sites = draw.choice(count, shape.sites, replace=False)
    points = draw.permutation(count)[: shape.points]
    return dijkstra(edges, directed=False, indices=sites)[:, points]


def distances(shape: Shape, draw: np.random.Generator) -> Array:
    if shape.layout in ("tree", "network"):
        return graph_distances(shape, draw)
    centres = draw.random((40, 2))
    sites, points = (places(shape, count, centres, draw) for count in (shape.sites, shape.points))
    return cdist(sites, points).round(9)


def weights(shape: Shape, draw: np.random.Generator) -> Array:
    if shape.layout == "grid":
        return np.ones(shape.points, int)
    if shape.layout in ("towns", "tree"):
        return np.ceil(draw.lognormal(5, 1, shape.points)).astype(int)
    return draw.integers(1, 101, shape.points)


def write_shape(shape: Shape, folder: Path) -> Case:
    draw = np.random.default_rng(shape.seed)
    apart = distances(shape, draw)
    reach = np.partition(apart, shape.seen * shape.points, axis=None)[shape.seen * shape.points]
    site, point = np.nonzero(apart <= reach)
    share = apart[site, point] / reach
    degree = {
        "crisp": np.ones(len(share)),
        "stepped": np.where(share <= 0.7, 1, 0.5),
        "fading": np.clip(2 - 2 * share, 0.001, 1).round(3),
    }[shape.cover]
    files = [folder / f"{shape.seed}-{name}.csv" for name in ("points", "sites", "degrees")]
    tables = (
        dict(id=np.arange(shape.points), weight=weights(shape, draw)),
        dict(id=np.arange(shape.sites)),
        dict(site=site, point=point, degree=degree),
    )
    for file, columns in zip(files, tables):
        pd.DataFrame(columns).to_csv(file, index=False)
    flags = ("--points", files[0], "--sites", files[1], "--degrees", files[2])
    return Case(str(shape), [*flags, "-k", shape.k])
