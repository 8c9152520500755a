# Runs the linters and type checkers, and the README's test command on each system.
# On main, book.yml calls this before it publishes.
name: Tests

on:
  pull_request:
  workflow_call:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  lint:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python run.py setup test lint instructor book
      # Uses the Node.js that comes with the runner.
      - run: bash .ci/lint

  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      # With this extra, the tests of grading run too.
      - run: python run.py setup test instructor
      - run: python run.py test
        env:
          # As on a student's computer, the tests of the book and of a browser skip without one.
          CI: "false"
