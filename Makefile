# Every target makes the virtual environment that it needs.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

BUILD_INPUTS := pyproject.toml setup.py $(wildcard csrc/*.py csrc/*/*)

.PHONY: all run conformance test firefox test-readers test-networkx test-notebook lint format sanitize fuzz fuzz-casts fuzz-graphs starter wheel bench lambda clean
all: six-degrees imdb-test

# As in the assignment, these leave programs of their own names here.
six-degrees imdb-test: $(VENV)/installed
	@ln -sf $(BIN)/$@ $@

run: $(VENV)/installed
	@$(BIN)/six-degrees $(ARGS)

# Diff both classic programs, on both engines, against the reference's recorded output.
conformance: $(VENV)/installed
	@PATH="$(abspath $(BIN)):$$PATH" tests/conformance/diff.sh

# A minute or two of tests. ALL=1 adds the slow ones, and a gigabyte of Spark, browser and SciPy.
test: $(VENV)/with-test $(if $(ALL),$(VENV)/with-test-all)
	PATH="$(abspath $(FIREFOX)):$$PATH" \
	    $(BIN)/python -m pytest --numprocesses auto --dist loadfile $(if $(ALL),,--quick) $(ARGS)

# Firefox and geckodriver for `make test ALL=1`, if they are not on the PATH already.
FIREFOX := build/firefox/bin
firefox: $(FIREFOX)

# The readers lean on regular expressions and the csv module, which differ between Pythons.
READERS := $(addprefix build/test_,cast_lists.py namesakes.py row_counts.py sources.py) \
    graph/test_files.py io/test_text.py test_readings.py
test-readers: $(VENV)/with-test
	$(BIN)/python -m pytest --numprocesses auto $(addprefix tests/,$(READERS)) $(ARGS)

# The NetworkX backend against the newest NetworkX, which needs a newer Python than 3.11.
NEWER_PYTHON := build/newer-python/bin
test-networkx: $(NEWER_PYTHON)
	$(MAKE) build/newer/with-test PYTHON=$(NEWER_PYTHON)/python VENV=build/newer
	build/newer/bin/python -m pip install --quiet --upgrade networkx scipy
	build/newer/bin/python -m pytest tests/graph/test_networkx_backend.py

# The examples of docs/notebook.md, in a Jupyter kernel that has only what that page says to install.
test-notebook: $(VENV)/with-test $(VENV)/with-test-all
	$(PYTHON) -m venv --clear build/notebook
	. build/notebook/bin/activate && eval "$$(grep -m 1 '^pip install' docs/notebook.md) --quiet"
	SIX_DEGREES_KERNEL_PYTHON=$(CURDIR)/build/notebook/bin/python \
	    $(BIN)/python -m pytest tests/test_notebook.py -k real_kernel

TOOLS := build/lint-tools/bin
C_FILES := $(wildcard csrc/*/*.[ch] tests/c/*.c)

format: $(VENV)/with-lint $(TOOLS)
	$(BIN)/ruff format .
	$(TOOLS)/clang-format -i $(C_FILES)

lint: $(VENV)/with-lint $(TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	! $(BIN)/radon cc --min D --show-complexity imdb | grep . # No function may be above 20.
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/ci.yml
	$(TOOLS)/biome lint --error-on-warnings
	$(TOOLS)/clang-format --dry-run --Werror $(C_FILES)
	$(CC) -O2 -Wall -Wextra -Werror -shared -fPIC -o /dev/null csrc/*/*.c
	$(CC) -shared -fPIC -Wl,--no-undefined -o /dev/null csrc/database/*.c # It needs no other folder.

# The Python tests of the C core, against a copy of the package built with ASan and UBSan; and
# then the threaded code under ThreadSanitizer.
SANITIZE := -g -O1 -fno-omit-frame-pointer -fno-sanitize-recover=all -fsanitize=address,undefined
CORE_TESTS := $(addprefix store/test_,database.py damage.py) \
    $(addprefix queries/test_,search.py pairs.py centers.py actor_centrality.py) \
    $(addprefix graph/test_,levels.py bidirectional.py separation.py directed.py packed.py centrality.py)
sanitize: $(VENV)/with-test
	rm -rf build/sanitized build/lib.* build/temp.*
	CFLAGS='$(SANITIZE) -Wall -Wextra -Werror' LDFLAGS='$(SANITIZE)' \
	    $(BIN)/python -m pip install --quiet --no-deps --target build/sanitized .
	rm -rf build/lib.* build/temp.*
	export PYTHONPATH=$(CURDIR)/build/sanitized PYTHONSAFEPATH=1 ASAN_OPTIONS=detect_leaks=0 \
	    LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so)"; \
	$(BIN)/python -c 'import imdb._native as core; assert "sanitized" in core.__file__' && \
	$(BIN)/python -m pytest -q $(addprefix tests/,$(CORE_TESTS))
	$(CC) -g -O1 -fsanitize=thread -Icsrc -o build/races tests/c/races.c csrc/*/*.c
	setarch -R build/races tests/conformance/edges/*.data # TSan needs a plain address space

# Fuzzing, for FUZZ_SECONDS a target. With FUZZ_RUNS, as in CI, a target tries that many inputs from
# a fixed seed instead, so that a commit always gets the same ones. Failing inputs are left in
# build/fuzz; once a fault in C is mended, keep its input in tests/c/cases.
FUZZ_SECONDS ?= 600
FUZZ_FLAGS = -timeout=60 -verbosity=0 -print_final_stats=1
ifdef FUZZ_RUNS
FUZZ_FLAGS += -seed=1 -runs=$(FUZZ_RUNS) -seed_inputs=$$(LC_ALL=C ls -d $*-seeds/* | paste -sd,)
else
FUZZ_FLAGS += -max_total_time=$(FUZZ_SECONDS) $*-corpus $*-seeds
endif
NEW_SEEDS = rm -rf build/fuzz/$*-seeds && mkdir -p build/fuzz/$*-seeds build/fuzz/$*-corpus

# The C core, under libFuzzer, which needs clang. Try `make -j2 fuzz`.
fuzz: $(addprefix fuzz-,OPEN LOOKUP SEARCH CHECK GRAPH)

fuzz-%: $(VENV)/with-test
	$(NEW_SEEDS)
	$(BIN)/python tests/c/seeds.py build/fuzz/$*-seeds
	cp tests/c/cases/* build/fuzz/$*-seeds
	clang $(SANITIZE),fuzzer -D$* -Icsrc -o build/fuzz/$* csrc/*/*.c \
	    tests/c/fuzz_$(if $(filter GRAPH,$*),graph,database).c
	cd build/fuzz && setarch -R ./$* $(FUZZ_FLAGS)

# The readers of cast lists and of graphs, under atheris: any input gives a result or an InputError.
fuzz-casts fuzz-graphs: FUZZER = PYTHONHASHSEED=0 $(abspath $(BIN))/python $(CURDIR)/tests/fuzz_$*.py
fuzz-casts fuzz-graphs: fuzz-%: $(VENV)/with-test $(VENV)/with-fuzz
	$(NEW_SEEDS)
	$(FUZZER) --write-seeds build/fuzz/$*-seeds
	cd build/fuzz && $(FUZZER) $(FUZZ_FLAGS)

starter: $(VENV)/installed
	$(BIN)/imdb build data/credits.tsv --output data --force

# From the source distribution, so that nothing of an earlier build gets in. It serves every
# Python from 3.11 that has a GIL, on any Linux of this processor with the glibc that its name states.
wheel: $(VENV)/with-wheel
	rm -rf build/wheel
	$(BIN)/python -m build --quiet --outdir build/wheel
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --strip --wheel-dir dist build/wheel/*.whl
	cp build/wheel/*.tar.gz dist

lambda: $(VENV)/installed
	$(BIN)/python deploy/lambda_zip.py $(if $(DATA),--data '$(DATA)') $(ARGS)

bench: bench-search bench-startup

bench-%: $(VENV)/with-bench
	$(BIN)/python benchmarks/bench_$*.py $(ARGS)

clean:
	rm -rf $(VENV) build dist *.egg-info imdb/*.so six-degrees imdb-test

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("six-degrees needs Python 3.11 or later; try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	@echo 'Making a Python environment in $(VENV)...' >&2
	@$(PYTHON) -m venv $(VENV) >&2

# Nothing here writes to stdout, so that `make run` can be piped and diffed from the first time.
$(VENV)/installed: $(BUILD_INPUTS) | $(BIN)/python
	@echo 'Building the C core and installing six-degrees in $(VENV), which can take a minute...' >&2
	@$(BIN)/python -m pip install --quiet --editable . >&2 </dev/null
	@touch $@

$(TOOLS) $(FIREFOX) $(NEWER_PYTHON): build/%/bin: .ci/%.yml
	@command -v micromamba >/dev/null || { echo 'Install micromamba, which fetches the tools in $<' >&2; false; }
	rm -rf $(@D)
	micromamba create --quiet --yes --prefix $(abspath $(@D)) --file $<
	@touch $@

.PRECIOUS: $(VENV)/with-%
$(VENV)/with-%: $(BUILD_INPUTS) .ci/constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint .ci/constraints.txt --editable '.[$*,web,redis]'
	@touch $@ $(VENV)/installed
