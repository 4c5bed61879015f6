import random

import pytest
from sage.all import set_random_seed


def pytest_addoption(parser):
    parser.addoption(
        "--interrupt-sample",
        type=int,
        help="press Ctrl-C at this many seeded places of each call, and not at all of them",
    )


@pytest.fixture(autouse=True)
def _seed_sage():
    set_random_seed(0)


@pytest.fixture
def rng(request):
    return random.Random(request.node.name)


@pytest.fixture(params=["kernel", "sage"])
def backend(request):
    """Asking for the kernel fails if it was not built, so no run can pass without it."""
    return request.param


@pytest.fixture
def without_kernel(monkeypatch):
    """Make the package behave as it does when no C compiler built the kernel."""
    monkeypatch.setattr("sage_bms.kernel._compiled", None)


@pytest.fixture(params=["with kernel", "without kernel"])
def either_build(request):
    if request.param == "without kernel":
        request.getfixturevalue("without_kernel")
