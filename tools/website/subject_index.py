"""The Sphinx extension that makes the subject index: links on the site, page numbers in print.

The directive {subject-index} names a file of entries, whose head describes their format.
"""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

from tools.pdf.layout import escape, latex

logger = logging.getLogger(__name__)

PAGE = re.compile(r"\[(\S+)\]")
ENTRY = re.compile(r"([^:/]+?)(?: / ([^:/]+?))?: +(\S.*)")


class Place(NamedTuple):
    """Where an entry points. Places sort in the book's order."""

    position: tuple[int, int]
    docname: str
    anchor: str
    name: str  # such as "Theorem 1.2"


@dataclass
class Entry:
    places: set[Place] = field(default_factory=set)
    see: list[str] = field(default_factory=list)


Entries = dict[tuple[str, str], Entry]  # by term and sub-entry, which may be empty


class SubjectIndex(SphinxDirective):
    """Leaves a mark. The index is made once all pages have been read and numbered."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        file = self.env.relfn2path(self.arguments[0])[0]
        vars(self.env).setdefault("index_pages", set()).add(self.env.docname)
        return [nodes.container(classes=["subject-index"], entries=file)]


def write_again(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Any change to a chapter may move a number."""
    return sorted(vars(env).get("index_pages", set()) & env.found_docs)


def name_of(env: BuildEnvironment, docname: str, node: nodes.Element) -> str:
    """What the book calls a numbered thing. Any other goes by the section that it is in."""
    for kind, numbers in env.toc_fignumbers.get(docname, {}).items():
        for anchor in (anchor for anchor in node["ids"] if anchor in numbers):
            number, kind = ".".join(map(str, numbers[anchor])), node.get("realtype", kind)
            names = {"displaymath": f"({number})", "figure": f"Fig. {number}"}
            return names.get(kind, f"{kind.title()} {number}")
    sections = env.toc_secnumbers.get(docname, {})
    while node is not None:
        if isinstance(node, nodes.section):
            for anchor in (anchor for anchor in node["ids"] if sections.get(f"#{anchor}")):
                return "§" + ".".join(map(str, sections[f"#{anchor}"]))
        node = node.parent
    return f"Chapter {sections[''][0]}" if sections.get("") else env.titles[docname].astext()


def find_places(env: BuildEnvironment) -> dict[str | tuple[str, str], Place]:
    """Every place in the book: by its label's anchor, and a section also by page and heading."""
    places: dict[str | tuple[str, str], Place] = {}
    labelled = {(page, anchor) for page, anchor in env.domaindata["std"]["anonlabels"].values()}
    for page, docname in enumerate(env.collect_relations()):
        for count, node in enumerate(env.get_doctree(docname).findall(nodes.Element)):
            if not node["ids"] or not node.children:
                continue
            place = Place((page, count), docname, node["ids"][0], name_of(env, docname, node))
            if node.get("label"):
                places[nodes.make_id(node["label"])] = place
            places |= {anchor: place for anchor in node["ids"] if (docname, anchor) in labelled}
            if isinstance(node, nodes.section) and isinstance(node[0], nodes.title):
                places.setdefault((docname, plain(node[0].astext())), place)
    return places


def plain(text: str) -> str:
    """Text as it is sorted and compared: without case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(re.findall(r"\w+", "".join(c for c in letters if not unicodedata.combining(c))))


def read_entries(file: Path, places: dict[str | tuple[str, str], Place]) -> Entries:
    entries: Entries = defaultdict(Entry)
    docname, cross_references = "", []
    for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
        line, where = line.strip(), f"{file}:{number}"
        if page := PAGE.fullmatch(line):
            if not (place := places.get(nodes.make_id(page[1]))):
                logger.warning("undefined label: %r", page[1], location=where)
            docname = place.docname if place else ""
        elif line.startswith("#") or not line:
            continue
        elif not (parts := ENTRY.fullmatch(line)):
            logger.warning("expected `term: label` or `term / sub-entry: label`", location=where)
        else:
            entries.setdefault((parts[1], ""), Entry())  # a sub-entry needs its term above it
            entry = entries[parts[1], parts[2] or ""]
            for target in filter(None, map(str.strip, parts[3].split(";"))):
                is_heading = target.startswith("§")
                key = (docname, plain(target)) if is_heading else nodes.make_id(target)
                if target.startswith("see "):
                    entry.see.append(target.removeprefix("see "))
                    cross_references.append((entry.see[-1], where))
                elif key in places:
                    entry.places.add(places[key])
                else:
                    kind = "heading" if is_heading else "label"
                    logger.warning("undefined %s: %r", kind, target, location=where)
    for term, where in cross_references:
        if (term, "") not in entries:
            logger.warning("the index has no term %r to see", term, location=where)
    return dict(sorted(entries.items(), key=lambda item: [(plain(t), t) for t in item[0]]))


def see(entry: Entry) -> str:
    return "see also" if entry.places else "see"


def initial(key: tuple[str, str]) -> str:
    return plain(key[0])[:1].upper()


def on_site(app: Sphinx, docname: str, entries: Entries) -> list[nodes.Node]:
    def anchor(term: str) -> str:
        return nodes.make_id(f"term {plain(term)}")

    letters, columns = nodes.paragraph(), nodes.container(classes=["index-columns"])
    for letter, keys in groupby(entries, initial):
        letters += [nodes.reference(text=letter, refid=f"letter-{letter}"), nodes.Text(" ")]
        columns += nodes.rubric(text=letter, ids=[f"letter-{letter}"])
        for term, sub in keys:
            entry = entries[term, sub]
            line = nodes.paragraph(text=sub or term, classes=["sub-entry"] if sub else [])
            line["ids"] = [] if sub else [anchor(term)]
            # Two places in one section have the same name: the first stands for both.
            firsts = {place.name: place for place in sorted(entry.places, reverse=True)}
            for place in sorted(firsts.values()):
                address = f"{app.builder.get_relative_uri(docname, place.docname)}#{place.anchor}"
                link = nodes.reference(text=place.name, internal=True, refuri=address)
                line += [nodes.Text(", "), link]
            for count, other in enumerate(entry.see):
                lead = [nodes.Text(", "), nodes.emphasis(text=see(entry)), nodes.Text(" ")]
                line += nodes.Text("; ") if count else lead
                line += nodes.reference(text=other, refid=anchor(other))
            columns += line
    return [letters, columns]


def page_label(tree: nodes.document, place: Place) -> str:
    """Label a place for TeX in its first line: a label before a box may stay on the page before."""
    pages = (p for p in tree.findall(addnodes.start_of_file) if p["docname"] == place.docname)
    elements = next(pages, tree).findall(nodes.Element)
    node = next(node for node in elements if place.anchor in node["ids"])
    if isinstance(node, nodes.math_block):
        return f"equation:{place.docname}:{node['label']}"
    if isinstance(node, nodes.figure):
        return f"{place.docname}:{place.anchor}"
    label = "index:{}:{}".format(*place.position)
    mark = rf"\phantomsection\label{{{label}}}"
    text = node.next_node(nodes.paragraph, include_self=True)
    if isinstance(node, nodes.section):
        node.insert(1, latex(rf"\label{{{label}}}"))
    elif text is None:
        node.parent.insert(node.parent.index(node), latex(mark))
    else:
        text.insert(0, latex(rf"\leavevmode{mark}"))
    return label


def in_print(tree: nodes.document, entries: Entries) -> list[nodes.Node]:
    used = {place for entry in entries.values() for place in entry.places}
    labels = {place: page_label(tree, place) for place in used}
    lines = [r"\begin{bookindex}"]
    for letter, keys in groupby(entries, initial):
        lines.append(rf"\bookletter{{{escape(letter)}}}")
        for term, sub in keys:
            entry = entries[term, sub]
            pages = ",".join(labels[place] for place in sorted(entry.places))
            line = rf"\book{'sub' if sub else ''}entry{{{escape(sub or term)}}}{{{pages}}}"
            others = escape("; ".join(entry.see))
            lines.append(line + (rf", \emph{{{see(entry)}}} {others}" if others else ""))
    return [latex("\n".join([*lines, r"\end{bookindex}"]))]


def make_index(app: Sphinx, tree: nodes.document, docname: str) -> None:
    for mark in [node for node in tree.findall(nodes.container) if "entries" in node]:
        entries = read_entries(Path(app.srcdir, mark["entries"]), find_places(app.env))
        printed = app.builder.format == "latex"
        mark.extend(in_print(tree, entries) if printed else on_site(app, docname, entries))


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("subject-index", SubjectIndex)
    app.connect("env-updated", write_again)
    app.connect("doctree-resolved", make_index)
    return {"parallel_read_safe": False, "parallel_write_safe": True}
