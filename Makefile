PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
# The environment is installed in three steps, so that each target waits only for what it needs.
BASE := .venv/.base
DEV := .venv/.dev
READY := .venv/.installed
# The tests fill every core with processes, so further threads for linear algebra would only wait for each other.
PYTEST := OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal
# Most files of the libraries are never imported, so pip leaves each to be compiled on its first use.
# The tests start hundreds of processes, and each would compile them again if the result could not be kept.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install tools demo lint quick-tests all-tests check test site evaluate bench refit generated installs lock

install: $(READY)

$(BASE): pyproject.toml requirements-dev.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --constraint requirements-dev.txt --editable .
	touch $@

$(DEV): $(BASE)
	$(BIN)/python -m pip install --quiet --no-compile --requirement requirements-dev.txt
	touch $@

$(READY): $(DEV)
	$(BIN)/python -m pip install --quiet --no-compile --constraint requirements-dev.txt torch==2.13.0
	touch $@

demo: $(BASE)
	$(BIN)/textrisk demo

tools:
	.ci/tools

lint: $(DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

quick-tests: $(DEV)
	$(PYTEST) -m "not slow"

# mypy uses one core, so the tests run beside it.
check: $(DEV)
	$(MAKE) --no-print-directory --jobs 2 lint quick-tests

all-tests: $(READY) tools
	$(PYTEST)

# With two jobs, the tests start as soon as their tools are there, without waiting for mypy.
test: tools $(READY) lint all-tests

site: $(DEV)
	$(BIN)/mkdocs build --strict

evaluate: $(READY)
	$(BIN)/python -m benchmarks.evaluate $(ONLY)

bench: $(READY) tools .venv-bench/.installed
	$(BIN)/python -m benchmarks.bench $(ONLY)

# The peers have their own environment, so that their dependencies never touch ours.
.venv-bench/.installed: Makefile
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet datamule==5.0.2 edgar-itemize==1.0.0 creditriskengine==0.31.0
	touch $@

refit: $(READY)
	PYTHONPATH=models $(BIN)/python -m recipes

generated: $(READY)
	$(BIN)/python -m docs.generate
	$(BIN)/python -m tests.contract.surface

installs: $(READY)
	.ci/installs

lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-annotate --quiet \
		--custom-compile-command "make lock" --output-file requirements-dev.txt
