"""Each input in tests/cases gives what its case.json expects."""

import json

import pytest
from conftest import ROOT
from planner import lacks

CASES = sorted((ROOT / "tests" / "cases").glob("*/case.json"))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.parent.name)
def test_case(dmclp, path):
    case = json.loads(path.read_text())
    expect = case["expect"]
    command = case.get("command", "solve")
    done = dmclp(command, "--json", *case["args"], cwd=path.parent, code=expect.get("exit", 0))
    if "integral" in expect:
        result = json.loads(done.stdout)
        assert result["integral"] == expect["integral"]
        assert [interval["open"] for interval in result["intervals"]] == expect["open"]
    elif "says" in expect:
        warnings = [line for line in done.stderr.splitlines() if line.startswith("warning")]
        assert not lacks("\n".join(warnings), *expect["says"])
    else:
        assert not lacks(done.stderr, *expect["mentions"])
