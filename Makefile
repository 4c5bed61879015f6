# Each target installs what it needs into .venv, or into a .venv-* of its own.
PYTHON ?= python3
# The Python that has upstream SageMath. This one gets it from Debian's package.
UPSTREAM_PYTHON ?= /usr/bin/python3
# Any of micromamba, mamba and conda.
CONDA ?= $(firstword $(shell which micromamba mamba conda))

APT ?= apt-get

BIN := .venv/bin
KERNEL_SOURCES := setup.py $(wildcard sage_bms/kernel/*.pyx sage_bms/kernel/*.px[id] sage_bms/kernel/*/*.h)
PIP_INSTALL := -m pip install --disable-pip-version-check
# Of pip's output there stays a dot for each package, and all from the first error on.
AS_DOTS := { while IFS= read -r line; do case $$line in Collecting*) printf .;; \
  *ERROR:*|*error:*) echo "$$line"; cat;; esac; done; echo; }
IN_CONDA := $(CONDA) run --prefix $(CURDIR)/.venv-conda
IN_UPSTREAM = cd tests && \
  SAGE_LOCAL="$$($(UPSTREAM_PYTHON) -c 'import sage.env; print(sage.env.SAGE_LOCAL)')" \
  ../.venv-upstream/bin/python
# Prints the requirements of the build, of the package and of one extra.
REQUIREMENTS := import sys, tomllib; \
  meta = tomllib.load(open("pyproject.toml", "rb")); project = meta["project"]; \
  extra = project["optional-dependencies"][sys.argv[1]]; \
  print(*meta["build-system"]["requires"], *project["dependencies"], *extra, sep="\n")
PACKAGE_FILES := pyproject.toml $(KERNEL_SOURCES) $(shell find sage_bms -name '*.py')
# The main test run interrupts at every call. The other Sages interrupt at a seeded sample of them.
SAMPLED_PYTEST := -m pytest --numprocesses=auto --dist=worksteal --interrupt-sample=40

# The tests already use every core, so the threads of BLAS would only compete with them.
check test test-upstream test-conda: export OPENBLAS_NUM_THREADS = 1

# Make 3.81, which macOS has, ignores .SHELLFLAGS.
SHELL := bash -o pipefail
.PHONY: demo check test lint docs bench census figures sanitize portability cross-compilers \
  lint-release test-upstream test-saving test-conda test-install
.PRECIOUS: .venv/.has-%

demo: .venv/.built
	@$(BIN)/python docs/scripts/demo.py

check: lint .venv/.built .venv/.has-test
	$(BIN)/python -m pytest --quiet --numprocesses=auto -m quick

# Many tests start a new Python. With PYTHONDONTWRITEBYTECODE set, each would compile the package.
test: .venv/.built .venv/.has-test
	$(BIN)/python -m compileall -q sage_bms
	$(BIN)/python -m pytest --numprocesses=auto --dist=worksteal
	$(BIN)/python tests/run_examples.py

lint: .venv/.has-passagemath .venv/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/.built .venv/.has-dev
	$(BIN)/python -m sphinx --fresh-env --fail-on-warning --quiet docs build/manual
	@echo "The manual is build/manual/index.html"

bench: export OMP_NUM_THREADS = 1
bench: export OPENBLAS_NUM_THREADS = 1
bench: .venv/.built .venv/.has-bench
	$(BIN)/python benchmarks/peers.py
	$(BIN)/python benchmarks/forms.py
	$(BIN)/python benchmarks/products.py
	$(BIN)/python benchmarks/algebra.py
	$(BIN)/python benchmarks/scale.py
	$(BIN)/python benchmarks/arrays.py
	$(BIN)/python benchmarks/distances.py
	$(BIN)/python benchmarks/weights.py
	$(BIN)/python benchmarks/screening.py
	$(BIN)/python benchmarks/multistage.py
	$(BIN)/python benchmarks/quantum.py
	$(BIN)/python benchmarks/constacyclic.py
	$(BIN)/python benchmarks/soft.py
	$(BIN)/python benchmarks/full_radius.py
	$(BIN)/python benchmarks/curves.py
	$(BIN)/python benchmarks/cliffs.py
	$(BIN)/python benchmarks/costs.py

census: .venv/.built
	$(BIN)/python benchmarks/census.py

figures: .venv/.built
	$(BIN)/python docs/scripts/figures.py

sanitize: .venv/.built .venv/.has-test
	bash tests/sanitize.sh $(BIN)/python

cross-compilers:
	@which clang qemu-aarch64 aarch64-linux-gnu-gcc > /dev/null && \
	  test -e /usr/aarch64-linux-gnu/include/stdio.h || { $(APT) update && \
	  DEBIAN_FRONTEND=noninteractive $(APT) install --yes --no-install-recommends \
	  clang qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross python3-dev; }

portability: cross-compilers | .venv
	$(BIN)/python $(PIP_INSTALL) --quiet 'Cython>=3.0'
	bash tests/portability.sh $(BIN)/python

lint-release: .venv-release/bin/actionlint .venv/.has-release
	.venv-release/bin/actionlint .github/workflows/*.yml
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff
	$(BIN)/cibuildwheel --print-build-identifiers --platform linux
	$(BIN)/cibuildwheel --print-build-identifiers --platform macos

# Sage needs the NumPy that it was built for, which pandas would replace.
# Numba, which galois uses, fails to import beside the old coverage that comes with Debian's Sage.
# Without SAGE_LOCAL, Sage looks for GAP in the virtual environment, and crashes.
# From tests/, Python finds the installed package and not the checkout.
# The wheel is used if it fits this Python, and otherwise pip compiles the sdist.
.venv-upstream/.installed: build/dist | .venv-upstream
	.venv-upstream/bin/python -m pip uninstall --quiet --yes sage_bms
	.venv-upstream/bin/python $(PIP_INSTALL) --no-index --no-deps --find-links build/dist sage_bms \
	  || .venv-upstream/bin/python $(PIP_INSTALL) --no-deps build/dist/*.tar.gz
	.venv-upstream/bin/python $(PIP_INSTALL) 'sage_bms[test]' 'coverage>=7.6.1' \
	  "numpy==$$($(UPSTREAM_PYTHON) -c 'import numpy; print(numpy.__version__)')" 2>&1 | $(AS_DOTS)
	@touch $@

test-upstream: .venv-upstream/.installed
	$(IN_UPSTREAM) $(SAMPLED_PYTEST)

# Each Sage saves random constructions, and the other one must open the same codes.
test-saving: .venv/.built .venv-upstream/.installed
	$(BIN)/python tests/across_sages.py save build/from-passagemath.sobj
	$(IN_UPSTREAM) across_sages.py open ../build/from-passagemath.sobj
	$(IN_UPSTREAM) across_sages.py save ../build/from-upstream.sobj
	$(BIN)/python tests/across_sages.py open build/from-upstream.sobj

# This is the README's command. Sage finds its own programs only in an activated environment.
.venv-conda/.installed: $(PACKAGE_FILES) .venv-conda/bin/sage
	$(IN_CONDA) python $(PIP_INSTALL) '.[test]' 2>&1 | $(AS_DOTS)
	@touch $@

test-conda: .venv-conda/.installed
	cd tests && $(IN_CONDA) python $(SAMPLED_PYTEST)
	cd tests && $(IN_CONDA) python run_examples.py

test-install: build/dist .venv/.has-passagemath
	bash tests/install.sh $(BIN)/python build/dist

# The sdist, and the wheel that is built from it.
build/dist: $(PACKAGE_FILES) | .venv/.has-dev
	@rm -rf $@ && mkdir -p build
	SAGE_BMS_REQUIRE_KERNEL=1 $(BIN)/python -m build --outdir $@ . > build/dist.log 2>&1 \
	  || { cat build/dist.log; rm -rf $@; exit 1; }

.venv:
	@$(PYTHON) -m venv $@

# A stamp for each extra. It installs other packages only, and so compiles nothing.
.venv/.has-%: pyproject.toml | .venv
	@echo "Installing the extra '$*'. This can take a few minutes."
	@$(BIN)/python -c '$(REQUIREMENTS)' $* > $@.txt
	@$(BIN)/python $(PIP_INSTALL) --requirement $@.txt 2>&1 | $(AS_DOTS)
	@touch $@

# The editable install compiles the kernel, so it is repeated only when the kernel has changed.
.venv/.built: $(KERNEL_SOURCES) | .venv/.has-passagemath
	@rm -f sage_bms/kernel/*.so
	@echo "Compiling the kernel, which takes about half a minute."
	@SAGE_BMS_REQUIRE_KERNEL=1 $(BIN)/python $(PIP_INSTALL) --quiet --no-build-isolation \
	  --no-deps --editable . 2>&1 | $(AS_DOTS)
	@touch $@

.venv-upstream:
	$(UPSTREAM_PYTHON) -c 'import ensurepip, sage.all' || { apt-get update && \
	  DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends \
	  sagemath python3-venv python3-dev gcc; }
	$(UPSTREAM_PYTHON) -m venv --system-site-packages $@

.venv-conda/bin/sage:
	@test -n "$(CONDA)" || { echo "This needs micromamba, mamba or conda."; exit 1; }
	$(CONDA) create --yes --quiet --prefix $(CURDIR)/.venv-conda --channel conda-forge sage pip

.venv-release/bin/actionlint:
	@test -n "$(CONDA)" || { echo "This needs micromamba, mamba or conda."; exit 1; }
	$(CONDA) create --yes --quiet --prefix $(CURDIR)/.venv-release --channel conda-forge actionlint
