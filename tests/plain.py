"""How the tests read a plain notebook."""

import re

from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

FIRST = [
    "(ch-a)=\n# Alpha\n\n## One",
    "(here)=\nWe have\n\n$$\na=b,\n$$ (eq-a)\n\nwhere $b=1$.\n\nNext.",
    ":::{prf:assumption} Small\n:label: ass-a\n\nLet $b<2$.\n:::",
    ":::{prf:lemma}\n:label: lem-a\n\nBy {prf:ref}`ass-a`,\n\n$$\nc\n=d\n$$ (eq-c)\n:::",
    ":::{prf:proof}\n:class: dropdown\nObvious.\n:::",
]


def markdown(page):
    return "\n\n".join(cell.source for cell in page.cells if cell.cell_type == "markdown")


def rendered(page):
    """As a front end that knows nothing of MyST shows it."""
    parser = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)
    return BeautifulSoup(parser.render(markdown(page)), "html.parser")


def program(page):
    """The code that the book's author wrote."""
    added = {"answer", "check", "set-up"}
    code = (cell for cell in page.cells if cell.cell_type == "code")
    return tuple(cell.source for cell in code if not added & set(cell.metadata.get("tags", [])))


def assert_no_myst(page, name):
    myst = re.compile(r":::|```\{|\{[\w:-]+\}`|^[> ]*(\(\S+\)=|:\w+:)|\$\$ *\(\S+\)$", re.MULTILINE)
    shown = [o.get("data", {}) for cell in page.cells for o in cell.get("outputs", [])]
    text = "\n".join([markdown(page), *(data.get("text/markdown", "") for data in shown)])
    assert not myst.search(text), name
    assert not any("mystnb" in cell.metadata for cell in page.cells), name


def assert_links_hold(pages, top):
    """`pages` has notebooks by their paths. No link leaves the folder `top`."""
    pages = {path.resolve(): rendered(page) for path, page in pages.items()}
    anchors = {path: [a["id"] for a in page.select("a[id]")] for path, page in pages.items()}
    for path, page in pages.items():
        assert len(set(anchors[path])) == len(anchors[path]), path.name
        for address in (a["href"] for a in page.select("a[href]:not([href^=http])")):
            file, _, anchor = address.partition("#")
            target = (path.parent / file).resolve() if file else path
            assert target.is_relative_to(top.resolve()), (path.name, address)
            assert target in pages or (target.suffix != ".ipynb" and target.is_file()), address
            assert not anchor or anchor in anchors[target], (path.name, address)
