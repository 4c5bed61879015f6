"""
Run every ``sage:`` example of the package, docs/ and README.md, or of those named.

Sage's runner exits with 0 when it skips a file or finds nothing, so this script also
compares the number of examples that ran with the number that each file holds.
"""

import re
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = re.compile(r"^ *sage: (?!.*# optional)", re.MULTILINE)


def readme_as_rst(folder):
    blocks = re.findall(r"```\w*\n(sage: .*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    file = Path(folder) / "README.rst"
    file.write_text(
        ".. linkall\n" + "".join("\n::\n\n" + textwrap.indent(b, "    ") for b in blocks)
    )
    return file


def run(name, files):
    expected = {file.resolve(): len(EXAMPLE.findall(file.read_text())) for file in files}
    expected = {file: count for file, count in expected.items() if count}
    if not expected:
        sys.exit(f"{name} holds no example")
    # A warning about a slow example would break up the report that is read below.
    options = ["--force-lib", "--long", "--warn-long=0", "--random-seed=0", "--nthreads=0"]
    command = [sys.executable, "-m", "sage.doctest", *options]
    result = subprocess.run([*command, *expected], stdout=subprocess.PIPE, text=True)
    if result.returncode:
        sys.exit(result.stdout)
    reports = re.findall(r"^.*-seed=0 (.+)\n +\[(\d+) tests?,", result.stdout, re.MULTILINE)
    ran = {Path(file.strip("'")).resolve(): int(count) for file, count in reports}
    for file, count in expected.items():
        if ran.get(file, 0) < count:
            sys.exit(f"{result.stdout}\n{file} holds {count} examples, but {ran.get(file, 0)} ran")
    print(f"{name}: {sum(expected.values())} examples passed")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        parts = {
            "sage_bms": (ROOT / "sage_bms").rglob("*.py"),
            "docs": (ROOT / "docs").rglob("*.rst"),
            "README.md": [readme_as_rst(folder)],
        }
        for name in sys.argv[1:] or parts:
            run(name, parts[name])
