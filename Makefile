# Each target sets up its own virtual environment in .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint picture

run: .venv/run.done
	$(BIN)/siting rank scenarios/kermanshah.yaml

test: .venv/dev.done
	$(BIN)/pytest

lint: .venv/dev.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The README's picture of the first sheet. Needs LibreOffice and pdftoppm.
picture: .venv/run.done
	mkdir -p build
	$(BIN)/siting rank scenarios/kermanshah.yaml --out build/picture.xlsx --force
	soffice --headless --convert-to pdf --outdir build build/picture.xlsx
	pdftoppm -png -r 100 -singlefile -x 30 -y 30 -W 770 -H 940 build/picture.pdf docs/recommendation

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run.done: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev.done: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
