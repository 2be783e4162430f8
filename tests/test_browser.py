"""The built book, as a reader without a network meets it in Chromium.

LEVYSPHERE_SITE names another site than _build/html, and LEVYSPHERE_CHROMIUM another browser.
"""

import functools
import os
import re
import tomllib
from pathlib import Path

import browsing
import matplotlib.pyplot as plt
import pytest
from browsing import CHECKS, chromium, differ, examine, photograph, serve, tab
from playwright.sync_api import expect

from levysphere import Field, plot
from levysphere.paths import Path as FieldPath
from tools.project import ROOT

SITE = Path(os.environ.get("LEVYSPHERE_SITE") or ROOT / "_build" / "html")
SITE = SITE.resolve()
# index.html only redirects, folders that begin with _ hold no pages, and slides are tested apart.
PAGES = sorted(
    name
    for name in (file.relative_to(SITE).as_posix() for file in SITE.rglob("*.html"))
    if name != "index.html" and not name.startswith(("_", "slides"))
)
# The pages of source are all made alike: read their list, and the longest of the top level.
SOURCES = [name for name in PAGES if name.endswith(".py.html")]
TOP_LEVEL = [name for name in SOURCES if name.count("/") == 2]
PAGES = [name for name in PAGES if name not in SOURCES]
PAGES += sorted(TOP_LEVEL, key=lambda name: (SITE / name).stat().st_size)[-1:]
# `make test` reads these, which have a film, sliders and solutions, and `make test-long` the rest.
SAMPLE = ("book/welcome.html", "book/spectral/05-truncation.html")


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def address(browser):
    if not (SITE / "index.html").is_file():
        pytest.fail(f"there is no book in {SITE}: run `make book` first", pytrace=False)
    with serve(SITE) as (address, _):
        yield address


@pytest.mark.parametrize(
    "name", [pytest.param(x, marks=() if x in SAMPLE else pytest.mark.slow) for x in PAGES]
)
def test_page(browser, address, name):
    found = examine(browser, SITE, address, name)
    problems = [f"{check}: {problem}" for check in CHECKS for problem in found[check]]
    assert not problems, "\n".join(problems)


def test_search_leads_from_the_front_page_to_a_theorem(browser, address):
    outside = []
    with tab(browser, address, outside) as page:
        page.goto(address)
        page.wait_for_url("**/welcome.html")
        page.locator(".search-button__button:visible").first.click()
        page.keyboard.type("addition theorem\n")
        page.locator("ul.search a[href*='01-sphere']").first.click()
        titles = page.locator(".proof > .admonition-title")
        expect(titles.filter(has_text=re.compile("addition theorem", re.I))).to_be_visible()
    assert not outside


def test_the_longest_line_of_code_fits_into_a_solution_with_room_to_spare(browser, address):
    allowed = tomllib.loads((ROOT / "book" / "ruff.toml").read_text(encoding="utf-8"))
    with tab(browser, address, []) as page:
        page.goto(address + next(name for name in PAGES if "01-sphere" in name))
        page.evaluate("checks.settle().then(checks.unfold)")
        code = page.locator(".solution .cell_input pre").first
        for length, fits in [(allowed["line-length"] + 4, True), (120, False)]:
            code.evaluate("(code, text) => code.textContent = text", "x" * length)
            assert fits != any("xxx" in problem for problem in browsing.cut_off(page))


def test_the_reference_leads_to_the_source(browser, address):
    with tab(browser, address, []) as page:
        page.goto(address + "book/appendix/library.html")
        page.locator("[id='levysphere.simulate']").get_by_text("[source]").click()
        expect(page.locator(":target")).to_contain_text("def simulate(")
        expect(page.locator(":target")).to_be_in_viewport()
        allowed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
        line = "x" * (allowed["tool"]["ruff"]["line-length"] + 4)
        page.locator(":target").evaluate("(line, text) => line.innerText = text", "1234" + line)
        assert not browsing.cut_off(page)


def test_the_book_has_what_the_checks_look_at(address):
    """If a class is renamed, its checks must not pass for want of anything to check."""
    text = "".join((SITE / name).read_text(encoding="utf-8") for name in PAGES)
    assert text.count('aria-label="Figure with sliders"') >= 4
    assert text.count('class="levysphere-player" role="group" aria-label="Film"') >= 1
    assert len(re.findall(r'class="solution [^"]*admonition', text)) >= 10
    assert text.count('class="cell_output') >= 10


# The checks themselves, on pages small enough to know what is wrong with them.

PAGE = """<!DOCTYPE html><html data-theme="dark"><meta charset="utf-8"><title>A page</title>
<script defer src="{mathjax}"></script>
<style>html {{ background: #111; color: #ddd }} img {{ max-width: 100% }}</style>
<article id="top">{body}</article>
"""

SOLUTION = """<div class="solution">
<p class="admonition-title" onclick="{click}">Solution, folded <button>open</button></p>
<p {state}>Because.</p></div>"""
TOGGLE = "this.nextElementSibling.toggleAttribute('hidden')"

GOOD = r"""<p>\(x^2\), <a href="#top">a link</a>, <code>$HOME</code></p>
<img src="opaque.png" alt="A line"><table><tr><td><b>A table</b></table>"""

BAD = r"""<script src="{elsewhere}script.js"></script><script>misspelt()</script>
<p>$a$<p>:::{{note}}<p>{{prf:ref}}<p>\(\frac{{1}}\)<p>\(\nosuchmacro\)
<a href="gone.html">a</a> <a href="#nowhere">b</a> <span class="xref">thm-lost</span>
<img src="gone.png" alt="Gone" hidden><link rel="stylesheet" href="heavy.css">
<img src="opaque.png"><img src="opaque.png" alt="_images/opaque.png">
<style>.dim {{ filter: brightness(0.2) }} .negative {{ filter: invert(1) }}</style>
<img src="opaque.png" alt="Dim" class="dim"><img src="opaque.png" alt="Negative" class="negative">
<img src="clear.png" alt="Clear"><table><tr><td><b>Fine</b><td style="color:#000">Black</table>
<div style="width:500px">Wide</div>
<pre style="overflow:auto">{long} code</pre><p style="overflow:auto">\(\rule{{90em}}{{1pt}}\)</p>
<div style="overflow:auto;width:200px">
<table class="b" width="300"><tr><td><b>Broad</b></table></div>"""

FAULTS = {
    "outside requests": ["script.js"],
    "scripts": ["misspelt"],
    "markup": ["$a$", ":::", "{prf:ref}", r"\frac{1}", r"\nosuchmacro"],
    "links": ["gone.html", "#nowhere", "thm-lost", "broken image", "gone.png"],
    "alt text": ["opaque.png", "opaque.png"],
    "weight": ["MB"],
    "folds": ["open by click", "open by keyboard"],
    "players": ["slider α changes nothing", "slider Time changes nothing", "Play changes nothing"],
    "dark theme": ["faint: Dim", "paper: Negative", ": Clear", "faint: the cell Black"],
    "laptop": ["pre: long", r"\rule", "table: Broad"],
    "phone": ["Wide"],
}


def line(alpha=1, kappa=1):
    figure, ax = plt.subplots(figsize=(2, 1.5), layout="constrained")
    ax.plot([0, kappa], [0, alpha], linewidth=3)
    ax.set(xlim=(0, 3), ylim=(0, 3))
    plt.close(figure)
    return figure


@functools.cache
def film():
    y = Field.harmonic(1, -1)
    return plot.animate(FieldPath([0, 1, 2], [y, -y, 2 * y]), fps=3)._repr_html_()


def sliders(draw=line, **options):
    return plot.explore(draw, description="A line", alpha=[1, 2, 3], **options)._repr_html_()


@pytest.fixture
def publish(address, tmp_path):
    """Puts a body on a page of its own, with the book's MathJax, and returns the address."""
    mathjax = tmp_path / "static" / "mathjax"
    mathjax.parent.mkdir()
    mathjax.symlink_to(SITE / "_static" / "mathjax", target_is_directory=True)
    line().savefig(tmp_path / "opaque.png")
    line().savefig(tmp_path / "clear.png", transparent=True)
    with serve(tmp_path) as (own_address, _):

        def publish(body):
            page = PAGE.format(mathjax="static/mathjax/tex-chtml.js", body=body)
            (tmp_path / "index.html").write_text(page, encoding="utf-8")
            return own_address

        yield publish


def test_a_good_page_passes_every_check(browser, publish, tmp_path):
    body = GOOD + SOLUTION.format(click=TOGGLE, state="hidden") + sliders(kappa=[1, 2]) + film()
    assert examine(browser, tmp_path, publish(body), "") == {check: [] for check in CHECKS}


def test_a_bad_page_fails_every_check(browser, publish, tmp_path):
    (tmp_path / "heavy.css").write_text(" " * browsing.MAX_BYTES)
    dead_film = film().partition("<script>")[0].replace(" disabled", "")
    with serve(tmp_path) as (elsewhere, asked):
        body = BAD.format(elsewhere=elsewhere, long="long " * 50)
        body += SOLUTION.format(click="", state="hidden")
        body += sliders(lambda alpha: line()) + dead_film
        found = examine(browser, tmp_path, publish(body), "")
    assert not asked
    for check in CHECKS:
        assert len(found[check]) == len(FAULTS[check]), found[check]
        for fault in FAULTS[check]:
            assert any(fault in problem for problem in found[check]), (fault, found[check])


def test_an_open_solution_is_noticed(browser, publish, tmp_path):
    address = publish(SOLUTION.format(click=TOGGLE, state=""))
    assert "not folded" in examine(browser, tmp_path, address, "")["folds"][0]


def test_sliders_pick_their_frame_and_only_films_play(browser, publish):
    moved, direct = sliders(kappa=[1, 2]), sliders(kappa=[1, 2], start={"alpha": 2, "kappa": 2})
    address = publish(moved + direct + film())
    with tab(browser, address, [], reduced_motion="no-preference") as page:
        page.goto(address)
        first, second, third = page.locator("img").all()
        expect(third).not_to_have_attribute("src", third.get_attribute("src"))
        expect(first).to_have_attribute("alt", "A line (α = 1, κ = 1)")
        assert differ(photograph(first), photograph(second))
        for name in "ακ":
            page.get_by_role("slider", name=name).first.press("ArrowRight")
        expect(first).to_have_attribute("alt", "A line (α = 2, κ = 2)")
        assert first.get_attribute("src") == second.get_attribute("src")
    with tab(browser, address, [], java_script_enabled=False) as page:
        page.goto(address)
        assert page.locator("img").first.evaluate("image => image.naturalWidth") == 280
        expect(page.get_by_role("slider").first).to_be_disabled()
