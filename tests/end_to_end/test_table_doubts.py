"""What an input states is obeyed, and a doubt that would change the plan stops the run."""

import json

import pytest
from planner import lacks

WEIGHTS = "id,weight / p,1 / q,2 / r,4"
PAIRS = "site,point,distance / "
# The two places are 556 m apart.
ANGLES = " / 10,60 / 10.01,60"
DAY = "id,x,y,day,night / A,0,0,50,5 / B,10,0,10,40 / C,20,0,7,7"


def plans(result):
    return "".join("".join(interval["open"]) for interval in result["intervals"])


@pytest.mark.parametrize(
    "words, tables, option, value",
    [
        ("--radius 1", {"points": "x,y,people / 0,0,7"}, "--weight none", 1),
        ("--radius 1", {"points": "x,y,day / 0,0,7"}, "--weight none", 1),
        ("--radius 1", {"points": "id,x,y,number / p,0,0,7"}, "--weight none", 1),
        ("--radius 1", {"points": "x,y,sales / 0,0,$12"}, "--weight none", 1),
        ("--radius 1", {"points": "x,y,share / 0,0,12%"}, "--weight none", 1),
        ("--radius 1", {"points": "x,y,calls" + " / 0,0," * 60 + "5"}, "--weight none", 60),
        ("--radius 1 --weight h*", {"points": "x,y,h1,h2,h_sum / 0,0,3,3,6"}, "--trust totals", 4),
        ("--radius r", {"points": "x,y,r,unit / 0,0,1,km"}, "--trust units", 1),
        ("--radius 1", {"points": "x,y,w,utm_zone / 0,0,1,31 / 0,0,1,32"}, "--trust units", 2),
        ("--radius 5", {"distances": "from,to,d,unit / A,p,1,km / A,q,9,m"}, "--trust units", 1),
        ("--radius 2", {"points": "x,y,crs / 5,5,urn:ogc:def:crs:EPSG::3857"}, "--metric plane", 1),
        ("--radius 2", {"points": "x,y,crs / 5,5,Pseudo-Mercator"}, "--metric plane", 1),
        ("--radius 5", {"distances": ",p,q / A,1,9 / Demand,1,2"}, "--trust totals", 2),
        ("--radius 5", {"distances": ",p,q,r / p,0,, / q,9,0, / r,3,9,0"}, "--trust pairs", 2),
        (
            "--radius 5 --self-pairs",
            {"points": WEIGHTS, "distances": "from,to,d / q,p,3 / r,p,3 / r,q,9"},
            "--trust pairs",
            5,
        ),
        ("--threshold -80", {"signals": ",p,q / A,-1,-70"}, "--trust signals", 2),
        ("--threshold 99", {"signals": "from,to,path_loss / A,p,120"}, "--trust signals", 1),
        ("--radius 1", {"points": "halte,x,y,w / 2,0,0,7 / 1,9,0,1"}, "--site-id none", 7),
        ("--radius 500", {"points": "x,y" + ANGLES}, "--metric earth", 1),
        ("--radius 0.02", {"points": "x,y / 5.101,52 / 5.112,52"}, "--metric plane", 2),
        ("--radius 5000", {"points": "x,y / 589,6151 / 590,6159"}, "--trust radius", 2),
        ("--radius 5", {"points": "lon,lat" + ANGLES}, "--trust radius", 1),
        ("--radius 1", {"points": "x,y,period / 0,0,1 / 9,0,2"}, "--trust columns", 1),
        ("--radius 1", {"points": "x,y,w,hour / 0,0,1,7 / 0,0,2,8"}, "--trust columns", 3),
        ("--radius 900", {"points": "lon,lat" + ANGLES + " / 0,0"}, "--trust origin", 2),
        ("--radius 1", {"points": "x;y;w / 0.5;0;1.250 / 9;0;1"}, "--decimal comma", 1250),
        ("--radius 1", {"points": "id,x,y / p,0,0 / q,4,0 / Mean,2,0"}, "--trust totals", 1),
        ("--radius 5", {"distances": ",p,q / Esso,1,9 / Total,1,2"}, "--trust totals", 2),
        ("--radius 5", {"distances": ",p,q,r / A,3,9,9 / B,0,0,0"}, "--no-value 0", 1),
        ("--radius 5", {"distances": ",p,q,r / A,3,9,9 / B,0,0,0"}, "--trust zeros", 3),
        ("--radius 5", {"distances": "from,to,time / p,q,1 / q,p,1"}, "--self-pairs", 2),
        ("--radius 5", {"distances": "from,to,time / p,q,1 / q,p,1"}, "--trust pairs", 1),
        ("--radius 5", {"distances": "site,point,time,demand / A,p,1,9"}, "--weight none", 1),
        (
            "--radius 5 --columns a,b,c",
            {"distances": "a,b,c,demand / A,p,1,9"},
            "--weight none",
            1,
        ),
        ("--radius 1", {"points": "id,x,y / Old Mill,0,0 / Old  Mill,1,0"}, "--trust ids", 2),
        ("--radius 5", {"distances": "point,weight,A,B / p,9,1,9"}, "--weight none", 1),
        ("--radius 5", {"distances": "point,x,y,A / p,1,9,9"}, "--trust columns", 1),
        ("--radius 5", {"distances": ",A,B / p,1,9 / q,1,9 / r,9,9"}, "--sites-in columns", 2),
        ("--radius 5", {"distances": PAIRS + 'A,"6,00014E+13",1'}, "--trust ids", 1),
        ("", {"degrees": "site,point,degree,hour / A,p,1,7 / A,p,1,8"}, "--trust repeats", 1),
        ("", {"degrees": "from,to,degree,mode / A,p,1,car / A,p,1,bus"}, "--trust repeats", 1),
        ("--threshold -80", {"signals": ",p,q / A,3.5,-70"}, "--trust signals", 2),
        (
            "--radius 1 --require-where kind=old",
            {"points": "x,y,w,kind / 0,0,1,old / 9,0,2,Old"},
            "--trust ids",
            1,
        ),
        ("--radius r_km", {"points": "x,y,r_km / 0,0,1 / 900,0,1"}, "--trust units", 1),
        (
            "--radius 2",
            {"points": "x (m),y (m) / 0,0", "sites": "x (km),y (km) / 1,1"},
            "--trust units",
            1,
        ),
        (
            "--radius 2",
            {"points": "g / SRID=32631;POINT(5 5)", "sites": "g / SRID=28992;POINT(5 5)"},
            "--trust map",
            1,
        ),
        ("--radius 2", {"points": "x,y,crs / 5,5,EPSG:3857"}, "--metric plane", 1),
        (
            "--radius 2",
            {"points": "fid,zone_x,w / 1,2,50 / 2,1,7", "distances": PAIRS + "A,2,1"},
            "--point-id zone_x",
            50,
        ),
    ],
)
def test_a_doubt_stops_and_its_option_settles_it(planner, words, tables, option, value):
    assert option in planner.refusal(f"-k 1 {words}", **tables)
    assert planner.plan(f"-k 1 {words} {option}", **tables)[1] == value


@pytest.mark.parametrize(
    "distances, columns",
    [
        ("from,to,distance,duration / A,p,900,3 / B,p,3,900", "from,to,duration"),
        ("from,to,weight,length / A,p,3,900 / B,p,900,3", "from,to,weight"),
        ("store,tract,reach / A,11,3 / B,12,9", "store,tract,reach"),
        ("distance,name,Tract,homes / 3,A,6.01,70 / 9,B,6.02,80", "name,Tract,distance"),
    ],
)
def test_unclear_columns_of_pairs_are_asked_for(planner, distances, columns):
    assert "--columns" in planner.refusal("-k 1 --radius 5", distances=distances)
    assert planner.plan("-k 1 --radius 5 --columns", columns, distances=distances) == (["A"], 1)


def test_numbers_may_name_both_sites_and_points_by_chance(planner):
    assert planner.plan("-k 1 --radius 5", distances=PAIRS + "1,2,1 / 1,3,1 / 2,1,1")[1] == 2
    whole = " / ".join(f"{a},{b},1" for a in "123" for b in "123" if a != b)
    assert "--self-pairs" in planner.refusal("-k 1 --radius 5", distances=PAIRS + whole)


def test_trust_in_one_thing_is_none_in_another(planner):
    distances = ",p,q,r / Total,3,9,9 / B,0,0,0"
    assert "--trust zeros" in planner.refusal("-k 1 --radius 5 --trust totals", distances=distances)
    assert planner.plan("-k 1 --radius 5 --trust totals,zeros", distances=distances)[1] == 3


@pytest.mark.parametrize(
    "column, near, far, tables",
    [
        ("Range (km)", 0.55, 0.56, {"points": "id,lon,lat / p,10,60 / q,10.01,60"}),
        ("range_mi", 0.34, 0.35, {"points": "id,lon,lat / p,10,60 / q,10.01,60"}),
        ("range_min", 550, 560, {"points": "id,lon,lat / p,10,60 / q,10.01,60"}),
        ("range_km", 1.004, 1.005, {"points": "id,x (m),y (m) / p,10,60 / q,1015,60"}),
        ("range_min", 7, 8, {"distances": "site,point,time_s / A,p,1 / A,q,480"}),
        ("Range (h)", 0.4, 0.5, {"distances": "minutes,p,q / A,1,30"}),
    ],
)
def test_a_radius_is_converted_from_its_unit(planner, column, near, far, tables):
    axes = "lon,lat" if "lon" in tables.get("points", "") else "x,y"
    for radius, value in (near, 1), (far, 2):
        sites = f"id,{axes},{column} / A,10,60,{radius}"
        assert planner.plan("-k 1 --radius", column, sites=sites, **tables)[1] == value


@pytest.mark.parametrize(
    "points, value",
    [
        ("g / SRID=7844;POINT(10 60) / SRID=7844;POINT(10.01 60)", 1),
        ("g / SRID=32631;POINT(10 60) / SRID=32631;POINT(10.01 60)", 2),
        ("g / SRID=4647;POINT(32500000 6e6) / SRID=4647;POINT(32500400 6e6)", 2),
        ("x,y,srid / 10,60,4326 / 10.01,60,4326", 1),
    ],
)
def test_an_srid_gives_the_metric(planner, points, value):
    assert planner.plan("-k 1 --radius 500", points=points)[1] == value


@pytest.mark.parametrize("system", [2263, 2227, 6539, 102718, "Long Island (ftUS)"])
def test_a_radius_in_metres_is_doubted_on_a_map_that_may_be_in_feet(planner, system):
    words = "-k 1 --radius radius_m --metric plane"
    rows = f",crs,radius_m / 987000,210000,{system},100 / 987300,210000,{system},100"
    assert not lacks(planner.refusal(words, points="x,y" + rows), "'radius_m'", "--trust units")
    assert planner.plan(words + " --trust units", points="x,y" + rows)[1] == 1
    assert planner.plan(words, points="x (ft),y (ft)" + rows)[1] == 2


def test_the_srid_of_the_points_speaks_for_the_radii_of_the_sites(planner):
    sites, points = "x,y,radius_m / 987000,210000,100", "g / SRID={};POINT(987050 210000)"
    words = "-k 1 --radius radius_m"
    assert "--trust units" in planner.refusal(words, sites=sites, points=points.format(2263))
    for srid in 32618, 26918, 25832, 27700, 28992:
        assert planner.plan(words, sites=sites, points=points.format(srid))[1] == 1


def test_one_file_has_one_srid(planner):
    points = "g / SRID=4326;POINT(10 60) / SRID=28992;POINT(10 60)"
    assert not lacks(planner.refusal("-k 1 --radius 500", points=points), "points.csv:3", "28992")


@pytest.mark.parametrize("code", [0, 100, 127, 2147483647])
def test_a_signal_that_nothing_receives_is_no_reading(planner, code):
    signals = f",p,q,r / A,-60,-70,{code} / B,{code},{code},{code}"
    assert planner.plan("-k 1 --threshold -80", signals=signals) == (["A"], 2)


def test_no_value_names_any_code(planner):
    distances = ",p,q,r / A,1,-1,-1 / B,-1,1,1"
    assert planner.plan("-k 1 --radius 5 --no-value -1", distances=distances) == (["B"], 2)


def by_time(*times, column="interval"):
    """The first time's only site is A, the second's B, and so on. ~ swaps the rows' order."""
    rows = [[site, "p", 1, time.lstrip("~")] for site, time in zip("ABC", times)]
    return [["site", "point", "degree", column], *rows[:: -1 if "~" in times[0] else 1]]


@pytest.mark.parametrize(
    "times, words",
    [
        (["22:00", "06:00"], ""),
        (["6:00 PM", "10:00 PM", "2:00 AM"], ""),
        (["06:00", "20:00"], ""),
        (["00:00", "08:00", "16:00"], ""),
        (["~22:00", "02:00"], "--times 22,26,30"),
        (["~22:00", "02:00"], "--weight h22,h02"),
        (["~2", "1"], "--weight m2,m1"),
        (["~31/12/24 23:00", "1/1/25 1:00"], ""),
        (["~12/31/2024 11:00 PM", "1/1/2025 1:00 AM"], ""),
        (["~5/6/2024 8:00", "5/6/2024 9:00"], ""),
        (["~2/1/2024", "1/2/2024"], "--dates dmy"),
        (["~1/2/2024", "2/1/2024"], "--dates mdy"),
        (["~02.01.2024", "01.02.2024"], ""),
        (["~30-Jan-24", "1-Feb-24"], ""),
        (["~2024-10-27T02:30+02:00", "2024-10-27T02:30+01:00"], ""),
        (["~2024-10-27T02:30+02:00", "2024-10-27T02:00+01:00"], "--times 2,2.5,3"),
    ],
)
def test_the_order_of_time(planner, times, words):
    points = "id,weight,h22,h02,m1,m2 / p,1,1,1,1,1"
    result = planner.solve("-k 1 " + words, points=points, degrees=by_time(*times))
    assert plans(result) == "ABC"[: len(times)]


@pytest.mark.parametrize(
    "times, words, part",
    [
        (["02:00", "22:00"], "", "--times"),
        (["20:00", "06:00"], "", "--times"),
        (["22:00", "06:00", "14:00"], "", "--times"),
        (["1/2/2024", "2/1/2024"], "", "--dates"),
        (["08:30", "17:30"], "--weight h17,h08", "'h08' follows 'h17'"),
    ],
)
def test_an_open_order_of_time_stops(planner, times, words, part):
    points = "id,weight,h08,h17 / p,1,1,1"
    assert part in planner.refusal("-k 1 " + words, points=points, degrees=by_time(*times))


@pytest.mark.parametrize(
    "in_file, in_time",
    [
        ("w1,w10,w2", "w1,w2,w10"),
        ("w_10_all,w_11_all,w_8_all,w_9_all", "w_8_all,w_9_all,w_10_all,w_11_all"),
        ("w_apr,w_feb,w_jan,w_mar", "w_jan,w_feb,w_mar,w_apr"),
        ("w_10am,w_1pm,w_8am", "w_8am,w_10am,w_1pm"),
        ("w_10pm,w_2am", "w_10pm,w_2am"),
        ("w22,w23,w0", "w22,w23,w0"),
        ("w_fri,w_sat,w_sun", "w_fri,w_sat,w_sun"),
        ("w_pm,w_night,w_am", "w_pm,w_night,w_am"),
    ],
)
def test_a_pattern_takes_columns_in_the_order_of_time(planner, in_file, in_time):
    names = in_file.split(",")
    points = [["x", "y", *names], [0, 0, *(in_time.split(",").index(name) for name in names)]]
    result = planner.solve("-k 1 --radius 1 --weight w*", points=points)
    assert [interval["value"] for interval in result["intervals"]] == list(range(len(names)))


def test_other_names_that_were_sorted_as_text_stop(planner):
    points = "x,y,d1h10,d1h2,d2h1 / 0,0,1,1,1"
    assert "order" in planner.refusal("-k 1 --radius 1 --weight d*", points=points)


def test_a_column_of_the_weights_names_gives_the_intervals(planner):
    tables = {"points": "id,am,pm / p,1,1", "degrees": by_time("~am", "pm", column="tod")}
    assert plans(planner.solve("-k 1 --weight am,pm", **tables)) == "AB"


def test_multipliers_go_by_the_names_of_the_intervals(planner):
    words = "-k 1 --radius 1 --weight day,night --method separation"
    rows = " / A,1,0 / B,0,1 / C,0,0"
    assert plans(planner.solve(words, points=DAY, multipliers="id,Night,Day" + rows)) == "BA"
    assert "'day'" in planner.refusal(words, points=DAY, multipliers="id,pm,am" + rows)


def test_a_long_file_keeps_its_lines_and_marks_once_its_text_has_gone(planner):
    rows = ["id;x;y;w;town", "first;0;0;0,5;a", *(f"p{at};9;9;0;b" for at in range(140000))]
    tables = {"points": " / ".join([*rows, "last;0;0;1,250;c"]), "sites": "x,y / 0,0"}
    assert planner.plan("-k 1 --radius 1", **tables)[1] == 1.75
    tables["points"] += " / first;0;0;1;d"
    assert not lacks(planner.refusal("-k 1 --radius 1", **tables), ":140004", "line 2")


def test_one_file_may_hold_points_and_a_matrix(planner):
    planner.write("all.csv", "point,x,A,day,y,B,night,note / p,0,1,3,0,9,1,a / q,1,9,2,1,1,4,b")
    result = planner.solve("--points all.csv --distances all.csv --weight day,night -k1 --radius 5")
    assert plans(result) == "AB" and "columns not used: 'note' in all.csv\n" in result["notices"]


def test_one_line_names_the_unused_columns(planner):
    tables = {
        "points": "id,weight,town / p,1,a",
        "sites": "id,kind,rent / A,old,7",
        "distances": "site,point,distance,mode / A,p,1,car",
    }
    notices = planner.solve("-k 1 --radius 1 --require-where kind=old", **tables)["notices"]
    line = "columns not used: 'town' in points.csv; 'rent' in sites.csv; 'mode' in distances.csv"
    assert line in notices.splitlines()


@pytest.mark.parametrize("table", ["points", "sites"])
def test_cells_come_back_as_they_were_written(planner, table):
    cells = ["-007", "-12345678901234567890", "+1.50", "1e3", "a, b", "", "=A1"]
    rows = [[f"p{at}", 9 * at, 0, cell, "yes"] for at, cell in enumerate(cells)]
    points = [["id", "x", "y", "tag", "interval"], ["lost", "", "", "gone", "yes"], *rows]
    report = planner.report(table, "-k 1 --radius 1 --skip-incomplete --weight none", points=points)
    assert [row["tag"] for row in report] == [*cells[:-1], "'=A1"]
    assert report[0][table[:-1] + "_interval"] == "yes"


def score(planner, plan, weights="day,night"):
    words = f"evaluate --json --radius 1 --weight {weights}"
    return json.loads(planner.run(words, points=DAY, plan=plan).stdout)["integral"]


@pytest.mark.parametrize(
    "plan, value",
    [
        ("site,Chosen / A,TRUE / B,FALSE / C,FALSE", 55),
        ("site,is_open / A,0.9999999 / B,-0.0 / C,1e-10", 55),
        ("Name,FacilityType / A,Chosen / B,Competitor / C,Required", 69),
        ("site,interval / B,Night / A,Day", 90),
        ("site,interval,interval_name / B,1,night / A,2,day", 90),
        ("site,x,y,note / A,0,0,new / B,1,0,old", 105),
        ("stop_id / A", 55),
        ("site,name / A,Hall / B,Quay / C,Mill", 119),
    ],
)
def test_a_plan_is_read_by_its_labels(planner, plan, value):
    assert score(planner, plan) == value


@pytest.mark.parametrize(
    "plan, part",
    [
        ("site,value / A,1 / B,0", "'value'"),
        ("site,x / A,1.0 / B,0.0", "'x'"),
        ("site,build / A,X / B,", "'build'"),
        ("site,decision / A,keep / B,close", "'decision'"),
        ("site,open / A,1 / B,0 / A,0 / B,1", "rows of one plan"),
        ("site,day,night / A,1,0 / B,0,1", "'day'"),
        ("site,gewaehlt / A,ja / B,nein / C,nein", "'gewaehlt'"),
        ("site,open,selected / A,1,0 / B,0,1", "'selected'"),
        ("dienst,site / day,A / night,B", "name it 'interval'"),
        ("year,site / 2030,A / 2035,B", "name it 'interval'"),
        ("site,interval,interval_name / A,1,am / B,2,pm", "no interval 'am'"),
    ],
)
def test_a_plan_that_may_mean_something_else_stops(planner, plan, part):
    words = "--radius 1 --weight day,night"
    assert part in planner.refusal(words, command="evaluate", points=DAY, plan=plan)


def test_a_result_as_a_plan_joins_by_the_names_of_its_intervals(planner):
    planner.run("solve -k 1 --radius 1 --weight day,night -o plan.h5", points=DAY)
    done = planner.run("evaluate --json --radius 1 --weight night,day --plan plan.h5", points=DAY)
    assert plans(json.loads(done.stdout)) == "BA"


def test_a_plan_may_have_a_no_break_space_in_an_id(planner):
    tables = {"points": "id,x,y / Old Mill,0,0", "plan": "site / Old\u00a0Mill"}
    assert json.loads(planner.run("evaluate --json --radius 1", **tables).stdout)["integral"] == 1


SWEEP = "family = uniform / sites = 12 / "


@pytest.mark.parametrize(
    "lines, part",
    [
        ("k = 1 / density = 0.5 / points = 12,500", "'12,500'"),
        ("k = 1 / density = 0.5 / points = 50, 125,500", "'125,500'"),
        ("k = 1 / density = 0.5 / points = 9 / weight_max = 1,500", "'1,500'"),
        ("k = 1 / points = 9 / density = 0.1:0.1:0.5", "range"),
        ("k = 1:10 / points = 9 / density = 0.5", "range"),
    ],
)
def test_a_doubtful_line_of_a_sweep_stops(planner, lines, part):
    message = planner.refusal("--json", planner.write("s.sweep", SWEEP + lines), command="sweep")
    assert not lacks(message, "s.sweep:", part)


@pytest.mark.parametrize(
    "lines, rows",
    [
        ("k = 1 / density = 0.5 / points = 50,100,200", 3),
        ("k = 1 / density = 0.5 / points = 12, 500", 2),
        ("k = 1 / points = 9 / density = 0.1:0.1:0.5 / times = 0:1:2:3", 1),
        ("k = 2:4:3 / points = 9 / density = 0.1:0.1:0.5", 1),
    ],
)
def test_a_plain_line_of_a_sweep_is_read(planner, lines, rows):
    done = planner.run("sweep --json", planner.write("s.sweep", SWEEP + lines))
    assert len(done.stdout.splitlines()) == rows
