"""The manual's pages say what the program does."""

import os
import re
import subprocess

import pytest
from conftest import PROGRAM, ROOT

DOCS = ROOT / "docs"


def transcript(page):
    """Each command of the console blocks, with the output that is shown under it."""
    blocks = re.findall(r"```console\n(.*?)```", page.read_text(encoding="utf-8"), re.S)
    return re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks), re.M)


def pattern_of(shown):
    """A line of three dots stands for any lines, and within a line they stand for any text."""
    return "".join(
        r"(?:.*\n)*?" if line == "...\n" else ".*".join(map(re.escape, line.split("...")))
        for line in shown.splitlines(keepends=True)
    )


@pytest.mark.parametrize(
    "page", sorted(page.name for page in DOCS.glob("*.md") if transcript(page))
)
def test_the_walk_through(tmp_path, page):
    for folder in "datasets", "jobs":
        (tmp_path / folder).symlink_to(ROOT / folder)
    steps = transcript(DOCS / page)
    assert len(steps) == (DOCS / page).read_text(encoding="utf-8").count("\n$ ") > 0
    for command, shown in steps:
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            cwd=tmp_path,
            env={**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        # Whether a line of progress appears depends on the machine's speed.
        printed = re.sub(r"(?m)^[\d,]+ of [\d,]+ [a-z ]+ \(\d+%\).*\n", "", done.stdout)
        assert done.returncode == 0 and re.fullmatch(pattern_of(shown), printed), (
            f"$ {command}\n{done.stdout}"
        )
    if page == "planning.md":
        assert "Elm Cross" in (tmp_path / "plan.geojson").read_text(encoding="utf-8")


def test_every_table_option_is_described(dmclp):
    group = dmclp("solve", "--help").stdout.split("\nTables")[1].split("\n\n")[0]
    page = (DOCS / "tables.md").read_text(encoding="utf-8")
    table = page.split("## Options")[1].split("\n## ")[0]
    assert set(re.findall(r"^  (-[\w-]+)", group, re.M)) == set(re.findall(r"`(-[\w-]+)", table))
