"""The README's examples run."""

import os
import re
import subprocess

from conftest import PROGRAM, ROOT

README = (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_commands(tmp_path):
    (tmp_path / "datasets").symlink_to(ROOT / "datasets")
    script = re.findall(r"```sh\n(.*?)```", README, re.S)[1].replace(" && ", "\n")
    env = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-ec", script], cwd=tmp_path, env=env, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count(b"Over time: optimal") == 3 and (tmp_path / "plan.html").exists()
