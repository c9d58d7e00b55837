"""--instance @FILE and --instance unproven."""

import csv
import json

import pytest

from runs import write_sweep


def table(dmclp, *options):
    return list(csv.DictReader(dmclp("report", "out.h5", *options).stdout.splitlines()))


@pytest.mark.parametrize(
    "content",
    [
        b"7\n1\n2\n3\n",
        b"1-3, 7  # the slow ones\r\n\r\n",
        "1;2;3\r7".encode("utf-16"),
        b"[1, 2, 3, 7]",
        b"1.000e+00\n2.0\n3 7\n",
        b',instance,note\n0,1,"a, b"\n5,2,\n9,3,\n4,7,\n',
        b"\xef\xbb\xbfSlow runs\n\nseconds;Instance\n0,5;1-3\n;\n9;7\n",
    ],
)
def test_a_file_of_instances(dmclp, tmp_path, content):
    (tmp_path / "list").write_bytes(content)
    lines = dmclp("sweep", write_sweep(tmp_path), "--instance", "@list", "--json").stdout
    assert [json.loads(line)["instance"] for line in lines.splitlines()] == [1, 2, 3, 7]


@pytest.mark.parametrize(
    "content, said",
    [("1\nx\n", "list:2: 'x'"), ("instance\n", "no instance"), ("#REF!", "list:1"), ("99", "99")],
)
def test_a_bad_file_of_instances(dmclp, tmp_path, content, said):
    (tmp_path / "list").write_text(content)
    assert said in dmclp("sweep", write_sweep(tmp_path), "--instance", "@list", code=2).stderr


def test_unproven_rows_feed_the_next_run(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, method="exact, separation")
    dmclp("sweep", sweep, "-o", "out.h5")
    unproven = [row for row in table(dmclp, "--csv", "instances") if row["status"] != "optimal"]
    assert table(dmclp, "--csv", "instances", "--instance", "unproven") == unproven != []
    dmclp("report", "out.h5", "--instance", "unproven", "--html", "page.html")
    listing = dmclp("report", "out.h5", "--csv", "instances", "--instance", "unproven").stdout
    (tmp_path / "open.csv").write_text(listing)
    dmclp("sweep", write_sweep(tmp_path), "--instance", "@open.csv", "-o", "out.h5", "--force")
    (tmp_path / "open.csv").unlink()
    dmclp("verify", "out.h5")
    again = table(dmclp, "--csv", "instances")
    assert [row["instance"] for row in again] == [row["instance"] for row in unproven]
    assert table(dmclp, "--csv", "instances", "--instance", "unproven") == []
    dmclp("report", "out.h5", "--instance", "unproven", "--html", "page.html", "--force")
