"""The README's example, for the tests that run it."""

import re

from tools.project import ROOT


def example():
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    block = re.search(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert block, "README.md has no python block"
    return block[1]
