"""The package as a whole: its import, its layers and its documentation."""

import ast
import inspect
import pickle
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import sage_bms
from sage_bms import kernel

PACKAGE = Path(sage_bms.__file__).parent
LAYERS = [
    "_support",
    "kernel",
    "plots",
    "labels",
    "files",
    "sakata",
    "zeros",
    "arrays",
    "windows",
    "distance",
    "codes",
    "decoding",
    "simulation",
]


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


#: The imports inside functions by which a base names what is built on it. The manual states them.
LATE_IMPORTS = {
    "sage_bms.codes._base": {"sage_bms.codes._fast", "sage_bms.codes.derived._codes"},
}


def imported_modules(file):
    """Iterate over the full names of what a file imports, in functions and for typing too."""
    package = ["sage_bms", *file.relative_to(PACKAGE).parts[:-1]]
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else []
            yield from (".".join(filter(None, [*start, node.module, a.name])) for a in node.names)


def test_every_folder_is_a_layer():
    assert {file.parent.name for file in PACKAGE.glob("*/__init__.py")} == set(LAYERS)


def test_every_folder_of_tests_has_a_quick_one():
    folders = {file.parent for file in Path(__file__).parent.rglob("test_*.py")}
    for folder in folders:
        assert any("mark.quick" in file.read_text() for file in folder.glob("test_*.py")), folder


@pytest.mark.quick
@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_from_earlier_ones(layer):
    names = [name for file in (PACKAGE / layer).rglob("*.py") for name in imported_modules(file)]
    used = {name.split(".")[1] for name in names if name.startswith("sage_bms.")}
    assert used <= set(LAYERS[: LAYERS.index(layer) + 1])
    assert layer != "kernel" or not any(name.split(".")[0] == "sage" for name in names)


@pytest.mark.quick
def test_no_modules_import_each_other():
    modules = {
        ".".join(["sage_bms", *file.relative_to(PACKAGE).with_suffix("").parts]): file
        for file in PACKAGE.rglob("*.py")
    }
    needs = {
        name: {m for full in imported_modules(file) for m in (full, full.rpartition(".")[0])}
        for name, file in modules.items()
    }
    assert "sage_bms.codes._core" in needs["sage_bms.codes._base"]
    for name, late in LATE_IMPORTS.items():
        assert late <= needs[name]
        needs[name] -= late
    TopologicalSorter(needs).prepare()  # it names the circle, if there is one


def test_the_stub_of_the_kernel_is_true():
    stub = ast.parse((PACKAGE / "kernel" / "_kernel.pyi").read_text())
    for node in (node for node in stub.body if isinstance(node, ast.ClassDef)):
        real = (
            kernel.compiled() if node.name == "_Module" else getattr(kernel.compiled(), node.name)
        )
        for member in node.body:
            if isinstance(member, ast.AnnAssign):
                assert hasattr(real, member.target.id)
            elif isinstance(member, ast.FunctionDef) and member.name != "__init__":
                names = {argument.arg for argument in member.args.args} | {"self"}
                assert {*inspect.signature(getattr(real, member.name)).parameters, "self"} == names


@pytest.mark.parametrize(
    ("extra_file", "cause"),
    [
        ("setup.py", "is a source checkout"),
        ("README", "without a C compiler, or the build failed"),
        ("sage_bms/kernel/_kernel.cpython-27.so", "built for another Python"),
        ("sage_bms/kernel/_kernel.so", "cannot be loaded"),
    ],
)
def test_a_missing_kernel_gets_one_warning_with_its_cause(extra_file, cause, tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "sage_bms", ignore=shutil.ignore_patterns("*.so", "*.c"))
    (tmp_path / extra_file).touch()
    # An editable install would otherwise supply its own kernel.
    script = """
import sys; sys.meta_path[:] = [f for f in sys.meta_path if "editable" not in repr(f).lower()]
import sage.all, sage_bms
sage_bms.AbelianCode(sage.all.GF(2), 7, [1]).decoder(backend="kernel")
"""
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    warning, refusal = (line for line in run.stderr.splitlines() if cause in line)
    assert "Warning" in warning
    assert str(tmp_path / "sage_bms") in warning
    assert refusal.startswith("ValueError: backend='kernel' is not available")


@pytest.mark.parametrize(
    "path",
    [
        "simulation.simulate",
        "plots.plot_window",
        "decoding._bms_decoder.BMSDecoder",
        "decoding._erasure_decoder.BMSErrorErasureDecoder",
        "decoding._multistage_decoder.MultistageDecoder",
        "decoding._permutation_decoder.PermutationDecoder",
        "decoding._punctured_decoder.PuncturedDecoder",
        "decoding._recursive_decoder.RecursiveDecoder",
        "decoding.soft._chase.ChaseDecoder",
        "decoding.soft._ordered_statistics.OrderedStatisticsDecoder",
    ],
)
def test_modules_that_users_and_saved_files_name(path):
    module, _, name = path.rpartition(".")
    assert pickle.loads(f"csage_bms.{module}\n{name}\n.".encode()).__name__ == name


def test_import_where_processes_cannot_fork():
    script = "import os, sage.all, tqdm; del os.register_at_fork; import sage_bms"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_import_leaves_scipy_until_it_is_needed():
    script = """
import sys, sage.all
before = set(sys.modules)
import sage_bms
sage_bms.FastLinearCode([[1, 1, 0], [0, 1, 1]]).minimum_distance()
print([name for name in set(sys.modules) - before if name.startswith("scipy")])
"""
    run = subprocess.run([sys.executable, "-Pc", script], capture_output=True, text=True)
    assert run.stdout == "[]\n"


def test_the_reference_opens_with_every_public_name():
    page = (Path(__file__).parent.parent / "docs" / "reference" / "index.rst").read_text()
    assert sorted(page.split(":nosignatures:\n\n")[1].split("\n\n")[0].split()) == sorted(
        sage_bms.__all__
    )


def documented_parts(name):
    """Return a public class or function, with the public methods that the package gives it."""
    item = getattr(sage_bms, name)
    ours = [c for c in getattr(item, "__mro__", []) if c.__module__.startswith("sage_bms")]
    members = [getattr(item, key, None) for c in ours for key in vars(c) if key[0] != "_"]
    return [item, *(m for m in members if callable(m) or isinstance(m, property))]


@pytest.mark.parametrize("name", sage_bms.__all__)
def test_public_names_have_examples(name):
    assert all("sage: " in inspect.getdoc(part) for part in documented_parts(name))


@pytest.mark.parametrize("name", sage_bms.__all__)
def test_functions_with_options_document_their_input_and_output(name):
    # For a class method, the function is one level down.
    parts = (getattr(part, "__func__", part) for part in documented_parts(name))
    for function in filter(inspect.isfunction, parts):
        signature, text = inspect.signature(function), inspect.getdoc(function)
        if options := [p.name for p in signature.parameters.values() if p.default is not p.empty]:
            _, _, arguments = text.partition("INPUT:")
            assert [option for option in options if f"``{option}``" not in arguments] == [], text
            assert "OUTPUT:" in arguments or signature.return_annotation is None, text
