"""The decks: their shape, their quotations, and how they look in Chromium."""

import re

import pytest
import yaml
from browsing import IN_PAGE, chromium
from bs4 import BeautifulSoup
from cells import code_cells, replace_once, run
from sample_book import END, article, built_site, exercise, start, texts, write_book

from tools.project import ROOT, book_notebooks, decks
from tools.slides.building import slides

WEEKS = list(range(1, 15))
MEASURE = IN_PAGE.with_name("slides.js").read_text(encoding="utf-8")
SMALLEST = 18  # pixels on the screen
SCREENS = [{"width": 1280, "height": 720}, {"width": 1024, "height": 768}]
LEMMA = ":::{prf:lemma} Small\n:label: lem-a\n\nLet $b<2$.\n\n$$\nc=d\n$$ (eq-a)\n:::"
CHAPTER = ["# Alpha", LEMMA, exercise("x", "*Pencil.*"), start("x"), "$$1$$ (eq-hidden)", END]


def deck(week):
    return built_site() / "slides" / f"week-{week:02}.html"


def small_deck(root, text):
    write_book(root, CHAPTER)
    (root / "book/slides").mkdir()
    source = f"---\norphan: true\nchapters: [1]\n---\n# Week 1\n\n{text}\n"
    (root / "book/slides/week-01.md").write_text(source, encoding="utf-8")
    return slides(root)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def opened(browser, file, screen, query=""):
    """From the file, with no network. Returns the page, and the list of what goes wrong in it."""
    # With reduced motion, a film waits to be started.
    page, faults = browser.new_page(viewport=screen, offline=True, reduced_motion="reduce"), []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.goto(file.as_uri() + query)
    page.wait_for_function("window.MathJax?.startup?.promise && Reveal.isReady()")
    return page, faults


@pytest.mark.parametrize("week", WEEKS)
def test_a_deck_is_a_lecture(week):
    page = BeautifulSoup(deck(week).read_text(encoding="utf-8"), "html.parser")
    shown = page.select(".slides section section")
    titles = [texts(slide, "h1, h2")[0] for slide in shown]
    assert titles[0].startswith(f"Week {week}: ") and "Goals" in titles[2:5]
    assert "What to remember" in titles[-2:]
    assert [len(slide.select("aside.notes")) for slide in shown] == [1] * len(shown)
    assert 70 <= sum(map(int, re.findall(r"(\d+) min, until", page.get_text()))) <= 90
    assert (len(page.select(".live")), len(page.select(".answer.fragment"))) == (1, 2)
    assert page.select(".board") and page.select(".picture img[alt]")


def test_the_plan_and_the_chapters_link_the_decks_whose_exercises_they_share():
    plan = article(built_site() / "book/appendix/teaching.html")
    rows = plan.select("tr:has(a.deck)")
    assert len(rows) == len(WEEKS)
    for week, row in zip(WEEKS, rows):
        assert row.select_one("a.deck")["href"] == f"../../slides/week-{week:02}.html"
        text = BeautifulSoup(deck(week).read_text(encoding="utf-8"), "html.parser").get_text()
        assert all(name in text for name in texts(row, "td:last-child a")), week
    for number in range(1, 15):
        (page,) = built_site().glob(f"book/*/{number:02}-*.html")
        links = article(page).select("a.deck")
        assert links and all((page.parent / link["href"]).is_file() for link in links), page.name


def test_a_wrong_label_or_a_long_lecture_fails_the_build(tmp_path):
    faults = {
        ":::{quote} lem-none\n:::": "nothing has the label lem-none",
        ":::{quote} eq-hidden\n:::": "eq-hidden is in a solution",
        ":::{quote} lem-a\n:part: 1\n:::": "lem-a has no part 1",
        ":::{output} c1\n:cell: absent\n:::": "'absent' is in 0 code cells",
        ":::{live} c1\n:old: T = 1\n:new: T = 2\n:::": "'T = 1' is not once in the parameters",
        ":::{notes} 91\nA long story.\n:::": "a lecture has 90",
    }
    with pytest.raises(ValueError, match="did not build") as raised:
        small_deck(tmp_path, "\n\n".join(faults))
    assert [reason for reason in faults.values() if reason not in str(raised.value)] == []


@pytest.mark.slow
def test_a_wrong_reference_fails_the_build(tmp_path):
    with pytest.raises(ValueError, match="week-01: nothing has the label eq-none"):
        small_deck(tmp_path, "See {eq}`eq-none`.")


@pytest.mark.slow
def test_a_quotation_has_the_books_numbers_and_a_bad_slide_is_noticed(browser, tmp_path):
    bodies = [
        "By {prf:ref}`lem-a`:\n\n:::{quote} lem-a\n:::",
        ":::{steps}\n" + "- A step.\n" * 20 + ":::",
        r"$$\rule{50em}{1pt}$$",
        r"$$\rule{32em}{1pt}\tag{1.1}$$",
        '<p style="font-size:15px">Small print</p>',
        r"$\nosuchmacro$",
        "A lone $.",
    ]
    for name, content in small_deck(tmp_path, "".join(f"## A\n\n{x}\n\n" for x in bodies)).items():
        (tmp_path / "out" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "out" / name).write_bytes(content)
    html = (tmp_path / "out/week-01.html").read_text(encoding="utf-8")
    assert all(
        x in html for x in ("By Lemma 1.1", "<strong>Lemma 1.1</strong> (Small)", r"\tag{1.1}")
    )
    page, _ = opened(browser, tmp_path / "out/week-01.html", SCREENS[0])
    faults = ["too tall", "too wide", "too wide", "too small", "a bad formula", "raw markup"]
    assert page.evaluate(MEASURE, SMALLEST) == [f"slide {n}: {x}" for n, x in enumerate(faults, 3)]


@pytest.mark.parametrize(
    "week", [pytest.param(week, marks=() if week == 5 else pytest.mark.slow) for week in WEEKS]
)
def test_every_slide_fits_both_screens_and_prints_on_one_page(browser, week):
    for screen in SCREENS:
        page, faults = opened(browser, deck(week), screen)
        assert page.evaluate(MEASURE, SMALLEST) + faults == [], screen
        count = page.evaluate("Reveal.getTotalSlides()")
        page.close()
    page, _ = opened(browser, deck(week), SCREENS[0], "?print-pdf")
    page.wait_for_selector(".pdf-page")
    page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready)")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == count
    page.close()


@pytest.mark.slow
@pytest.mark.parametrize("week", WEEKS)
def test_the_live_experiment_runs(week):
    source = decks(ROOT)[week].read_text(encoding="utf-8")
    ((stem, options),) = re.findall(r"\{live\} (\S+)\n((?::\w+:.*\n)+)", source)
    change = yaml.safe_load(re.sub(r"(?m)^:", "", options))
    (notebook,) = (path for path in book_notebooks() if path.stem == stem)
    sources = [
        replace_once([code], str(change["old"]), str(change["new"]))[0]
        if "parameters" in tags
        else code
        for code, tags in code_cells(notebook)
    ]
    assert run(sources) is None
