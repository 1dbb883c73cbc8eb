"""The book as one PDF: its rendered pages, joined into one and printed by Chromium."""

import os
import posixpath
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import urlsplit

import yaml
from bs4 import BeautifulSoup, Tag

from analysis import __version__
from analysis.errors import ChapterFailed, UserError
from analysis.paths import BOOK
from analysis.progress import console
from analysis.report import bibtex
from analysis.report.record import commit, edition
from analysis.report.repository import repository_url
from analysis.report.standalone import STYLESHEET

BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
    "--virtual-time-budget=60000",  # let the formulas be typeset
)
TIMEOUT_S = 900
#: What is of use on a screen only.
NOT_PRINTED = ".cmp-screen, .headerlink, .cell_input, details.hide, .toctree-wrapper, script"
#: An output without content would let the page break between a heading and what it heads.
NOT_PRINTED += ", .output:has(> .cmp:empty)"
DOWNLOADS = re.compile(r"\s*Download[^<]*<a download=.*?</a>\.")
TEMPLATE = Path(__file__).with_name("printed.html")


@dataclass(frozen=True)
class Page:
    #: Its path in the book, without a suffix.
    name: str
    #: The caption of the part that it opens, if it opens one.
    part: str = ""


def find_browser() -> str:
    chosen = os.environ.get("COMPENDIUM_CHROMIUM")
    if browser := next(filter(None, map(shutil.which, [chosen] if chosen else BROWSERS)), None):
        return browser
    where = f"COMPENDIUM_CHROMIUM ('{chosen}') is no program" if chosen else "none was found"
    raise UserError(
        f"The PDF is printed by Chromium, Chrome or Edge, and {where}. "
        "Install one, or set COMPENDIUM_CHROMIUM to its path."
    )


def print_book(html: Path, pdf: Path, browser: str, pages: Sequence[Page] = ()) -> None:
    """Print twice: Chromium cannot number a table of contents, so the first tells the pages."""
    from pypdf import PdfReader

    pages = pages or list(printed_pages(html))
    articles = {page: _article(html, page.name, {one.name for one in pages}) for page in pages}
    _print(browser, _document(html, articles, {}), pdf)
    draft = PdfReader(pdf)
    numbers = {
        name.lstrip("/"): (draft.get_destination_page_number(place) or 0) + 1
        for name, place in draft.named_destinations.items()
    }
    _print(browser, _document(html, articles, numbers), pdf)
    if shutil.which("fc-list") and not subprocess.check_output(["fc-list", ":lang=ja"]):
        console.print("No Japanese font is installed, so the PDF lacks the original titles.")


def printed_pages(html: Path) -> Iterator[Page]:
    """The pages of `_toc.yml` in their order, without the API reference."""
    toc = yaml.safe_load((BOOK / "_toc.yml").read_text(encoding="utf-8"))
    yield Page(toc["root"])
    for part in toc["parts"]:
        entries = [one for top in part["chapters"] for one in (top, *top.get("sections", []))]
        names = [
            file.relative_to(html).with_suffix("").as_posix()
            for entry in entries
            for file in sorted(html.glob(f"{entry.get('file') or entry['glob']}.html"))
        ]
        for name in (one for one in names if "api" not in one.split("/")):
            yield Page(name, part["caption"] if name == names[0] else "")


def _article(html: Path, name: str, printed: set[str]) -> Tag:
    """A page's text, unfolded, with ids and links that hold among all the pages."""
    text = DOWNLOADS.sub("", (html / f"{name}.html").read_text(encoding="utf-8"))
    text = text[text.index("<article") : text.rindex("</article>")]
    article = BeautifulSoup(text, "html.parser").select("article")[0]
    for tag in article.select(NOT_PRINTED):
        tag.decompose()
    for tag in article.select("details"):
        tag["open"] = ""
    for tag in article.select("[id]"):
        tag["id"] = _id(name, str(tag["id"]))
    for link in article.select("a[href]"):
        parts = urlsplit(str(link["href"]))
        path = posixpath.normpath(posixpath.join(posixpath.dirname(name), parts.path))
        target = path.removesuffix(".html") if parts.path else name
        if not parts.scheme and target in printed:
            link["href"] = f"#{_id(target, parts.fragment)}"
        elif parts.scheme not in ("http", "https"):
            link.unwrap()
    article["id"] = _id(name)
    return article


def _id(page: str, anchor: str = "") -> str:
    return ".".join(filter(None, [page.replace("/", "."), anchor]))


def _contents(articles: Mapping[Page, Tag], numbers: Mapping[str, int]) -> Iterator[str]:
    for page, article in articles.items():
        if page.part:
            yield f'<p class="part">{escape(page.part)}</p>'
        for heading in article.select("h1, h2" if page.name.startswith("chapters/") else "h1"):
            holder = article if heading.name == "h1" else heading.find_parent(id=True)
            target = str((holder or article)["id"])
            yield (
                f'<a class="{heading.name}" href="#{target}"><span>{escape(heading.text)}</span> '
                f"<span>{numbers.get(target, 0)}</span></a>"
            )


def _document(html: Path, articles: Mapping[Page, Tag], numbers: Mapping[str, int]) -> str:
    title, _, subtitle = bibtex.TITLE.partition(": ")
    imprint = (bibtex.AUTHOR, edition(__version__, commit()), repository_url())
    mathjax = next(html.glob("_static/mathjax/tex-chtml.js"), None)
    parts = {
        "title": title,
        "subtitle": subtitle.capitalize(),
        "imprint": escape(" · ".join(filter(None, imprint))),
        "style": STYLESHEET.read_text(encoding="utf-8"),
        "mathjax": f'<script src="{mathjax.absolute().as_uri()}"></script>' if mathjax else "",
        "contents": "".join(_contents(articles, numbers)),
        "articles": "".join(map(str, articles.values())),
    }
    return re.sub(r"{{ (\w+) }}", lambda it: parts[it[1]], TEMPLATE.read_text(encoding="utf-8"))


def _print(browser: str, document: str, pdf: Path) -> None:
    pdf.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        file = Path(scratch) / "book.html"
        file.write_text(document, encoding="utf-8")
        as_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium has no sandbox for root
        command = [browser, *FLAGS, *["--no-sandbox"] * as_root, f"--user-data-dir={scratch}/user"]
        command += [f"--print-to-pdf={pdf.absolute()}", file.as_uri()]
        try:
            done = subprocess.run(command, capture_output=True, timeout=TIMEOUT_S)
        except subprocess.TimeoutExpired:
            raise ChapterFailed(f"{browser} did not print the book in {TIMEOUT_S} s.") from None
    if not pdf.exists():
        cause = done.stderr.decode(errors="replace")[-2000:]
        raise ChapterFailed(f"{browser} could not print the book:\n{cause}")
