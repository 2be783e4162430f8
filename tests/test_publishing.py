"""The printed book and the site's buttons, tried on a book of a few lines."""

import base64
import io
import os
import shutil
import subprocess

import nbformat
import pytest
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from levysphere import Table
from tools.kernel import KERNELSPEC
from tools.pdf import typesetting as pdf
from tools.project import ROOT
from tools.website.building import jupyter_book

needs_tex = pytest.mark.skipif(
    shutil.which("latexmk") is None and not os.environ.get("CI"), reason="TeX is not installed"
)
CHAPTER = """# First

:::{prf:theorem} Signs
:label: thm-signs

★ ℓ κ ½ √ ≤ − *★ ℓ κ ½ √ ≤ −* **★ ℓ κ ½ √ ≤ −** `★ ℓ κ ½ √ ≤ −`

$$
1=1
$$ (eq-one)
:::

:::{exercise}
:label: ex-one

*Pencil.* Why?
:::

See {prf:ref}`thm-signs`, {eq}`eq-one` and {cite:t}`lps`.
"""


def small_book(root, url="", still=True):
    """The real settings around one chapter, whose outputs are given and not computed."""
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    config["repository"]["url"] = url
    config["execute"]["execute_notebooks"] = "off"
    config["bibtex_bibfiles"] = [str(ROOT / name) for name in config["bibtex_bibfiles"]]
    config["sphinx"]["local_extensions"] = dict.fromkeys(
        config["sphinx"]["local_extensions"], str(ROOT)
    )
    parts = [
        {"caption": "I Start", "numbered": 2, "chapters": [{"file": "first"}]},
        {"caption": "Appendix", "chapters": [{"file": "last"}]},
    ]
    shutil.copytree(ROOT / "book" / "_static", root / "book" / "_static")
    for name, text in {
        "_config.yml": yaml.safe_dump(config),
        "_toc.yml": yaml.safe_dump({"format": "jb-book", "root": "welcome", "parts": parts}),
        "requirements.txt": "",
        "welcome.md": "# Title\n\nHello.\n",
        "last.md": "# Last\n\n{numref}`ex-one`\n\n:::{bibliography}\n:::\n",
    }.items():
        (root / name).write_text(text, encoding="utf-8")

    film, picture = {"text/html": "<p>the player</p>", "text/plain": "<Film>"}, io.BytesIO()
    if still:
        Image.new("RGB", (8, 8)).save(picture, "png")
        film["image/png"] = base64.b64encode(picture.getvalue()).decode()
    table = Table(["κ", "a_b & 5%"], [("[1]", 0.5)])
    forms = {"text/html": table._repr_html_(), "text/plain": repr(table)}
    cells = [
        new_markdown_cell(CHAPTER),
        new_code_cell("shown", outputs=[new_output("display_data", forms)]),
        new_code_cell(
            "folded", outputs=[new_output("display_data", film)], metadata={"tags": ["hide-input"]}
        ),
    ]
    metadata = {"kernelspec": KERNELSPEC, "language_info": {"name": "python"}}
    nbformat.write(new_notebook(cells=cells, metadata=metadata), root / "first.ipynb")


def chapter_on_site(root, url):
    small_book(root, url)
    result = subprocess.run(jupyter_book(root), capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return (root / "_build" / "html" / "first.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_without_an_address_the_site_has_no_buttons_and_shows_the_player(tmp_path):
    page = chapter_on_site(tmp_path, "")
    assert "mybinder" not in page and "github.com" not in page
    assert "the player" in page and "_images/" not in page


@pytest.mark.slow
def test_an_address_brings_the_buttons(tmp_path):
    page = chapter_on_site(tmp_path, "https://github.com/OWNER/NAME.git")
    assert 'href="https://github.com/OWNER/NAME"' in page
    binder = "https://mybinder.org/v2/gh/OWNER/NAME/main"
    assert f"{binder}?urlpath=lab/tree/my-notebooks/chapters/first.ipynb" in page


def test_missing_tex_is_named_before_any_work(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert pdf.main(tmp_path) == 1
    message = capsys.readouterr().err
    for package in ("latexmk", "texlive-xetex", "texlive-fonts-recommended", "fonts-freefont-otf"):
        assert package in message
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@needs_tex
def test_the_printed_book(tmp_path):
    small_book(tmp_path)
    assert pdf.main(tmp_path) == 0
    assert (tmp_path / "_build" / "book.pdf").read_bytes().startswith(b"%PDF")
    source, contents, labels = (
        (tmp_path / "_build" / "latex" / f"book.{suffix}").read_text(encoding="utf-8")
        for suffix in ("tex", "toc", "aux")
    )
    assert "shown" in source and "folded" not in source
    assert r"\sphinxincludegraphics" in source and "<Film>" not in source
    assert r"\booktable" in source and "Theorem 1.1" in source and "arXiv:2507.05005" in source
    assert r"\newlabel{equation:first:eq-one}{{1.1}" in labels
    assert r"\newlabel{first:ex-one}{{1.1}" in labels
    for entry in ("{chapter}{Welcome}", r"{chapter}{\numberline {1}First}", "{chapter}{Last}"):
        assert entry in contents
    assert contents.count(r"\contentsline {part}") == 2


@pytest.mark.slow
@needs_tex
def test_a_film_without_a_still_fails_and_the_old_book_goes(tmp_path, capfd):
    small_book(tmp_path, still=False)
    (tmp_path / "_build").mkdir()
    (tmp_path / "_build" / "book.pdf").touch()
    assert pdf.main(tmp_path) == 1
    assert "<Film> has no image/png" in capfd.readouterr().err
    assert not list(tmp_path.rglob("*.pdf"))


@pytest.mark.slow
@needs_tex
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\nonsense", "Undefined control sequence"),
        (r"\font\plain=cmr10 \plain ★", "Missing character"),
        (r"\ref{nowhere}", "nowhere.* undefined"),
        (r"\[ \rule{20cm}{1pt} \]", "too wide.*20cm"),
    ],
)
def test_a_fault_leaves_no_pdf(tmp_path, text, message):
    source = tmp_path / "draft.tex"
    lines = [r"\documentclass{article}\begin{document}A page.\newpage", text, r"\end{document}"]
    source.write_text("\n".join(lines), encoding="utf-8")
    with pytest.raises(pdf.BuildError, match=message):
        pdf.typeset(source, tmp_path / "book.pdf")
    assert not list(tmp_path.glob("*.pdf"))
