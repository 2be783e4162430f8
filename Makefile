# The Python that .venv is made from: 3.11 or newer. Naming another one makes .venv anew.
PYTHON ?= python3
# The notebooks that `make refresh` and `make test-notebooks` run; all of them if empty.
NOTEBOOKS ?=
UV ?= uv
# How many processes share the tests. With 0 they run in pytest's own, as a debugger needs.
JOBS ?= 2
# "no" leaves the solutions out of `make book`.
SOLUTIONS ?= yes
export LEVYSPHERE_SOLUTIONS := $(SOLUTIONS)
# For `make assignments` and `make marks`. Names this common are not taken from the environment.
CLASS :=
ASSIGNMENT :=
SUBMISSIONS :=
FOLDER :=

# Never a script of .venv/bin: it keeps the path that the checkout had when it was installed.
RUN := .venv/bin/python -m
# The tests of a file share their fixtures, and the cells of a notebook their kernel.
PYTEST = $(RUN) pytest --numprocesses $(JOBS) --dist loadfile
SETUP = "$(PYTHON)" tools/environment.py $(if $(filter file,$(origin PYTHON)),--default-python)
PIN = "$(UV)" pip compile --universal --python-version 3.11 --only-binary :all: \
	--no-header --no-annotate --quiet
PLATFORMS := x86_64-manylinux_2_28 aarch64-manylinux_2_28 x86_64-pc-windows-msvc \
	aarch64-apple-darwin x86_64-apple-darwin

unexport PYTHONOPTIMIZE PYTHONWARNINGS
export PYTHONUTF8 := 1

.PHONY: help setup peers book pdf course bench test quick lint test-units test-notebooks \
	test-long lab edit refresh lock wheels clean assignments marks
.NOTPARALLEL:

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-15s %s\n", $$1, $$2 }' Makefile

setup: ## make .venv; the targets below do so by themselves
	@$(SETUP)

peers: ## add healpy and pyshtools, without which the tests against them are skipped
	@$(SETUP) --peers

book: setup ## run the notebooks and render the book into _build/html; see also SOLUTIONS=no
	$(RUN) tools.website

pdf: setup ## typeset the book for print into _build/book.pdf; needs TeX
	$(RUN) tools.pdf

course: setup ## write notebooks and sheets into _build/course; FORCE=yes sets your edits aside
	$(RUN) tools.course $(if $(filter yes,$(FORCE)),--force)

assignments: setup ## write each student's files into my-class/: CLASS=list.csv, and ASSIGNMENT=1 for one
	$(if $(CLASS),,$(error name the class list: make assignments CLASS=list.csv))
	$(RUN) tools.assignments release "$(CLASS)" $(if $(FOLDER),--folder "$(FOLDER)") \
		$(if $(ASSIGNMENT),--assignment $(ASSIGNMENT))

marks: setup ## mark SUBMISSIONS=folder into my-class/gradebook.csv; FOLDER=... for another class
	$(if $(SUBMISSIONS),,$(error name what was handed in: make marks SUBMISSIONS=folder))
	$(RUN) tools.assignments mark "$(SUBMISSIONS)" $(if $(FOLDER),--folder "$(FOLDER)")

bench: setup ## measure the library beside baselines and other libraries
	-$(MAKE) peers
	$(RUN) benchmarks

# The build shows the outputs that nbval has just checked, and some unit tests read the site.
test: lint test-notebooks book test-units ## run lint, test-notebooks, book and test-units

quick: lint ## run lint, and the library's own tests and doctests
	$(PYTEST) -m "not slow and not book"

lint: setup ## check style and types
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

test-units: setup ## run tests/, but for the long studies, and the library's doctests
	$(PYTEST) -m "not slow"

test-notebooks: setup ## re-run the notebooks and compare their outputs with the saved ones
	$(PYTEST) --nbval --nbval-current-env $(or $(NOTEBOOKS),book)

test-long: book ## run the long studies: planted formulas, changed parameters, installs, all pages
	$(PYTEST) --dist loadgroup -m slow

lab: setup ## open a working copy of the notebooks, in my-notebooks/, in JupyterLab
	$(RUN) tools.lab

edit: setup ## open the book's sources in JupyterLab, for authors
	$(RUN) tools.lab --sources

refresh: setup ## re-run the notebooks and save their text outputs; NOTEBOOKS="..." for some
	$(RUN) tools.refresh $(NOTEBOOKS)

lock: ## pin requirements.txt and requirements-peers.txt from pyproject.toml; needs uv
	$(PIN) pyproject.toml --group book --group test --output-file requirements.txt
	$(PIN) --group peers --constraint requirements.txt --output-file requirements-peers.txt

wheels: ## check that every pin has a wheel for each platform that the README names; needs uv
	@for platform in $(PLATFORMS); do for python in 3.11 3.12 3.13 3.14 3.15; do \
		case $$platform-$$python in x86_64-apple-darwin-3.1[45]) continue;; esac; \
		echo $$platform, Python $$python; \
		MACOSX_DEPLOYMENT_TARGET=14.0 "$(UV)" pip compile requirements.txt --only-binary :all: \
			--python-platform $$platform --python-version $$python --quiet >/dev/null || exit 1; \
	done; done

clean: ## remove the built book and the caches, but not .venv, the course or your notebooks
	rm -rf $(filter-out _build/course,$(wildcard _build/*)) _build/.jupyter_cache _build/.doctrees
	rm -rf build .hypothesis .mypy_cache .pytest_cache .ruff_cache
