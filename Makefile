# Every target sets up what it needs in .venv. It takes Python 3.10+, make and a C++17 compiler.
PYTHON ?= python3
VENV := $(CURDIR)/.venv
export PATH := $(VENV)/bin:$(PATH)
PY := "$(VENV)/bin/python"

CORE := $(shell find cpp -type f) CMakeLists.txt
CPP := $(shell find cpp tests -name '*.[ch]pp' -o -name '*.inc')

.NOTPARALLEL:
.PHONY: setup demo test test-python test-cpp test-install lint format bench clean

demo: .venv/.demo .venv/.installed
	$(PY) examples/demo.py

setup: .venv/.lint .venv/.test .venv/.installed

test: test-cpp test-python

test-python: .venv/.test .venv/.installed
	$(PY) -m pytest -q

test-cpp: .venv/.build
	cmake -S . -B build/cpp-$(notdir $(CXX)) -G Ninja -DCMAKE_CXX_COMPILER=$(CXX) -DPROKHOROV_BUILD_TESTS=ON
	cmake --build build/cpp-$(notdir $(CXX))
	ctest --test-dir build/cpp-$(notdir $(CXX)) --output-on-failure -j 2

test-install: .venv/.test .venv/.installed
	$(PY) -m pytest -q -m install tests

lint: setup
	ruff check .
	ruff format --check .
	mypy
	clang-format --dry-run --Werror $(CPP)
	printf '%s\n' $(filter %.cpp,$(CPP)) | xargs -P 2 -I {} clang-tidy --quiet {} -- \
	  -std=c++17 -Icpp/include -DPROKHOROV_VERSION='""' \
	  $$($(PY) -m pybind11 --includes | sed 's/-I/-isystem /g')

format: .venv/.lint
	ruff check --fix-only --quiet .
	ruff format --quiet .
	clang-format -i $(CPP)

# BENCH names a script in bench/. DATA names the folder of the public collections.
BENCH ?= distances
bench: .venv/.bench .venv/.installed
	$(PY) bench/$(BENCH).py $(if $(DATA),--data "$(DATA)")

clean:
	rm -rf .venv build dist

.venv/.created:
	$(PYTHON) -m venv .venv
	$(PY) -m pip install --quiet --upgrade 'pip>=25.1'
	touch $@

# Some releases of Dionysus have no wheel, and building one needs Boost.
.venv/.bench .venv/.build .venv/.demo .venv/.test .venv/.lint: .venv/.%: pyproject.toml .venv/.created
	$(PY) -m pip install --quiet --prefer-binary --group $*
	touch $@

.venv/.installed: $(CORE) .venv/.build
	$(PY) -m pip install --quiet --no-build-isolation -C build-dir=build/python --editable .
	touch $@
