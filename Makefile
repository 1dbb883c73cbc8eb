PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.lock
# On Linux, PyPI's torch brings CUDA, which only `-p device cuda` uses. TORCH=cpu leaves it out.
TORCH_CPU_INDEX ?= https://download.pytorch.org/whl/cpu

.PHONY: book read pdf lab install test lint bench verify reference lock

book: .venv/installed  ## Get the data, run what is out of date, render build/html/index.html
	$(BIN)/compendium book $(ARGS)

read: .venv/readable  ## Render the stored reference run: a light install, no data, no computing
	$(BIN)/compendium read $(ARGS)

pdf: .venv/readable  ## The same, and build/html/compendium.pdf. Needs Chromium, Chrome or Edge.
	$(BIN)/compendium read --pdf $(ARGS)

lab: .venv/lab  ## Open the chapters in JupyterLab
	$(BIN)/jupyter lab book/chapters $(ARGS)

install: .venv/installed

test: .venv/installed
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/installed  ## Measure speed beside other libraries
	$(INSTALL) --editable ".[bench]"
	$(BIN)/python tests/benchmarks/main.py $(ARGS)

verify: .venv/installed  ## Rerun the chapters and compare them with book/reference
	$(BIN)/compendium verify $(ARGS)

reference: .venv/installed  ## Rerun the chapters and replace book/reference
	$(BIN)/compendium reference $(ARGS)

lock:  ## After a change to the dependencies in pyproject.toml. Needs uv.
	uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" --output-file requirements.lock

.venv/readable: pyproject.toml requirements.lock requirements-read.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) --requirement requirements-read.txt
	$(INSTALL) --no-deps --editable .
	touch $@

.venv/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
ifeq ($(TORCH),cpu)
	$(INSTALL) --no-deps --index-url $(TORCH_CPU_INDEX) torch
endif
	$(INSTALL) --editable ".[dev]"
	touch $@ .venv/readable

.venv/lab: .venv/installed
	$(INSTALL) --editable ".[lab]"
	touch $@
