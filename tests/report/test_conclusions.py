"""The rule for a conclusion, on cases worked by hand."""

import pandas as pd
import pytest

from analysis.report.conclusions import conclude

VERDICTS = {
    "+": "replicated",
    "-": "not replicated",
    "?": "inconclusive",
    "x": "not testable",
    "p": "preview",
}


@pytest.mark.parametrize(
    ("mains", "one_change", "two_changes", "conclusion"),
    [
        ("x", "+-", "", "not testable"),
        ("px", "pp", "", "preview"),
        ("x+", "", "", "holds"),
        ("+?", "?????", "---", "holds"),
        ("+??", "+++++", "", "open"),
        ("++-", "", "", "mixed"),
        ("+", "++++++++-", "", "mixed"),
        ("?", "+-", "", "mixed"),
        ("-?", "??", "+++", "fails"),
        ("-??x", "-", "", "open"),
        ("-", "xp", "", "fails"),
    ],
)
def test_the_first_rule_that_applies_decides(mains, one_change, two_changes, conclusion):
    groups = {"{}": mains, '{"a": 1}': one_change, '{"a": 1, "b": 2}': two_changes}
    rows = [(changes, VERDICTS[sign]) for changes, signs in groups.items() for sign in signs]
    assert conclude(pd.DataFrame(rows, columns=["changes", "verdict"])) == conclusion
