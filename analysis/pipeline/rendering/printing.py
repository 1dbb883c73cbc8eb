"""The book as one PDF: its rendered pages, joined into one and printed by Chromium."""

import os
import posixpath
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import unquote, urlsplit

import yaml
from bs4 import BeautifulSoup, Tag
from pypdf import PdfReader, PdfWriter
from pypdf.errors import PyPdfError
from pypdf.generic import NameObject, TextStringObject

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
#: A longer table is left out, except from the front page, the articles and the claims.
MOST_ROWS = 25
#: Stands for the PDF's own folder in a link to a page, since Chromium makes every link absolute.
BESIDE = "file:///beside-the-pdf/"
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
    pages = pages or list(printed_pages(html))
    articles = {page: _article(html, page.name, {one.name for one in pages}) for page in pages}
    ids = {str(article["id"]) for article in articles.values()}
    numbers = _print(browser, _document(html, articles, {}), pdf, ids)
    _print(browser, _document(html, articles, numbers), pdf, ids)
    _make_links_relative(pdf)
    if shutil.which("fc-list") and not subprocess.check_output(["fc-list", ":lang=ja"]):
        console.print("No Japanese font is installed, so the PDF lacks the original titles.")


def printed_pages(html: Path) -> Iterator[Page]:
    """The front page, the articles, the claims, and then the rest of `_toc.yml` but the manual."""
    toc = yaml.safe_load((BOOK / "_toc.yml").read_text(encoding="utf-8"))
    captions = {
        file.relative_to(html).with_suffix("").as_posix(): part["caption"]
        for part in toc["parts"]
        for top in part["chapters"]
        for entry in (top, *top.get("sections", []))
        for file in sorted(html.glob(f"{entry.get('file') or entry['glob']}.html"))
    }
    yield Page(toc["root"])
    opened = ""
    for name in sorted(captions, key=_rank):
        if not name.startswith(("guide/", "api/")):
            caption = opened if name == "claims" else captions[name]
            yield Page(name, "" if caption == opened else caption)
            opened = caption


def _rank(name: str) -> int:
    order = ("index", "articles", "claims", "chapters")
    return order.index(top) if (top := name.partition("/")[0]) in order else len(order)


def _article(html: Path, name: str, printed: set[str]) -> Tag:
    """A page's text, unfolded, with ids and links that hold among all the pages."""
    text = DOWNLOADS.sub("", (html / f"{name}.html").read_text(encoding="utf-8"))
    text = text[text.index("<article") : text.rindex("</article>")]
    article = BeautifulSoup(text, "html.parser").select("article")[0]
    for tag in article.select(NOT_PRINTED):
        tag.decompose()
    for tag in article.select("details"):
        tag["open"] = ""
    for image in article.select("img[src]"):
        if not urlsplit(source := str(image["src"])).scheme:
            image["src"] = ((html / name).parent / unquote(source)).resolve().as_uri()
    for link in article.select("a[href]"):
        parts = urlsplit(str(link["href"]))
        path = posixpath.normpath(posixpath.join(posixpath.dirname(name), parts.path))
        target = path.removesuffix(".html") if parts.path else name
        if not parts.scheme and target in printed:
            link["href"] = f"#{_id(target, parts.fragment)}"
        elif not parts.scheme:
            link["href"] = f"{BESIDE}{path}#{parts.fragment}".removesuffix("#")
        elif parts.scheme not in ("http", "https"):
            link.unwrap()
    if _rank(name) > _rank("claims"):
        _link_long_tables(article, name)
    for tag in article.select("[id]"):
        tag["id"] = _id(name, str(tag["id"]))
    article["id"] = _id(name)
    return article


def _link_long_tables(article: Tag, name: str) -> None:
    for table in article.select("table"):
        if (rows := len(table.select("tbody > tr"))) > MOST_ROWS:
            holder = table.find_parent(id=True)
            address = escape(f"{name}.html#{holder['id']}" if holder else f"{name}.html")
            note = (
                f'<p class="left-out">This table of {rows} rows is in the web edition, at '
                f'<a href="{BESIDE}{address}">{address}</a>.</p>'
            )
            table.replace_with(BeautifulSoup(note, "html.parser"))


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


def _print(browser: str, document: str, pdf: Path, ids: set[str]) -> dict[str, int]:
    """Print, check that each of `ids` is there, and return the page of every link's target."""
    pdf.unlink(missing_ok=True)
    # Beside the output, because a browser in a snap or a Flatpak has a temporary folder of its own.
    with tempfile.TemporaryDirectory(
        prefix="printing-", dir=pdf.absolute().parent, ignore_cleanup_errors=True
    ) as scratch:
        file = Path(scratch) / "book.html"
        file.write_text(document, encoding="utf-8")
        as_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium has no sandbox for root
        command = [browser, *FLAGS, *["--no-sandbox"] * as_root, f"--user-data-dir={scratch}/user"]
        command += [f"--print-to-pdf={pdf.absolute()}", file.as_uri()]
        try:
            done = subprocess.run(command, capture_output=True, timeout=TIMEOUT_S)
        except subprocess.TimeoutExpired:
            raise ChapterFailed(f"{browser} did not print the book in {TIMEOUT_S} s.") from None
    numbers = {}
    with suppress(FileNotFoundError, PyPdfError):
        printed = PdfReader(pdf)
        numbers = {
            name.lstrip("/"): (printed.get_destination_page_number(place) or 0) + 1
            for name, place in printed.named_destinations.items()
        }
    if not ids <= numbers.keys():
        pdf.unlink(missing_ok=True)
        said = done.stderr.decode(errors="replace")[-2000:].strip()
        raise ChapterFailed(
            f"{browser} could not print the book. If it is a snap, it sees only your home folder, "
            "and nothing hidden there: name a folder in it with --out. Or set COMPENDIUM_CHROMIUM "
            "to another browser." + f" It said:\n{said}" * bool(said)
        )
    return numbers


def _make_links_relative(pdf: Path) -> None:
    """The PDF lies beside the pages, on disk and on the web, wherever the two are put."""
    book = PdfWriter(pdf, incremental=True)
    for link in (one.get_object() for page in book.pages for one in page.annotations or []):
        if (address := link.get("/A", {}).get("/URI", "")).startswith(BESIDE):
            link["/A"][NameObject("/URI")] = TextStringObject(address.replace(BESIDE, "./"))
    book.write(pdf)
