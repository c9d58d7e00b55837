"""The HTML pages in headless Chromium: what they draw is read back from pixels and ticks."""

import csv
import io
import json
import os
import shlex
import shutil
import time
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

NASTY = ['</script><img src=x onerror="alert(1)">', "<b>&amp;'", "a\x01,b"]
SWEEP = """family = uniform
sites = 16, 8, 12
points = 30
k = 2, 3
density = 0.4
replicates = 8
method = exact, separation
"""

# Each mark's centre or a bar's top, on the scales that the figure's own ticks give.
READ_MARKS = """
const [figure, name] = arguments;
const svg = document.querySelector(`#${figure} svg`);
const scale = (axis) => {
    const ticks = [...svg.querySelectorAll(`[data-${axis}-tick]`)];
    return ticks.map((tick) => [tick.getBBox()[axis], +tick.getAttribute(`data-${axis}-tick`)]);
};
const series = [...svg.querySelectorAll("[data-series]")].find((g) => g.dataset.series === name);
const marks = [...series.querySelectorAll("[data-y]")].map((mark) => {
    const [x, y, top] = mark.getAttribute("d").match(/^M(\\S+) ([\\d.]+)(?:V([\\d.]+))?/).slice(1);
    return [+mark.dataset.x, +mark.dataset.y, +(top ?? y)];
});
return [scale("y"), marks];
"""

# The labels that touch another. Sites stand wherever the data puts them, so they are judged apart.
CLASHES = """
const touch = (a, b) => a.left < b.right && b.left < a.right && a.top + 2 < b.bottom &&
    b.top + 2 < a.bottom;
return ["figure text:not(#map-sites *)", "#map-sites text"].flatMap((selector) => {
    const labels = [...document.querySelectorAll(selector)].filter((text) => text.getBBox().width);
    const boxes = labels.map((text) => text.getBoundingClientRect());
    const clashes = (box) => boxes.some((other) => other !== box && touch(box, other));
    return labels.filter((_, at) => clashes(boxes[at])).map((text) => text.textContent);
});
"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    webdriver = pytest.importorskip("selenium.webdriver")
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("chromium and chromedriver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync disable-dev-shm-usage"
    for flag in flags.split() + ["no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    options.add_argument(f"--user-data-dir={tmp_path_factory.mktemp('profile')}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=webdriver.chrome.service.Service(driver), options=options) as one:
        one.get("about:blank")
        yield one


@pytest.fixture
def page(browser, tmp_path):
    """Opens page.html. By the test's end it is legible, has logged nothing and fetched nothing."""
    address = (tmp_path / "page.html").as_uri()

    def load():
        browser.get_log("performance")
        browser.get(address)
        return browser

    yield load
    assert browser.execute_script(CLASHES) == []
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    asked = {e["params"]["request"]["url"] for e in events if e["method"].endswith("WillBeSent")}
    assert {url for url in asked if not url.startswith(("data:", "blob:"))} == {address}


def plotted(browser, figure, series, logarithmic=False):
    """A series as {x: y}, once its marks are seen to stand where their values say."""
    ticks, marks = map(np.array, browser.execute_script(READ_MARKS, figure, series))
    scale = np.log10 if logarithmic else np.asarray
    line = np.polyfit(scale(ticks[:, 1]), ticks[:, 0], 1)
    assert np.allclose(np.polyval(line, scale(marks[:, 1])), marks[:, 2], atol=0.3)
    return pytest.approx(dict(marks[:, :2]))


def attributes(browser, selector, name):
    script = "return [...document.querySelectorAll(arguments[0])]"
    return browser.execute_script(f"{script}.map((e) => e.getAttribute('{name}'))", selector)


def texts(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
    return browser.execute_script(script, selector)


def read_csv(done):
    return pd.read_csv(io.StringIO(done.stdout))


@pytest.fixture
def town(dmclp, tmp_path):
    """Three intervals, in which demand moves across a town with awkward ids."""
    random = np.random.default_rng(2)
    with open(tmp_path / "points.csv", "w", newline="") as file:
        rows = [["id", "lon", "lat", "w1", "w2", "w3"]]
        for name in NASTY + list(range(40)):
            east, north = random.random(2)
            weights = [int(50 * share**3) for share in (east, 1.2 * north, 1 - east)]
            rows.append([name, 13 + east / 10, 52 + north / 15, *weights])
        csv.writer(file).writerows(rows)
    options = ["--weight", "w*", "--radius", 900, "--outer-radius", 2500, "-k", "2,3,2"]
    dmclp("solve", "--points", "points.csv", *options, "-o", "results.h5")
    dmclp("report", "results.h5", "--html", "page.html")


def test_the_map_steps_through_the_intervals(town, dmclp, page):
    sites = read_csv(dmclp("report", "results.h5", "--csv", "sites"))
    points = read_csv(dmclp("report", "results.h5", "--csv", "points"))
    points["state"] = np.where(points.covered, 0, np.where(points.cover > 0, 1, 2))
    assert set(points.state) == {0, 1, 2}
    browser = page()
    looks = json.loads(*attributes(browser, "#map-points", "data-looks"))
    colours = [look["fill"] for look in looks]
    earlier, later = browser.find_elements("css selector", ".stepper button")
    slider = browser.find_element("css selector", ".stepper input")
    press_home = partial(slider.send_keys, "\ue011")
    busiest = points.groupby("interval").weight.sum().idxmax()
    steps = [(1, press_home), (2, later.click), (3, later.click), (2, earlier.click)]
    assert busiest > 1
    for interval, act in [(busiest, lambda: None), *steps]:
        act()
        assert texts(browser, "#map-heading")[0].startswith(f"Interval w{interval}, from")
        states = points.state[points.interval == interval]
        assert attributes(browser, "#map-points > *", "fill") == [colours[s] for s in states]
        filled = [fill != "none" for fill in attributes(browser, "#map-sites > *", "fill")]
        assert filled == (sites.open[sites.interval == interval] == 1).tolist()
        assert [one != "none" for one in attributes(browser, "#map-reach > *", "display")] == filled
        assert (earlier.is_enabled(), later.is_enabled()) == (interval > 1, interval < 3)


def test_ids_stay_text_and_a_saved_figure_is_svg(town, page, tmp_path):
    browser = page()
    assert texts(browser, "img, b") == []
    assert texts(browser, "#map-points title")[1] == NASTY[1]
    browser.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    browser.find_element("css selector", "#map .save").click()
    saved = tmp_path / "map.svg"
    for _ in range(1200):
        if saved.exists() and saved.stat().st_size:
            break
        time.sleep(0.05)
    drawing = ElementTree.parse(saved).getroot()
    assert drawing.tag == "{http://www.w3.org/2000/svg}svg"
    assert NASTY[1] in drawing.itertext() and "Longitude (degrees)" in drawing.itertext()


def test_sites_side_by_side_are_both_named(dmclp, page, tmp_path):
    rows = "id,x,y\nHere,50,50\nNext door,51,50\nFar,100,100\nOff,0,0\n"
    (tmp_path / "points.csv").write_text(rows)
    dmclp("solve", "--points", "points.csv", "--radius", 0.5, "-k", 4, "-o", "results.h5")
    dmclp("report", "results.h5", "--html", "page.html")
    assert texts(page(), "#map-sites text") == ["Here", "Next door", "Far", "Off"]


def test_open_sites_stand_out_among_many(dmclp, page, tmp_path):
    rows = "".join(f"{at % 10},{at // 10}\n" for at in range(100))
    (tmp_path / "points.csv").write_text("x,y\n" + rows)
    dmclp("solve", "--points", "points.csv", "--radius", 1, "-k", 3, "-o", "results.h5")
    dmclp("report", "results.h5", "--html", "page.html")
    widths = "return [...document.querySelectorAll(arguments[0])].map((e) => e.getBBox().width)"
    browser = page()
    opened = browser.execute_script(widths, "#map-sites [fill=black] path:last-of-type")
    closed = browser.execute_script(widths, "#map-sites [fill=none] path")
    assert len(opened) == 3 and min(opened) > 1.5 * max(closed)


BOXES = "return [...document.querySelectorAll(arguments[0])].map((e) => e.getBBox())"


def test_reach_and_scale_bar_are_true_to_the_ground(dmclp, page, tmp_path):
    """At 60 degrees north, 0.018 degrees east and 0.009 north are each 1,000 m."""
    rows = "Hub,10,60,<b>Quay\nEast,10.018,60,b\nNorth,10,60.009,c\nFar,9.9,60,d\n"
    (tmp_path / "points.csv").write_text("id,lon,lat,note\n" + rows)
    words = ["--radius", 1001, "-k", 1, "--require", "Hub", "-o", "results.h5"]
    dmclp("solve", "--points", "points.csv", *words)
    dmclp("report", "results.h5", "--html", "page.html")
    browser = page()
    east, north = browser.execute_script(BOXES, "#map-points circle")[1:3]
    (reach,) = browser.execute_script(BOXES, "#map-reach ellipse")
    assert reach["x"] + reach["width"] == pytest.approx(east["x"] + east["width"] / 2, abs=0.5)
    assert reach["y"] == pytest.approx(north["y"] + north["height"] / 2, abs=0.5)
    (bar,) = browser.execute_script(BOXES, "#scale-bar path")
    assert texts(browser, "#scale-bar text") == ["1 km"]
    assert bar["width"] == pytest.approx(reach["width"] / 2, abs=0.5)
    rules = texts(browser, "main > p")[0]
    assert "within 1,001 m" in rules and "Required: Hub." in rules
    assert texts(browser, "#timeline, #coverage, b") == []
    cells = texts(browser, "#sites td")
    assert cells == ["Hub (required)", "<b>Quay", "60.00000", "10.00000", "3", "3"]


def test_a_reach_from_a_table_is_an_outline_of_its_points(planner, page):
    tables = {
        "points": "id,x,y / p,0,0 / q,10,0 / r,5,9 / s,30,30",
        "sites": "id,x,y / A,5,3",
        "signals": ",p,q,r,s / A,-80,-80,-80,-120",
    }
    planner.run("solve -k 1 --threshold -90 -o results.h5", **tables)
    planner.run("report results.h5 --html page.html")
    browser = page()
    corners = attributes(browser, "#map-reach polygon", "points")[0].split()
    centres = zip(*(attributes(browser, "#map-points > *", name)[:3] for name in ("cx", "cy")))
    assert np.allclose(
        sorted({tuple(map(float, corner.split(","))) for corner in corners}),
        sorted((float(x), float(y)) for x, y in centres),
        atol=0.6,
    )
    assert "signal is -90 or more" in texts(browser, "main > p")[0]


def test_an_outline_leaves_out_no_point(planner, page):
    """The points lie on a flat ellipse, so each is a corner."""
    angles = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    points = [["id", "x", "y"], *zip(range(40), 90 * np.cos(angles), 30 * np.sin(angles))]
    distances = [["", *range(40)], ["A", *[1] * 40]]
    tables = {"points": points, "sites": "id,x,y / A,5,3", "distances": distances}
    planner.run("solve -k 1 --radius 2 -o results.h5", **tables)
    planner.run("report results.h5 --html page.html")
    inside = """
    const outline = document.querySelector("#map-reach polygon");
    return [...document.querySelectorAll("#map-points circle")]
        .map((dot) => new DOMPoint(dot.cx.baseVal.value, dot.cy.baseVal.value))
        .map((at) => outline.isPointInFill(at) || outline.isPointInStroke(at));
    """
    assert page().execute_script(inside) == [True] * 40


def test_a_common_plan_has_a_map_of_the_users_points(planner, page):
    planner.write("s.sweep", "failure = 0.25 / replicates = 200 / radius = 2")
    tables = {
        "points": "id,x,y / twice,0,0 / once,-3,0 / never,9,9",
        "sites": "id,x,y / A,-1.5,0 / B,1.5,0",
    }
    planner.run("sweep s.sweep -k 2 --common -o results.h5", **tables)
    planner.run("report results.h5 --html page.html")
    browser = page()
    assert texts(browser, "#map-points title") == ["twice", "once", "never"]
    looks = json.loads(*attributes(browser, "#map-points", "data-looks"))
    assert attributes(browser, "#map-points > *", "fill") == [look["fill"] for look in looks[:3]]
    assert len(texts(browser, "#map-reach ellipse")) == 2
    text = texts(browser, "body")[0]
    for part in "3 points", "within 2,", "200 scenarios", "probability of 25%", "group: 'never'":
        assert part in text


def test_a_long_time_line_is_ordered_and_compact(planner, page):
    """Site 69 is always open, and each other one only in its own interval."""
    hours = list(np.random.default_rng(1).permutation(69))
    rows = [[at, 9 * at, 0, *(int(own == h) for h in range(69))] for at, own in enumerate(hours)]
    points = [["id", "x", "y", *(f"w{h}" for h in range(69))], *rows, [69, -9, 0, *[1] * 69]]
    planner.run("solve -k 2 --radius 1 --weight w* -o results.h5", points=points)
    planner.run("report results.h5 --html page.html")
    browser = page()
    order = [69, *(hours.index(hour) for hour in range(69))]
    assert attributes(browser, "#timeline [data-site]", "data-site") == [str(at) for at in order]
    assert int(*attributes(browser, "#timeline svg", "height")) < 600


def test_longitudes_are_named_as_usual_across_the_180th_meridian(dmclp, page, tmp_path):
    (tmp_path / "points.csv").write_text("id,lon,lat\nWest,179.5,-17\nEast,-179.5,-17\n")
    dmclp("solve", "--points", "points.csv", "--radius", 500, "-k", 1, "-o", "results.h5")
    dmclp("report", "results.h5", "--html", "page.html")
    assert {"179.6", "-179.6"} <= set(texts(page(), "#map text"))


def test_the_papers_example_is_drawn_to_scale(dmclp, page):
    example = ROOT / "datasets" / "example1.h5"
    dmclp("solve", example, "--method", "separation", "-o", "results.h5")
    rows = read_csv(dmclp("report", "results.h5", "--html", "page.html", "--csv", "intervals"))
    browser = page()
    assert plotted(browser, "coverage", "Covered") == dict(zip(rows.interval, rows.value))
    assert plotted(browser, "coverage", "Bound") == dict(zip(rows.interval, rows.bound))
    ticks = [box["x"] for box in browser.execute_script(BOXES, "#timeline [data-x-tick]")]
    for site, bar in enumerate(browser.execute_script(BOXES, "#timeline [data-site]"), 1):
        for row in rows.itertuples():
            x = np.interp((row.start + row.end) / 2, [0, rows.end.max()], [ticks[0], ticks[-1]])
            assert (bar["x"] < x < bar["x"] + bar["width"]) == (str(site) in row.open.split(","))


def test_the_sweep_page_agrees_with_the_tables(dmclp, page, tmp_path):
    (tmp_path / "my study's.sweep").write_text(SWEEP)
    dmclp("sweep", "my study's.sweep", "--gap", 0.001, "-o", "results.h5")
    rows = read_csv(dmclp("report", "results.h5", "--html", "page.html", "--csv", "instances"))
    rows["coverage"] = 100 * rows.objective / rows.total_weight
    rows["loss"] = 100 - 100 * rows.objective / rows.groupby("instance").objective.transform("max")
    browser = page()
    for method, own in rows.groupby("method"):
        for key in ("sites", "k"):
            for measure in ("coverage", "loss"):
                means = own.groupby(key)[measure].mean().to_dict()
                assert plotted(browser, f"{measure}-by-{key}", method) == means
    exact = rows[rows.method == "exact"].groupby(["k", "sites"])
    for figure, values in ("coverage", exact.coverage.mean()), ("time", exact.cpu_seconds.median()):
        cells = attributes(browser, f"#{figure}-by-sites-and-k [data-value]", "data-value")
        assert np.allclose(np.array(cells, dtype=float), values, atol=0)

    slowest = rows.loc[rows.seconds.idxmax()]
    assert texts(browser, "#slowest td")[0] == str(slowest.instance)
    program, *arguments = shlex.split(texts(browser, "#unproven td.command")[0])
    assert program == "dmclp" and "--gap" in arguments
    dmclp(*arguments)
    again = read_csv(dmclp("report", arguments[-1], "--csv", "instances"))
    assert again.objective.tolist() == rows.objective[rows.instance == again.instance[0]].tolist()


def test_the_scaling_page_agrees_with_its_table(dmclp, page, tmp_path):
    (tmp_path / "work.sweep").write_text(SWEEP)
    for threads in (1, 2):
        dmclp("sweep", "work.sweep", "--threads", threads, "-o", f"{threads}.h5")
    rows = read_csv(dmclp("scaling", "1.h5", "2.h5", "--html", "page.html", "--csv"))
    browser = page()
    assert plotted(browser, "speed-up", "1 rank") == {1: 1, 2: rows.speedup[1]}
    assert plotted(browser, "efficiency", "1 rank") == {1: 100, 2: 100 * rows.efficiency[1]}
    assert plotted(browser, "time-shares", "Solving") == (100 * rows.solving_share).to_dict()
    assert "Ideal" in texts(browser, "#speed-up text")


def test_the_curve_page_agrees_with_its_table(dmclp, page, tmp_path):
    (tmp_path / "points.csv").write_text("x,y,weight\n0,0,5\n9,0,3\n20,0,2\n")
    dmclp("curve", "--points", "points.csv", "--radius", 1, "--html", "page.html")
    assert plotted(page(), "curve", "Best plan") == {1: 50, 2: 80, 3: 100}


@pytest.mark.parametrize("points, intervals", [(1000000, 2), (15000, 66), (2000, 700)])
def test_a_large_instance_gives_a_small_page(dmclp, tmp_path, points, intervals):
    keys = f"family = crisp\nsites = 20\nk = 3\nradius = 0.1\npoints = {points}\n"
    (tmp_path / "large.sweep").write_text(f"{keys}intervals = {intervals}\n")
    dmclp("sweep", "large.sweep", "--method", "separation", "-o", "results.h5")
    dmclp("report", "results.h5", "--html", "page.html")
    assert 'id="map-frames"' in (tmp_path / "page.html").read_text()
    assert (tmp_path / "page.html").stat().st_size < 3e6
