PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: install demo test lint reference bench picture test-uart test-boards clean

install: $(VENV)/installed

# The launchers that an older pip writes import `re`, which slows every start.
$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet 'pip>=25.2'
	$(BIN)/python -m pip install --quiet --editable '.[dev]' --config-settings editable_mode=compat
	$(BIN)/python -m compileall -q interpreter srfi205
	touch $@

demo: install
	@$(BIN)/srfi205-conformance --format examples

test: install
	$(BIN)/pytest -q -n auto

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

reference: install
	$(BIN)/python docs/generate_reference.py docs/reference

bench: install
	$(BIN)/python benchmarks/run.py

picture: install
	$(BIN)/python docs/picture.py docs/dashboard.svg

# ONLY picks checks by name, as pytest's -k does: make test-uart ONLY=unplugging
test-uart: install
	$(BIN)/python tests/uart/boot.py -k '$(ONLY)'

test-boards: install
	$(BIN)/pytest -q tests/boards/check_boards.py

clean:
	rm -rf $(VENV) build dist *.egg-info .mypy_cache .pytest_cache .ruff_cache
