from pybtex.database import parse_string

from analysis import __version__
from analysis.data.manifest import load_manifest
from analysis.pipeline.cite import cite_claim
from analysis.pipeline.overview import reference_results
from analysis.report import bibtex
from analysis.report.record import required_reference


def test_a_citation_has_value_interval_verdict_data_and_version(compendium):
    g1 = required_reference("gait_compression").claims.iloc[0]
    code, printed = compendium("cite", "g1")
    sentence = printed.splitlines()[0]
    assert code == 0
    assert f"{g1.value:.1f}% (95% interval {g1.low:.1f} to {g1.high:.1f}" in sentence
    assert g1.verdict in sentence and "Gait in Parkinson's Disease" in sentence
    assert f"version {__version__}" in sentence


def test_every_claim_has_bibtex_for_the_book_the_paper_and_its_data():
    for result in reference_results():
        text = cite_claim(result.id)
        entries = parse_string(text[text.index("@") :], "bibtex").entries
        assert len(entries) == 2 + len(result.row["data"].split())


def test_a_surname_of_several_words_stays_whole():
    entry = parse_string(bibtex.of_dataset(load_manifest()["fallalld"]), "bibtex").entries
    assert entry["fallalld"].persons["author"][2].last_names == ["Le", "Bouquin", "Jeannès"]


def test_an_unknown_claim_is_refused(compendium):
    code, printed = compendium("cite", "G9")
    assert code == 2 and "no claim 'G9'" in printed
