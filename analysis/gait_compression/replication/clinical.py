"""Whether stride time, its variability and the stance share survive each codec and lost packets."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.gait_compression.method.inputs import Foot, feet_of
from analysis.gait_compression.replication import codecs
from analysis.gait_compression.replication.codecs import Codec
from analysis.gait_compression.replication.curves import nearest_in_size
from analysis.gait_compression.replication.strides import (
    FEWEST_STRIDES,
    find_strides,
    match_strides,
    variability,
)
from analysis.gait_compression.replication.study import Study
from analysis.report.claims import FEWEST_UNITS, estimate
from analysis.workers import parallel_map

LOSS_PERCENTS = (0, 5, 20)
LEADING = (codecs.PAPER, codecs.TABLE, codecs.PREDICTIVE)
RAW, UNTHINNED = "Raw", "Raw, at the recorded rate"
#: A codec's name and the percentage of packets lost -> the strides of each foot.
Strides = dict[tuple[str, int], list[pd.DataFrame]]


def gait_timing(study: Study) -> pd.DataFrame:
    """Strides found in the decoded signal against those in the raw one, as packets get lost."""
    return study.once(_gait_timing)


def timing_on_each_data_set(study: Study) -> pd.DataFrame:
    """`gait_timing` on each data set. On the fresh one, of the `LEADING` codecs only."""
    tables = {study.fresh.data: study.fresh.once(_leading_timing)} if study.fresh else {}
    tables[study.data] = gait_timing(study)
    return pd.concat(tables, names=["data"]).reset_index("data").reset_index(drop=True)


def cohort_difference(study: Study) -> pd.DataFrame:
    """The two cohorts' stride-time variability, and what each codec does to their difference."""
    first, second = cohorts(study)
    raw = _by_person(study.feet, study.once(_raw))
    signals = {(RAW, 0): raw}
    if any(foot.rate_hz < foot.recording.rate_hz for foot in study.feet):
        feet = [foot for recording in study.recordings for foot in feet_of(recording, None)]
        strides = [
            _strides(foot, foot.front + foot.rear, study.coding.contact_share) for foot in feet
        ]
        signals = {(UNTHINNED, 0): _by_person(feet, strides)} | signals
    signals |= {key: _by_person(study.feet, one) for key, one in study.once(_decoded).items()}

    cohort = _cohort_of(study)
    rows = []
    for (name, loss), found in signals.items():
        people = pd.concat([cohort == second, found, found - raw], axis=1, join="inner").dropna()
        difference, change = (estimate(people.iloc[:, [0, i]], _difference) for i in (1, 2))
        means = found.groupby(cohort).mean()
        rows.append(
            {
                "method": name,
                "packets_lost_percent": loss,
                "people": len(people),
                **{f"CV, {one} (%)": means.get(one, np.nan) for one in (first, second)},
                "difference_points": difference.value,
                "low": difference.low,
                "high": difference.high,
                "change_points": change.value,
                "change_low": change.low,
                "change_high": change.high,
            }
        )
    return pd.DataFrame(rows)


def variability_by_person(study: Study) -> pd.DataFrame:
    """A row for each person: their cohort, and their variability in each signal with no loss."""
    signals = {name: one for (name, loss), one in study.once(_decoded).items() if not loss}
    people = pd.DataFrame(
        {
            name: _by_person(study.feet, one)
            for name, one in ({RAW: study.once(_raw)} | signals).items()
        }
    )
    if not (people[RAW] > 0).any():
        raise NotComputable(f"{FEWEST_STRIDES} strides in which the foot leaves the ground")
    return people.assign(cohort=_cohort_of(study)).fillna({"cohort": "all"})


def cohorts(study: Study) -> tuple[str, str]:
    """The two cohorts, in the order of the data."""
    cohort = _cohort_of(study)
    if cohort.nunique() != 2 or cohort.value_counts().min() < FEWEST_UNITS:
        raise NotComputable(
            f"two cohorts of at least {FEWEST_UNITS} participants, such as patients and controls"
        )
    first, second = cohort.unique()
    return first, second


def _gait_timing(study: Study) -> pd.DataFrame:
    return _timing(study, study.once(_decoded))


def _leading_timing(study: Study) -> pd.DataFrame:
    return _timing(study, _decode(study, {name: Codec(name, study.coding) for name in LEADING}))


def _timing(study: Study, signals: Strides) -> pd.DataFrame:
    raw = study.once(_raw)
    if not any(map(len, raw)):
        raise NotComputable("strides in which the foot leaves the ground")
    all_raw, raw_variability, rows = _in_one_table(raw), _by_person(study.feet, raw), []
    for (name, loss), decoded in signals.items():
        strides = match_strides(all_raw, _in_one_table(decoded), by="foot")
        stride_error_s = strides["stride_s_decoded"] - strides["stride_s"]
        stance_error = strides["stance_percent_decoded"] - strides["stance_percent"]
        found = stride_error_s.count()
        added = estimate((_by_person(study.feet, decoded) - raw_variability).dropna())
        rows.append(
            {
                "method": name,
                "packets_lost_percent": loss,
                "strides_found_percent": 100 * found / len(strides),
                "false_strides_percent": 100
                * max(sum(map(len, decoded)) - found, 0)
                / len(strides),
                "stride_time_mae_ms": 1000 * stride_error_s.abs().mean(),
                "stance_mae_points": stance_error.abs().mean(),
                "stance_bias_points": stance_error.mean(),
                "variability_bias_points": added.value,
                "low": added.low,
                "high": added.high,
            }
        )
    return pd.DataFrame(rows)


def _raw(study: Study) -> list[pd.DataFrame]:
    share = study.coding.contact_share
    return [_strides(foot, foot.front + foot.rear, share) for foot in study.feet]


def _decoded(study: Study) -> Strides:
    named = {codecs.PAPER: Codec(codecs.PAPER, study.coding)}
    for name in (codecs.DOWNSAMPLING, codecs.DOOR, codecs.BALANCE_DOOR):
        codec, setting = nearest_in_size(study, name)
        named[f"{name}, {setting}"] = codec
    named |= {name: Codec(name, study.coding) for name in (codecs.BOUNDED, *LEADING)}
    return _decode(study, named)


def _decode(study: Study, named: dict[str, Codec]) -> Strides:
    found = parallel_map(partial(_received, study.feet, study.seed), named.values(), "Strides")
    return {
        (name, loss): strides
        for name, by_loss in zip(named, found, strict=True)
        for loss, strides in by_loss.items()
    }


def _received(feet: Sequence[Foot], seed: int, codec: Codec) -> dict[int, list[pd.DataFrame]]:
    found: dict[int, list[pd.DataFrame]] = {loss: [] for loss in LOSS_PERCENTS}
    for number, foot in enumerate(feet):
        sent = codec.send(foot)
        # Every codec loses the same steps.
        luck = 100 * np.random.default_rng([seed, number]).random(len(sent.starts))
        for loss, strides in found.items():
            load = sent.receive(luck >= loss).sum(axis=1)
            strides.append(_strides(foot, load, codec.coding.contact_share))
    return found


def _strides(foot: Foot, load: np.ndarray, contact_share: float) -> pd.DataFrame:
    return find_strides(load, foot.rate_hz, contact_share * foot.calibration.load_range)


def _in_one_table(strides: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The strides of all feet in order of time, which are matched much faster than foot by foot."""
    table = pd.DataFrame(np.vstack([one.to_numpy() for one in strides]), columns=strides[0].columns)
    feet = np.repeat(range(len(strides)), [len(one) for one in strides])
    return table.assign(foot=feet).sort_values("contact_s")


def _by_person(feet: Sequence[Foot], strides: Sequence[pd.DataFrame]) -> pd.Series:
    """Each person's variability: the mean over their feet."""
    values = [variability(one["stride_s"].to_numpy()) for one in strides]
    return pd.Series(values, [foot.recording.participant for foot in feet]).groupby(level=0).mean()


def _cohort_of(study: Study) -> pd.Series:
    named = study.steps[study.steps["cohort"] != ""]
    return named.groupby("participant", sort=False)["cohort"].first()


def _difference(rows: np.ndarray) -> float:
    """The mean value where the first column is 1, less the mean where it is 0."""
    second, values = rows.T
    return float(values @ second / second.sum() - values @ (1 - second) / (1 - second).sum())
