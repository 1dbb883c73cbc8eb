PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.lock

.PHONY: book test lint bench verify reference lock

book: .venv/installed  ## Get the data, run what is out of date, render build/html/index.html
	$(BIN)/compendium book $(ARGS)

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

.venv/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable ".[dev]"
	touch $@
