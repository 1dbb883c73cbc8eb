"""The articles say only what the stored results bear out, and can be read."""

import re
import shutil

import pandas as pd
import pytest

from analysis.chapter import chapter_names
from analysis.errors import UserError
from analysis.paths import REFERENCE
from analysis.pipeline.articles import filling
from analysis.pipeline.articles.placeholders import CONCLUDED
from analysis.report import Judged, load_paper, record

NAMES = sorted(path.stem for path in filling.FOLDER.glob("*.md"))
each_article = pytest.mark.parametrize("name", NAMES)
each_chapter = pytest.mark.parametrize("name", sorted({*NAMES} & {*chapter_names()}))


def sentences(markdown):
    """The sentences of some prose, without its tables, commands and markup."""
    prose = re.sub(r"^```.*?^```|^\|.*?$", "", markdown, flags=re.M | re.S)
    prose = re.sub(r"^(- |\d\. |#+ )", "\n", prose, flags=re.M)
    parts = filling.SENTENCE_END.split(prose)
    return [words for one in parts if (words := re.sub(r"<[^>]*>|\]\([^)]*\)", "", one).split())]


@each_article
def test_every_statement_holds(name):
    assert filling.complaints([filling.article(name)]) == []


@each_article
def test_no_result_is_typed(name):
    source = (filling.FOLDER / f"{name}.md").read_text(encoding="utf-8")
    prose = re.sub(
        r"{{.*?}}|{%.*?%}|```.*?```|`.*?`|95% interval|[Ss]ections? [\d.]+", "", source, flags=re.S
    )
    assert re.findall(r"\S*\d(?:%|\.\d| bpm| points)\S*", prose) == []


@each_article
def test_an_article_is_short_and_so_are_its_sentences(name):
    article = filling.article(name)
    found = sentences(article.text)
    assert 700 <= sum(map(len, found)) <= 1000
    assert [" ".join(one) for one in found + sentences(article.teaser) if len(one) >= 35] == []
    assert len(sentences(article.teaser)) == 2


@each_chapter
def test_an_article_shows_two_to_four_figures_or_tables(name):
    text = filling.article(name).text
    assert 2 <= text.count("<figure") + len(re.findall(r"^\|[ :]*-", text, re.M)) <= 4


@each_chapter
def test_each_claim_has_one_sentence_with_its_conclusion_and_range(name):
    written, judged = filling.article(name).sentences, Judged.of(record.reference_run(name))
    assert set(written) == set(load_paper(name).claims)
    for key, sentence in written.items():
        assert len(sentences(sentence)) == 1 and len(sentence.split()) <= 55, key
        assert CONCLUDED[judged.conclusion(key)] in sentence, key
        assert not judged.tried(key) or judged.span(key) in sentence, key


@pytest.fixture
def draft(tmp_path, monkeypatch):
    """Fill in a text as gait's article, from a copy of its reference run."""
    monkeypatch.setattr(filling, "FOLDER", tmp_path)
    monkeypatch.setattr(record, "REFERENCE", tmp_path / "reference")
    folder = shutil.copytree(REFERENCE / "gait_compression", record.REFERENCE / "gait_compression")

    def fill(text, size):
        pd.DataFrame({"method": ["a", "b"], "size": [size, 50.0]}).to_csv(
            folder / "tables" / "extra_toy.csv", index=False
        )
        (tmp_path / "gait_compression.md").write_text(text, encoding="utf-8")
        return filling.article("gait_compression")

    return fill


def test_a_changed_result_changes_the_number_and_names_the_sentence(draft):
    text = (
        '{% set a = row("extra_toy", method="a").size %}\n# Title\n\n'
        'It takes {{ a | n(1, "%") }}. That is under\nhalf of b.{{ check(a < 25) }} So use it.\n'
        "{% set cite_G1 %}It is small.{{ check(a < 25) }}{% endset %}"
    )
    before, after = draft(text, 12.34), draft(text, 30.0)
    assert before.text == "# Title\n\nIt takes 12.3%. That is under\nhalf of b. So use it.\n"
    assert (before.broken, before.sentences) == ([], {"G1": "It is small."})
    assert "30.0%" in after.text and after.sentences == {}
    assert after.broken == ["That is under half of b.", "It is small."]


@pytest.mark.parametrize(
    ("placeholder", "words"),
    [
        ("{{ G9 }}", "'G9' is undefined"),
        ('{{ row("extra_toy", method="a").sise | n }}', "sise"),
        ('{{ row("extra_toy", method="c") }}', "has no row"),
        ('{{ row("extra_toy") }}', "has 2 rows"),
        ('{{ row("extra_toy", method="b").size }}', "needs its decimals"),
        ('{{ row("extra_toy", method="a").size | n }}', "is missing"),
        ("{{ G1.on(seed=5) }}", "G1 has no row"),
        ('{{ see("figure_99", "it") }}', "has no figure_99"),
        ("{{ 1 + }}", "unexpected"),
    ],
)
def test_a_wrong_placeholder_is_refused_with_its_line(draft, placeholder, words):
    with pytest.raises(UserError, match=f"gait_compression.md, line 3: .*{words}"):
        draft(f"# Title\n\n{placeholder}\n", float("nan"))
