PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: setup setup-dev demo test lint format bench docs constraints

setup: $(VENV)/installed
	@sh scripts/system-libraries.sh

setup-dev: setup $(VENV)/installed-dev

$(VENV)/installed: pyproject.toml constraints.txt
	sh scripts/make-venv.sh "$(PYTHON)" "$(VENV)"
	$(INSTALL) -c constraints.txt -e ".[pdf]"
	touch $@

$(VENV)/installed-dev: $(VENV)/installed
	$(INSTALL) -c constraints.txt -e ".[dev]"
# pyNastran reads our decks back in the tests. It pins an old numpy, so it stands apart.
	$(INSTALL) --upgrade --no-deps --target $(VENV)/nastran pyNastran==1.4.1 cpylog==1.6.0
	touch $@

demo: setup
	$(BIN)/fem-bridge check examples/yacht.toml --out out/yacht

test: setup-dev
	$(BIN)/pytest -q -n 2

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(VENV)/installed-dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

bench: setup-dev
	$(BIN)/python -m benchmarks

# The pages and the schemas that are made from the code.
docs: setup
	$(BIN)/fem-bridge rules --markdown > docs/rules.md
	$(BIN)/fem-bridge schema > docs/project.schema.json
	$(BIN)/fem-bridge schema --results > docs/results.schema.json
	$(BIN)/python -m validation.verification > docs/verification.md

# Records the versions in the environment as the tested ones.
constraints:
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt
