"""Which verdicts and conclusions another training can tip, and what the reader is told of it."""

import pandas as pd
import pytest

from analysis.report import Estimate, judge
from analysis.report.paper import Tolerance, load_paper
from analysis.report.standing import Judged
from analysis.report.verdicts import beside


def judged(main, other):
    """U1 must be at least 38.5. Its value may move by 1 point, and its interval's ends by 5."""
    paper = load_paper("upsampling")
    tolerance = Tolerance(absolute=1, columns={"low|high": Tolerance(absolute=5)})
    claim = paper.claims["U1"].model_copy(update={"tolerance": tolerance})
    rows = pd.DataFrame([main, other], columns=["low", "high"]).assign(id="U1", data="a", value=0)
    rows["changes"] = ["{}", '{"a": 1}']
    rows["verdict"] = [judge(claim, Estimate(0, *ends), simulated=False) for ends in (main, other)]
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


@pytest.mark.parametrize(
    ("main", "other", "unsteady"),
    [
        ((10, 33), (20, 34), False),  # only a reading could become inconclusive
        ((10, 34), (20, 30), True),  # the main analysis could, which leaves the claim open
        ((10, 20), (34, 50), True),  # a reading could replicate, which makes it mixed
        ((10, 20), (44, 50), False),
    ],
)
def test_a_conclusion_that_a_seed_could_change_says_so(main, other, unsteady):
    found = judged(main, other)
    assert found.unsteady("U1") == unsteady
    assert ("Another training seed" in beside(found, "U1")) == unsteady
