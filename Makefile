# Every target makes the virtual environment that it needs.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

BUILD_INPUTS := pyproject.toml setup.py $(wildcard csrc/*)
ifneq ($(shell command -v java),)
SPARK := ,spark # PySpark is large, and no use without Java
endif

.PHONY: all run test lint sanitize fuzz starter bench lambda clean
all: $(VENV)/installed

run: $(VENV)/installed
	@$(BIN)/six-degrees $(ARGS)

test: $(VENV)/with-test
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(CC) -O2 -Wall -Wextra -Werror -shared -fPIC -o /dev/null csrc/*.c

starter: $(VENV)/installed
	$(BIN)/imdb build data/credits.tsv --output data --force

bench: bench-search bench-startup

bench-%: $(VENV)/with-bench
	$(BIN)/python benchmarks/bench_$*.py $(ARGS)

clean:
	rm -rf $(VENV) build dist *.egg-info imdb/*.so

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("six-degrees needs Python 3.11 or later; try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(BUILD_INPUTS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.PRECIOUS: $(VENV)/with-%
$(VENV)/with-%: $(BUILD_INPUTS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*$(strip $(SPARK))]'
	@touch $@ $(VENV)/installed
