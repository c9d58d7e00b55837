"""A GeoDataFrame says where its places are, and in which coordinate system."""

import pandas as pd
import pytest
from built_package import package

gp = pytest.importorskip("geopandas")

# Site A is 278 m from the first two homes.
HOMES = gp.GeoDataFrame(
    {"id": [*"pqr"], "weight": [40, 45, 60]},
    geometry=gp.points_from_xy([24.94, 24.95, 25.045], [60.17, 60.17, 60.2], crs=4326),
)
SITES = gp.GeoDataFrame(
    {"id": [*"AB"]}, geometry=gp.points_from_xy([24.945, 25.045], [60.17, 60.2], crs=4326)
)
ELSEWHERE = gp.points_from_xy([24.99, 25.045], [60.17, 60.2], crs=4326)
PROJECTED = SITES.geometry.to_crs(3067)
FEET = "+proj=utm +zone=35 +units=ft"


def both(change):
    return dict(points=change(HOMES), sites=change(SITES))


def without_crs(frame):
    points = gp.points_from_xy(frame.geometry.x, frame.geometry.y)
    return gp.GeoDataFrame(frame.drop(columns="geometry"), geometry=points)


def solve(**given):
    result = package.solve(**{**dict(points=HOMES, sites=SITES, radius=400, k=1), **given})
    return result.integral, result.open_ids


@pytest.mark.parametrize(
    "given",
    [
        {},
        both(lambda frame: frame.to_crs(3067)),
        both(lambda frame: frame.rename_geometry("shape")),
        both(lambda frame: frame.assign(lon=0.0, lat=1.0).to_crs(3067)),
        both(pd.DataFrame),
        dict(both(lambda frame: frame.to_crs(3067).assign(reach_km=0.4)), radius="reach_km"),
        dict(
            points=HOMES.to_crs(3067),
            sites=pd.DataFrame(dict(id=[*"AB"], e=PROJECTED.x, n=PROJECTED.y)),
            coordinates=["e", "n"],
        ),
        dict(sites=SITES.to_crs("OGC:CRS84")),
        dict(sites=SITES.assign(first=ELSEWHERE)[["first", "id", "geometry"]]),
        dict(sites=SITES.assign(real=SITES.geometry, geometry=ELSEWHERE), coordinates="real"),
        dict(sites=pd.DataFrame(dict(id=[*"AB"], lon=SITES.geometry.x, lat=SITES.geometry.y))),
        dict(both(lambda frame: frame.to_crs(FEET)), metric="plane", radius=1000),
        dict(both(lambda frame: frame.to_crs(FEET).assign(r_m=300)), metric="plane", radius="r_m"),
        dict(both(without_crs), metric="earth"),
    ],
)
def test_the_active_geometry_is_measured_in_its_own_system(given):
    assert solve(**given) == (85, [["A"]])


@pytest.mark.parametrize(
    "given, words",
    [
        (dict(points=HOMES.to_crs(25835), sites=SITES.to_crs(23035)), "25835.*23035.*to_crs"),
        (dict(sites=SITES.to_crs(3067)), "EPSG:4326.*EPSG:3067"),
        (both(lambda frame: frame.to_crs(3857)), r"2\.0\d times.*metric='plane'"),
        (both(lambda frame: frame.to_crs(FEET)), "foot.*metric='plane'"),
        (both(lambda frame: frame.assign(geometry=frame.to_crs(3067).buffer(9))), "centroid"),
        (dict(sites=pd.DataFrame(SITES.assign(other=ELSEWHERE))), "'coordinates'"),
        (dict(sites=SITES.set_geometry(SITES.geometry.where(SITES.id == "A"))), r"sites.iloc\[1\]"),
    ],
)
def test_what_would_be_measured_wrongly(given, words):
    with pytest.raises(ValueError, match=words):
        solve(**given)


def test_beside_pairs_the_geometry_serves_only_maps():
    pairs = pd.DataFrame({"site": [*"AAB"], "point": [*"pqr"], "distance": 300})
    assert solve(**both(lambda frame: frame.to_crs(3857)), distances=pairs) == (85, [["A"]])
    with pytest.warns(UserWarning, match="left out"):
        assert solve(sites=SITES.to_crs(3067), distances=pairs) == (85, [["A"]])
