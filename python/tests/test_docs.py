"""The Python examples in the docs print what their comments say."""

import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = [
    pytest.param(code, id=f"{page}-{number}")
    for page in ("README.md", "docs/python.md")
    for number, code in enumerate(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S))
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_prints_what_it_says(code):
    for module in re.findall(r"^(?:import|from) (\w+)", code, re.M):
        if find_spec(module) is None:
            pytest.skip(f"{module} is not installed")
    expected = re.findall(r"^print\(.*\)  # (.*)$", code, re.M)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    assert expected and done.stdout.splitlines() == expected
