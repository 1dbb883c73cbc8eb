# Builds the book on public data and deploys it. In the repository's settings, under Pages, set the
# source to GitHub Actions.
name: Publish the book

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 240
    env:
      COMPENDIUM_CACHE_DIR: ${{ github.workspace }}/.compendium_cache
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Keep downloads and trained networks between runs
        uses: actions/cache@v4
        with:
          path: .compendium_cache
          key: compendium-${{ hashFiles('data_manifest.yml', 'requirements.lock', 'analysis/upsampling/**') }}
          restore-keys: compendium-
      - name: Build
        # `public` fails where `auto` would fall back to simulation.
        run: make book ARGS="--data public --profile full"
      - uses: actions/upload-pages-artifact@v3
        with:
          path: build/html

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
