PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

.PHONY: run test test-slow lint verify install clean

run: $(INSTALLED)
	$(BIN)/matchproof search --rule karp-sipser --max-degree 3 --max-nodes 18 --out out
	$(BIN)/matchproof verify out

test: $(INSTALLED)
	$(BIN)/pytest -q -n auto

test-slow: $(INSTALLED)
	$(BIN)/pytest -q -m slow

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

verify: $(INSTALLED)
	$(BIN)/matchproof verify certificates/

install: $(INSTALLED)

# Python edits take effect at once; a change to the C++ rebuilds the kernel here.
$(INSTALLED): pyproject.toml CMakeLists.txt $(wildcard verifier/native/*.?pp)
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

clean:
	rm -rf $(VENV) build dist out
