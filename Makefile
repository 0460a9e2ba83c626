# Each target sets up what it needs in .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint types wheel-check lowest bench pictures clean

demo: .venv/.has-library
	$(BIN)/python examples/demo.py

test: .venv/.has-dev
	$(BIN)/python -m pytest -q

lint: .venv/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy does not follow the mapping of adapters/ into the package, so it reads a copy laid out as
# the wheel is.
types: .venv/.has-dev
	copy=$$(mktemp -d) && trap 'rm -r "$$copy"' EXIT && \
	cp -r nx_orthocompact "$$copy" && cp -r adapters "$$copy/nx_orthocompact" && cd "$$copy" && \
	"$(CURDIR)/$(BIN)/mypy" --strict --config-file "$(CURDIR)/pyproject.toml" \
		--cache-dir "$(CURDIR)/.mypy_cache" nx_orthocompact

wheel-check: .venv/.has-dev
	bash .ci/try-wheel $(BIN)/python

lowest: | $(BIN)/python
	bash .ci/try-lowest $(BIN)/python

bench: .venv/.has-bench .venv/node_modules/elkjs
	$(BIN)/python benchmarks/run.py $(ONLY)

pictures: .venv/.has-examples
	$(BIN)/python examples/pictures.py

clean:
	rm -rf .venv out build dist *.egg-info .mypy_cache .ruff_cache .pytest_cache

.venv/node_modules/elkjs: | $(BIN)/python
	npm install --silent --no-save --prefix .venv elkjs@0.12.2

$(BIN)/python:
	$(PYTHON) -m venv .venv

# An editable install is not compiled as a wheel is, and Python may be told to write no bytecode.
.PRECIOUS: .venv/.has-%
.venv/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check \
		--editable "$(if $(filter library,$*),.,.[$*])"
	$(BIN)/python -m compileall -q nx_orthocompact adapters
	touch $@
