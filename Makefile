PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
OUT ?= certificates

.PHONY: certify prove test test-deep lint benchmarks

certify: $(VENV)/installed
	$(BIN)/exact-ssg certify figure-1 lemma-1-witness --games 200 --out $(OUT)
	$(BIN)/exact-ssg verify --quiet $(OUT)

prove:
	@sh checks/proofs/check.sh

test: $(VENV)/installed
	$(BIN)/pytest -q -n auto

test-deep: $(VENV)/installed
	HYPOTHESIS_PROFILE=deep $(BIN)/pytest -q -n auto

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmarks: $(VENV)/installed
	$(BIN)/python -m benchmarks

# Only pycddlib needs a compiler, and everything works without it.
# pip leaves an editable install without bytecode, which would double the time to start.
$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) -e '.[dev]'
	@$(INSTALL) -e '.[cdd]' >$(VENV)/cdd.log 2>&1 || echo "pycddlib was not built (it needs a C" \
		"compiler and GMP's and Python's headers; see $(VENV)/cdd.log), so the built-in engine" \
		"will list vertices."
	@$(BIN)/python -m compileall -q exact checks
	touch $@
