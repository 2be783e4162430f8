"""Sphinx's settings for the decks. tools/slides/building.py names the folders."""

extensions = [
    "myst_parser",
    "sphinx_revealjs",
    "sphinx.ext.mathjax",
    "tools.slides.extension",
    "tools.website.punctuation",
]
myst_enable_extensions = ["colon_fence", "dollarmath"]
language = "en"
html_copy_source = False

mathjax_path = "mathjax/tex-chtml.js"
# MathJax cannot measure the font of a slide that is not on show.
mathjax3_config = {"chtml": {"matchFontHeight": False, "scale": 1.0}}

revealjs_static_path = ["static"]
revealjs_style_theme = "slides.css"
revealjs_script_plugins = [{"name": "RevealNotes", "src": "revealjs/plugin/notes/notes.js"}]
revealjs_script_conf = {
    "width": 1240,
    "height": 700,
    "margin": 0.02,
    "center": False,
    "controls": False,
    "hash": True,
    "navigationMode": "linear",
    "slideNumber": "c/t",
    "transition": "none",
    "pdfSeparateFragments": False,
    "pdfMaxPagesPerSlide": 1,
}
