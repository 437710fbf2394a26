# Each target does its own set-up. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test quick lint bench docs

demo:
	@$(PYTHON) scripts/prepare.py run
	$(BIN)/reportgen plan specs/igniter.yaml -o out
	$(BIN)/reportgen report specs/igniter.yaml specs/igniter-firing.csv --record specs/igniter.record.yaml -o out
	@echo "The plan is out/igniter-plan.pdf and the report is out/igniter-report.pdf; each has its HTML beside it."

test: lint
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal

quick: lint
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal -m "not slow"

lint:
	@$(PYTHON) scripts/prepare.py test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench:
	@$(PYTHON) scripts/prepare.py bench
	$(BIN)/python -m benchmarks $(ONLY)

docs:
	@$(PYTHON) scripts/prepare.py test
	$(BIN)/python -m scripts.generate
