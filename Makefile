# Each target sets up what it needs in $(VENV). ARGS go to Streamlit or pytest: make run ARGS="--server.port 8600"
VENV ?= .venv
BIN := $(VENV)/bin
PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
INSTALL ?= $(BIN)/python -m pip install
# The tests start many processes, which should not each compile what they import.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-quick test-install lint docs requirements

run: $(VENV)/.installed
	$(BIN)/interstage app $(ARGS)

test: $(VENV)/.installed-dev
	$(BIN)/python -m scheduling.common
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

# Without the pages, the study, and the solvers' long comparisons with exhaustive search.
SLOW_TESTS := browser dashboard study common outbound interstage/*against* interstage/test_trip_model.py \
	interstage/test_solver_parts.py interstage/test_start_from.py interstage/test_offer_pricing.py
test-quick:
	$(MAKE) test ARGS="$(patsubst %,--ignore-glob='tests/%*',$(SLOW_TESTS)) $(ARGS)"

test-install: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -m install tests/browser/test_installed.py $(ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Builds site/, whose search needs a server: python -m http.server --bind 127.0.0.1 --directory site
docs: $(VENV)/.installed-dev
	$(BIN)/python docs/generate.py
	$(BIN)/zensical build --clean --strict

# Keeps the pins that still fit pyproject.toml; ARGS=--upgrade moves them all.
requirements: $(VENV)/.installed-dev
	$(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make requirements" --output-file requirements.txt $(ARGS)

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "Interstage needs Python 3.11 or newer. Name yours: make PYTHON=/path/to/python"; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml requirements.txt | $(BIN)/pip
	$(INSTALL) --requirement requirements.txt --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml requirements.txt | $(BIN)/pip
	$(INSTALL) --requirement requirements.txt --editable ".[dev]"
	touch $@ $(VENV)/.installed
