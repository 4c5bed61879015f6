# Each target installs what it needs into .venv, or into .venv-upstream.
PYTHON ?= python3
# The Python that has upstream SageMath. This one gets it from Debian's package.
UPSTREAM_PYTHON ?= /usr/bin/python3

BIN := .venv/bin
BUILD_INPUTS := pyproject.toml setup.py $(wildcard sage_bms/kernel/*.pyx sage_bms/kernel/*.pxi)

.PHONY: demo test lint docs bench census figures test-upstream test-install

demo: .venv/.has-passagemath
	$(BIN)/python docs/demo.py

test: .venv/.has-test
	$(BIN)/python -m pytest
	$(BIN)/python tests/run_examples.py

lint: .venv/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/.has-dev
	$(BIN)/python -m sphinx --fresh-env --fail-on-warning --quiet docs build/manual
	@echo "The manual is build/manual/index.html"

bench: .venv/.has-bench
	$(BIN)/python benchmarks/peers.py
	$(BIN)/python benchmarks/scale.py

census: .venv/.has-passagemath
	PYTHONPATH=tests $(BIN)/python benchmarks/census.py

figures: .venv/.has-passagemath
	$(BIN)/python docs/figures.py

# From tests/, Python finds the installed package and not the checkout.
test-upstream: .venv-upstream
	.venv-upstream/bin/python -m pip install --quiet '.[test]'
	cd tests && ../.venv-upstream/bin/python -m pytest

test-install: .venv/.has-dev
	bash tests/install.sh $(BIN)/python

.venv:
	$(PYTHON) -m venv $@

# A stamp for each extra. The editable install also compiles the kernel.
.venv/.has-%: $(BUILD_INPUTS) | .venv
	$(BIN)/python -m pip install --quiet --editable '.[passagemath,$*]'
	touch $@

.venv-upstream:
	$(UPSTREAM_PYTHON) -c 'import ensurepip, sage.all' || { apt-get update && \
	  DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
	  sagemath python3-venv python3-dev gcc; }
	$(UPSTREAM_PYTHON) -m venv --system-site-packages $@
