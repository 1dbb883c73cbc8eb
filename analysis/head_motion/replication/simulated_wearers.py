"""The detectors on simulated wearers: cued, and shaking, nodding or tilting without a pause."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from analysis.chapter import Settings
from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import Rule
from analysis.head_motion.method.parameters import Decoding, Effort
from analysis.head_motion.replication.restless import keep_moving
from analysis.head_motion.replication.retuning import retune
from analysis.head_motion.replication.rivals import ADAPTIVE, FIXED, LEARNED, PAPER, RETUNED
from analysis.head_motion.replication.scoring import HALF, counts, rates
from analysis.head_motion.replication.simulate import PEOPLE, RATE_HZ, simulate
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.tuning import Sweep
from analysis.report.claims import PERCENTAGE, estimate
from analysis.workers import parallel_map

CUED = "cued, with pauses"
RESTLESS = {"shaking": "yaw", "nodding": "pitch", "tilting": "roll"}
RATES_HZ = (50, 200)


def simulated_scores(sweep: Sweep) -> pd.DataFrame:
    """F1 for each way of moving, rate and detector, pooled over the wearers of several seeds."""
    if "simulated" not in sweep.tables:
        sweep.tables["simulated"] = _scores(sweep)
    return sweep.tables["simulated"]


def _scores(sweep: Sweep) -> pd.DataFrame:
    study = sweep.study
    settings, seeds = study.for_simulator, study.simulated_seeds
    # The rivals are tuned on wearers who keep moving, as the network was trained on some.
    others = [one for way in RESTLESS for one in _wearers(way, seeds.stop, RATES_HZ[0], 8)]
    tuning = Sweep(Study(others, settings))
    rules: dict[str, Rule] = {
        PAPER: study.rule,
        RETUNED: retune(tuning.held_out, HALF, settings.of(Effort).retuning_starts),
        FIXED: max(tuning.fixed_grid, key=lambda one: rates(tuning.total(one))["f1_percent"]),
        ADAPTIVE: study.variant,
    }
    with suppress(NotComputable):
        if sweep.with_learned:
            rules[LEARNED] = replace(sweep.folds.model, decoding=settings.of(Decoding))
    cases = [(way, rate_hz) for way in (CUED, *RESTLESS) for rate_hz in RATES_HZ]
    results = parallel_map(partial(_score, settings, rules, seeds), cases, "Simulated wearers")
    return pd.DataFrame([row for rows in results for row in rows])


def _score(
    settings: Settings, rules: Mapping[str, Rule], seeds: Sequence[int], case: tuple[str, int]
) -> list[dict[str, object]]:
    way, rate_hz = case
    trials = Study([one for seed in seeds for one in _wearers(way, seed, rate_hz)], settings).trials
    rows = []
    for name, rule in rules.items():
        units = np.array([counts(trial.truth.movements, trial.find(rule)) for trial in trials])
        f1 = estimate(units, lambda u: rates(u.sum(axis=0))["f1_percent"], bounds=PERCENTAGE)
        where = {"movement": way, "rate_hz": rate_hz, "method": name, "wearers": len(trials)}
        each = np.mean([rates(one)["f1_percent"] for one in units])
        spread = {"low": f1.low, "high": f1.high, "mean_wearer_f1_percent": each}
        rows.append({**where, **rates(units.sum(axis=0)), **spread})
    return rows


def _wearers(way: str, seed: int, rate_hz: int, count: int = len(PEOPLE)) -> Iterator[Recording]:
    """Wearers that no other seed has. Each moves alike at both rates."""
    if way == CUED:
        for one in simulate(seed):
            samples = one.samples.iloc[:: round(RATE_HZ / rate_hz)].reset_index(drop=True)
            yield replace(one, samples=samples, rate_hz=rate_hz)
    else:
        for number in range(count):
            yield keep_moving(RESTLESS[way], len(PEOPLE) * seed + number, rate_hz)
