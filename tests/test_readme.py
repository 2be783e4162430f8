"""The README's example runs."""

import subprocess
import sys

from readme import example


def test_the_example_runs_and_prints(tmp_path):
    command = [sys.executable, "-X", "utf8", "-c", example()]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.strip()
