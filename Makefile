PYTHON ?= python3
BIN := .venv/bin
LOCK := $(BIN)/uv pip compile pyproject.toml --universal --python-version 3.11 --no-annotate \
	--custom-compile-command "make lock" --quiet
PYTEST := $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal
DENO := DENO_NO_UPDATE_CHECK=1 $(BIN)/deno

.PHONY: run test test-exhaustive test-browsers test-scripts lint docs benchmarks calibration calibration-quick lock

run: .venv/requirements.installed
	$(BIN)/python app.py $(ARGS)

test: .venv/requirements-dev.installed
	$(PYTEST) -m "not exhaustive and not other_browsers" $(ARGS)

test-exhaustive: .venv/requirements-dev.installed
	$(PYTEST) -m exhaustive $(ARGS)

test-browsers: .venv/requirements-dev.installed
	$(BIN)/python -m pytest tests/other_browsers $(ARGS)

test-scripts: .venv/requirements-dev.installed
	$(DENO) test --no-check $(ARGS)

lint: .venv/requirements-dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(DENO) lint
	$(BIN)/hadolint Dockerfile
	$(BIN)/check-jsonschema --builtin-schema vendor.compose-spec deploy/compose.yaml
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff
	$(BIN)/kubernetes-validate --strict --quiet deploy/kubernetes.yaml

# Sphinx writes a stub for each public name into docs/reference/api. Warnings are errors.
docs: .venv/requirements-dev.installed
	rm -rf build/docs docs/reference/api
	$(BIN)/python -m sphinx --fail-on-warning --quiet docs build/docs
	@echo "The manual is at build/docs/index.html"

benchmarks: .venv/requirements-dev.installed
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.simulator
	$(BIN)/python -m benchmarks.histories
	$(BIN)/python -m benchmarks.reading
	$(BIN)/python -m benchmarks.footprint
	$(BIN)/python -m benchmarks.bulk.speed
	$(BIN)/python -m benchmarks.first_plot
	$(BIN)/python -m benchmarks.drag
	$(BIN)/python -m benchmarks.drag_cost
	$(BIN)/python -m benchmarks.load

# How often the fits' tests and intervals are right, on simulated tumors. It takes over an hour.
calibration: .venv/requirements-dev.installed
	$(BIN)/python -m benchmarks.bulk.calibration
	$(BIN)/python -m benchmarks.bulk.power
	$(BIN)/python -m benchmarks.bulk.assignment
	$(BIN)/python -m benchmarks.bulk.sensitivity
	$(BIN)/python -m benchmarks.fits
	$(BIN)/python -m benchmarks.simulated_data
	$(BIN)/python -m benchmarks.trees.calibration
	$(BIN)/python -m benchmarks.trees.plateau

calibration-quick: .venv/requirements-dev.installed
	$(BIN)/python -m benchmarks.bulk.calibration --quick

# Pins what pyproject.toml asks for. ARGS=--upgrade moves to the newest versions.
lock: | $(BIN)/pip
	$(BIN)/pip install --quiet uv
	$(LOCK) $(ARGS) --extra dev -o requirements-dev.txt
	$(LOCK) --constraint requirements-dev.txt -o requirements.txt

.venv/%.installed: %.txt | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check -r $<
	touch $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"Python 3.11 or later is needed: name one with PYTHON=...")'
	$(PYTHON) -m venv .venv
