"""What goes into the PDF, and what happens when the browser prints something else."""

import sys
import tempfile

import pytest
import yaml
from pypdf import PdfReader, PdfWriter

from analysis.errors import ChapterFailed, UserError
from analysis.pipeline.rendering import printing
from analysis.pipeline.rendering.printing import Page


def write_page(html, name, body=""):
    (html / name).parent.mkdir(parents=True, exist_ok=True)
    (html / f"{name}.html").write_text(f"<article><h1>{name}</h1>{body}</article>")


def table(word, rows):
    cells = "".join(f"<tr><td>{word}{row}</td></tr>" for row in range(rows))
    return f'<div id="{word}"><table><tbody>{cells}</tbody></table></div>'


def test_articles_and_claims_come_before_notebooks_and_the_manual_is_out(tmp_path, monkeypatch):
    parts = {
        "Papers": [{"glob": "articles/*"}],
        "Evidence": [{"glob": "chapters/*"}],
        "More": [{"file": "data"}, {"file": "claims"}],
        "Guide": [{"file": "guide/api", "sections": [{"glob": "api/*"}]}],
    }
    toc = {"root": "index", "parts": [{"caption": k, "chapters": v} for k, v in parts.items()]}
    (tmp_path / "_toc.yml").write_text(yaml.safe_dump(toc))
    monkeypatch.setattr(printing, "BOOK", tmp_path)
    for name in ("articles/a", "articles/b", "chapters/a", "data", "claims", "guide/api", "api/a"):
        write_page(tmp_path, name)
    assert list(printing.printed_pages(tmp_path)) == [
        Page("index"),
        Page("articles/a", "Papers"),
        Page("articles/b"),
        Page("claims"),
        Page("chapters/a", "Evidence"),
        Page("data", "More"),
    ]


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for a browser is a shell script")
@pytest.mark.parametrize("prints", ["an error page", "a broken file", "nothing"])
def test_a_browser_that_prints_anything_but_the_book_is_an_error(prints, tmp_path):
    if prints == "an error page":
        other = PdfWriter()
        other.add_blank_page(100, 100)
        other.write(tmp_path / "other")
    elif prints == "a broken file":
        (tmp_path / "other").write_bytes(b"%PDF-1.4\n")
    html, browser = tmp_path / "html", tmp_path / "browser"
    browser.write_text(f"#!/bin/sh\ncp '{tmp_path}/other' '{html}/book.pdf'\nexit 0\n")
    browser.chmod(0o755)
    write_page(html, "index")
    with pytest.raises(ChapterFailed, match=r"could not print the book.*--out"):
        printing.print_book(html, html / "book.pdf", str(browser), [Page("index")])
    assert [path.name for path in html.iterdir()] == ["index.html"]


@pytest.mark.slow
def test_it_prints_without_a_temporary_folder_and_links_what_it_leaves_out(tmp_path, monkeypatch):
    try:
        browser = printing.find_browser()
    except UserError as error:
        pytest.skip(str(error))
    manual = '<a href="../guide/files.html#units">manual</a>'
    write_page(tmp_path, "claims", table("claim", 26))
    write_page(tmp_path, "chapters/a", table("short", 25) + table("long", 26) + manual)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "unseen"))
    pages = [Page("claims"), Page("chapters/a")]
    printing.print_book(tmp_path, tmp_path / "book.pdf", browser, pages)
    sheets = PdfReader(tmp_path / "book.pdf").pages
    text = " ".join(sheet.extract_text() for sheet in sheets)
    assert "claim25" in text and "short24" in text and "long0" not in text and "26 rows" in text
    links = [one.get_object() for sheet in sheets for one in sheet.annotations or []]
    assert {link["/A"]["/URI"] for link in links if "/A" in link} == {
        "./chapters/a.html#long",
        "./guide/files.html#units",
    }
