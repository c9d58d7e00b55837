"""A file as people save it gives the same instance as a clean one, or an error that says why."""

import csv
import re

import pandas
import pytest
from planner import covers, csv_text, lacks

# With --radius 5 -k 1, only Zürich covers 1520.5; it takes every cell to be read right.
POINTS = [
    ["id", "x", "y", "weight"],
    ["Zürich", "0.5", "1000", "1500"],
    ["b", "3.5", "1004", "20.5"],
    ["c", "-2.5", "996", "0.25"],
    ["007", "2500", "-4", "7"],
]
DISTANCES = [
    ["site", "point", "distance"],
    ["Zürich", "Zürich", "0.5"],
    ["Zürich", "b", "5"],
    ["Zürich", "c", "4.75"],
    ["Zürich", "007", ""],
    ["B", "007", "1000"],
]
MATRIX = [
    ["", "Zürich", "b", "c", "007"],
    ["Zürich", "0.5", "5", "4.75", ""],
    ["B", "", "", "", "1000"],
]
ANSWER = (["Zürich"], 1520.75)


def plain(rows, delimiter=",", end="\n", **dialect):
    return csv_text(rows, delimiter=delimiter, lineterminator=end, **dialect)


def european(rows, delimiter=";"):
    return plain([[cell.replace(".", ",") for cell in row] for row in rows], delimiter)


def with_row_numbers(rows):
    return plain([[number - 1 if number else "", *row] for number, row in enumerate(rows)])


SHAPES = {
    "clean": plain,
    "byte-order mark": lambda rows: "\ufeff" + plain(rows),
    "CRLF": lambda rows: plain(rows, end="\r\n"),
    "CR": lambda rows: plain(rows, end="\r"),
    "no last line end": lambda rows: plain(rows)[:-1],
    "semicolons": lambda rows: plain(rows, ";"),
    "semicolons and decimal commas": european,
    "tabs and decimal commas": lambda rows: european(rows, "\t"),
    "quoted decimal commas": lambda rows: european(rows, ","),
    "bars": lambda rows: plain(rows, "|"),
    "stated delimiter": lambda rows: "sep=;\r\n" + european(rows),
    "Latin-1": lambda rows: plain(rows).encode("latin-1"),
    "UTF-16": lambda rows: plain(rows, "\t", "\r\n").encode("utf-16"),
    "UTF-16, big-endian": lambda rows: ("\ufeff" + plain(rows)).encode("utf-16-be"),
    "UTF-16, unmarked": lambda rows: plain(rows).encode("utf-16-le"),
    "title": lambda rows: "Survey of 2024\n\n" + plain(rows),
    "title with a comma": lambda rows: "Survey, spring\n" + plain(rows),
    "title with a quote": lambda rows: '"Survey" of 2024\n' + plain(rows),
    "padded titles": lambda rows: "Survey;;;;\nSource:;Census;;;\n;;;;\n" + european(rows),
    "comments": lambda rows: "# made by hand, in haste\n" + plain(rows) + "# end\n",
    "empty rows": lambda rows: plain(rows).replace("\n", "\n\n,,\n"),
    "trailing delimiters": lambda rows: plain(rows).replace("\n", ",\n"),
    "spaces": lambda rows: plain(rows).replace(",", " , "),
    "all quoted": lambda rows: plain(rows, quoting=csv.QUOTE_ALL),
    "unnamed first column": with_row_numbers,
    "exponents": lambda rows: plain(rows).replace("1000", "1e3").replace("1500", "1.5E+03"),
    "thousands": lambda rows: re.sub(r"\b(\d)(\d00)\b", r'"\1,\2.0"', plain(rows)),
    "European thousands": lambda rows: re.sub(r"\b(\d)(\d00)\b", r"\1.\2,0", european(rows)),
    "spaced thousands": lambda rows: re.sub(r"\b(\d)(\d00)\b", "\\1\u00a0\\2", european(rows)),
    "header repeated": lambda rows: plain([*rows[:2], rows[0], *rows[2:]]),
}


def saved(shape, rows):
    content = SHAPES[shape](rows)
    return content if isinstance(content, bytes) else content.encode()


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_reads_like_a_clean_file(planner, shape):
    assert planner.plan("-k 1 --radius 5", points=saved(shape, POINTS)) == ANSWER
    for rows in [DISTANCES] + [MATRIX] * (shape != "header repeated"):
        distances = saved(shape, rows)
        assert planner.plan("-k 1 --radius 5", points=POINTS, distances=distances) == ANSWER


@pytest.mark.parametrize(
    "header",
    ["ID,X,Y,Weight", "Point ID,Easting (m),Northing (m),demand", "name,x,y,w", ",x,y,pop"],
)
def test_usual_spellings(planner, header):
    assert planner.plan("-k 1 --radius 5", points=[header.split(","), *POINTS[1:]]) == ANSWER


def test_columns_split_by_spaces(planner):
    points = "".join("".join(f"{cell:>9}" for cell in row) + "\n" for row in POINTS)
    assert planner.plan("-k 1 --radius 5", points=points) == ANSWER


@pytest.mark.parametrize("swapped", [False, True])
def test_a_routing_tools_table(planner, swapped):
    rows = [[b, a, d] if swapped else [a, b, d] for a, b, d in DISTANCES[1:] if d]
    table = [["from_id", "to_id", "travel_time_p50"], *rows]
    assert planner.plan("-k 1 --radius 5", points=POINTS, distances=table) == ANSWER


def test_matrices_from_pandas(planner):
    frame = pandas.DataFrame(
        [[0.5, 5, 4.75, None], [float("inf"), None, None, 1e3]], ["Zürich", "B"], MATRIX[0][1:]
    )
    for matrix in frame, frame.T:
        assert planner.plan("-k 1 --radius 5", points=POINTS, distances=matrix.to_csv()) == ANSWER
        assert planner.plan("-k 1", points=POINTS, degrees=(matrix <= 5).to_csv()) == ANSWER


@pytest.mark.parametrize(
    "row, point, comma",
    [('p,0,0,"1,234"', 1234, 1.234), ("p;0;0;1,234", 1234, 1.234), ("p;0;0;1.234", 1.234, 1234)],
)
def test_an_ambiguous_number_asks_for_decimal(planner, row, point, comma):
    points = row[1].join(POINTS[0]) + "\n" + row
    message = planner.refusal("-k 1 --radius 1", points=points)
    assert not lacks(message, "points.csv:2", "ambiguous", "--decimal")
    assert planner.plan("-k 1 --radius 1 --decimal point", points=points)[1] == point
    assert planner.plan("-k 1 --radius 1 --decimal comma", points=points)[1] == comma


@pytest.mark.parametrize(
    "points, weight",
    [
        ("x,y,weight / 0,0,1.234", 1.234),
        ("x;y;weight / 0;0;1,234 / 9,5;0;0", 1.234),
        ('x,y,weight / 0,0,"1,234" / 0,0,"1,000,000"', 1001234),
        ("x;y;weight / 0.5;0;1.234 / 0.5;0;1.000.000", 1001234),
        ("lon;lat;weight / -2.712;52.368;5 / -2,712;52,368;2", 7),
    ],
)
def test_other_numbers_settle_a_mark(planner, points, weight):
    assert planner.plan("-k 1 --radius 1", points=points)[1] == weight


def test_decimal_goes_before_other_columns_but_not_before_a_columns_own_numbers(planner):
    points = "x;y;weight / 0.5;0;1.234 / 1.125;0;987"
    assert planner.plan("-k 1 --radius 1 --decimal comma", points=points)[1] == 2221


def test_a_mark_in_a_degree_is_decimal(planner):
    assert planner.plan("-k 1", degrees="site;point;degree / A;p;1.000 / A;q;1,000") == (["A"], 2)


@pytest.mark.parametrize(
    "points, site",
    [
        ("# x y weight floor / 0 0 5 1 / 9 9 7 2", "2"),
        ("# x,y,weight / 0,0,5 / 9,9,7", "2"),
        ('"x" "y" "weight" / "p" 0 0 5 / "q" 9 9 7', "q"),
        ('"x"\t"y"\t"weight" / "p"\t0\t0\t5 / "q"\t9\t9\t7', "q"),
    ],
)
def test_headers_of_numpy_and_r(planner, points, site):
    assert planner.plan("-k 1 --radius 1", points=points) == ([site], 7)


@pytest.mark.parametrize("header", ["stop_lat,stop_lon", "Latitude deg,Longitude deg"])
def test_longer_names_of_angles(planner, header):
    points = header + " / 60,10 / 60,10.01"
    assert planner.plan("-k 1 --radius 800", points=points)[1] == 2
    assert planner.plan("-k 1 --radius 800 --coordinates", header, points=points)[1] == 2


@pytest.mark.parametrize(
    "known, written, part",
    [
        ("007", "7", "number"),
        ("7", "7.0", "number"),
        ("Ash", "ASH", "capitals"),
        ("Zürich", "Zu\u0308rich", "accents"),
    ],
)
def test_an_id_in_another_spelling_is_explained(planner, known, written, part):
    tables = {**covers(f"A:p,{written}"), "points": f"id / p / {known}"}
    message = planner.refusal("-k 1", **tables)
    assert part in message and "--skip-unknown" not in message
    assert part in planner.refusal("-k 1 --skip-unknown", **tables)
    assert planner.plan("-k 1 --skip-unknown --trust ids", **tables) == (["A"], 1)


def test_positions_from_zero_are_never_joined_with_rows_from_one(planner):
    tables = {"points": "weight / 1 / 3", "degrees": "site,point,degree / A,0,1 / B,1,1"}
    assert "counts from 0" in planner.refusal("-k 1 --skip-unknown", **tables)


@pytest.mark.parametrize(
    "tables",
    [
        {"distances": "0,2,5 / 2,0,4 / 5,4,0"},
        {"distances": "p,q / 1,2 / 3,4", "points": "id / p / q"},
    ],
)
def test_a_matrix_without_labels_is_refused(planner, tables):
    assert "lack labels" in planner.refusal("-k 1 --radius 5", **tables)


@pytest.mark.parametrize(
    "tables",
    [
        {"degrees": "point,1,2 / 1,0,1 / 2,0,1 / 3,1,0"},
        {"degrees": ",1,2 / 1,0,1 / 2,0,1 / 3,1,0", "points": "id / 1 / 2 / 3"},
        {"degrees": ",1,2,3 / 1,0,0,1 / 2,1,1,0", "points": "id / 1 / 2 / 3"},
    ],
)
def test_a_matrix_shows_its_sides_although_the_ids_overlap(planner, tables):
    result = planner.solve("-k 1", **tables)
    assert (result["open"], result["objective"], result["total_weight"]) == (["2"], 2, 3)


def test_swapped_latitude_and_longitude(planner):
    points = "lon,lat / -37.81,144.97 / -37.81,144.98"
    message = planner.refusal("-k 1 --radius 900", points=points)
    assert not lacks(message, "points.csv:2", "swapped", "--coordinates lat,lon")
    assert planner.plan("-k 1 --radius 900 --coordinates lat,lon", points=points)[1] == 2


def test_one_file_swapped_within_90_degrees(planner):
    tables = {"points": "lon,lat / -1.08,53.96 / -1.1,53.9", "sites": "lon,lat / 53.95,-1.09"}
    assert not lacks(planner.refusal("-k 1 --radius 900", **tables), "swapped", "--trust map")
    assert planner.plan("-k 1 --radius 900 --trust map", **tables)[1] == 0


@pytest.mark.parametrize(
    "points, parts",
    [
        (b"", ["empty"]),
        ("id,x,y", ["no rows"]),
        ("0,0,5 / 1,1,6", ["no coordinates", "--coordinates"]),
        ("id,x,y,weight / p,0,0,1,234 / q,0,0,2,345", ["points.csv:2", "5 cells"]),
        ("id,x,y,weight / p,0,0,1 / q,0", ["points.csv:3", "'y'"]),
        ('id,x,y / p,0,0 / "q,1,1 / r,2,2', ["points.csv:3", "quotation mark"]),
        ('id,x,y / "p\nq",0,0 / r,one,1', ["points.csv:4", "'one'"]),
        ("id,x,y / p,0,0 / q,1,1 / p,2,2", ["points.csv:4", "line 2", "'p'"]),
        ("id,x,y / p,0,0 / ,1,1", ["points.csv:3", "needs an id"]),
        ("id,x,y / p,0,", ["points.csv:2", "missing"]),
        ("x,y,weight / 0,0,-1", ["points.csv:2", "0 or more"]),
        ("x,y,weight / 0,0,", ["points.csv:2", "0 or more"]),
        ("x,y,weight / 0,0,1e999", ["points.csv:2", "finite"]),
        ("x,y,weight / 0,0,1e308 / 0,0,1e308", ["too large"]),
        ("x,y,weight,Weight / 0,0,1,2", ["column 3", "column 4", "--weight"]),
        ("x,y,lon,lat / 0,0,1,2", ["--metric"]),
        ("lon,lat / 409154,435528", ["points.csv:2", "--metric plane"]),
        ("id,x,y,weight / p,0,0,1 / q,0,0,2 / Total,0,0,3", ["'Total'", "remove"]),
        ("id,x,y,weight / p,0,0,1 / Total,,,1", ["points.csv:3", "totals"]),
        ("id,x,y / p,0,0 / Source: census", ["points.csv:3", "start it with #"]),
        ('"id","x","y" / "p",0,0,5', ["points.csv:2", "4 cells"]),
        (b"PK\3\4\0\0", ["spreadsheet", "CSV"]),
        (b"x,y\n1,2\0\n", ["not text"]),
        (b"id,x,y\nZ\xc3\xbcrich,1,2\nK\xf6ln,3,4\n", ["mixes UTF-8", "byte 9", "byte 21"]),
        (b"id,x,y\n\x81,1,2\n", ["not text", "byte 8"]),
        ("x,y\n1,2\n".encode("utf-16")[:-1], ["not text", "UTF-16"]),
    ],
)
def test_a_bad_points_file_is_explained(planner, points, parts):
    assert not lacks(planner.refusal("-k 1 --radius 1", points=points), *parts)


@pytest.mark.parametrize(
    "degrees, parts",
    [
        ("site,point,degree / A,p,1.5", ["degrees.csv:2", "0 to 1"]),
        ("site,point,distance / A,p,1", ["--distances"]),
        ("store,tract,share / A,p,1", ["'tract'", "--columns"]),
        ("site,point / A,p", ["named degree"]),
        ("A,p,1 / B,p,1", ["--columns"]),
        (",p,p / A,1,1", ["degrees.csv:1", "'p'"]),
        (",p / A,1 / A,0", ["degrees.csv:3", "line 2"]),
        (",p,q / A,1,1 / B,1", ["degrees.csv:3", "cut short"]),
        ("site,point,degree / p,A,1", ["swapped", "--columns"]),
    ],
)
def test_a_bad_pair_table_is_explained(planner, degrees, parts):
    assert not lacks(planner.refusal("-k 1", points="id / p / q", degrees=degrees), *parts)


@pytest.mark.parametrize(
    "row, parts",
    [
        pytest.param(lambda: "p" * 4097 + ",0,0", "4096 bytes", id="id"),
        pytest.param(lambda: "p,0,0," + "z" * (64 << 20), "64 MiB", id="row"),
        pytest.param(lambda: "p,0,0" + "," * 4000000, "4000000 cells", id="cells"),
    ],
)
def test_limits(planner, row, parts):
    message = planner.refusal("-k 1 --radius 1", points="id,x,y,note\nq,0,0,\n" + row())
    assert not lacks(message, "points.csv:3", parts)


def test_a_file_past_the_memory_at_hand_is_refused_unread(planner):
    with open(planner.folder / "huge.csv", "wb") as file:
        file.truncate(1 << 30)
    words = "solve --points huge.csv -k 1 --radius 1"
    done = planner.run(words, code=1, env={"SLURM_MEM_PER_NODE": "500"})
    assert not lacks(done.stderr, "huge.csv", "memory")


def test_an_endless_stream_stops_at_the_memory_at_hand(planner):
    words = "solve --points /dev/zero -k 1 --radius 1"
    done = planner.run(words, code=1, env={"SLURM_MEM_PER_NODE": "100"})
    assert not lacks(done.stderr, "/dev/zero", "memory")
