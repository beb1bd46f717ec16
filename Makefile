PYTHON ?= python3
BIN := .venv/bin

# Start-up is twice as slow without cached bytecode.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint pytest docs bench faults

demo: .venv/installed
	$(BIN)/checkers compare '\x y. x y' '\x. x'

test: .venv/installed-test
	$(MAKE) --no-print-directory -j2 lint pytest

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright

pytest: .venv/installed-test
	$(BIN)/pytest -q -n auto --dist worksteal

docs: .venv/installed
	$(BIN)/python docs/generate.py

bench: .venv/installed
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.laws $(if $(BEFORE),--before $(BEFORE))
	$(BIN)/python -m benchmarks.redex

faults: .venv/installed
	$(BIN)/python -m benchmarks.faults

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e .
	touch $@

.venv/installed-test: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q --no-compile -e '.[test]'
	touch $@ .venv/installed
