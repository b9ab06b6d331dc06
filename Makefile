PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint proofs faults bench docs site notebooks

demo: $(VENV)/.has-base
	@$(BIN)/twinbound check

test: $(VENV)/.has-test
	$(BIN)/pytest -q -n auto

lint: $(VENV)/.has-lint $(VENV)/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

proofs: $(VENV)/.has-base
	$(BIN)/python -m proofs_checks.formal

faults: $(VENV)/.has-faults
	$(BIN)/python -m tests.faults kernel
	$(BIN)/python -m tests.faults exact

bench: $(VENV)/.has-test
	$(BIN)/python -m benchmarks $(ONLY)

docs: $(VENV)/.has-base
	$(BIN)/python docs/write_claims.py
	$(BIN)/python -m proofs_checks.errata > docs/reference/errata.md.part
	mv docs/reference/errata.md.part docs/reference/errata.md

site: $(VENV)/.has-site
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build

notebooks: $(VENV)/.has-notebooks
	$(BIN)/jupyter lab --ip=127.0.0.1 $(JUPYTER_FLAGS) notebooks

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@
