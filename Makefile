# The usual jobs. Each first installs what it needs; CMake does the building.
BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell nproc)
CACHE := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/origami-build
lint interop: export CARGO_TARGET_DIR ?= $(CACHE)/cargo

# $(call build,FOLDER,OPTIONS,TARGETS)
build = cmake -S . -B $(1) $(if $(wildcard $(1)/CMakeCache.txt),,-G Ninja) --log-level=WARNING $(2) \
	&& cmake --build $(1) -j $(JOBS) --target $(3)
CTEST := ctest --output-on-failure --no-tests=error -j $(JOBS) --test-dir
# Sanitizers make the vector kernels slower than the scalar ones. The arithmetic's own tests go
# through every back end all the same.
QUICK_BACKEND := ORIGAMI_BACKEND=$(shell grep -qsw adx /proc/cpuinfo && echo adx)
OUTSIDE := '^(interop|release)$$'

.PHONY: all demo test lint interop interop-email interop-ethereum test-aarch64 bench fuzz races mutants install deb clean
.NOTPARALLEL:

all:
	@tools/setup.sh build
	$(call build,$(BUILD),,product)

demo: all
	cmake --build $(BUILD) -j $(JOBS) --target sha256
	ORIGAMI_BUILD=$(abspath $(BUILD)) examples/sha256/demo.sh

test:
	@tools/setup.sh build test
	$(call build,$(BUILD),,all)
	$(CTEST) $(BUILD) -LE $(OUTSIDE)
	$(call build,$(BUILD)/sanitize,-DORIGAMI_SANITIZE=address$(comma)undefined,all)
	$(QUICK_BACKEND) $(CTEST) $(BUILD)/sanitize -LE $(OUTSIDE)

lint:
	@tools/setup.sh build test lint rust go node
	tools/lint.sh $(BUILD)/lint

interop:
	@test -d "$(ORIGAMI_TEST_DATA)" || \
		{ echo "Set ORIGAMI_TEST_DATA to the folder of outside files: see docs/testing.md." >&2; exit 2; }
	@tools/setup.sh build test package rust node
	$(call build,$(BUILD),,all)
	ORIGAMI_TEST_DATA=$(abspath $(ORIGAMI_TEST_DATA)) $(CTEST) $(BUILD) -L $(OUTSIDE)
	cd bindings && ORIGAMI=$(abspath $(BUILD))/origami cargo test --release

interop-email:
	@tools/setup.sh build test node
	$(call build,$(BUILD),,product witness_report)
	cd tests && ORIGAMI_BUILD=$(abspath $(BUILD)) ORIGAMI=$(abspath $(BUILD))/origami \
		python3 -B -m unittest -v interop.email_verifier

interop-ethereum: all
	@tools/setup.sh node
	cd tests && ORIGAMI=$(abspath $(BUILD))/origami python3 -B -m unittest -v interop.ethereum_at_size

test-aarch64: all
	@tools/setup.sh test aarch64
	tools/aarch64.sh $(BUILD)

bench: all
	@tools/setup.sh test bench rust go node
	python3 bench/run.py

fuzz:
	@tools/setup.sh build fuzz
	tools/fuzz.sh $(BUILD)/fuzz $(FUZZ_TARGETS)

races:
	@tools/setup.sh build fuzz
	$(call build,$(BUILD)/races,-DCMAKE_C_COMPILER=clang -DORIGAMI_SANITIZE=thread,api_threads base_parallel)
	TSAN_OPTIONS=ignore_noninstrumented_modules=1 $(CTEST) $(BUILD)/races -R '^(api_threads|base_parallel)$$'

mutants:
	@tools/setup.sh build test
	python3 tools/mutants.py $(BUILD)/mutants $(ONLY)

install: all
	cmake --install $(BUILD) --prefix $(PREFIX)

deb: all
	@tools/setup.sh package
	cd $(BUILD) && cpack -G DEB

clean:
	rm -rf $(BUILD)

comma := ,
