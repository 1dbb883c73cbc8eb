"""The sentences of the chapter that hold a result."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.report.markup import number, plain, quantity, span
from analysis.report.paper import load_paper
from analysis.report.standing import Judged
from analysis.upsampling.replication import checks, claims, contest, rivals, smoothness, tables
from analysis.upsampling.replication.recognition import SMALLEST_GAP
from analysis.upsampling.replication.scoring import SENSORS, pooled
from analysis.upsampling.replication.study import Study


def omissions(study: Study) -> str:
    notes = []
    for data in study.evaluations:
        if data.corpus.left_out_s:
            seconds = quantity(data.corpus.left_out_s, "s", 1)
            notes.append(f"Of the {data.name} data, {seconds} between gaps were too short to use.")
        unused = any(one.has("gyr_x_dps") for one in study.recordings[data.name])
        if unused and len(data.corpus.sensors) == 1 and data.name != "vibration":
            notes.append(f"Only some {data.name} recordings have a gyroscope, so none is used.")
    return " ".join(notes)


def dense(study: Study) -> str:
    mae = pooled(study.motion.scores, "sensor").loc["acc"]
    times = (mae / mae["linear"])["dense"]
    remark = " Linear interpolation therefore beats it too, and U4 is an easy test."
    return (
        f"Dense has {number(times, 1)} times Linear's accelerometer error."
        f"{remark if times > 1 else ''}"
    )


def drift(study: Study) -> str:
    table = tables.pose_sources(study).set_index("method")
    if not table.loc["Linear"].all():
        raise NotComputable("a signal that changes")
    gain = 100 * (1 - table / table.loc["Linear"])
    return (
        "Set against Linear, "
        + "; ".join(
            f"{name} has {_less(gain['gyr_mae_dps'][name])} gyroscope error and "
            f"{_less(gain['drift_dps'][name])} drift"
            for name in ("Proposed", "Spline")
        )
        + "."
    )


def budget(study: Study) -> str:
    table = tables.budgets(study).set_index("steps")
    if len(table) < 2:
        raise NotComputable("two training budgets")
    (before, after), gain = table.index[-2:], table["acc_gain_percent"]
    return (
        f"From {before:,} to {after:,} steps, the reduction of accelerometer error goes from "
        f"{quantity(gain[before], '%', 1)} to {quantity(gain[after], '%', 1)}. The criterion of U1 "
        f"is {load_paper('upsampling').claims['U1'].criterion[1]:g}%. The paper does not say how "
        "long it trained, and a far longer training on more data is not tested here."
    )


def true_pose(study: Study) -> str:
    table = rivals.true_pose(study).set_index("signal")

    def errors(column: str) -> str:
        signals = table.loc[["Low rate", "Proposed", "High rate"], column]
        return _and(quantity(value, "°", 2) for value in signals)

    return (
        "At the low rate, after Proposed and at the true high rate, the Kalman filter is off by "
        f"{errors('kalman_error_deg')}, and VQF by {errors('vqf_error_deg')}."
    )


def difference(value: float, low: float, high: float) -> str:
    """A reduction of error as a noun phrase, with its interval."""
    if math.isnan(low):
        return f"{_less(value)} error"
    interval = f"{number(low, 1)} to {quantity(high, '%', 1)}"
    if low <= 0 <= high:
        return (
            f"no detectable difference (reduction {quantity(value, '%', 1)}, interval {interval})"
        )
    near, far = sorted(map(abs, (low, high)))
    return f"{_less(value)} error ({number(near, 1)} to {quantity(far, '%', 1)})"


def seeds(study: Study) -> str:
    table = checks.seeds(study)
    if len(table) < 2:
        raise NotComputable("two seeds")
    return (
        f"The intervals leave out chance in training. Over {len(table)} seeds, one network's gain "
        f"in accelerometer error spans {number(np.ptp(table['mae_gain_percent']), 1)} points."
    )


def distortion(judged: Judged) -> str:
    rows = judged.rows("U3")
    values = rows.loc[rows["data"] == judged.main("U3")["data"], "value"].dropna()
    if len(values) < 2:
        raise NotComputable("two definitions of LSD")
    return (
        f"The paper does not define LSD. With our definitions, U3 runs from "
        f"{number(values.min(), 1)} to {quantity(values.max(), '%', 1)} on the main data."
    )


def largest_class(study: Study) -> str:
    blocks = study.motion.scores.query("sensor == 'acc' and method == 'linear'")
    error = blocks.groupby("label")["error"].sum()
    if len(error) < 2 or not error.any():
        raise NotComputable("two classes of movement")
    return (
        f"Errors are pooled, so jolts count most: the class “{plain(error.idxmax())}”, one of "
        f"{len(error)}, gives {quantity(100 * error.max() / error.sum(), '%', 0)} of Linear's "
        "accelerometer error."
    )


def pose_gain(study: Study) -> str:
    gain, mae = claims.claim_u6(study), tables.table_4(study).set_index("method")["mae_deg"]
    published = load_paper("upsampling").items["table_4"].published
    assert published is not None
    return (
        f"Set against Linear, Proposed has {difference(gain.value, gain.low, gain.high)}. Linear's "
        f"own error is {quantity(mae['Linear'], '°', 2)} here and {published.rows[0][1]}° in the "
        "paper."
    )


def smoothness_gain(study: Study) -> str:
    table = smoothness.by_bandwidth(study).dropna(subset=["bandwidth_hz", "proposed_percent"])
    if table.empty:
        raise NotComputable("a network for a low-passed signal")
    row, published = table.iloc[-1], load_paper("upsampling").items["table_2"].published
    assert published is not None
    which = "" if row["movement"] == smoothness.ALL else f" and {row['movement']}"
    return (
        f"Below {row['bandwidth_hz']:g} Hz{which}, Proposed has {_less(row['proposed_percent'])} "
        f"error than Linear, and Spline has {_less(row['spline_percent'])}. Linear's own error is "
        f"then {quantity(row['linear_mae_mg'] / 1000, 'g', 4)}, against the paper's "
        f"{published.rows[-1][1]} g."
    )


def regained(study: Study) -> str:
    found, pair = claims.claim_u8(study), tables.rate_pairs(study).iloc[-1]
    if math.isnan(found.value):
        return f"No pair of rates has a gap of {SMALLEST_GAP}, so there is nothing to regain."
    linear = 100 * (pair["after_linear"] - pair["at_low_rate"]) / pair["gap"]
    return (
        f"From {pair['low_rate_hz']:.3g} to {pair['high_rate_hz']:.3g} Hz, Proposed regains "
        f"{quantity(found.value, '%', 0)} of the gap, and Linear {quantity(linear, '%', 0)}."
    )


def outcomes(table: pd.DataFrame, method: str) -> str:
    """How often a method's interval lies above zero, below it, and across it."""
    better, worse = (table[f"{method}_low"] > 0).sum(), (table[f"{method}_high"] < 0).sum()
    return (
        f"less error in {better} of {len(table)} cases, more in {worse}, and no detectable "
        f"difference in {len(table) - better - worse}"
    )


def against_rivals(study: Study) -> str:
    table = contest.contest(study)
    compact = table.dropna(subset="compact_percent")
    if compact.empty:
        raise NotComputable("a signal that changes")
    best = compact.loc[compact["compact_percent"].idxmax()]
    return (
        f"Set against the best interpolator, Proposed has {outcomes(table, 'proposed')}. Compact "
        f"has {outcomes(compact, 'compact')}. It does best on the {SENSORS[str(best['sensor'])]} "
        f"of `{best['data']}`, with {_less(best['compact_percent'])}, where Proposed has "
        f"{_less(best['proposed_percent'])}."
    )


def unseen(study: Study) -> str:
    table = contest.unseen(study).dropna(subset="blend_percent")
    if table.empty:
        raise NotComputable("a signal that changes")
    words = f"Over all rates, Blend has {outcomes(table, 'blend')}."
    worse = table[table["over_linear_percent"] < 0]
    if worse.empty:
        return f"{words} It is nowhere worse than Linear."
    places = (
        f"the {SENSORS[str(sensor)]} of `{data}` at {span(rows['low_rate_hz'], 'Hz', 0)}"
        for (data, sensor), rows in worse.groupby(["data", "sensor"], sort=False)
    )
    return (
        f"{words} In {len(worse)} it is worse than plain linear interpolation, by "
        f"{span(-worse['over_linear_percent'], '%', 0)}: on {_and(places)}. "
        f"The interval confirms that in {(worse['over_linear_high'] < 0).sum()} of them."
    )


def _less(gain: float) -> str:
    return f"{quantity(abs(gain), '%', 1)} {'more' if gain < 0 else 'less'}"


def _and(parts: Iterable[str]) -> str:
    *first, last = parts
    return f"{', '.join(first)} and {last}" if first else last
