# Every target sets up what it needs in .venv. It takes Python 3.10+, make and a C++17 compiler.
PYTHON ?= python3
VENV := .venv
BUILD := build
BIN := $(if $(filter /%,$(VENV)),,$(CURDIR)/)$(VENV)/bin
export PATH := $(BIN):$(PATH)
PY := "$(BIN)/python"
# Most of what is installed is never imported, so modules are compiled on first use, and kept.
unexport PYTHONDONTWRITEBYTECODE
# Installs, and marks the target as done. It speaks only if it fails.
pip = $(PY) -m pip install --no-compile $(1) >$@.log 2>&1 && touch $@ || { cat $@.log >&2; exit 1; }

CORE := $(shell find cpp -type f) CMakeLists.txt
CPP := $(shell find cpp tests -name '*.[ch]pp' -o -name '*.inc')
LOWEST := uv pip install --quiet --python build/lowest --constraint build/lowest/constraints.txt \
  --only-binary dionysus
PLATFORM_TESTS := $(PY) -m pytest -v --noconftest -o addopts= tests/platforms

.NOTPARALLEL:
.PHONY: setup demo test test-python test-cpp test-builds test-long test-threads test-install test-lowest \
  test-producers test-frameworks test-platforms wheel docs lint format bench bench-frameworks paper clean

demo: $(VENV)/.demo $(VENV)/.installed
	@$(PY) examples/demo.py

setup: $(VENV)/.lint $(VENV)/.test $(VENV)/.installed

# The C++ tests compile while the Python tests' packages are installed.
test: $(VENV)/.build
	@echo test-cpp test-python | xargs -n 1 -P 2 $(MAKE) --no-print-directory

test-python: $(VENV)/.test $(VENV)/.installed
	$(PY) -m pytest -q -n 2 --dist worksteal

# Builds and runs the C++ tests of one label, or all of them. The second argument goes to CMake.
test-cpp test-builds test-long: CPP_BUILD = $(BUILD)/$@-$(notdir $(CXX))
run-cpp = cmake -S . -B $(CPP_BUILD) -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER=$(CXX) \
  -DPROKHOROV_BUILD_TESTS=ON $(2) && cmake --build $(CPP_BUILD) -j 2 $(1:%=--target %) && \
  ctest --test-dir $(CPP_BUILD) --output-on-failure --no-tests=error -j 2 $(1:%=-L %)

test-cpp: $(VENV)/.build
	@$(call run-cpp,sanitized)

# Optimised builds for this processor and for any must give the same bits.
test-builds: $(VENV)/.build
	@$(call run-cpp,digests)

# All of `make test` and `make test-builds`, with more examples for each property, the long tests, and more C++ builds.
test-long: $(VENV)/.test $(VENV)/.installed
	@$(call run-cpp,,-DPROKHOROV_LONG_TESTS=ON)
	$(PY) -m pytest -q -n 2 --dist worksteal -m 'not install' --hypothesis-profile long

# ThreadSanitizer, which cannot share a build with the other sanitizers: on the C++ tests, and on the
# module in a free-threaded Python. It needs micromamba, which fetches that Python.
test-threads: $(VENV)/.platforms
	@mkdir -p $(BUILD)
	$(CXX) -std=c++17 -O1 -g1 -fsanitize=thread -pthread -Icpp/include tests/cpp/library.cpp -o $(BUILD)/threads
	TSAN_OPTIONS=halt_on_error=1 $(BUILD)/threads
	$(PLATFORM_TESTS)/test_free_threading.py

test-install: $(VENV)/.test $(VENV)/.installed
	$(PY) -m pytest -q -m install tests

# The Python tests on the oldest release series that pyproject.toml allows of each dependency.
# Later releases of pyarrow and zarr do not work with those.
test-lowest: $(VENV)/.created
	$(PY) -m pip install --quiet uv
	uv venv --quiet --allow-existing --python $(PY) build/lowest
	grep -oE '"[a-z][^"]*>=[0-9.]+"' pyproject.toml \
	  | sed -E 's/"//g; s/\[.*\]//; s/>=(.*)/==\1.*/' > build/lowest/constraints.txt
	$(LOWEST) --group test 'pyarrow<18' 'zarr<3'
	$(LOWEST) --no-build-isolation -C build-dir=build/lowest/core --reinstall-package prokhorov --editable .
	PATH="$(CURDIR)/build/lowest/bin:$$PATH" python -m pytest -q

# Other programs' real output, and their own distances. On Debian, this needs ripser and r-base-core.
test-producers: build/producers/.installed
	build/producers/bin/python -m pytest -q --noconftest -o addopts= tests/producers

# The loss in PyTorch and TensorFlow, beside JAX, and its benchmark. They take about 3 GB.
test-frameworks: build/frameworks/.installed
	build/frameworks/bin/python -m pytest -q -m '' tests/autodiff

bench-frameworks: build/frameworks/.installed
	build/frameworks/bin/python -m bench.autodiff.loss

build/%/.installed: PY = $(@D)/bin/python
build/%/.installed: pyproject.toml $(CORE)
	$(PYTHON) -m venv $(@D)
	@$(PY) -m pip install --quiet --upgrade 'pip>=25.1'
	@$(call pip,--prefer-binary --group $* --editable .)

# On x86-64 Debian, this needs g++-aarch64-linux-gnu, qemu-user, g++-mingw-w64-x86-64-posix, wine,
# musl-tools and zlib1g-dev; and micromamba, for other Pythons and actionlint. ONLY picks tests by name.
test-platforms: $(VENV)/.platforms
	$(PLATFORM_TESTS) --ignore tests/platforms/test_free_threading.py -k '$(ONLY)'

# A manylinux wheel in dist/, built by Zig's clang against an old glibc. It must use libgcc's
# unwinder: glibc ends a daemon thread with that one, and Zig's own would then crash.
wheel: $(VENV)/.wheel
	rm -rf $(BUILD)/wheel/built
	CXX="python -m ziglang c++ -target $$(uname -m)-linux-gnu.2.17" \
	  $(PY) -m pip wheel --quiet --no-deps --no-build-isolation -w $(BUILD)/wheel/built . \
	  -C cmake.define.CMAKE_MODULE_LINKER_FLAGS="$$($(CXX) -print-file-name=libgcc_s.so.1)"
	auditwheel repair --wheel-dir dist $(BUILD)/wheel/built/*.whl

docs: $(VENV)/.docs $(VENV)/.installed
	$(PY) -m sphinx --quiet --fail-on-warning --fresh-env --doctree-dir $(BUILD)/doctrees docs $(BUILD)/docs

lint: setup
	ruff check .
	ruff format --check .
	mypy
	@clang-format --dry-run --Werror $(CPP)
	printf '%s\n' $(filter %.cpp,$(CPP)) | xargs -P 2 -I {} clang-tidy --quiet {} -- \
	  -std=c++17 -Icpp/include -DPROKHOROV_VERSION='""' \
	  $$($(PY) -m pybind11 --includes | sed 's/-I/-isystem /g')

format: $(VENV)/.lint
	ruff check --fix-only --quiet .
	ruff format --quiet .
	@clang-format -i $(CPP)

# BENCH names a script in bench/, without its folder. DATA names the folder of the public collections.
BENCH ?= distances
bench: $(VENV)/.bench $(VENV)/.installed
	$(PY) -m $(subst /,.,$(basename $(firstword $(wildcard bench/*/$(BENCH).py) bench/$(BENCH).py))) \
	  $(if $(DATA),--data "$(DATA)")

# All of the paper's tables, with their figures in build/paper.
paper: $(VENV)/.examples $(VENV)/.installed
	@test -d "$(DATA)" || { echo "pass the public collections: make paper DATA=FOLDER" >&2; exit 2; }
	@mkdir -p build/paper
	@start=$$(date +%s); \
	$(PY) examples/three_circles.py --figure build/paper/three_circles.png || exit; \
	for name in outlier_pixels six_shapes airplanes; do \
	  echo; \
	  $(PY) examples/$$name.py --data "$(DATA)" --jobs -1 --figure build/paper/$$name.png || exit; \
	done; \
	echo; echo "All tables took $$(($$(date +%s) - start)) s."

clean:
	rm -rf .venv build dist

$(VENV)/.created:
	@echo "Setting up .venv, which takes a few minutes the first time."
	@$(PYTHON) -m venv $(VENV)
	@$(call pip,--upgrade 'pip>=25.1')

# Some releases of Dionysus have no wheel, and building one needs Boost.
SETS := bench build demo docs examples lint platforms test wheel
$(SETS:%=$(VENV)/.%): $(VENV)/.%: pyproject.toml $(VENV)/.created
	@$(call pip,--prefer-binary --group $*)

$(VENV)/.installed: $(CORE) $(VENV)/.build
	@$(call pip,--no-build-isolation -C build-dir=$(BUILD)/python --editable .)
