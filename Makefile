# Every target sets up what it needs in .venv, from pinned versions. All that it takes is
# Python 3.11 or later, make and a C compiler.
#
#   make study [STUDY=paper] [CONFIG="sizes=8,16 queries=50"] [ARGS=--dry-run] [CORES=4]
#   make test [ARGS="-k formats"]
#   make lint | bench | figures | reference | sanitize | install

PYTHON ?= python3
CORES ?= all

# Recipes use relative paths only, so the checkout's own path may hold spaces.
RUN := .venv/bin/python
PIP := $(RUN) -m pip --disable-pip-version-check --quiet
INSTALL_PROJECT := $(PIP) install --no-deps --no-build-isolation
SNAKEMAKE := $(RUN) -m snakemake --cores $(CORES)
SETTINGS := $(strip $(if $(STUDY),study=$(STUDY)) $(CONFIG))
SET_UP := .venv/project.done .venv/study.done
ROOTS := matcher/culdesac baselines workflow
COMPILED := $(shell find $(ROOTS) -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi' -o -name '*.h')
KERNEL_TESTS := $(wildcard $(addprefix tests/,library problem engine algorithms count formats collection queries))
export PATH := $(CURDIR)/.venv/bin:$(PATH)
# Most modules of most packages are never imported, so each is compiled on its first import.
export PIP_COMPILE := false
unexport PYTHONDONTWRITEBYTECODE

.PHONY: study test lint bench figures reference sanitize install
# Timed studies and tests must not share the cores. Only the steps of `install` run side by side.
ifneq ($(MAKECMDGOALS),$(SET_UP))
.NOTPARALLEL:
endif

study: install
	@$(SNAKEMAKE) $(ARGS) $(if $(SETTINGS),--config $(SETTINGS))

test: install .venv/test.done
	$(RUN) -m pytest --numprocesses auto --maxprocesses 4 $(ARGS)

lint: install .venv/lint.done
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	.venv/bin/cython-lint $(filter-out %.h,$(COMPILED))
	$(RUN) .ci/layers.py
	$(RUN) -m mypy
	mkdir -p build/names && ln -sfn ../../papers build/names/culdesac_papers # its name, for mypy
	MYPYPATH=build/names $(RUN) -m mypy -p culdesac_papers -p benchmarks -p docs.measured
	.venv/bin/snakefmt --check Snakefile workflow/rules
	SLURM_CONF=/dev/null $(RUN) -m snakemake --lint # or the Slurm plug-in looks for a cluster

# ARGS may pick parts, and end in --seed N. Each part is a study.
BENCH_PARTS := ratios published tail large api composed counts export
BENCH_SEED := $(if $(findstring --seed,$(ARGS)),seed=$(subst --seed=,,$(lastword $(ARGS))))
bench: install
	for part in $(or $(filter $(BENCH_PARTS),$(ARGS)),$(BENCH_PARTS)); do \
	    study=bench-$$part; \
	    $(SNAKEMAKE) --config study=$${study%-ratios} $(BENCH_SEED) $(CONFIG) || failed=1; \
	    [ $$part != export ] || $(RUN) workflow/time_export.py results/$$study || failed=1; \
	done; exit $${failed:-0}

# Redraw every figure, and the manual's tables, from the committed files. Nothing is matched.
figures: install
	$(RUN) -m culdesac_bench.figures results/reference results/figures
	$(RUN) -m docs.measured

# Continue the study `reference` from its published rows, and publish it again. STUDY may name
# other published studies, or `all`, which takes hours. The published `field` studies have
# ARGS="--configfile workflow/configs/public-programs.yaml".
PUBLISHED := reference chance-seeds chance-shuffles sun2020 frontier \
    $(addprefix ablation,-sizes -wordnet -suite -stages -learning) ablation \
    field field-suite field-baselines field-counts field-counts-induced field-counts-wordnet \
    bench $(addprefix bench-,$(filter-out ratios export,$(BENCH_PARTS)))
TO_PUBLISH := $(patsubst all,$(PUBLISHED),$(or $(STUDY),reference))
reference: install
	for study in $(TO_PUBLISH); do \
	    $(SNAKEMAKE) $(ARGS) --config study=$$study $(CONFIG) || exit; \
	done
	$(RUN) -m culdesac_bench.publish --studies $(TO_PUBLISH)
	$(RUN) -m docs.measured

# Test a build with bounds checks and sanitizers, which is kept apart from the usual one.
# Python itself is not instrumented, so the sanitizer is preloaded and leaks go unreported.
# CHECKED=quick builds only what matching and counting need, without AVX2.
CHECKED ?= 1
sanitize: .venv/test.done
	rm -rf build/checked/site
	CULDESAC_CHECKED=$(CHECKED) $(INSTALL_PROJECT) --upgrade --target build/checked/site .
	PYTHONPATH="$$PWD/build/checked/site" PYTHONMALLOC=malloc \
	ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 \
	LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so.6)" \
	$(RUN) -m pytest --capture=sys --thorough $(or $(ARGS),$(KERNEL_TESTS))

install:
	@$(MAKE) --no-print-directory --silent --jobs 2 $(SET_UP)

.venv/project.done: .venv/build.done pyproject.toml setup.py matcher/building.py $(COMPILED)
	@echo "Compiling culdesac. The first time takes a few minutes."
	@rm -rf culdesac.egg-info # One left by an sdist would hide newer entry points.
	$(INSTALL_PROJECT) --editable .
	@touch $@

.venv/lint.done: .venv/test.done
.venv/test.done: .venv/study.done
.venv/%.done: requirements/%.txt .venv/build.done
	@echo "Installing $<."
	@$(PIP) install --requirement $<
	@touch $@

# All that compiling imports, so that it can start while pip installs the rest.
.venv/build.done: requirements/study.txt | .venv/pyvenv.cfg
	$(PIP) install --constraint $< Cython packaging setuptools
	@touch $@

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
	    echo "culdesac needs Python 3.11 or later; name one with: make PYTHON=python3.12" >&2; \
	    exit 2; }
	$(PYTHON) -m venv .venv || { rm -f $@; exit 2; }
