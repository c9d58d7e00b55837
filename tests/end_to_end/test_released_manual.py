"""The examples in the manual of 0.2.0 still run, and print what it shows."""

import doctest
import os
import re
import subprocess
import sys

import h5py
import numpy as np
import pytest
from built_package import python
from conftest import PROGRAM, ROOT
from test_manual import pattern_of, transcript

RELEASE = ROOT / "tests" / "formats" / "release-0.2.0"
TEXT = (RELEASE / "manual.md").read_text(encoding="utf-8")
PAGES = dict(re.findall(r"^## (\S+)\n(.*?)(?=^## |\Z)", TEXT, re.S | re.M))

# What the manual shows, what is printed now, and the words of docs/upgrading.md that say so.
CHANGES = [
    (r"(weights in 'night'\n.*\n)", r"\1columns not used: ...\n", "columns not used"),
    (r"% of the weight\n  5% quantile", "% of the mean weight\n  5% quantile", "the mean weight"),
    (
        r"0.0% (of the demand keeps .*) (The worst loss of one site leaves) 44.3% covered",
        r"On average over time, 0.0% \1\n\2 25.3% covered, in interval day",
        "The worst loss of one site",
    ),
]


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    (tmp_path / "datasets").symlink_to(ROOT / "datasets")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{PROGRAM.parent}:{os.environ['PATH']}")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.S)


def shell(command):
    words = ["bash", "-e", "-o", "pipefail", "-c", command]
    done = subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.returncode == 0, f"$ {command}\n{done.stdout}"
    return done.stdout


@pytest.mark.parametrize("shown, now, words", CHANGES)
def test_a_change_is_listed(shown, now, words):
    assert re.search(shown, TEXT)
    assert words in (ROOT / "docs" / "upgrading.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["planning.md", "schedules.md", "scenarios.md"])
def test_a_walk_through(tmp_path, page):
    (tmp_path / page).write_text(PAGES[page], encoding="utf-8")
    steps = transcript(tmp_path / page)
    assert len(steps) > 3
    for command, shown in steps:
        for old, new, _ in CHANGES:
            shown = re.sub(old, new, shown)
        printed = shell(command)
        assert re.fullmatch(pattern_of(shown), printed), f"$ {command}\n{printed}"


def test_the_readme():
    assert shell(blocks("README.md", "sh")[0]).count("Over time: optimal") == 3
    assert python("-c", blocks("README.md", "python")[0]) == "optimal 10.0 [[0, 1]]\n"


def test_the_python_page():
    examples = doctest.DocTestParser().get_doctest(PAGES["python.md"], {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted > 15 and outcome.failed == 0


def test_files_are_written_and_read_with_h5py():
    names = {"h5py": h5py, "np": np}
    write, read = blocks("instances.md", "python")
    exec(write, names)
    shell("dmclp import instance.h5 -o town.h5; dmclp solve town.h5 -o results.h5")
    exec(read + blocks("results.md", "python")[0], names)
    assert names["degrees"].tolist() == [[1, 0.5, 0], [0, 1, 1]]
    assert list(names["table"].objective) == [6] and list(names["plan"]) == [2]


def test_the_example_programs():
    assert "and from 0.00 to" in python(RELEASE / "varying_demand.py", PROGRAM)
    subprocess.run([sys.executable, RELEASE / "ensemble.py", PROGRAM], check=True)
    assert "50 instances; 100 called optimal" in shell("dmclp verify ensemble-results.h5")
