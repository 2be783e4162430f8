"""The Sphinx extension that shows the library's source: a highlighted page for each file.

The reference links each name to its first line, and a plain Markdown link to a file under lib/
leads to that file's page. sphinx.ext.viewcode would show only files that define a listed name.
"""

import html
import inspect
import pkgutil
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from pathlib import Path, PurePosixPath
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.highlighting import PygmentsBridge
from sphinx.util.typing import ExtensionMetadata

from tools.project import PACKAGE, source_files

LISTING = f"{PACKAGE}/index"


def definition(module: str, name: str) -> tuple[str, int] | None:
    """The file and line of a documented name, wherever it was exported from. None for data."""
    try:
        thing = pkgutil.resolve_name(f"{module}:{name}")
        if isinstance(thing, property | cached_property):
            thing = thing.fget if isinstance(thing, property) else thing.func
        thing = inspect.unwrap(thing)
        file, line = Path(inspect.getfile(thing)), inspect.getsourcelines(thing)[1]
    except (AttributeError, OSError, TypeError):
        return None
    package = Path(inspect.getfile(pkgutil.resolve_name("levysphere"))).parent
    if not file.is_relative_to(package):
        return None
    return f"{PACKAGE}/{file.relative_to(package).as_posix()}", line


def mark_file_links(app: Sphinx, tree: nodes.document) -> None:
    """MyST takes a link to a file for a download. Claim the library's before Sphinx copies them."""
    files = source_files(Path(app.srcdir))
    for link in list(tree.findall(addnodes.download_reference)):
        file = Path(app.env.relfn2path(link["reftarget"], app.env.docname)[0]).as_posix()
        if file in files:
            words = link[0].children if isinstance(link[0], nodes.inline) else link.children
            link.parent.replace(link, nodes.inline("", "", *words, source_file=file))


def is_marked(node: nodes.Node) -> bool:
    return isinstance(node, nodes.Element) and "source_file" in node


def in_print(app: Sphinx, link: nodes.inline) -> list[nodes.Node]:
    """Paper needs the whole path. It is a link too once the repository has an address."""
    file, options = link["source_file"], app.config.html_theme_options
    path: nodes.Element = nodes.literal(text=file)
    if url := options.get("repository_url"):
        address = f"{url}/blob/{options['repository_branch']}/{file}"
        path = nodes.reference("", "", path, refuri=address)
    if link.astext().endswith(PurePosixPath(file).name):
        return [path]
    return [*link.children, nodes.Text(" ("), path, nodes.Text(")")]


def link_to_source(app: Sphinx, tree: nodes.document, docname: str) -> None:
    on_site = app.builder.format == "html"
    for link in list(tree.findall(is_marked)):
        if on_site:
            address = app.builder.get_relative_uri(docname, link["source_file"])
            link.replace_self(
                nodes.reference("", "", *link.children, internal=True, refuri=address)
            )
        else:
            link.replace_self(in_print(app, link))
    for signature in tree.findall(addnodes.desc_signature) if on_site else ():
        if signature.get("module") and (
            found := definition(signature["module"], signature["fullname"])
        ):
            address = f"{app.builder.get_relative_uri(docname, found[0])}#line-{found[1]}"
            words = nodes.inline(text="[source]", classes=["viewcode-link"])
            signature += nodes.reference("", "", words, internal=True, refuri=address)


def listing(files: list[str]) -> str:
    """Links to all the files, folder by folder, with the top level first."""
    paths = [PurePosixPath(file).relative_to(PACKAGE) for file in files]
    body = ""
    for folder, group in groupby(sorted(paths, key=lambda p: p.parent), lambda p: p.parent):
        links = ", ".join(f'<a href="{path}.html"><code>{path.name}</code></a>' for path in group)
        body += f"<h2>{PACKAGE / folder}/</h2><p>{links}</p>"
    return body


def pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    def page(name: str, title: str, body: str) -> tuple[str, dict[str, Any], str]:
        body = f'<section class="source-page"><h1>{html.escape(title)}</h1>{body}</section>'
        return name, {"title": html.escape(title), "body": body}, "page.html"

    files = source_files(Path(app.srcdir))
    highlighter = PygmentsBridge("html")
    for file in files:
        text = Path(app.srcdir, file).read_text(encoding="utf-8")
        code = highlighter.highlight_block(text, "python", linenos="inline", linespans="line")
        others = app.builder.get_relative_uri(file, LISTING)
        body = f'<p><a href="{others}">All files of the library</a></p>{code}'
        yield page(file, file.removeprefix("lib/"), body)
    if files:
        yield page(LISTING, "The library's files", listing(files))


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("doctree-read", mark_file_links, priority=400)
    app.connect("doctree-resolved", link_to_source)
    app.connect("html-collect-pages", pages)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
