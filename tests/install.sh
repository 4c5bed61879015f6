#!/usr/bin/env bash
# Installs the package outside the checkout in each way that users do, and uses it there.
# The arguments are a Python that has passagemath and auditwheel, and the folder of the sdist and
# the wheel. The git install takes the last commit.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT


quietly() { "$@" > "$work/log" 2>&1 || { cat "$work/log"; exit 1; }; }
python=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
cp -r "$2" "$work/dist"
"$python" -m venv "$work/env"
cd "$work"

# Link to the passagemath that is already here, which saves a download of 4 GB. The package and its
# own dependencies are left out, so that pip has to install them.
site='import sysconfig; print(sysconfig.get_path("purelib"))'
find "$("$python" -c "$site")" -mindepth 1 -maxdepth 1 -regextype posix-extended \
    ! -iregex '.*/(_*editable.*|sage_bms|igraph|tqdm|pip|setuptools|pkg_resources|_?distutils|__pycache__)([-._][^/]*)?' \
    -exec ln -s -t "$(env/bin/python -c "$site")" {} +

echo "Auditing the wheel"
PATH=$(dirname "$python"):$PATH quietly "$python" -m auditwheel repair --wheel-dir audited dist/*.whl

echo "A required kernel must fail the build if it does not compile"
if SAGE_BMS_REQUIRE_KERNEL=1 CC=no-such-compiler env/bin/python -m pip wheel --no-deps \
    --no-cache-dir dist/*.tar.gz > refused.log 2>&1; then
    exit 1
fi
grep --quiet no-such-compiler refused.log

check() {
    local requirement=$1 backend=$2
    echo "Installing $requirement"
    # A wheel is installed and used with no compiler on the path.
    local PATH=${3:-$PATH}
    env/bin/python -m pip install --quiet --no-cache-dir "$requirement"
    # Without a kernel the import warns, which Sage's runner would take for a wrong output.
    [ "$backend" = sage ] || env/bin/python "$root/tests/run_examples.py" README.md
    env/bin/python - "$backend" <<'PYTHON'
import sys
import warnings
from sage.all import GF

with warnings.catch_warnings(record=True) as caught:
    import sage_bms

assert sage_bms.__file__.startswith(sys.prefix), sage_bms.__file__
assert sum("C compiler" in str(warning.message) for warning in caught) == (sys.argv[1] == "sage")
code = sage_bms.AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)])
assert code.decoder().backend() == sys.argv[1]
assert (code.minimum_distance(), code.decode_to_code([1, 1] + [0] * 13)) == (5, 0)
PYTHON
    env/bin/python -m pip uninstall --quiet --yes sage_bms
}

mkdir tools
find /usr/bin/ -maxdepth 1 -regextype posix-extended ! -type d \
    ! -regex '.*/(.*-)?(cc|c89|c99|gcc|g\+\+|c\+\+|cpp|clang(\+\+)?|as|ld)(-.*)?' -exec ln -s -t tools {} +
check "$(echo audited/*manylinux*.whl)[passagemath]" kernel "$work/tools"
CC=no-such-compiler check "sage_bms[passagemath] @ git+file://localhost$root" sage
