"""The sentences of the chapter that hold a result."""

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.gait_compression.replication import clinical, codecs, curves, rivals, tables
from analysis.gait_compression.replication.codecs import Codec
from analysis.gait_compression.replication.scoring import percent
from analysis.gait_compression.replication.study import Study
from analysis.report.claims import Estimate
from analysis.report.markup import plain, quantity
from analysis.report.specifications import DECIDED
from analysis.report.standing import Judged, listed

#: What each claim is about, for a reader who has not met its id.
SUBJECTS = {
    "G1": "the size",
    "G2": "the size of a step sent alone",
    "G3": "the error",
    "G4": "the error of a step",
    "G5": "the separation of three gaits",
}


def holds(study: Study, judged: Judged) -> str:
    size, error = judged.main("G1"), judged.main("G3")
    alike: dict[str, list[str]] = {}
    for key, subject in SUBJECTS.items():
        alike.setdefault(judged.main(key)["verdict"], []).append(subject)
    verdicts = " ".join(f"{one.capitalize()}: {listed(about)}." for one, about in alike.items())
    return (
        f"The paper's method leaves **{_percent(size['value'])}** of the raw size (published: "
        f"{float(size['paper_value']):g}%), with an error of **{_percent(error['value'])}** "
        f"(published: {float(error['paper_value']):g}%). "
        + ("These data give no verdict." if set(alike) == {"preview"} else verdicts)
    )


def when(study: Study, judged: Judged) -> str:
    decided = [key for key in SUBJECTS if judged.main(key)["verdict"] in DECIDED]
    moving = [key for key in decided if judged.causes(key)]
    causes = list(dict.fromkeys(cause for key in moving for cause in judged.causes(key)))
    words = ""
    if moving:
        words = (
            f"Of the {len(decided)} verdicts, {'each' if moving == decided else len(moving)} can "
            "change with how the paper is read: "
            f"with {listed(causes)}. "
        )
    elif decided:
        words = "No other reading of the paper that was tried changes a verdict on its own. "
    if (error := judged.rows("G3")["value"].dropna()).size > 1:
        words += (
            f"Over the readings tried, the error runs from {_percent(error.min())} to "
            f"{_percent(error.max())}"
        )
        agreement = judged.main("G3")["agreement"]
        share = quantity(100 * agreement, "%", 0)
        words += f", and **{share}** of them give its verdict. " if agreement >= 0 else ". "
    return (
        f"{words}The error is measured on the signal that was coded, which in a normal step is "
        "only the difference of the two sensors. On the front and rear pressures themselves it is "
        f"**{_percent(percent(study.steps, 'sensor_error', 'sensor_load'))}**."
    )


def advice(study: Study, judged: Judged) -> str:
    ours, rival = Codec(codecs.PREDICTIVE, study.coding), rivals.strongest_rival(study)
    table = rivals.head_to_head(study).set_index("method")
    row, ratio = table.loc[ours.name], rivals.ratio(study, ours, rival, "record_bytes")
    kept = (
        f"it keeps every value within {100 * study.coding.tolerance_share:g}% of the load range, "
        f"for an error of {_percent(row['sensor_error_percent'])} on front and rear"
    )
    if not ratio.high < 1:
        return (
            f"{rival.name}: {kept}, at {_percent(table.loc[rival.name, 'size_percent'])} of the "
            f"raw size. Our predictive codec is not shown to be smaller here: it has "
            f"{_times(ratio)} that size."
        )
    alone = rivals.packet_loss(study).set_index("key_steps").loc[1, "size_percent"]
    words = (
        f"Our predictive codec (`-p method predictive`): {kept}. It leaves "
        f"**{_percent(row['size_percent'])}** of the raw size before headers, where plain "
        f"rounding leaves {_percent(table.loc[codecs.ROUNDING, 'size_percent'])} and the strongest "
        f"simple rival {_percent(table.loc[rival.name, 'size_percent'])}. With a header on each "
        f"step, ours leaves {_percent(row['on_the_wire_percent'])}."
    ) + (study.coding.key_steps > 1) * (
        f" A lost packet then costs {quantity(row['steps_a_loss_costs'], 'steps', 0)} on average, "
        f"so where packets get lost add `-p key_steps 1`, which leaves {_percent(alone)}."
    )
    if study.steps["unseen"].nunique() > 1:
        words += (
            " These figures are from the people on whom it was not tuned, but its design was "
            "chosen with everyone in view."
        )
    return words


def sensor_error(study: Study) -> str:
    return (
        f"If every sample of the balance were kept, the steps coded that way would still leave an "
        f"error of {_percent(percent(study.steps, 'overlap', 'sensor_load'))} on front and rear, "
        "because load that lies on both sensors at once cancels in their difference. With change "
        f"points only, it is {_percent(percent(study.steps, 'sensor_error', 'sensor_load'))}."
    )


def header_cost(study: Study) -> str:
    size = tables.packet_parts(study).set_index("part")["size_percent"]
    return (
        f"A step sent alone, with both of its end points, has "
        f"{_percent(size['Whole packet'] - size['Header'])} of the raw size. The paper's formats "
        "have no header, but a server must know when the step began and how it was coded. With our "
        f"header, the size on the wire is {_percent(size['Whole packet'])}. We took that header "
        "out of G2's main analysis after seeing the result with it; counting it remains a choice."
    )


def downsampling(study: Study) -> str:
    points = curves.size_against_error(study)
    curve = points[points["method"] == codecs.DOWNSAMPLING].sort_values("size_percent")
    found = tables.measures(study.steps)
    error = np.interp(
        found["size_percent"], curve["size_percent"], curve["sensor_error_percent"], left=np.nan
    )
    if np.isnan(error):
        raise NotComputable("a size within the range of the downsampling curve")
    return (
        f"At the size of the paper's method, plain downsampling has an error of {_percent(error)} "
        f"on front and rear (read off its curve), against the method's "
        f"{_percent(found['sensor_error_percent'])}."
    )


def head_to_head(study: Study) -> str:
    ours, paper, rounding, archive = (
        Codec(name, study.coding)
        for name in (codecs.PREDICTIVE, codecs.PAPER, codecs.ROUNDING, codecs.BZIP2)
    )
    rival = rivals.strongest_rival(study)
    size, wire = (rivals.ratio(study, ours, rival, c) for c in ("record_bytes", "packet_bytes"))
    plain_wire = rivals.ratio(study, ours, rounding, "packet_bytes")
    alone = rivals.ratio(study, ours.changed(key_steps=1), rounding, "record_bytes")
    error = rivals.ratio(study, ours, paper, "sensor_error")
    return (
        f"Over {size.over}, our codec has {_times(error, 3)} the paper method's error on front and "
        "rear. Plain rounding has the very same error, so that gain is owed to rounding. Ours then "
        f"has {_times(rivals.ratio(study, ours, rounding, 'record_bytes'))} the size of plain "
        f"rounding, and {_times(size)} that of the strongest simple rival, {rival.name.lower()}. "
        f"With a header on each step, these become {_times(plain_wire)} and {_times(wire)}. If "
        "each of our packets must decode alone, as those of plain rounding do, ours has "
        f"{_times(alone)} its size before headers. A whole recording "
        "that is rounded and packed by bzip2 needs no such headers: our packets, with theirs, have "
        f"{_times(rivals.ratio(study, ours, archive, 'packet_bytes'))} its size."
    )


def gait_timing(study: Study) -> str:
    table = clinical.gait_timing(study)
    whole = table[table["packets_lost_percent"] == 0].set_index("method")
    paper, ours = (_timing(whole.loc[name]) for name in (codecs.PAPER, codecs.PREDICTIVE))
    loss = clinical.LOSS_PERCENTS[1]
    found = table[table["packets_lost_percent"] == loss].set_index("method")[
        "strides_found_percent"
    ]
    return (
        f"With no packet lost, the paper's method {paper}. Our codec, like any that rounds to its "
        f"tolerance, {ours}. With {loss}% of packets lost, {_percent(found[codecs.PAPER])} of "
        f"strides are still found under the paper's method, and "
        f"{_percent(found[codecs.PREDICTIVE])} under our codec."
    )


def cohort_difference(study: Study) -> str:
    first, second = map(plain, clinical.cohorts(study))
    rows = clinical.cohort_difference(study).set_index(["method", "packets_lost_percent"])
    raw = rows.loc[[(clinical.RAW, 0)]].iloc[0]
    places = {
        "At the recorded rate": (clinical.UNTHINNED, 0),
        "Raw, at the coding rate": (clinical.RAW, 0),
        "After the paper's method": (codecs.PAPER, 0),
        "After our codec": (codecs.PREDICTIVE, 0),
    }
    for loss in clinical.LOSS_PERCENTS[1:]:
        places[f"After our codec, with {loss}% of packets lost"] = (codecs.PREDICTIVE, loss)
    lines = []
    for place, key in places.items():
        if key in rows.index:
            row = rows.loc[[key]].iloc[0]
            value, low, high = row[["difference_points", "low", "high"]]
            words = f"- {place}: {quantity(value, 'points', 2)}{_interval(low, high, 2)}"
            fewer = row["people"] < raw["people"]
            words += f", in the {row['people']:.0f} people with enough strides." if fewer else "."
            if raw["low"] * raw["high"] > 0 and key[0] in (codecs.PAPER, codecs.PREDICTIVE):
                clear = low * high > 0 and low * raw["low"] > 0
                words += " It survives." if clear else " It does not survive."
            lines.append(words)
    return (
        f"The variability of the cohort “{second}” less that of “{first}” is as follows. A "
        "difference *survives* if its interval stays on the same side of zero as the raw signal's, "
        "which is a fine line where that one is itself near zero. The lost packets are one "
        "random draw.\n\n" + "\n".join(lines)
    )


def _timing(row: pd.Series | pd.DataFrame) -> str:
    return (
        f"moves a stride's time by {quantity(row['stride_time_mae_ms'], 'ms', 0)} on average and "
        f"its stance share by {quantity(row['stance_mae_points'], 'points', 1)}, and changes a "
        f"person's variability by {quantity(row['variability_bias_points'], 'points', 2)}"
        f"{_interval(row['low'], row['high'], 2)}"
    )


def _times(ratio: Estimate, decimals: int = 2) -> str:
    return quantity(ratio.value, "times", decimals) + _interval(ratio.low, ratio.high, decimals)


def _interval(low: float, high: float, decimals: int) -> str:
    if np.isnan(low):
        return ""
    return f" ({quantity(low, '', decimals)} to {quantity(high, '', decimals)})"


def _percent(value: float) -> str:
    return quantity(value, "%", 1)
