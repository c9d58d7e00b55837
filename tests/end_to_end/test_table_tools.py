"""Tables as transit feeds, censuses, GIS and routing tools, and spreadsheets write them."""

import gzip
import shlex
import shutil
import sqlite3
import struct
import subprocess

import pytest
from planner import lacks

HOMES = "id,lon,lat,pop / a,5.1,52,40 / b,5.13,52.01,70 / c,5.133,52.011,15"
WEIGHTS = "id,weight / p,1 / q,2 / r,4"
PAIRS = "site,point,distance / "
NEAR = "-k 1 --radius 400"


def stops(header, west, east):
    """Two sites, of which the second covers 85 of HOMES."""
    return f"{header},lon,lat / {west},5.101,52 / {east},5.131,52.01"


def warnings(result):
    return "\n".join(line for line in result["notices"].splitlines() if line.startswith("warning"))


def plans(result):
    return [interval["open"] for interval in result["intervals"]]


@pytest.mark.parametrize(
    "header, west, east",
    [
        ("stop_id", "2", "1"),
        ("StationID", "2", "1"),
        ("STORE_NO", "2", "1"),
        ("GEOID20", "2", "1"),
        ("ID_PARADA", "2", "1"),
        ("cell", "2", "1"),
        ("zone_id,stop_code,stop_id", "7,8,2", "7,9,1"),
        ("name,code", "Hall,2", "Hall,1"),
        ("name,fid", "Hall,2", "Hall,1"),
        ("facility,osm_id", "school,2", "school,1"),
        (",stop_id", "1,2", "2,1"),
        ("fid,stop_id", "1,2", "2,1"),
        ("name,stop_id", "2,x", "1,y"),
    ],
)
def test_a_plain_id_column_goes_before_row_numbers(planner, header, west, east):
    assert planner.plan(NEAR, points=HOMES, sites=stops(header, west, east)) == (["1"], 85)


def test_a_pair_table_may_still_know_places_by_row(planner):
    tables = {"sites": "stop_id,zone / X,1 / Y,1", "distances": PAIRS + "1,p,1 / 2,r,1"}
    assert not lacks(planner.refusal(NEAR, points=WEIGHTS, **tables), "--site-id", "row numbers")
    assert planner.plan(NEAR, "--site-id=none", points=WEIGHTS, **tables) == (["2"], 4)
    tables["sites"] = "stop_id,zone / 002,z / 001,z"
    assert "how the number is written" in planner.refusal(NEAR, points=WEIGHTS, **tables)


def test_repeated_ids_are_refused_with_a_column_that_would_do(planner):
    message = planner.refusal(NEAR, points=HOMES, sites=stops("id,tag", "1,A", "1,B"))
    assert not lacks(message, "sites.csv:3", "--site-id", "'tag'")


@pytest.mark.parametrize(
    "distances, name",
    [
        (",p,q,r / A,3,9,9 / B,0,0,0", "site 'B'"),
        (",A,B / p,3,0 / q,9,0 / r,9,0", "site 'B'"),
        (PAIRS + "A,p,3 / A,r,0 / B,q,4 / B,r,0", "point 'r'"),
    ],
)
def test_a_place_at_distance_0_from_all_is_doubted(planner, distances, name):
    message = planner.refusal("-k 1 --radius 5", points=WEIGHTS, distances=distances)
    assert not lacks(message, name, "--no-value 0")


def test_one_zero_is_doubted_only_where_the_map_denies_it(planner):
    tables = {"points": "id,x,y / p,0,0 / q,90,0", "sites": "id,x,y / A,0,0 / B,89,0"}
    result = planner.solve("-k 1 --radius 5", distances=",p,q / A,0,99 / B,98,1", **tables)
    assert warnings(result) == ""
    message = planner.refusal("-k 1 --radius 5", distances=",p,q / A,1,99 / B,0,1", **tables)
    assert not lacks(message, "distances.csv:3", "'B'", "'p'", "far apart")


@pytest.mark.parametrize(
    "located",
    ["id,lon,lat / a,5.1,52 / b,5.2,52", "id,x,y / a,589196,6151987 / b,589084,6159857"],
)
def test_places_at_0_0_are_unlocated(planner, located):
    points = located + " / lost,0,0 / gone,0.0,0.0"
    assert not lacks(planner.refusal(NEAR, points=points), "'lost', 'gone'", "0, 0")
    result = planner.solve(NEAR, "--skip-incomplete", points=points)
    assert (result["objective"], result["total_weight"]) == (1, 2)
    assert "dropped 2 rows" in warnings(result)


@pytest.mark.parametrize(
    "twin", ["Old\u00a0Mill", "Old  Mill", "Old Mill\u200b", "\ufeffOld Mill", '"Old Mill "']
)
@pytest.mark.parametrize("sites", [{}, {"sites": "id / Quay / Old Mill"}])
def test_ids_that_look_the_same_are_one(planner, twin, sites):
    distances = PAIRS + f"{twin},p,1 / Old Mill,r,1 / Quay,r,1"
    result = planner.solve("-k 1 --radius 5", points=WEIGHTS, distances=distances, **sites)
    assert (result["open"], result["objective"]) == (["Old Mill"], 5)
    assert not lacks(warnings(result), "distances.csv:2", "invisible")


@pytest.mark.parametrize(
    "one, other",
    [("Quay", "QUAY"), ("7", "7.0"), ("Mary's", "Mary\u2019s"), ("Zürich", "Zu\u0308rich")],
)
def test_two_spellings_of_a_site_are_doubted(planner, one, other):
    tables = {"points": WEIGHTS, "distances": PAIRS + f"{one},p,1 / {other},r,1"}
    assert not lacks(planner.refusal(NEAR, **tables), one, other, "two sites")
    assert planner.plan(NEAR, "--trust=ids", **tables)[1] == 4


def test_unseen_characters_in_names_numbers_and_conditions(planner):
    points = "\u200bid,x,y,weight\u200e,kind / p,0,0,1\u200b,fire\u00a0hall / q,9,9,5,depot"
    words = "-k 1 --radius 1 --require-where"
    assert planner.plan(words, "kind=fire hall", points=points) == (["p"], 1)
    points = "id,x,y,weight / Old\u00a0Mill,0,0,1 / q,9,9,5"
    assert planner.plan("-k 1 --radius 1 --require", "Old Mill", points=points)[1] == 1


@pytest.mark.parametrize(
    "tables, place",
    [
        ({"distances": ",p,q,r / Grand Total,9,29,31 / A,1,9,30 / B,8,20,1"}, "distances.csv:2"),
        ({"distances": ",p,q,r / A,1,9,30 / B,8,20,1 / Min,1,9,1"}, "distances.csv:4"),
        ({"distances": ",p,q,r / A,1,9,30 / B,8,20,1 / Average,5,15,16"}, "distances.csv:4"),
        ({"distances": ",A,B,Summe / p,1,8,9 / q,9,20,29 / r,30,1,31"}, "distances.csv:1"),
        ({"distances": ",p,q,r,Total / A,1,9,30,40 / B,8,20,1,29"}, "distances.csv:1"),
        ({"distances": PAIRS + "A,p,1 / B,p,2 / All,p,3"}, "distances.csv:4"),
        ({"degrees": ",p,q,r / A,1,1,0 / B,1,0,1 / TOTAL,2,1,1"}, "degrees.csv:4"),
    ],
)
def test_a_summary_in_a_table_of_pairs_is_refused(planner, tables, place):
    words = "-k 1" + " --radius 5" * ("distances" in tables)
    assert not lacks(planner.refusal(words, points=WEIGHTS, **tables), place, "totals", "remove")


@pytest.mark.parametrize(
    "rows, line",
    [("Totaal,7 / p,3 / q,4", 2), ("p,3 / q,4 / North total,7 / r,9", 4), ("p,3 / Sum,3", 3)],
)
def test_a_total_among_the_points_is_refused(planner, rows, line):
    message = planner.refusal("-k 1", points="id,weight / " + rows, degrees=",p / A,1")
    assert not lacks(message, f"points.csv:{line}", "total")


@pytest.mark.parametrize(
    "distances",
    [
        "site,p,q,r,remarks / A,1,9,9,closed on Sundays / B,9,1,1,",
        "site,p,q,r,notes / A,1,9,9, / B,9,1,1,",
        "site,name,p,q,r / A,Hall,1,9,9 / B,Quay,9,1,1",
        "notes,site,p,q,r / ,A,1,9,9 / new,B,9,1,1",
        "name,lon,lat,id,p,q,r / Hall,5,52,A,1,9,9 / Quay,6,52,B,9,1,1",
        ",remarks,,p,q,r / 0,old,A,1,9,9 / 1,new,B,9,1,1",
        "notes,name,p,q,r / old,A,1,9,9 / new,B,9,1,1",
        "site,p,owner,q,r / A,1,,9,9 / B,9,the city,1,1",
    ],
)
@pytest.mark.parametrize("more", [[], ["--sites-in=rows"]])
def test_a_matrix_may_have_a_column_of_remarks(planner, distances, more):
    result = planner.solve("-k 1 --radius 5", *more, points=WEIGHTS, distances=distances)
    assert (result["open"], result["objective"]) == (["B"], 6)
    assert "columns not used" in result["notices"]


def test_text_among_a_matrix_columns_numbers_is_refused(planner):
    assert "'far'" in planner.refusal(NEAR, points=WEIGHTS, distances=",p,q / A,1,far / B,2,3")


GEOJSON = """{"type": "FeatureCollection", "features": [{"type": "Feature",
"properties": {"name": "Mid"}, "geometry": {"type": "Point", "coordinates": [5.131, 52.01]}}]}"""


@pytest.mark.parametrize(
    "name, content, parts",
    [
        ("s.json", b"\xef\xbb\xbf\n" + GEOJSON.encode(), ["GeoJSON", "ogr2ogr", "s.json"]),
        ("s.json", b'[{"lon": 5, "lat": 52}]', ["JSON", "read_json"]),
        ("s.kml", b'<?xml version="1.0"?>\n<kml xmlns="">', ["KML", "ogr2ogr"]),
        ("s.shp", b"\0\0\x27\x0a" + bytes(96), ["shapefile", "ogr2ogr"]),
        ("S.DBF", b"\3\x7c\1\1" + bytes(28), ["shapefile", "ogr2ogr"]),
        ("s.parquet", b"PAR1\x15\4\0\0PAR1", ["Parquet", "read_parquet"]),
        ("s.csv.gz", gzip.compress(b"x,y\n1,2\n", mtime=0), ["gunzip"]),
        ("$(s).shp", b"\0\0\x27\x0a" + bytes(96), ["table.csv FILE"]),
        ("s.csv", b"A,5.1,52.0\nB,5.2,52.1\n", ["no header", "sed '1i id,x,y' s.csv"]),
        ("s.txt", b"  3 2\n 10 20\n 30 40\n", ["no header", "sed '1i x y' s.txt"]),
    ],
)
def test_another_format_is_called_by_its_name(planner, name, content, parts):
    message = planner.refusal(NEAR, "--sites", planner.write(name, content), points=HOMES)
    assert not lacks(message, *parts)


def test_a_geopackage_is_told_from_another_database(planner):
    for name, file in ("GeoPackage", "a.gpkg"), ("SQLite", "a.db"):
        with sqlite3.connect(planner.folder / file) as database:
            database.execute("PRAGMA application_id = 1")
        assert name in planner.refusal(NEAR, "--points", file)


@pytest.mark.parametrize(
    "tables", [{"points": "p,1 / q,2", "degrees": ",p / A,1"}, {"degrees": "A,p,1 / B,q,1"}]
)
def test_a_missing_header_is_named_beside_a_pair_table_too(planner, tables):
    assert "no header" in planner.refusal("-k 1", **tables)


@pytest.mark.skipif(not shutil.which("ogr2ogr"), reason="GDAL is not installed")
@pytest.mark.parametrize("name", ["s.geojson", "s.shp", "s.gpkg"])
def test_the_suggested_conversion_works(planner, name):
    command = ["ogr2ogr", "-t_srs", "EPSG:28992", name, planner.write("in.json", GEOJSON)]
    subprocess.run(command, cwd=planner.folder, check=True)
    suggestion = planner.refusal(NEAR, "--sites", name, points=HOMES).split('"')[1]
    subprocess.run(shlex.split(suggestion), cwd=planner.folder, check=True)
    assert planner.plan(NEAR, "--sites=table.csv", points=HOMES) == (["Mid"], 85)


@pytest.mark.parametrize(
    "names",
    ["INTPTLON20,INTPTLAT20", "decimalLongitude,decimalLatitude", "LONGDD,LATDD", "gpslng,gpslat"],
)
def test_angles_inside_longer_names(planner, names):
    points = f"{names},population / 10,60,1 / 10.01,60,2 / 11,60,2"
    assert planner.plan("-k 1 --radius 800", points=points)[1] == 3
    assert planner.plan("-k 1 --radius 800 --coordinates", names, points=points)[1] == 3


def test_other_words_with_those_letters_are_no_angles(planner):
    points = "along,lateral / 10,60 / 11,60"
    assert planner.plan("-k 1 --radius 1 --coordinates along,lateral", points=points)[1] == 2


@pytest.mark.parametrize(
    "point",
    [
        "POINT (5.131 52.01)",
        "SRID=4326;POINT Z (5.131 52.01 3)",
        "MULTIPOINT ((5.131 52.01))",
        "c(5.131, 52.01)",
        struct.pack("<BIIdd", 1, 0x20000001, 4326, 5.131, 52.01).hex().upper(),
    ],
)
def test_points_in_one_cell(planner, point):
    sites = [["name", "geometry"], ["None yet", "POINT EMPTY"], ["Mid", point]]
    assert planner.plan(NEAR, "--skip-incomplete", points=HOMES, sites=sites) == (["Mid"], 85)
    assert not lacks(planner.refusal(NEAR, points=HOMES, sites=sites), "sites.csv:2", "missing")


def test_wkt_that_may_be_degrees_asks_for_the_metric(planner):
    points = "geom / POINT (10 60) / POINT (10.01 60)"
    assert "--metric earth" in planner.refusal(NEAR, points=points)
    assert planner.plan(NEAR, "--metric=earth", "--coordinates=geom", points=points)[1] == 1
    assert planner.plan(NEAR, points="geom / POINT (1000 6000) / POINT (1300 6000)")[1] == 2
    area = [["WKT"], ["POLYGON ((0 0, 1 0, 1 1, 0 0))"]]
    assert not lacks(planner.refusal(NEAR, points=area), "points.csv:2", "ST_Centroid")


@pytest.mark.parametrize(
    "column, early, late, words",
    [
        ("interval", 8, 17.5, "--times 8,17.5,20"),
        ("interval", "08:00:00", "17:30:00", "--times 8,17.5,20"),
        ("interval", "8:00 AM", "5:30 PM", "--times 480,1050,1200"),
        ("interval", "22:00", "02:00", "--times 22,26,30"),
        ("interval", "2024-05-13T22:00:00Z", "2024-05-14 02:00", "--times 22,26,30"),
        ("interval", "9:00", "17:30", ""),
        ("interval", 17, 8, "--weight h17,h08"),
        ("departure_time", "08:00", "17:30", "--times 8,17.5,20"),
        ("hour", 8, 17, "--weight h*"),
    ],
)
def test_intervals_named_by_their_starts(planner, column, early, late, words):
    tables = {
        "points": "id,weight,h08,h17 / p,1,1,1",
        "degrees": f"site,point,degree,{column} / B,p,1,{late} / A,p,1,{early}",
    }
    result = planner.solve("-k 1 " + words, **tables)
    assert plans(result) == [["A"], ["B"]] and warnings(result) == ""


def test_a_start_that_is_not_in_the_times_is_refused(planner):
    degrees = "site,point,degree,interval / A,p,1,8 / A,p,1,13"
    assert not lacks(planner.refusal("-k 1 --times 8,12,16", degrees=degrees), "'8'", "--times")


def test_skip_incomplete_keeps_row_numbers_rules_and_pairs(planner):
    points = "x,y,weight,kind / 0,0,,old / ,5,9,new / 9,9,1,old / 20,20,2,new / Source: census"
    words = "-k 1 --radius 1 --skip-incomplete --require-where kind=old"
    result = planner.solve(words, points=points)
    assert (result["open"], result["total_weight"]) == (["3"], 3)
    assert "dropped 3 rows of 5" in warnings(result)
    tables = {"points": "id,weight / p,NA / q,2", "degrees": ",p,q / A,1,0 / B,0,1"}
    assert planner.plan("-k 1 --skip-incomplete", **tables) == (["B"], 2)
    assert "--skip-incomplete" in planner.refusal("-k 1", **tables)
    assert "none" in planner.refusal(NEAR, "--skip-incomplete", points="x,y / 1,")


@pytest.mark.parametrize(
    "distances, value",
    [
        ("start_vid,end_vid,agg_cost / p,q,3 / q,p,9 / q,r,9 / r,q,9", 4),
        (",p,q,r / p,,3,9 / q,9,NA,9 / r,9,9,", 4),
        (",p,q,r / p,,3,9 / q,9,,9 / r,9,9,6", 3),
    ],
)
def test_self_pairs_fill_only_what_is_missing(planner, distances, value):
    words = "-k 1,1 --radius 5 --self-pairs"
    assert planner.plan(words, points=WEIGHTS, distances=distances)[1] == value


def test_self_pairs_in_each_interval(planner):
    degrees = "site,point,degree,interval / p,q,1,1 / p,r,1,2"
    result = planner.solve("-k 1 --self-pairs", points=WEIGHTS, degrees=degrees)
    assert [interval["value"] for interval in result["intervals"]] == [3, 5]


@pytest.mark.parametrize(
    "route", [{}, {"distances": ",p,q / A,3,7 / B,7,3"}, {"distances": PAIRS + "A,p,3 / A,q,7"}]
)
def test_a_radius_for_each_site(planner, route):
    tables = {
        "points": "id,x,y / p,3,0 / q,7,0",
        "sites": "id,x,y,near,far / A,0,0,2,10 / B,10,0,1,2",
        **route,
    }

    def cover(words):
        return [row["cover"] for row in planner.report("points", "-k 2 " + words, **tables)]

    assert cover("--radius near --outer-radius far") == ["0.875", "0.375"]
    assert cover("--radius 0 --outer-radius far") == ["0.7", "0.3"]
    assert cover("--radius far") == ["1", "1"]
    planner.run("verify result.h5")
    assert "sites.csv:3" in planner.refusal("-k 1 --radius 3 --outer-radius far", **tables)
    assert "'near', 'far'" in planner.refusal("-k 1 --radius reach", **tables)


@pytest.mark.parametrize(
    "signals",
    [
        "site,point,rsrp / A,p,-95 / A,q,-90 / B,p,-97.5 / B,q,\u221280 / B,r,-inf / A,r,-100",
        ",p,q,r / A,-95,-90,-100 / B,-97.5,-80,-Inf",
        ";A;B / p;-95;-97,5 / q;-90;-80 / r;-100;",
    ],
)
def test_signals_fade_between_the_thresholds(planner, signals):
    words = "-k 2 --threshold -90 --outer-threshold -100"
    rows = planner.report("points", words, points=WEIGHTS, signals=signals)
    served = [(row["cover"], row["best_site"]) for row in rows]
    assert served == [("0.75", "A"), ("2", "B"), ("0", "")]
    assert planner.plan("-k 1 --threshold -95", points=WEIGHTS, signals=signals) == (["A"], 3)


def test_signals_above_zero(planner):
    signals = "site,point,snr / A,p,12 / A,q,3 / B,r,2.5"
    result = planner.solve("-k 1 --threshold 3", points=WEIGHTS, signals=signals)
    assert (result["objective"], warnings(result)) == (3, "")
    signals = "site,point,dbm / A,p,-80 / B,r,2147483647"
    result = planner.solve("-k 1 --threshold -90", points=WEIGHTS, signals=signals)
    assert result["open"] == ["A"] and not lacks(warnings(result), "signals.csv:3", "no reading")


@pytest.mark.parametrize(
    "words, part",
    [
        ("", "--threshold"),
        ("--threshold -90 --radius 5", "no radius"),
        ("--threshold -90dBm", "no unit"),
        ("--threshold -90 --outer-threshold -80", "at most"),
        ("--threshold -90 --self-pairs", "--distances"),
        ("--threshold -90 -o signals.csv --force", "is an input"),
    ],
)
def test_a_bad_option_for_signals_is_explained(planner, words, part):
    assert part in planner.refusal("-k 1 " + words, signals=",p / A,-80")
