name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: make test

  checks:
    strategy:
      fail-fast: false
      matrix:
        target: [lint, sanitize, test-install]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: make ${{ matrix.target }}

  portability:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - run: make portability APT="sudo apt-get"
