"""Follow the guide's commands, render the book from their runs, and open it in Chromium."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from itertools import groupby
from pathlib import Path
from urllib.parse import unquote, urldefrag, urlparse

import pytest
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from analysis.chapter import chapter_names
from analysis.errors import UserError
from analysis.paths import BOOK
from analysis.pipeline.book import render_book
from analysis.pipeline.cache import notebook_path
from analysis.pipeline.cite import cite_claim
from analysis.pipeline.notebook import NEWER_NOTEBOOK
from analysis.pipeline.rendering import printing
from analysis.report import markup
from analysis.report.items import is_due
from analysis.report.paper import load_paper
from analysis.report.record import StoredRun
from analysis.report.repository import repository_url

pytestmark = pytest.mark.slow
BLOCK = re.compile(r"^```(bash|python)\n(.*?)^```", re.DOTALL | re.MULTILINE)
GUIDES = [page.stem for page in sorted(BOOK.glob("guide/*.md")) if BLOCK.search(page.read_text())]
#: Added to a guide's `compendium run`. Every cell still runs on the same data, with fewer repeats.
BRIEFLY = {
    "head_motion": "-p training_steps 10 -p retuning_starts 1",
    "heart_rate": "-p iterations 5",
    "peak_features": "-p kmeans_runs 1 -p clusters 8 -p folds 2",
    "upsampling": "-p steps 2 -p batch_size 8 -p trees 5",
}
SHELL = 'compendium() { command compendium "$@" $([ "$1" != run ] || echo "$BRIEFLY"); }\n'
FOLDERS = (".", "articles", "chapters", "guide")


@pytest.fixture(scope="module")
def follow(tmp_path_factory):
    """Run a guide page's code blocks once, in an empty folder, and return that folder."""

    @cache
    def run(guide):
        folder = tmp_path_factory.mktemp(guide)
        environment = os.environ | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "BRIEFLY": BRIEFLY.get(guide, ""),
            "OMP_NUM_THREADS": "1",  # other tests have the other cores
        }
        shells = {"bash": (["bash", "-ec"], SHELL), "python": ([sys.executable, "-c"], "")}
        blocks = BLOCK.findall((BOOK / "guide" / f"{guide}.md").read_text())
        for language, run_on in groupby(blocks, key=lambda block: block[0]):
            code = "".join(text for _, text in run_on)  # as in one terminal or interpreter
            shell, first = shells[language]
            done = subprocess.run(
                [*shell, first + code], cwd=folder, env=environment, capture_output=True, text=True
            )
            assert done.returncode == 0, f"{code}\n{done.stdout}\n{done.stderr}"
        return folder

    return run


def runs_in(folder):
    """The runs of a guide, from that on the fewest files to that on the most."""
    runs = [StoredRun(report.parent) for report in folder.rglob("report.html")]
    return sorted(runs, key=lambda run: len(run.record["input_checksums"]))


@pytest.fixture(scope="module")
def book(follow, tmp_path_factory):
    html = tmp_path_factory.mktemp("book") / "html"
    render_book({name: runs_in(follow(name))[-1] for name in chapter_names()}, html)
    return html


@pytest.fixture(scope="module")
def browser():
    try:
        chromium = printing.find_browser()
    except UserError as error:
        if os.environ.get("COMPENDIUM_CHROMIUM"):
            raise
        pytest.skip(str(error))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def phone(browser):
    with browser.new_context(viewport={"width": 390, "height": 800}, offline=True) as context:
        yield context


def faults(phone, file):
    """Open a page from disk at a phone's width, and list what is wrong with it."""
    found = []
    with phone.new_page() as page:
        page.on("console", lambda line: line.type == "error" and found.append(line.text))
        page.on("pageerror", lambda error: found.append(str(error)))
        page.on("request", lambda it: it.url.startswith(("file:", "data:")) or found.append(it.url))
        page.goto(file.as_uri())
        page.wait_for_function(
            "[...document.querySelectorAll('.math')].every(one => one.querySelector('math'))"
        )
        checks = {
            "a formula has an error": "document.querySelector('mjx-merror, merror')",
            "an image is broken": "[...document.images].some(one => !one.naturalWidth || !one.alt)",
            "the page is too wide": "document.documentElement.scrollWidth > innerWidth",
        }
        found += [fault for fault, check in checks.items() if page.evaluate(f"!!({check})")]
    return found


@pytest.mark.parametrize("guide", sorted(set(GUIDES) - set(chapter_names())))
def test_the_commands_of_a_guide_work(guide, follow):
    assert follow(guide).is_dir()


@pytest.mark.parametrize("chapter", chapter_names())
def test_a_chapter_runs_on_its_example_folder_and_on_one_file(chapter, follow, tmp_path):
    folder = follow(chapter)
    alone, *_, example = runs_in(folder)
    assert len(alone.record["input_checksums"]) == 1
    for run in (alone, example):
        assert run.record["data_kind"] == "simulated"
        assert {*run.claims["verdict"], *run.specifications["verdict"]} == {"preview"}
    assert (example.folder / "claims.csv").read_text("utf-8-sig").partition("\n")[0] == (
        "id,claim,paper_value,value,low,high,unit,verdict,data,agreement,depends_on,conclusion"
    )
    applied = [path.parent for path in folder.glob("*/run.json")]
    applied = [one for one in applied if not (one / "report.html").exists()]
    assert applied and all((one / "overview.png").exists() for one in applied)
    (index,) = folder.glob("*/recordings.csv")
    for name, digest in example.record["input_checksums"].items():  # no input has changed
        assert hashlib.sha256((index.parent / name).read_bytes()).hexdigest() == digest
    for run in (alone, example):
        made = {path.stem for path in run.folder.glob("*/*")} | set(run.record["not_computed"])
        items = load_paper(chapter).items.items()
        assert {key for key, item in items if is_due(item)} <= made
        assert NEWER_NOTEBOOK not in [*run.record["not_computed"].values()]
        assert NEWER_NOTEBOOK not in [*run.record["claims_need"].values()]
        report = (run.folder / "report.html").read_text()
        assert str(folder) not in report and "site-packages" not in report


@pytest.mark.parametrize("chapter", chapter_names())
def test_a_report_opens_on_its_own(chapter, follow, phone, tmp_path):
    mailed = shutil.copy(runs_in(follow(chapter))[0].folder / "report.html", tmp_path)
    assert faults(phone, Path(mailed)) == []


def test_every_page_opens_from_disk(book, phone):
    pages = [page for part in (*FOLDERS, "api") for page in book.glob(f"{part}/*.html")]
    found = {str(page.relative_to(book)): faults(phone, page) for page in pages}
    assert {name: listed for name, listed in found.items() if listed} == {}


def test_the_menu_opens_on_a_phone(book, phone):
    with phone.new_page() as page:
        page.goto((book / "index.html").as_uri())
        page.locator(".primary-toggle:visible").click()
        page.get_by_role("navigation").get_by_role("link", name="All claims").click()
        assert page.url.endswith("claims.html")


@pytest.mark.parametrize("chapter", chapter_names())
def test_a_chapter_has_its_anchors_and_says_what_it_ran_on(chapter, book):
    page, paper = (book / "chapters" / f"{chapter}.html").read_text(), load_paper(chapter)
    for key in (*paper.claims, *paper.items):  # the retired ones too
        assert page.count(f'id="{markup.anchor(key)}"') == 1, key
    assert "profile on simulated data" in page and ">Measured<" in page
    assert 'class="math' in page and "in this run" not in page
    assert "This run uses simulated data" in (book / "runs" / f"{chapter}.html").read_text()
    assert (book / "notebooks" / f"{chapter}.ipynb").read_text() == notebook_path(
        chapter
    ).read_text()


def test_a_claim_is_copied_as_the_command_prints_it(book, browser):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.add_init_script("addEventListener('copy', () => window.copied = `${getSelection()}`)")
        page.goto((book / "chapters" / "gait_compression.html").as_uri())
        page.locator(".cmp-cite summary").first.click()
        page.locator(".cmp-cite .copybtn").first.click()
        assert page.evaluate("window.copied") == cite_claim("G1").partition("\n")[0]


def test_an_anchor_in_a_fold_is_shown_and_no_button_leads_to_an_unset_address(book, browser):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((book / "chapters" / "gait_compression.html").as_uri() + "#extra-by-person")
        assert page.locator("#extra-by-person").is_visible()
        buttons = page.locator(".dropdown-source-buttons, .dropdown-launch-buttons")
        assert buttons.count() == 2 * bool(repository_url())


def test_the_pdf_has_true_contents_formulas_and_the_folded_figures(book, browser, tmp_path):
    pages = [printing.Page("index"), printing.Page("chapters/gait_compression", "The papers")]
    printing.print_book(book, tmp_path / "book.pdf", printing.find_browser(), pages)
    sheets = PdfReader(tmp_path / "book.pdf").pages
    texts = [sheet.extract_text() for sheet in sheets]
    for heading in ("Claims", "Method", "Appendix"):
        number = int(re.search(rf"^{heading} (\d+)$", texts[0], re.MULTILINE)[1])
        assert {heading, str(number)} <= set(texts[number - 1].splitlines())
    assert not re.search(r"\\\(|Download|Show the code", "".join(texts))
    figures = (book / "chapters" / "gait_compression.html").read_text().count("data:image/png")
    figures += (book / "index.html").read_text().count("<picture>")
    assert sum(len(sheet.images) for sheet in sheets) == figures > 0
    parts = [page.name.partition("/")[0] for page in printing.printed_pages(book)]
    assert list(dict.fromkeys(parts))[:4] == ["index", "articles", "claims", "chapters"]
    assert parts.count("chapters") == len(chapter_names()) and "guide" not in parts


def test_every_link_within_the_book_leads_somewhere(book):
    read = cache(Path.read_text)
    broken = []
    for page in (page for part in FOLDERS for page in book.glob(f"{part}/*.html")):
        for link in set(re.findall(r'<a [^>]*href="([^"]+)"', read(page))):
            if not urlparse(link).scheme:
                name, anchor = urldefrag(unquote(link))
                target = (page.parent / name).resolve() if name else page
                if not target.exists() or (anchor and f'id="{anchor}"' not in read(target)):
                    broken.append(f"{page.name}: {link}")
    assert broken == []
