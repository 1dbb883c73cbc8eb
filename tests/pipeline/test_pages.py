"""What a page says about the run that it shows. No notebook is run, and Sphinx is not called."""

import json
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
import yaml

from analysis.paths import BOOK, REFERENCE
from analysis.pipeline import book, sentences
from analysis.pipeline.articles.filling import Article
from analysis.pipeline.overview import results_of
from analysis.pipeline.rendering import chapters, pages, site
from analysis.report import StoredRun, record
from analysis.report.code import fingerprints

GAIT = "gait_compression"


def altered(folder, claims=None, **changes):
    """A copy of the gait chapter's reference, with other entries in its record and its claims."""
    run = StoredRun(shutil.copytree(REFERENCE / GAIT, folder))
    known = {"value": 20.0, "verdict": "replicated", "agreement": 1.0, "depends_on": ""}
    run.claims.assign(**known | (claims or {})).to_csv(folder / "claims.csv", index=False)
    details = run.record | {"code": fingerprints(GAIT)} | changes
    (folder / "run.json").write_text(json.dumps(details))
    cells = [nbformat.v4.new_markdown_cell("# Title\n\nThe rerun's own words")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / "notebook.ipynb")
    return StoredRun(folder)


@pytest.fixture
def reference(tmp_path, monkeypatch):
    monkeypatch.setattr(record, "REFERENCE", tmp_path / "reference")
    return altered(tmp_path / "reference" / GAIT)


def text_of(run=None, show="reference"):
    return json.dumps(chapters.page(GAIT, run, show), ensure_ascii=False)


def test_a_page_shows_the_reference_and_names_it_so(reference):
    text = text_of()
    assert "This build reran nothing" in text and reference.record["commit"][:8] in text
    assert (
        "data:image/png" in text
        and ">Measured<" in text
        and text.lower().count("reference run") <= 3
    )
    assert "in this run" not in text and "cmp-warning" not in text and "runs/" not in text
    assert text.count("<summary>Cite</summary>") == len(reference.claims)


@pytest.mark.parametrize(
    ("claims", "changes", "words"),
    [
        ({}, {"profile": "quick"}, "<strong>It agrees</strong>"),
        ({}, {"data_kind": "simulated"}, "cannot check the reference"),
        ({"value": [20, 21, 20, 20, 20]}, {}, "another value</strong> for G2. It agrees in"),
        ({"verdict": ["inconclusive", *["replicated"] * 4]}, {}, "in the verdict of G1."),
        ({"verdict": "preview"}, {}, "too briefly to check G1, G2, G3, G4 and G5"),
        ({"low": -1}, {"profile": "full"}, "Other numbers differ"),
    ],
)
def test_a_page_says_whether_the_rerun_agrees(reference, tmp_path, claims, changes, words):
    text = text_of(altered(tmp_path / "run", claims, **changes))
    assert words in text and f"../runs/{GAIT}.html" in text and "rerun's own words" not in text


def test_a_page_shows_the_rerun_on_request_or_for_want_of_a_stored_page(reference, tmp_path):
    run = altered(tmp_path / "run")
    assert "rerun's own words" in text_of(run, "run") and "not the numbers" in text_of(run, "run")
    (reference.folder / "page.json").unlink()
    assert "rerun's own words" in text_of(run)
    for words in ("Only its claims and tables", 'id=\\"claim-g1', 'id=\\"extra-by-person'):
        assert words in text_of()
    shutil.rmtree(reference.folder)
    assert "no reference run" in text_of(run) and "rerun's own words" in text_of(run)
    assert "no reference run" in text_of() and "Uehara" in text_of()


def test_a_page_gives_many_sampling_rates_as_their_range(reference):
    file = reference.folder / "page.json"
    file.write_text(
        re.sub(r'(Rate \(Hz\)\\">)100', r"\g<1>97.1, 98, 99, 100, 101", file.read_text())
    )
    assert ">97.1 to 101<" in text_of()


def test_a_page_names_the_code_that_has_changed(reference):
    name = f"{GAIT}/method/encoder.py"
    details = reference.record | {"code": fingerprints(GAIT) | {name: "earlier"}}
    (reference.folder / "run.json").write_text(json.dumps(details))
    assert f"has changed since the reference run,</strong> in <code>{name}</code>" in text_of()


def test_the_released_summary_still_gives_the_finding_and_the_advice(tmp_path):
    finding = "**When?** Ever.\n\n**What should I use?** A pencil."
    summary = sentences.summary(results_of(altered(tmp_path / "x", finding=finding)))
    assert "Uehara et al." in summary and summary.endswith("**Advice:** A pencil.")


def test_an_outdated_sentence_is_named_on_its_page():
    article = Article(GAIT, "# Title\n\nIt is <small>.", "", {}, {}, ["It is <small>."])
    assert "no longer bear out:</b> “It is &lt;small&gt;.”" in pages.article(article)


def test_reading_renders_once_and_no_browser_loses_nothing(tmp_path, monkeypatch, compendium):
    calls = []

    def render(runs, show, folder, pdf):
        calls.append((runs, show))
        (folder / "index.html").write_text("the book")

    monkeypatch.setattr(site, "render", render)
    monkeypatch.setattr(book, "run_chapter", None)
    assert [compendium("read", "--out", tmp_path)[0] for _ in range(2)] == [0, 0]
    monkeypatch.setenv("COMPENDIUM_CHROMIUM", str(tmp_path / "nothing"))
    code, printed = compendium("read", "--pdf", "--out", tmp_path)
    assert code == 2 and "COMPENDIUM_CHROMIUM" in printed
    assert calls == [({}, "reference")] and (tmp_path / "html" / "index.html").exists()
    assert compendium("book", "--show", "both", "--out", tmp_path)[0] == 2


def test_the_light_install_renders_and_cites_and_says_what_it_lacks():
    config = yaml.safe_load((BOOK / "_config.yml").read_text())["sphinx"]["config"]
    absent = [*config["autodoc_mock_imports"], "papermill", "pooch", "pyarrow", "zstandard"]
    program = (
        f"import sys; sys.modules.update(dict.fromkeys({absent}));"
        "from analysis.pipeline import book, cite; from analysis.cli import main;"
        "from analysis.pipeline.rendering import printing, site;"
        "print(cite.citation('G1')); main(['run', 'gait_compression'])"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "claim G1" in done.stdout
    assert done.returncode == 2 and "make install" in done.stderr
