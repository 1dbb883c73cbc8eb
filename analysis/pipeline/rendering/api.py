"""The book's API reference: a page for each face, and links from results to their source."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from analysis.chapter import chapter_names
from analysis.paths import PACKAGE

if TYPE_CHECKING:
    from sphinx.application import Sphinx

#: The name of a function or module under a table or figure.
MAKER = re.compile(r"<code>(analysis(?:\.\w+)+)</code>")
#: A function's first line, as Pygments marks it up.
DEFINITION = re.compile(r'^<span class="k">def</span>.*?<span class="nf">(\w+)', re.MULTILINE)
#: A member that pydantic adds to our classes.
HIDDEN = "model_config"


def faces() -> list[str]:
    """The packages whose `__all__` is the documented interface."""
    return [f"analysis.{name}" for name in (*chapter_names(), "data", "report")]


def write_pages(folder: Path) -> None:
    folder.mkdir()
    for name in faces():
        lines = [name, "=" * len(name), "", f".. automodule:: {name}", "   :members:"]
        lines += ["   :undoc-members:", f"   :exclude-members: {HIDDEN}", ""]
        (folder / f"{name.replace('.', '-')}.rst").write_text("\n".join(lines), encoding="utf-8")


def link_to_source(html: str) -> str:
    """Turn each name of one of our functions or modules on a chapter's page into a link."""

    def link(name: re.Match[str]) -> str:
        module, function = _module_of(name[1])
        if not _file_of(module).exists():  # a stored page may name one that has moved since
            return name[0]
        anchor = f"#{function}" if function else ""
        return f'<a href="../_source/{module}.html{anchor}">{name[0]}</a>'

    return MAKER.sub(link, html)


def setup(app: "Sphinx") -> dict[str, bool]:
    """Make this module a Sphinx extension, which `book/_config.yml` lists."""

    def tidy(*event: object) -> tuple[object, object]:
        *_, arguments, returned = event
        return arguments and readable(str(arguments)), returned

    def without_source(*event: Any) -> None:
        _, page, _, context, _ = event
        if page.startswith("api/"):  # these pages are in no repository, so no button leads there
            context["page_source_suffix"] = ""

    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-signature", tidy)
    app.connect("html-page-context", without_source, priority=0)
    app.connect("html-collect-pages", _source_pages)
    return {"parallel_read_safe": True}


def readable(arguments: str) -> str:
    """A signature without NumPy's long spelling of `ArrayLike`, and with defaults that parse."""
    short = re.sub(r"~?numpy\._typing\.[^=]*?bytes \| str\]", "ArrayLike", arguments)
    return re.sub(r"<(factory|function [^,]*)>", "...", short)


def _file_of(module: str) -> Path:
    return PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")


def _module_of(name: str) -> tuple[str, str]:
    """A dotted name as its module and, unless it is one, the function in it."""
    if _file_of(name).exists():
        return name, ""
    module, _, function = name.rpartition(".")
    return module, function


def _source_pages(app: "Sphinx") -> Iterator[tuple[str, dict[str, str], str]]:
    """A page of source for each module that a chapter names, with an anchor at each function."""
    chapters = Path(app.srcdir).glob("chapters/*.ipynb")
    named = {name for one in chapters for name in MAKER.findall(one.read_text(encoding="utf-8"))}
    for module in sorted({_module_of(name)[0] for name in named}):
        if not _file_of(module).exists():
            continue
        source = _file_of(module).read_text(encoding="utf-8")
        code = highlight(source, PythonLexer(), HtmlFormatter())
        code = DEFINITION.sub(r'<span id="\1"></span>\g<0>', code)
        page = {"title": module, "body": f"<h1>{module}</h1>{code}"}
        yield f"_source/{module}", page, "page.html"
