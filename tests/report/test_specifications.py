"""The engine, on a toy paper whose claim is the sum of its parameters."""

import json

import pandas as pd
import pytest

from analysis.errors import NotComputable
from analysis.report import Estimate, Judged, specifications, verdicts
from analysis.report.claims_figure import claims_figure
from analysis.report.paper import Paper

CLAIM = {"claim": "Small", "measure": "Sum", "paper_value": 1, "at_most": 10, "data_difference": ""}


def paper_of(options, other_data=(), ruled_out=(), **more):
    choices = {
        name: {"title": f"the {name}", "options": {str(one): one for one in values}}
        | more.get(name, {})
        for name, values in options.items()
    }
    return Paper(
        title="Toy",
        citation={"authors": ["A"], "title": "T"},
        data="",
        claims={"T1": CLAIM | {"other_data": list(other_data)}, "T2": CLAIM},
        items={},
        readings=[],
        choices=choices,
        ruled_out=ruled_out,
    )


def total(study):
    if study["sum"] < 0:
        raise NotComputable("a positive sum")
    return Estimate(float(study["sum"]), study["sum"] - 0.5, study["sum"] + 0.5)


def judged(paper, profile="full", offsets=None, kind="public", **given):
    values = {name: next(iter(one.options.values())) for name, one in paper.choices.items()} | given

    def study(analysis):
        return {
            "sum": sum((values | analysis.changes).values()) + (offsets or {}).get(analysis.data, 0)
        }

    main = study(specifications.Analysis())
    plans = {
        key: specifications.plan(
            paper, key, values | {"seed": 0}, full=profile == "full", public=kind == "public"
        )
        for key in paper.claims
    }
    functions = dict.fromkeys(paper.claims, total)
    others = specifications.evaluate(plans, functions, main, lambda _, all: map(study, all))
    claims = verdicts.claims_table(paper, dict.fromkeys(paper.claims, total(main)), kind, ["main"])
    rows = specifications.table(paper, claims, others)
    return Judged(paper, specifications.with_agreement(claims, rows), rows, profile)


def changes(run, key, data="main"):
    return [json.loads(one) for one in run.rows(key).query("data == @data")["changes"]]


def test_full_has_the_grid_on_the_main_data_and_single_changes_on_the_others():
    run = judged(paper_of({"a": [0, 1], "b": [0, 2]}, ["far"], b={"claims": ["T1"]}))
    assert changes(run, "T1") == [{}, {"a": 1}, {"b": 2}, {"a": 1, "b": 2}]
    assert changes(run, "T1", "far") == [{}, {"a": 1}, {"b": 2}]
    assert changes(run, "T2") == [{}, {"a": 1}]
    assert run.under("T1", a=1, b=2)["value"] == 3 and run.under("T2", b=2) is None
    assert [run.verdict(key) for key in ("T1", "T2")] == [
        "replicated (firm)",
        "replicated (firm on one data set)",
    ]


def test_a_large_grid_is_sampled_and_keeps_every_single_change():
    paper = paper_of({name: [0, 1, 2] for name in "abcde"})
    sizes = [len(one) for one in changes(judged(paper), "T1")]
    assert (sizes.count(1), len(sizes)) == (10, 1 + 10 + 48)
    assert changes(judged(paper), "T1") == changes(judged(paper), "T2")


def test_quick_changes_one_choice_at_a_time_and_calls_nothing_firm():
    run = judged(paper_of({"a": [0, 1], "b": [0, 2], "c": [0, 3]}, c={"quick": False}), "quick")
    assert changes(run, "T1") == [{}, {"a": 1}, {"b": 2}]
    assert not run.is_firm("T1") and "firm" not in run.standing("T1")


def test_each_data_set_weighs_the_same():
    """On the main data 2 of 4 rows agree, and on the other none of 3."""
    run = judged(paper_of({"a": [0, 20], "b": [0, 1]}, ["far"]), offsets={"far": 15})
    assert (run.main("T1")["agreement"], run.main("T1")["depends_on"]) == (0.25, "a data")
    assert run.verdict("T1") == "replicated (depends on the a and the data set)"


def test_a_verdict_that_only_combinations_overturn_is_not_firm():
    run = judged(paper_of({"a": [0, 6], "b": [0, 6]}))
    assert (run.main("T1")["agreement"], run.main("T1")["depends_on"]) == (0.75, "")
    assert not run.is_firm("T1") and "75%" in run.standing("T1")


def test_an_analysis_without_a_verdict_neither_agrees_nor_disagrees():
    run = judged(paper_of({"a": [0, -1]}))
    assert run.under("T1", a=-1)["verdict"] == "not testable"
    assert pd.isna(run.main("T1")["agreement"]) and run.standing("T1") == "from one analysis only"


def test_a_changed_run_is_varied_from_its_own_values_and_on_its_own_data():
    run = judged(paper_of({"a": [0, 1, 2]}, ["far"]), kind="own", a=1)
    assert changes(run, "T1", "own") == [{}, {"a": 0}, {"a": 2}] and len(run.rows("T1")) == 3


def test_simulated_data_get_no_verdict_under_any_choice():
    run = judged(paper_of({"a": [0, 20]}), kind="simulated")
    assert set(run.specifications["verdict"]) == {"preview"} and run.verdict("T1") == "preview"


def test_a_choice_that_needs_new_networks_is_changed_alone_and_on_the_main_data():
    run = judged(paper_of({"a": [0, 1], "b": [0, 2]}, ["far"], b={"alone": True}))
    assert changes(run, "T1") == [{}, {"a": 1}, {"b": 2}]
    assert changes(run, "T1", "far") == [{}, {"a": 1}]


def test_a_ruled_out_setting_is_planned_apart_and_shown_with_what_it_gave():
    point = {
        "parameter": "a",
        "title": "the a",
        "options": {"big": 50},
        "why": "Section 2 says no.",
    }
    paper = paper_of({"a": [0, 1]}, ruled_out=[point | {"claims": ["T1"]}])
    assert changes(judged(paper), "T1") == [{}, {"a": 1}]
    aside = {key: specifications.plan_ruled_out(paper, key, {"a": 0}) for key in paper.claims}
    assert aside == {"T1": [specifications.Analysis("", {"a": 50})], "T2": []}
    gave = specifications.table(
        paper, judged(paper).claims, {"T1": {aside["T1"][0]: total({"sum": 50})}}
    )
    block = verdicts.ruled_out_block(paper, gave)
    assert all(words in block for words in ("The a: big", "Section 2 says no.", "T1 <b>50.0</b>"))


def test_a_mixed_claim_says_when_it_holds_and_when_it_fails():
    paper = paper_of({"a": [0, 20, 30], "b": [0, 1]}, ["near", "far"])
    run = judged(paper, offsets={"near": 1, "far": 15})
    assert (run.span("T1"), run.tried("T1")) == ("0.0 to 15.0", "3 data sets and 4 readings")
    assert run.when("T1") == (
        "It holds on main and near. "
        "It fails on far; and on main and near with “20” or “30” for the a."
    )
    assert "quick run" in verdicts.beside(judged(paper, "quick"), "T1")


def test_a_user_is_told_whether_their_result_would_change_a_conclusion():
    paper = paper_of({"a": [0, 1]}, ["far"])
    book, like, unlike = (
        judged(paper),
        *(judged(paper, kind="own", offsets={"": x}) for x in (2, 20)),
    )
    assert "none of its conclusions" in verdicts.if_added(book, like)
    assert "T1 from “holds” to “mixed” and T2 from" in verdicts.if_added(book, unlike)
    assert "no verdict" in verdicts.if_added(book, judged(paper, kind="simulated"))


@pytest.mark.parametrize(("kind", "name"), [("own", "Your data"), ("simulated", "Simulated")])
def test_the_figure_draws_a_run_beside_the_book(kind, name):
    paper = paper_of({"a": [0, 20]}, ["far"])
    axes = claims_figure(judged(paper, kind=kind, a=3), judged(paper)).axes[0]
    labels = [one.get_text() for one in axes.get_yticklabels()]
    assert labels == [name, "Book: main", "Book: far"]
    assert [2.5, 3.5] in [list(line.get_xdata()) for line in axes.lines]
