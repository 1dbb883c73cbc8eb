"""Which verdicts rounding can tip, and what the reader is told of it."""

import pandas as pd
import pytest

from analysis.pipeline.cite import cite_claim
from analysis.pipeline.rendering.chapters import page
from analysis.report.paper import Tolerance, load_paper
from analysis.report.record import required_reference
from analysis.report.standing import Judged


def judged(main, other):
    """U1 must be at least 38.5. Its value may move by 1 point, and its interval's ends by 5."""
    paper = load_paper("upsampling")
    tolerance = Tolerance(absolute=1, columns={"low|high": Tolerance(absolute=5)})
    claim = paper.claims["U1"].model_copy(update={"tolerance": tolerance})
    rows = pd.DataFrame([main, other], columns=["low", "high"]).assign(id="U1")
    return Judged(paper.model_copy(update={"claims": {"U1": claim}}), rows[:1], rows, "full")


@pytest.mark.parametrize(
    ("main", "other", "changes"),
    [
        ((10, 33), (44, 50), ""),
        ((10, 34), (44, 50), "the verdict of U1"),
        ((10, 33), (43, 50), "how far the verdict holds for U1"),
        ((10, 33), (float("nan"), float("nan")), ""),
    ],
)
def test_an_end_within_its_tolerance_of_the_criterion_is_named(main, other, changes):
    words = changes and f"Rounding on another processor can change {changes}."
    assert judged(main, other).rounding() == words
    assert judged(main, other).borderline() == ["U1"] * bool(changes)


def test_the_page_and_the_sentence_to_cite_name_the_same_claims():
    found = Judged.of(required_reference("upsampling"))
    assert found.rounding() and found.rounding() in page("upsampling", None).cells[0].source
    warned = [key for key in found.paper.claims if "another processor" in cite_claim(key)]
    assert warned == found.borderline()
