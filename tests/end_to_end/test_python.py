"""The Python package of the build under test. test_install.py installs it as users do."""

import doctest
import itertools
import json
import os
import re
import warnings
from concurrent.futures import ThreadPoolExecutor, wait

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from built_package import package, python
from conftest import PROGRAM, ROOT

with h5py.File(ROOT / "datasets" / "example1.h5") as file:
    W, A = file["weights"][()], file["eligibility"][()]
PAPER = dict(weights=W, degrees=A, k=[2, 4], times=[0, 1, 2])
VILLAGES, STATIONS = ROOT / "datasets" / "villages.csv", ROOT / "datasets" / "stations.csv"
HARD = """
import dmclp, numpy as np
random = np.random.default_rng(1)
degrees = random.random((300, 2000)) * (random.random((300, 2000)) < 0.05)
hard = dmclp.Problem(weights=np.ones(2000), degrees=degrees, k=30)
"""


def test_the_manual_and_the_docstrings(tmp_path, monkeypatch):
    (tmp_path / "datasets").symlink_to(ROOT / "datasets")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{PROGRAM.parent}:{os.environ['PATH']}")
    page = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    for outcome in page, doctest.testmod(package):
        assert outcome.attempted > 0 and outcome.failed == 0


def test_the_example(tmp_path):
    output = python(ROOT / "examples" / "varying_demand.py", PROGRAM, cwd=tmp_path)
    assert "status='optimal'" in output and "and from 0.00 to" in output


def test_evaluate_and_cpu_time_are_the_commands(dmclp, tmp_path):
    example = ROOT / "datasets" / "example1.h5"
    printed = dmclp("evaluate", example, "--require", 1, "--open", "3,4", "--json").stdout
    score = package.Problem(**PAPER, require=[0]).evaluate([2, 3])
    assert (score.objective, score.broken_rule) == (json.loads(printed)["objective"], None)
    assert score.objective > package.Problem(**PAPER).evaluate([2, 3]).objective

    row = json.loads(dmclp("solve", example, "-o", "results.h5", "--json").stdout)
    results = package.read_results(tmp_path / "results.h5")
    assert results.instances.cpu_seconds.tolist() == [row["cpu_seconds"]]
    assert results.intervals.cpu_seconds.tolist() == [s["cpu_seconds"] for s in row["intervals"]]
    older = package.read_results(ROOT / "tests" / "formats" / "traced-results-1.h5")
    assert older.instances.cpu_seconds.isna().all() and older.intervals.cpu_seconds.isna().all()


def test_numpy_is_all_that_it_imports():
    code = "import dmclp, sys; dmclp.solve(weights=[1], degrees=[[1]], k=1); print(*sys.modules)"
    assert not {"pandas", "scipy", "h5py"} & set(python("-c", code).split())


def test_it_knows_the_programs_version_and_table_options(dmclp):
    assert package.__version__ == dmclp("--version").stdout.split()[1]
    assert f'\nversion = "{package.__version__}"\n' in (ROOT / "pyproject.toml").read_text()
    group = dmclp("solve", "--help").stdout.split("\nTables")[1].split("\n\n")[0]
    names = {name.replace("-", "_") for name in re.findall(r"^  --([\w-]+)", group, re.M)}
    assert names - package._problem.PROBLEM_OPTIONS == {"degrees", "times"}


def split_entries(matrix):
    """Each degree as two halves, with the sites in falling order."""
    points, sites = np.nonzero(matrix.T[:, ::-1])
    sites = len(matrix) - 1 - sites
    start = 2 * np.searchsorted(points, range(matrix.shape[1] + 1))
    halves = (matrix[sites, points] / 2).repeat(2), sites.repeat(2), start
    return scipy.sparse.csc_matrix(halves, shape=matrix.shape)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        dict(weights=W.tolist(), degrees=A.tolist(), k=(2.0, 4.0), times=None),
        dict(weights=np.asfortranarray(W), degrees=np.asfortranarray(A)),
        dict(weights=W.astype(">u2")[:, ::-1], degrees=A.astype(np.float32)[:, :, ::-1]),
        dict(weights=pd.DataFrame(W), k=pd.Series([2, 4]), times=range(3)),
        dict(degrees=[scipy.sparse.csr_matrix(A[0]), scipy.sparse.coo_array(A[1])]),
        dict(degrees=[split_entries(matrix) for matrix in A]),
        dict(warm_start=[[4, 0], np.arange(4)], work_limit=1e12, gap=None, threads=np.int8(2)),
    ],
)
def test_the_papers_example_in_any_form(changes):
    result = package.solve(**{**PAPER, **changes})
    assert (result.status, result.objective, result.bound) == ("optimal", 267, 267)
    assert (result.integral, result.open[0], result.open_ids[0]) == (534, [1, 2], ["2", "3"])


@pytest.mark.parametrize("seed", range(12))
def test_a_schedule_equals_enumeration(seed):
    random = np.random.default_rng(seed)
    weights, degrees = random.integers(0, 9, (3, 12)), random.integers(0, 4, (6, 12)) / 4
    layouts = [{0, *rest} for rest in itertools.combinations(range(1, 5), 2)]

    def net(plan):
        cover = sum(w @ (degrees[list(sites)].sum(0) >= 1) for w, sites in zip(weights, plan))
        return cover - 2 * sum(len(b - a) for a, b in zip([{1, 2, 5}, *plan], plan))

    given = scipy.sparse.lil_matrix(degrees) if seed % 2 else degrees
    rules = dict(k=3, require=0, forbid=["f"], start=[1, "c", 5], site_ids=list("abcdef"))
    problem = package.Problem(weights=weights, degrees=given, **rules)
    result = problem.solve(move_cost=2, warm_start=layouts[0])
    assert result.integral == max(map(net, itertools.product(layouts, repeat=3)))
    assert result.integral == net([set(sites) for sites in result.open])
    assert problem.evaluate(layouts[:3], move_cost=2).integral == net(layouts[:3])


@pytest.mark.parametrize(
    "changes, words",
    [
        (dict(weights=W * np.nan), "weight is nan"),
        (dict(weights=-W), "0 or more"),
        (dict(weights=W.T), r"weights has the shape \(15, 2\)"),
        (dict(weights=np.ones((3, 15))), "shape"),
        (dict(weights=np.ones((0, 15))), "shape"),
        (dict(weights=np.ones((3, 15)), k=2, times=None), "2 matrices"),
        (dict(weights=W.astype(str)), "real numbers"),
        (dict(weights=[[1], [1, 2]]), "real numbers"),
        (dict(weights=np.ma.masked_equal(W, 0)), "masked"),
        (dict(weights=None), "weights is missing"),
        (dict(degrees=A * 1j), "complex"),
        (dict(degrees=scipy.sparse.csr_matrix(A[0] * 1j)), "complex"),
        (dict(degrees=A * 2), "from 0 to 1"),
        (dict(degrees=np.where(A == 1, np.nan, A)), "interval 1, site 1, point 8"),
        (dict(degrees=A[0, 0]), "sites x points"),
        (dict(degrees=A[:, :0]), "empty"),
        (dict(degrees=[scipy.sparse.eye(5, 15), A[1]]), "sparse"),
        (dict(degrees=[scipy.sparse.eye(5, 15), scipy.sparse.eye(4, 15)]), "differ in shape"),
        (dict(k=None), "k is missing"),
        (dict(k=2.5), "whole"),
        (dict(k=2**32 + 2), "whole"),
        (dict(k=[1, 2, 3]), "k has 3 values"),
        (dict(times=[0, 1]), "times has the shape"),
        (dict(times=[0, 1, np.inf]), "finite"),
        (dict(time_limit=-1), "0 or more"),
        (dict(time_limt=1), "unknown option"),
        (dict(method="exact\0"), "zero character"),
        (dict(fixed=True), "one k"),
        (dict(radius=3), "radius"),
        (dict(require=[2**32]), "not a position"),
        (dict(require=[True, False]), "2 flags for 5 sites"),
        (dict(require=[0, 0, 1]), "3 flags for 5 sites"),
        (dict(require=[2.5]), "neither"),
        (dict(forbid="x"), "forbid: no site has the id 'x'"),
        (dict(site_ids=[1, 2, 3, 4, 5], require=[3]), "a position or an id"),
        (dict(site_ids=list("abc")), "5 ids"),
        (dict(multipliers=[1, 2]), "multipliers has the shape"),
        (dict(warm_start=[0, 1]), "k is 4"),
        (dict(warm_start=[[0, 1]] * 3), "3 layouts"),
    ],
)
def test_bad_input(changes, words):
    with pytest.raises(ValueError, match=words) as caught:
        package.solve(**{**PAPER, **changes})
    assert "--" not in str(caught.value)


def test_a_results_plan_is_taken_back_where_ids_are_numbers():
    problem = package.Problem(**PAPER, site_ids=[4, 3, 2, 1, 0])
    result = problem.solve()
    for plan in result, result.open, result.open_ids:
        assert problem.evaluate(plan).values == [each.value for each in result.intervals]


def test_multipliers_by_name_or_array():
    def separation(multipliers):
        return package.solve(**PAPER, method="separation", multipliers=multipliers).open

    assert separation(W) == separation("weights") != separation(np.eye(15)[4])
    assert separation(np.ones(15)) == separation("uniform")


@pytest.mark.parametrize(
    "reshape",
    [
        lambda frame: frame,
        lambda frame: frame.iloc[::-1],
        lambda frame: frame.set_index("id"),
        lambda frame: frame.set_index("id", drop=False),
        lambda frame: frame.set_index("id").rename_axis(None),
        lambda frame: frame.set_index("id").rename_axis("place, called"),
    ],
)
def test_frames_are_read_like_their_files(reshape):
    options = dict(weight=["day", "night"], radius=4000, k=3, require="North", max_moves=1)
    points, sites = reshape(pd.read_csv(VILLAGES)), reshape(pd.read_csv(STATIONS))
    from_frames = package.solve(points=points, sites=sites, **options)
    from_files = package.solve(points=VILLAGES, sites=str(STATIONS), **options)
    assert from_frames.integral == from_files.integral and "North" in from_frames.open_ids[1]


def test_tables_give_what_the_program_gives(dmclp):
    words = ["--points", VILLAGES, "--sites", STATIONS, "--weight", "day,night", "--radius", 4000]
    answer = json.loads(dmclp("solve", *words, "-k", "2,3", "--json").stdout)
    tables = dict(points=VILLAGES, sites=STATIONS, weight="day,night", radius=4e3)
    result = package.solve(**tables, k=[2, 3])
    assert result.open_ids == [interval["open"] for interval in answer["intervals"]]


def test_pair_tables_and_matrices():
    pairs = pd.DataFrame({"site": ['a,"b"', "é", "é"], "point": [1, 1, 2], "km": [1, 1.234, 1.5]})
    matrix = pairs.pivot(index="site", columns="point", values="km")
    for table in dict(distances=pairs), dict(distances=matrix, sites_in="rows"):
        result = package.solve(**table, radius=1.6, k=1)
        assert (result.objective, result.open_ids) == (2, [["é"]])
    assert package.solve(degrees=pd.DataFrame(np.eye(3)), sites_in="rows", k=2).objective == 2


def test_a_frame_beside_a_file_with_decimal_commas(tmp_path):
    sites = tmp_path / "sites.csv"
    sites.write_text("id;x;y\nA;1,5;0\nB;7,25;0\n")
    points = pd.DataFrame({"x": [1.125, 7.375], "y": 0, "weight": [1.234, 2.345]})
    for mark in None, "comma":
        result = package.solve(points=points, sites=sites, radius=1, k=1, decimal=mark)
        assert (result.objective, result.open_ids) == (2.345, [["B"]])


def test_a_frames_faults_name_its_row_and_no_flag():
    points = pd.DataFrame({"x": [0, 1, 2], "y": [0, 0, 0], "weight": [1, None, 3]})
    with pytest.raises(ValueError, match=r"^points\.iloc\[1\].*'skip_incomplete'"):
        package.solve(points=points, radius=1, k=1)
    with pytest.raises(ValueError, match="^points: .*choose with 'weight'"):
        package.solve(points=points.fillna(0).rename(columns={"weight": "n"}), radius=1, k=1)


def test_a_written_problem_keeps_its_ids_and_rules(dmclp, tmp_path):
    problem = package.Problem(**PAPER, site_ids=list("abcde"), forbid=["b"])
    problem.write(tmp_path / "one.h5")
    dmclp("solve", "one.h5", "-o", "out.h5")
    plan = list(package.read_results(tmp_path / "out.h5").intervals["open_ids"])
    assert plan == problem.solve().open_ids and plan[1] == list("acde")
    assert package.solve(tmp_path / "one.h5", k=4, times=[0, 1, 5]).open_ids == [plan[1]] * 2


def test_the_command_scores_a_forbidden_site_as_the_library_does(dmclp, tmp_path):
    problem = package.Problem(**PAPER, site_ids=list("abcde"), forbid=["b"], require=["e"])
    problem.write(tmp_path / "one.h5")
    printed = json.loads(dmclp("evaluate", "one.h5", "--open", "a,b", "--json").stdout)
    score = problem.evaluate(["a", "b"])
    assert score.values == [(w * (a[[0, 1, 4]].sum(0) >= 1 - 1e-9)).sum() for w, a in zip(W, A)]
    assert score.values == [interval["value"] for interval in printed["intervals"]]
    assert score.broken_rule == printed["broken_rule"] and "'b' is forbidden" in score.broken_rule


def test_a_result_has_its_times():
    result = package.solve(**{**PAPER, "times": [1, 8, 24.5]})
    assert result.times == [1, 8, 24.5] and result.seconds > 0 and result.cpu_seconds > 0


def test_an_ensemble_of_mixed_sizes_comes_back(dmclp, tmp_path):
    members = [dict(degrees=scipy.sparse.eye(n), weights=np.arange(n)) for n in (3, 300, 2)]
    assert package.write_ensemble(tmp_path / "in.h5", iter(members), k=[1, 2]) == 3
    dmclp("solve", "in.h5", "-o", "out.h5")
    results = package.read_results(tmp_path / "out.h5")
    assert list(results.instances["integral"]) == [5, 896, 2]
    assert list(results.intervals["open"]) == [[2], [1, 2], [299], [298, 299], [1], [0, 1]]


def test_a_failed_ensemble_leaves_the_old_file(tmp_path):
    path = tmp_path / "in.h5"
    path.write_text("old")
    with pytest.raises(ValueError, match="exists; add 'force'"):
        package.write_ensemble(path, [PAPER])
    for members, words in ([], "no member"), ([PAPER, {**PAPER, "k": 9}], "member 1: .*k is 9"):
        with pytest.raises(ValueError, match=words):
            package.write_ensemble(path, members, force=True)
    assert os.listdir(tmp_path) == ["in.h5"] and path.read_text() == "old"
    with pytest.raises(ValueError, match="not an HDF5 file"):
        package.read_results(path)


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/formats/*results-1.h5")))
def test_stored_results_read_as_h5py_reads_them(path):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "any .*proofs .*in these results")
        results = package.read_results(path)
    with h5py.File(path) as stored:
        for table in "instances", "intervals", "parameters":
            frame = results.intervals if table == "intervals" else results.instances
            for name, column in stored.get(table, {}).items():
                if not name.startswith(("first_", "fingerprint")):
                    expected = column.asstr() if column.dtype.kind in "SO" else column
                    np.testing.assert_array_equal(frame[name].to_numpy(), expected[()])
        assert sum(results.intervals["open"], []) == list(stored["open"][()] - 1)


def test_an_unfinished_run_is_read_with_a_warning():
    with pytest.warns(UserWarning) as heard:
        results = package.read_results(ROOT / "tests" / "formats" / "stopped-1.h5")
    assert "unfinished" in str(heard[0].message) and len(results.instances) > 0


def test_threads_share_a_problem():
    problem = package.Problem(**PAPER)
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: problem.solve(threads=1).integral, range(40))) == {534}


@pytest.mark.parametrize("threads, beside", [(1, "os"), (2, "os"), (1, "polars")])
def test_ctrl_c_from_a_thread_that_runs_during_the_solve(threads, beside):
    pytest.importorskip(beside)
    code = f"""{HARD}
import os, signal, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)
import {beside}
def interrupt(before=time.process_time()):
    while time.process_time() < before + 0.2:  # only the solve computes
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=interrupt).start()
try:
    hard.solve(threads={threads})
except KeyboardInterrupt:
    print(dmclp.solve(weights=[1], degrees=[[1]], k=1).status)
"""
    assert python("-c", code) == "optimal\n"


def test_a_forked_child_can_solve():
    code = """
import dmclp, multiprocessing
def status(_):
    return dmclp.solve(weights=[[1], [2], [3]], degrees=[[1]], k=1, threads=2).status
status(0)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(*pool.map(status, [0]))
"""
    assert python("-c", code) == "optimal\n"


def test_a_file_that_h5py_has_open_is_read(tmp_path):
    package.Problem(**PAPER).write(tmp_path / "one.h5")
    with h5py.File(tmp_path / "one.h5"):
        assert package.solve(tmp_path / "one.h5").integral == 534


def test_forks_and_h5py_beside_a_thread_that_reads():
    code = f"""
import dmclp, h5py, os, signal, threading
path, done = {str(ROOT / "datasets" / "example1.h5")!r}, threading.Event()
def read():
    while not done.is_set():
        dmclp.Problem(path)
signal.alarm(60)
thread = threading.Thread(target=read)
thread.start()
for _ in range(10):
    with h5py.File(path) as file:
        file.visit(lambda name: None)
    if not os.fork():
        signal.alarm(20)
        os._exit(dmclp.Problem(path).sites)
    print(os.waitstatus_to_exitcode(os.wait()[1]), end="")
assert thread.is_alive()
done.set()
"""
    assert python("-c", code) == "5" * 10


def test_a_read_waits_for_h5py():
    with ThreadPoolExecutor(1) as pool:
        with h5py._objects.phil:
            read = pool.submit(package.Problem, ROOT / "datasets" / "example1.h5")
            assert not wait([read], timeout=0.2).done
        assert read.result().sites == 5
