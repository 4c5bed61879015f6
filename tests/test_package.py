"""The package as a whole: its import, its layers and its documentation."""

import ast
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import sage_bms

PACKAGE = Path(sage_bms.__file__).parent


def test_import_without_sage_says_what_to_install():
    # -S leaves out site-packages, and with them Sage.
    script = f"""
import importlib.util
spec = importlib.util.spec_from_file_location("sage_bms", {sage_bms.__file__!r})
spec.loader.exec_module(importlib.util.module_from_spec(spec))
"""
    run = subprocess.run([sys.executable, "-IS", "-c", script], capture_output=True, text=True)
    assert run.stderr.splitlines()[-1] == (
        "ImportError: sage_bms needs Sage: "
        "run it inside SageMath, or `pip install passagemath-standard`."
    )


@pytest.mark.parametrize(
    ("files", "forbidden"),
    [
        ("sakata/*.py", {"codes", "decoding"}),
        ("codes/*.py", {"sakata", "decoding"}),
        ("plots/*.py", {"sakata", "codes", "decoding"}),
    ],
)
def test_imports_run_one_way(files, forbidden):
    trees = [ast.parse(file.read_text()) for file in PACKAGE.glob(files)]
    imports = [n for tree in trees for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)]
    assert imports
    assert not forbidden & {(n.module or "").split(".")[0] for n in imports if n.level}


@pytest.mark.parametrize("name", sage_bms.__all__)
def test_public_names_have_examples(name):
    item = getattr(sage_bms, name)
    ours = [c for c in getattr(item, "__mro__", []) if c.__module__.startswith("sage_bms")]
    members = {
        key: getattr(item, key)
        for c in ours
        for key in vars(c)
        if key[0] != "_" and hasattr(item, key)
    }
    documented = [m for m in members.values() if callable(m) or isinstance(m, property)]
    assert all("sage: " in inspect.getdoc(member) for member in [item, *documented])
