"""The book's API reference: a page for each package, and links from results to their source."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.paths import PACKAGE

if TYPE_CHECKING:
    from sphinx.application import Sphinx

#: A function's name under a table or figure, and the page of source that Sphinx makes for it.
MAKER = re.compile(r"<code>(analysis(?:\.\w+){2})(?:\.(\w+))?</code>")
#: Members that pydantic and scikit-learn add to our classes.
HIDDEN = "model_config, " + ", ".join(
    f"set_{method}_request"
    for method in ("fit", "transform", "predict", "decision_function", "score")
)


def write_pages(folder: Path) -> None:
    folder.mkdir()
    for package in (PACKAGE, *(init.parent for init in PACKAGE.glob("*/__init__.py"))):
        name = ".".join(package.relative_to(PACKAGE.parent).parts)
        lines = [name, "=" * len(name), "", f".. automodule:: {name}", ""]
        for module in sorted(path.stem for path in package.glob("[a-z]*.py")):
            if module == "cli":  # `compendium --help` documents it
                continue
            lines += [module, "-" * len(module), "", f".. automodule:: {name}.{module}"]
            lines += ["   :members:", "   :undoc-members:", f"   :exclude-members: {HIDDEN}", ""]
        (folder / f"{name.replace('.', '-')}.rst").write_text("\n".join(lines), encoding="utf-8")


def link_to_source(html: str) -> str:
    """Turn each name of one of our functions or modules on a chapter's page into a link."""

    def link(name: re.Match[str]) -> str:
        anchor = f"#{name[2]}" if name[2] else ""
        return f'<a href="../_modules/{name[1].replace(".", "/")}.html{anchor}">{name[0]}</a>'

    return MAKER.sub(link, html)


def setup(app: "Sphinx") -> dict[str, bool]:
    """Make this module a Sphinx extension, which `book/_config.yml` lists."""

    def tidy(*event: object) -> tuple[object, object]:
        *_, arguments, returned = event
        return arguments and readable(str(arguments)), returned

    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-signature", tidy)
    return {"parallel_read_safe": True}


def readable(arguments: str) -> str:
    """A signature without NumPy's long spelling of `ArrayLike`, and with defaults that parse."""
    short = re.sub(r"~?numpy\._typing\.[^=]*?bytes \| str\]", "ArrayLike", arguments)
    return re.sub(r"<(factory|function [^,]*)>", "...", short)
