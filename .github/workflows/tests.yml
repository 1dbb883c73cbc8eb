name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: tests-${{ github.ref }}
  cancel-in-progress: true

env:
  TORCH: cpu

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      COMPENDIUM_CHROMIUM: google-chrome # the runner's chromium has no usable sandbox
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - name: Render the book with the light install alone
        run: make read
      - run: make lint
      - run: make test

  # Upsampling takes over an hour whole, so it gets a spot check.
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        chapter: [gait_compression, head_motion, heart_rate, peak_features, upsampling]
    env:
      COMPENDIUM_CACHE_DIR: ${{ github.workspace }}/.compendium_cache
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - name: Keep the public data between runs
        uses: actions/cache@v6
        with:
          path: .compendium_cache
          key: data-${{ matrix.chapter }}-${{ hashFiles('data_manifest.yml', 'analysis/data/checksums/*') }}
      - run: make verify ARGS="${{ matrix.chapter }} ${{ matrix.chapter == 'upsampling' && '--spot' || '' }}"
