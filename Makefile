PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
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

$(VENV)/installed: pyproject.toml
	@echo '#include <gmp.h>' | $(CC) $(CPPFLAGS) $(CFLAGS) -E - >/dev/null 2>&1 || { \
		echo "pycddlib needs a C compiler and GMP's headers. Install them, then run make again:"; \
		echo "  Debian, Ubuntu:  sudo apt-get install build-essential libgmp-dev python3-dev python3-venv"; \
		echo "  Fedora:          sudo dnf install gcc gmp-devel python3-devel"; \
		exit 1; }
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[dev]'
	touch $@
