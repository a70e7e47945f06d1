# Each target sets up what it needs in .venv. The README has the same steps for Windows.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint docs bench bench-export fuzz with-peers

demo: $(VENV)/.core
	$(BIN)/sharepoint-ds demo

test: $(VENV)/.dev
	$(BIN)/python -m pytest -n auto

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.docs
	$(BIN)/zensical build --clean --strict

bench: $(VENV)/.peers
	$(BIN)/python -m tests.benchmarks.speed

bench-export: $(VENV)/.dev
	$(BIN)/python tests/benchmarks/migration.py

fuzz: $(VENV)/.dev
	HYPOTHESIS_PROFILE=long $(BIN)/python -m pytest -n auto -k "fuzz or damaged_replies or (lists and mirror)"

with-peers: $(VENV)/.peers

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: pyproject.toml | $(BIN)/python
	$(INSTALL) -e .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(INSTALL) -e ".[dev]"
	@touch $@ $(VENV)/.core

$(VENV)/.docs: docs/requirements.txt $(VENV)/.core
	$(INSTALL) -r docs/requirements.txt
	@touch $@

$(VENV)/.peers: tests/peers.txt $(VENV)/.dev
	$(INSTALL) -r tests/peers.txt
	@touch $@
