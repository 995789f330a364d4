PYTHON ?= python3
CORES ?= all
PY := .venv/bin/python
OLDEST := .venv-oldest
INSTALL := $(PY) -m pip install --quiet --disable-pip-version-check
# Threads would only get in the way of the two workers.
PYTEST := OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(PY) -m pytest -q -n 2 --dist loadgroup

.PHONY: paper extensions test test-slow test-rebuilds lint bench bench-limits
.PHONY: verify verify-oldest baseline docs site lock clean

paper: .venv/.ready  ## the figures, tables, audit and manifest
	$(PY) -m starkdecay paper --out . --cores $(CORES)

extensions: .venv/.ready  ## the figures that are not in the paper
	$(PY) -m starkdecay paper extensions --out . --cores $(CORES)

test: .venv/.ready
	$(PYTEST) -m "not slow"

test-slow: .venv/.ready  ## the tests that `test` leaves out
	$(PYTEST) -m slow

test-rebuilds: .venv/.ready  ## of those, the histories of edits, kills and builds
	$(PYTEST) tests/study/test_rebuilds.py

lint: .venv/.lint
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy
	.venv/bin/snakefmt --check Snakefile workflow
	$(PY) -m snakemake --lint

bench: .venv/.ready  ## also installs rydstate and ARC, if it can
	-$(INSTALL) --constraint requirements/pinned.txt --editable ".[bench]"
	$(PY) benchmarks/run.py

bench-limits: .venv/.ready  ## time and memory at the documented limits
	$(PY) benchmarks/limits.py

verify: paper
	$(PY) -m starkdecay verify

verify-oldest: .venv/.lint  ## build and verify with the oldest packages that pyproject.toml allows
	rm -rf $(OLDEST)
	$(PY) -m venv --without-pip $(OLDEST)
	.venv/bin/uv pip install --quiet --compile-bytecode --python $(OLDEST)/bin/python \
		--resolution lowest-direct --editable .
	$(OLDEST)/bin/starkdecay paper all extensions --out $(OLDEST)/build --cores $(CORES)
	$(OLDEST)/bin/starkdecay verify $(OLDEST)/build

baseline: paper  ## accept today's tables and verdicts as the ones to verify against
	$(PY) -m starkdecay verify --renew-baseline

docs: paper  ## the generated pages and the pictures
	$(PY) docs/generate.py
	$(PY) docs/examples.py
	cp figures/fig2_orbit_clouds.png figures/fig5_lifetimes.png docs/images/

site: .venv/.lint  ## the manual and the reference, as HTML in site/
	$(PY) -m sphinx -q -W --keep-going -b html docs site

lock: .venv/.lint  ## SymPy, which the benchmark's peers need, holds mpmath back
	.venv/bin/uv pip compile -q pyproject.toml --extra test $(LOCKING) -U -P "mpmath<1.4" -o requirements/pinned.txt
	.venv/bin/uv pip compile -q pyproject.toml --extra test --extra lint --extra site $(LOCKING) \
		-c requirements/pinned.txt | grep -vxFf requirements/pinned.txt > requirements/lint.txt
LOCKING := --universal --python-version 3.11 --no-header --no-annotate

clean:
	rm -rf results/* results/.stamps results/.receipts figures/* logs site .snakemake

.venv/.ready: pyproject.toml requirements/pinned.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(INSTALL) --requirement requirements/pinned.txt
	$(INSTALL) --no-deps --editable .
	touch $@

.venv/.lint: .venv/.ready requirements/lint.txt
	$(INSTALL) --constraint requirements/pinned.txt --requirement requirements/lint.txt
	touch $@
