"""The three answers that open the chapter."""

import math
from contextlib import suppress

from analysis.errors import NotComputable
from analysis.report.markup import quantity, span
from analysis.report.standing import Judged, listed
from analysis.upsampling.replication import contest, smoothness
from analysis.upsampling.replication.study import Study

OPENINGS = {
    "holds": "Yes.",
    "mixed": "Only under some conditions.",
    "fails": "No.",
    "open": "These data leave it open.",
    "not testable": "These data give no verdict.",
}


def does_it_hold(study: Study, judged: Judged) -> str:
    key, where = ("U1", "movement") if study.recordings["motion"] else ("U7", "vibration")
    if math.isnan(judged.main(key)["value"]):
        raise NotComputable("recordings of movement or vibration")
    preview = f"This is a preview: {study.main.shortfall or 'the data are simulated'}."
    return (
        f"{OPENINGS.get(judged.conclusion(key), preview)} On {where} as recorded, the network cuts "
        f"the error of linear interpolation by {judged.span(key)}, against the paper's "
        f"{float(judged.main(key)['paper_value']):g}%."
    )


def when(study: Study, judged: Judged) -> str:
    sentences = []
    with suppress(NotComputable):
        table = smoothness.by_bandwidth(study).dropna(subset=["bandwidth_hz", "proposed_percent"])
        sentences += [
            f"Behind a {row['bandwidth_hz']:g} Hz low-pass filter the network cuts "
            f"{quantity(row['proposed_percent'], '%', 0)}, and an untrained spline "
            f"{quantity(row['spline_percent'], '%', 0)}."
            for row in table[table["movement"] == smoothness.ALL].to_dict("records")
        ]
    places = _wins(study, "proposed")
    beats = "As recorded, the network beats the best untrained interpolator"
    return " ".join([*sentences, f"{beats} on {places}." if places else f"{beats} nowhere."])


def what_to_use(study: Study, judged: Judged) -> str:
    ratios = 1 - contest.unseen(study)["blend_percent"] / 100
    words = (
        f"For movement, use our blend of two interpolators: here it has {span(ratios, '', 2)} "
        "times the error of the best untrained one."
    )
    if places := _wins(study, "compact"):
        return f"{words} Training our compact network on the device's own data pays on {places}."
    return f"{words} Training our compact network on these recordings gives no detectable gain."


def _wins(study: Study, method: str) -> str:
    """The data on which a method has detectably less error than the best interpolator."""
    table = contest.contest(study)
    return listed([f"`{name}`" for name in table.loc[table[f"{method}_low"] > 0, "data"].unique()])
