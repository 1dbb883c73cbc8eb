from dataclasses import asdict, replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import ACC, GYR
from analysis.head_motion import Learned, Mounting, Published, head_of
from analysis.head_motion.chapter import CHAPTER
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.method.parameters import Decoding, TruthRule
from analysis.head_motion.page import findings
from analysis.head_motion.replication import folds, retuning, rivals, scoring
from analysis.head_motion.replication.datasets import FRESH
from analysis.head_motion.replication.restless import Bout, act, keep_moving
from analysis.head_motion.replication.simulate import Wearer, perform
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.truth import gyroscope_truth
from analysis.head_motion.replication.tuning import Sweep

CUES = [("yaw", 40), ("yaw", 0), ("pitch", 50), ("pitch", 0)]
BRIEF = CHAPTER.settings({"training_steps": 10, "retuning_starts": 1})


def person(name, cues=CUES, slowness=0.7):
    return perform(cues, Wearer(slowness=slowness), np.random.default_rng(0), 50, name)


def f1(trial, rule, cover=scoring.HALF):
    counted = scoring.counts(trial.truth.movements, trial.find(rule), cover)
    return scoring.rates(counted)["f1_percent"]


@pytest.mark.parametrize("motion", MOTIONS)
def test_a_restless_wearer_makes_the_listed_strokes_without_a_pause(motion):
    wearer = Wearer(noise_g=0, noise_dps=0)
    one = act([Bout(motion, 5, 0.5, 40)], wearer, np.random.default_rng(0), 100, "A", sway=0)
    listed, derived = one.events, gyroscope_truth(one, head_of(one, Mounting()), TruthRule())
    assert list(listed["start_s"][1:]) == list(listed["end_s"][:-1]) and len(listed) == 10
    for column in ("motion", "direction"):
        assert list(derived.movements[column]) == list(listed[column])
    if motion == "yaw":  # a sensor 8 cm to the right feels the angular acceleration
        forward_g = 0.08 * np.gradient(np.radians(one.samples[GYR[2]]), 0.01) / 9.80665
        assert np.median(abs(one.samples[ACC[0]] - forward_g)) < 0.001 < forward_g.std() / 50


def test_a_seed_moves_alike_at_any_rate():
    slow, fast = (keep_moving("yaw", 3, rate_hz) for rate_hz in (50, 200))
    assert slow.events.equals(fast.events)
    assert np.corrcoef(slow.array(GYR[2])[:900, 0], fast.array(GYR[2])[:3600:4, 0])[0, 1] > 0.99


def test_retuning_finds_turns_too_slow_for_the_published_threshold():
    (trial,) = Study([person("A", CUES[:2] * 2, slowness=1.8)], BRIEF).trials
    assert f1(trial, Published()) == 0
    assert f1(trial, retuning.retune([trial], scoring.HALF, 2)) == 100


def test_the_search_for_a_decoding_scores_as_the_detector_does():
    (trial,) = Study([person("A", slowness=1.6)], BRIEF).trials
    book, covers = folds.reference_model(), list(scoring.MATCHES.values())
    grid = [Decoding(w, g) for w in retuning.REST_WEIGHTS for g in retuning.GROWTHS]
    rules = {decoding: replace(book, decoding=decoding) for decoding in grid}
    for cover, chosen in zip(covers, retuning.redecode([trial], book, covers), strict=True):
        assert f1(trial, rules[chosen], cover) == max(f1(trial, r, cover) for r in rules.values())


def test_no_one_is_scored_by_a_network_or_a_setting_that_saw_them(monkeypatch):
    people = [person(name, CUES[: 2 + n]) for n, name in enumerate("ABC")]
    people.append(replace(person("D", CUES * 2), meta={"used_for_design": "yes"}))
    sweep = Sweep(Study([*people, replace(person("E"), dataset=FRESH)], BRIEF))
    made, fresh = sweep.folds, sweep.fresh.folds
    whose = {id(one): name for name, own in made._examples.items() for one in own}

    def names(trials):
        return {trial.recording.participant for trial in trials}

    monkeypatch.setattr(folds, "train", lambda real, *_: {whose[id(one)] for one in real})
    monkeypatch.setattr(folds, "retune", lambda trials, **_: names(trials))
    monkeypatch.setattr(folds, "redecode", lambda trials, *_: [names(trials)] * 2)
    expected = {"A": {"B", "D"}, "C": {"B", "D"}, "B": {"A", "C", "D"}}
    assert made.retuned(scoring.HALF) == expected
    for name, rule in made.redecoded[scoring.HALF].items():
        assert rule.networks == made.learned[name].networks == (expected[name],)
        assert rule.decoding == expected[name]
    assert names(sweep.deciding.held_out) == {"E"}
    assert fresh.learned["E"].networks == (expected["A"], expected["B"])
    assert fresh.retuned(scoring.HALF) == {"E": set("ABCD")}
    assert fresh.redecoded[scoring.HALF]["E"].decoding == set("ABCD")


@pytest.mark.parametrize(
    ("f1_lead", "direction_lead", "expected"),
    [
        ((1, 9), (-4, 4), rivals.LEARNED),
        ((-4, 4), (1, 9), rivals.LEARNED),
        ((-4, 4), (-4, 4), rivals.FIXED),
        ((-9, -1), (1, 9), rivals.FIXED),
        ((1, 9), (-9, -1), rivals.FIXED),
    ],
)
def test_a_rule_is_advised_unless_the_network_clearly_beats_the_best(
    f1_lead, direction_lead, expected
):
    """One rule finds movements best and another directions. The network is far ahead otherwise."""
    far = (20, 30)
    rows = [
        (match, *row)
        for match in scoring.MATCHES
        for row in [
            (rivals.PAPER, 20, 80, *far, *direction_lead),
            (rivals.FIXED, 40, 60, *f1_lead, *far),
            (rivals.LEARNED, 45, 85, *[np.nan] * 4),
        ]
    ]
    columns = ["match", "method", "f1_percent", "turn_direction_percent", "low", "high"]
    table = pd.DataFrame(rows, columns=[*columns, "direction_lead_low", "direction_lead_high"])
    assert rivals.advised(SimpleNamespace(tables={"comparison": table})) == expected


def test_a_trained_model_is_saved_and_the_leads_are_differences_of_f1(tmp_path):
    sweep = Sweep(Study([person(name) for name in "ABC"], BRIEF), with_learned=True)
    table = rivals.comparison(sweep).set_index(["match", "method"]).loc["half"]
    paper, ours = table.loc[rivals.PAPER], table.loc[rivals.LEARNED]
    assert paper["f1_percent"] == paper["turn_direction_percent"] == 100
    assert paper["chance_f1_percent"] < 50
    assert paper["learned_leads_by_points"] == pytest.approx(ours["f1_percent"] - 100)
    for method in (rivals.RETUNED, rivals.FIXED):  # the printed options give the scored rule
        rule, words = rivals.usual_rule(sweep, method), findings.options(sweep, method, "half")
        given = dict(zip(words.split()[1::3], words.split()[2::3], strict=True))
        assert asdict(CHAPTER.settings(given).of(type(rule))) == asdict(rule)
    folds.save_model(sweep.folds, tmp_path)
    saved = Learned.load(tmp_path)
    assert len(saved.networks) == 2 and "3 people (simulated" in saved.trained_on
