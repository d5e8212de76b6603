# Every target installs what it needs on a fresh Debian or Ubuntu machine, but for micromamba.
# QGIS's bindings belong to the system's own Python, which may not be the first on PATH.
PYTHON ?= /usr/bin/python3
BIN := .venv/bin
PEERS := .venv-peers/bin
OLDEST := .venv-oldest/bin
STUBS := .venv-stubs/bin
PYLIQ := .venv-pyliq/bin
QGIS ?= 3.44
NEWEST := ./.venv-qgis-$(QGIS)
# The oldest Python that the plugin supports, where there is one.
OLDEST_PYTHON ?= $(shell for one in python3.9 $(wildcard $(or $(PYENV_ROOT),$(HOME)/.pyenv)/versions/3.9.*/bin/python); \
	do $$one -c 'import venv' 2>/dev/null && echo $$one && exit; done; echo $(PYTHON))
export FOLDER OUT PGA MW GWT CRS METHOD DEPTH_UNIT QC_UNIT FS_UNIT U_UNIT

.PHONY: test newest demo package system lint layout types names publishable bench validate docs clean

test: lint layout types names publishable $(PEERS)/ready $(OLDEST)/ready
	$(OLDEST)/pytest -q tests/core
	$(PEERS)/pytest -q tests/core tests/peers
	$(BIN)/pytest -q -n auto --ignore tests/peers

# The same tests on conda-forge's QGIS, with its own Python and libraries. It needs micromamba.
newest: $(NEWEST)/ready
	micromamba run -p $(NEWEST) pytest -q -n auto -W ignore::DeprecationWarning --ignore tests/peers

demo: system
	@$(PYTHON) scripts/demo.py

package:
	@python3 scripts/package.py

system:
	@bash scripts/install_system.sh

lint: $(BIN)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

layout: system
	$(PYTHON) scripts/check_layout.py

# mypy needs the package in a folder named liqscreen, whatever the checkout is called.
types: $(BIN)/ready
	@root="$$PWD"; link=$$(mktemp -d); trap 'rm -r "$$link"' EXIT; ln -s "$$root" "$$link/liqscreen"; cd "$$link"; \
	"$$root/$(BIN)/mypy" --config-file liqscreen/pyproject.toml --cache-dir "$$root/.mypy_cache" \
		liqscreen/__init__.py liqscreen/plugin.py liqscreen/core liqscreen/processing liqscreen/gui

names: $(STUBS)/ready
	$(STUBS)/python scripts/check_names.py

publishable: $(BIN)/ready package
	$(BIN)/python scripts/check_package.py

bench: $(BIN)/ready $(PEERS)/ready
	$(BIN)/python benchmarks/speed.py $(ROWS)

validate: $(PEERS)/ready $(PYLIQ)/ready
	$(PEERS)/python benchmarks/against_liquepy.py
	$(PEERS)/python benchmarks/case_histories.py
	$(PEERS)/python benchmarks/kriging_accuracy.py
	$(PEERS)/python benchmarks/spreading.py
	$(PEERS)/python benchmarks/strata.py
	$(PEERS)/python benchmarks/boreholes.py

docs: $(BIN)/ready
	$(BIN)/python scripts/reference.py

clean:
	rm -rf .venv .venv-* build dist *.egg-info .mypy_cache .ruff_cache .pytest_cache

# QGIS's own numpy stays in use here: nothing in these requirements depends on numpy.
$(BIN)/ready: scripts/requirements-dev.txt pyproject.toml | system
	$(PYTHON) -m venv --clear --system-site-packages .venv
	$(BIN)/pip install -q -r scripts/requirements-dev.txt
	$(BIN)/pip install -q --no-deps -e .
	@touch $@

# numpy 2, shapely 2 and the peer libraries, without QGIS.
$(PEERS)/ready: scripts/requirements-peers.txt pyproject.toml | system
	$(PYTHON) -m venv --clear .venv-peers
	$(PEERS)/pip install -q -r scripts/requirements-peers.txt -e .
	@touch $@

# The oldest libraries that install, without QGIS.
$(OLDEST)/ready: scripts/requirements-oldest.txt pyproject.toml | system
	$(OLDEST_PYTHON) -m venv --clear .venv-oldest
	$(OLDEST)/pip install -q -r scripts/requirements-oldest.txt -e .
	@touch $@

$(NEWEST)/ready: pyproject.toml | system
	micromamba create -q -y -p $(NEWEST) -c conda-forge qgis=$(QGIS) scipy shapely matplotlib-base pip
	micromamba run -p $(NEWEST) pip install -q pytest pytest-xdist xlwt
	micromamba run -p $(NEWEST) pip install -q --no-deps -e .
	@touch $@

$(PYLIQ)/ready: | system
	$(PYTHON) -m venv --clear .venv-pyliq
	$(PYLIQ)/pip install -q PYLIQ==1.0.1 pandas==1.5.3 "numpy<2" scipy matplotlib openpyxl
	@touch $@

$(STUBS)/ready: scripts/requirements-stubs.txt | system
	$(PYTHON) -m venv --clear .venv-stubs
	$(STUBS)/pip install -q -r scripts/requirements-stubs.txt
	@touch $@
