import json
import shutil
from pathlib import Path

import pytest
from pybtex.database import parse_string

from analysis.chapter import chapter_names
from analysis.data.manifest import load_manifest
from analysis.errors import UserError
from analysis.pipeline.articles.filling import article
from analysis.pipeline.articles.placeholders import CONCLUDED
from analysis.pipeline.cite import citation, cite_claim
from analysis.pipeline.overview import reference_results
from analysis.pipeline.rendering.site import buttons
from analysis.report import Judged, bibtex, repository
from analysis.report.record import required_reference

RELEASED = Path(__file__).parents[1] / "released" / "stored" / "gait_compression"


@pytest.fixture
def own_run(tmp_path):
    """The gait chapter's reference, relabelled as a user's run with a changed parameter."""
    reference = required_reference("gait_compression")
    folder = shutil.copytree(reference.folder, tmp_path / "mine")
    changes = {
        "data_kind": "own",
        "changed_parameters": {"seed": 7},
        "commit": "a" * 40 + "+modified",
    }
    changes |= {"not_computed": {"figure_4": "more steps"}}
    (folder / "run.json").write_text(json.dumps(reference.record | changes))
    own = {"data": "own", "value": 12.34, "low": 10.0, "high": 15.0, "verdict": "inconclusive"}
    reference.claims.assign(**own).drop(columns="conclusion").to_csv(
        folder / "claims.csv", index=False
    )
    (folder / "specifications.csv").unlink()
    return folder


@pytest.fixture
def set_address(tmp_path, monkeypatch):
    monkeypatch.setattr(repository, "CONFIG", tmp_path / "_config.yml")
    return lambda url: repository.CONFIG.write_text(f"repository:\n  url: '{url}'\n")


def test_a_citation_has_conclusion_value_interval_data_version_and_commit(compendium):
    run = required_reference("gait_compression")
    g1 = run.claims.iloc[0]
    code, printed = compendium("cite", "g1")
    sentence = printed.splitlines()[0]
    assert code == 0
    assert f"{g1.value:.1f}% (95% interval {g1.low:.1f} to {g1.high:.1f}" in printed
    written = article("gait_compression").sentences["G1"].replace("\N{NO-BREAK SPACE}", " ")
    assert sentence.startswith(written.removesuffix(".")) and g1.conclusion in sentence
    assert "Gait in Parkinson's Disease" in printed
    version, commit = run.record["packages"]["wearable-compendium"], run.record["commit"][:8]
    assert f"version {version}, commit {commit}" in sentence
    assert f"Version {version}, commit {commit}" in printed and "歩行情報解析" in printed


def test_every_claim_is_one_sentence_with_its_conditions_and_bibtex():
    manifest = load_manifest()
    for result in reference_results():
        text = cite_claim(result.id, result.run)
        sentence = text.partition("\n")[0]
        assert ". " not in sentence.replace("et al. ", "") and "nan" not in sentence.split()
        judged = Judged.of(result.run)
        assert CONCLUDED[result.conclusion] in sentence and judged.when(result.id) in text
        entries = parse_string(text[text.index("@") :], "bibtex").entries
        used = " ".join(judged.mains(result.id)["data"]) or result.row["data"]
        assert len(entries) == 2 + len({manifest[name].credit for name in used.split()})


@pytest.mark.parametrize("chapter", chapter_names())
def test_all_that_a_chapter_lists_can_be_cited(chapter):
    listed = [line.split()[0] for line in citation(chapter).splitlines() if f"{chapter}/" in line]
    assert set(required_reference(chapter).table_names()) <= {x.split("/")[1] for x in listed}
    for name in listed:
        assert name in citation(name).partition("\n")[0]


def test_an_item_is_found_by_its_name_or_its_anchor_and_says_how_it_was_made():
    text = citation("heart_rate/table_5")
    assert text.startswith("The table") and "recomputes Table 5 of Sumida et al." in text
    assert citation("chapters/heart_rate.html#table-5") == citation("heart-rate:Table 5") == text
    assert citation("chapters/gait_compression.html#claim-g1") == citation("G1")
    diagram = citation("gait_compression/figure_1")
    assert "is redrawn after Figure 1" in diagram and "gaitpdb" not in diagram


def test_a_rerun_is_cited_with_its_own_values_data_and_parameters(own_run, compendium):
    code, printed = compendium("cite", "G1", "--run", own_run)
    assert code == 0 and printed.startswith("On our own recordings")
    for words in ("stays open", "12.3% (95% interval 10.0 to 15.0", "inconclusive"):
        assert words in printed
    assert "commit aaaaaaaa with local changes" in printed and "seed = 7" in printed
    assert "Parkinson" not in printed
    assert "our own recordings" in citation("figure_3", own_run)


def test_a_run_of_the_first_release_can_be_cited():
    text = citation("G1", RELEASED / "run")
    assert "simulated recordings" in text and "no verdict" in text and "version 0.1.0" in text


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["G9"], "no claim 'G9'"),
        (["table_5"], "Name the chapter"),
        (["heart_rate/table_99"], "has no table_99"),
        (["hart_rate/table_5"], "Did you mean heart_rate"),
        (["R1", "--run", "MINE"], "in this run of gait_compression"),
        (["heart_rate/table_5", "--run", "MINE"], "not of heart_rate"),
        (["figure_4", "--run", "MINE"], "needs more steps"),
        (["G1", "--run", RELEASED / "applied"], "holds no claims"),
        (["G1", "--run", RELEASED], "no readable run.json"),
    ],
)
def test_what_cannot_be_cited_is_refused(arguments, words, own_run, compendium):
    code, printed = compendium("cite", *(own_run if one == "MINE" else one for one in arguments))
    assert code == 2 and words in printed


def test_one_setting_gives_the_address_to_citations_and_buttons(set_address):
    set_address("")
    assert "http" not in cite_claim("G1").split("@misc{uehara")[0]
    assert buttons(repository.repository_url()) == {}
    url = "https://example.org/owner/name"
    set_address(f"{url}.git")
    assert f"claim G1, {url})." in cite_claim("G1") and f"url = {{{url}}}" in cite_claim("G1")
    assert buttons(repository.repository_url())["repository_url"] == url
    set_address("owner/name")
    with pytest.raises(UserError, match="HOST/OWNER/NAME"):
        repository.repository_url()


def test_a_surname_of_several_words_stays_whole():
    entry = parse_string(bibtex.of_dataset(load_manifest()["fallalld"]), "bibtex").entries
    assert entry["fallalld"].persons["author"][2].last_names == ["Le", "Bouquin", "Jeannès"]
