# Each target first installs the project, and what it needs, into its own virtual environment.
PYTHON ?= python3
VENV ?= .venv

C_FILES := $(shell find csrc glpkbasis -name '*.[ch]')
ALL_C := $(C_FILES) $(shell find bench examples tests -name build -prune -o -name '*.[ch]' -print)
RUN := PATH="$(abspath $(VENV))/bin:$$PATH"

.PHONY: demo test bench lint clean

demo: $(VENV)/installed-base
	$(RUN) glpkbasis demo

test: $(VENV)/installed-test
	$(RUN) python -m pytest $(ARGS)

bench: $(VENV)/installed-bench
	$(RUN) python -m bench $(ARGS)

lint: $(VENV)/installed-dev
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy
	$(RUN) clang-format --dry-run --Werror $(ALL_C)
	$(RUN) .ci/check-warnings

clean:
	rm -rf build dist *.egg-info glpkbasis/*.so $(VENV)/installed-*

$(VENV)/bin/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed-%: pyproject.toml setup.py build_ffi.py $(C_FILES) | $(VENV)/bin/pip
	$(RUN) python -m pip install --quiet --disable-pip-version-check --editable '.$(filter-out [base],[$*])'
	touch $@
