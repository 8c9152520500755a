# Builds the book, checks it in a browser and, if the tests pass too, publishes it. See docs/book.md.
name: Publish the book

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  tests:
    uses: ./.github/workflows/tests.yml

  build:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install --editable ".[book,test,instructor]"
      # Uses the Node.js that comes with the runner.
      - run: python -m tools.build_book
      # Uses the browser that comes with the runner.
      - run: python -m tools.check_book
      # WebKit and Firefox are left to .ci/run, which installs them.
      - run: python -m pytest tests/course/book -m slow -k "not webkit and not firefox"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: build/book

  publish:
    needs: [tests, build]
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
