"""The chapters' checks can fail, and their parameters can be changed: see tests/chapters."""

import functools
import re

import pytest
from cells import ROOT, code_cells, collect, replace_once, run

PLANTS, CHANGES = list(collect("PLANTS")), list(collect("CHANGES"))


def by_chapter(entries, name):
    """Long studies, in a group for each chapter: a process runs each control only once."""
    return [
        pytest.param(
            notebook,
            entry,
            id=f"{notebook.stem}-{name(entry)}",
            marks=[pytest.mark.slow, pytest.mark.xdist_group(notebook.stem)],
        )
        for notebook, entry in entries
    ]


def needed(notebook, plant):
    cells = code_cells(notebook)
    chosen = {0, *(i for i, (_, tags) in enumerate(cells) if "parameters" in tags)}
    for text in plant.cells:
        found = [i for i, (source, _) in enumerate(cells) if text in source]
        assert len(found) == 1, f"{text!r} is in {len(found)} cells of {notebook.name}"
        chosen.add(found[0])
    return tuple(cells[i][0] for i in sorted(chosen) if i <= found[0])


@functools.cache
def control(sources):
    return run(sources)


def test_every_quoted_text_is_still_there():
    for notebook, plant in PLANTS:
        sources = needed(notebook, plant)
        if plant.file:
            sources = [(ROOT / "lib/levysphere" / plant.file).read_text(encoding="utf-8")]
        replace_once(sources, plant.true, plant.wrong)
    for notebook, change in CHANGES:
        sources = [source for source, tags in code_cells(notebook) if "parameters" in tags]
        replace_once(sources, change.old, change.new)


@pytest.mark.parametrize(("notebook", "plant"), by_chapter(PLANTS, lambda plant: plant.check))
def test_a_wrong_formula_fails_its_check(notebook, plant):
    sources = needed(notebook, plant)
    assert control(sources) is None, "the cells fail even with the true formula"
    if plant.file:
        failure = run(sources, (plant.file, plant.true, plant.wrong))
    else:
        failure = run(replace_once(sources, plant.true, plant.wrong))
    assert failure, "the check passed with the wrong formula"
    assert failure.cell == len(sources) - 1 and "AssertionError" in failure.kinds, failure


@pytest.mark.parametrize(("notebook", "change"), by_chapter(CHANGES, lambda change: change.new))
def test_a_changed_parameter_works_or_is_refused_in_its_cell(notebook, change):
    # Films and sliders take long, and assert nothing.
    cells = [cell for cell in code_cells(notebook) if "nbval-ignore-output" not in cell[1]]
    sources = [source for source, _ in cells]
    (index,) = (i for i, (_, tags) in enumerate(cells) if "parameters" in tags)
    (sources[index],) = replace_once([sources[index]], change.old, change.new)
    failure = run(sources)
    if change.message is None:
        assert failure is None, f"{failure}\n{sources[failure.cell]}"
    else:
        assert failure and re.search(change.message, failure.message), failure
        assert failure.cell == index, failure
        assert {"AssertionError", "ValueError"} & set(failure.kinds), failure
        assert len(failure.message.split()) >= 6, "a reason is a sentence"


def test_the_checks_of_quoted_numbers_are_on_in_the_book():
    """They depend on `book_values`, which a new default in the parameters could switch off."""
    for notebook in {notebook for notebook, _ in CHANGES}:
        cells = code_cells(notebook)
        if any("book_values" in source for source, _ in cells):
            start = [cells[0][0], *(source for source, tags in cells if "parameters" in tags)]
            assert run([*start, "assert book_values"]) is None, notebook.name


def rows_of_rates():
    """The first cell of each row of "Rates at a glance", with each of its checks."""
    page = (ROOT / "book/appendix/rates.md").read_text(encoding="utf-8")
    rows = [line[2:] for line in page.splitlines() if line.startswith("| ") and "prf:ref" in line]
    assert all("<check-" in row for row in rows), "a row has no check"
    return [(row.split(" | ")[0], x) for row in rows for x in re.findall(r"<(check-[\w-]+)>", row)]


def test_every_row_of_the_rates_has_a_wrong_formula():
    rows = rows_of_rates()
    assert len(rows) > 40
    missing = []
    for row, check in rows:
        shared = sum(label == check for _, label in rows) > 1
        named = {plant.row for _, plant in PLANTS if plant.check == check}
        if not (row in named if shared else named):
            missing.append((row, check))
    assert missing == []
