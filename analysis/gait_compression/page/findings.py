"""The sentences of the chapter that hold a result."""

import json

import numpy as np

from analysis.errors import NotComputable
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.replication import clinical, codecs, curves, rivals, tables
from analysis.gait_compression.replication.codecs import Codec
from analysis.gait_compression.replication.scoring import percent
from analysis.gait_compression.replication.study import Study
from analysis.report import conclusions
from analysis.report.claims import Estimate
from analysis.report.markup import plain, quantity
from analysis.report.standing import Judged, listed

#: What a conclusion says of a published value.
VERBS = {
    "holds": "holds",
    "fails": "does not hold",
    "mixed": "holds in some analyses only",
    "open": "is neither confirmed nor refuted",
    "not testable": "cannot be tested here",
    "preview": "gets no verdict here",
}


def holds(study: Study, judged: Judged) -> str:
    size, error = (VERBS[judged.conclusion(key)] for key in ("G1", "G3"))
    found = tables.measures(study.steps)
    return (
        f"The published size {size}, and the published error {error}. The method leaves "
        f"{_percent(found['size_percent'], 0)} of the data, with an error of "
        f"{_percent(found['error_percent'], 0)} on the signal that it codes and "
        f"**{_percent(found['sensor_error_percent'], 0)}** on the pressures themselves."
    )


def when(study: Study, judged: Judged) -> str:
    error = "Keeping fewer points raises the error, so it is judged only near the published size."
    rows = conclusions.counted(judged.rows("G3"))
    failing = rows.loc[rows["verdict"] == "not replicated", "changes"]
    names = dict.fromkeys(name for changes in failing for name in json.loads(changes))
    if judged.conclusion("G3") == "mixed" and names and "{}" not in set(failing):
        titles = listed([judged.paper.choices[name].title for name in names])
        error = f"The error is judged only near the published size, and there it hangs on {titles}."
    return f"{error} The separation of three gaits {VERBS[judged.conclusion('G5')]}."


def advice(study: Study, judged: Judged) -> str:
    study = study.by_data[0]
    coding, best = study.coding, rivals.recommended(study)
    table = study.once(rivals.head_to_head).set_index("method")
    wire, error = table["on_the_wire_percent"], table["sensor_error_percent"]
    options = f"{rivals.OFFERED[best.name]} -p coding_rate_hz {study.feet[0].rate_hz:.3g}"
    if coding.tolerance_share != Coding().tolerance_share:
        options += f" -p tolerance_share {coding.tolerance_share:g}"
    words = (
        f"Round the values, with `{options}`: that leaves **{_percent(wire[best.name])}** of "
        f"the data, step headers included, with an error of {_percent(error[best.name])}. "
    )
    if not table["wire_high"][best.name] < 1:
        return words + "Predicting from earlier steps, as our own codec does, shows no gain on it."
    return words + (
        f"If no packet is ever lost, `-p method predictive -p key_steps {coding.key_steps}` leaves "
        f"{_percent(wire[codecs.PREDICTIVE])}."
    )


def sensor_error(study: Study) -> str:
    return (
        "Load that lies on both sensors at once cancels in their difference. So even with every "
        "sample of the balance kept, the error on front and rear would be "
        f"{_percent(percent(study.steps, 'overlap', 'sensor_load'))}."
    )


def header_cost(study: Study) -> str:
    return (
        "The paper leaves its radio's header out of the formats that it shows, so no claim's main "
        "analysis counts one. With our own header, the size on the wire is "
        f"{_percent(percent(study.steps, 'packet_bytes', 'raw_bytes'))}."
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
    people = "On the fresh people" if study.fresh else "Here"
    study = study.by_data[0]
    ours, table, batched, deflate = (
        Codec(name, study.coding)
        for name in (codecs.PREDICTIVE, codecs.TABLE, codecs.BATCHED, codecs.DEFLATE)
    )
    apart, alike = (rivals.ratio(study, one, deflate, "packet_bytes") for one in (ours, batched))
    error = study.once(rivals.head_to_head).set_index("method")["sensor_error_percent"]
    return (
        f"{people}, every codec that rounds has an error of {_percent(error[ours.name])} on front "
        f"and rear, and the paper's method {_percent(error[codecs.PAPER])}. Before headers, our "
        f"codec has {_times(rivals.ratio(study, ours, table, 'record_bytes'))} the size of the "
        f"fixed table. On the wire it has {_times(apart)} the size of deflate, or "
        f"{_times(alike)} when it is packed alike."
    )


def gait_timing(study: Study) -> str:
    table = clinical.timing_on_each_data_set(study)
    table = table[table["data"] == study.by_data[0].data]
    loss = clinical.LOSS_PERCENTS[1]
    whole, lossy = (
        table[table["packets_lost_percent"] == n].set_index("method") for n in (0, loss)
    )
    off_ms, found = whole["stride_time_mae_ms"], lossy["strides_found_percent"]
    return (
        f"{'On the fresh people, the' if study.fresh else 'The'} paper's method moves a stride's "
        f"time by {quantity(off_ms[codecs.PAPER], 'ms', 0)} on average, and rounding by "
        f"{quantity(off_ms[codecs.TABLE], 'ms', 0)}. With {loss}% of packets lost, "
        f"{_percent(found[codecs.TABLE], 0)} of strides are still found under the fixed table, and "
        f"{_percent(found[codecs.PREDICTIVE], 0)} under our codec."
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


def _times(ratio: Estimate, decimals: int = 2) -> str:
    return quantity(ratio.value, "times", decimals) + _interval(ratio.low, ratio.high, decimals)


def _interval(low: float, high: float, decimals: int) -> str:
    if np.isnan(low):
        return ""
    return f" ({quantity(low, '', decimals)} to {quantity(high, '', decimals)})"


def _percent(value: float, decimals: int = 1) -> str:
    return quantity(value, "%", decimals)
