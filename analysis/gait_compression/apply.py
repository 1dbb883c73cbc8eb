"""`compendium apply gait_compression`: compress one recording, and decode it again."""

from functools import partial

import pandas as pd

from analysis.chapter import Application
from analysis.gait_compression.method.inputs import Foot, columns_of, feet_of
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.method.steps import Limits
from analysis.gait_compression.method.stream import Stream, from_bytes, to_bytes
from analysis.gait_compression.method.table import suits
from analysis.gait_compression.replication.scoring import percent, score_steps, step_errors
from analysis.report.markup import quantity
from analysis.report.spreadsheet import write_csv

STEP_COLUMNS = ["start_s", "end_s", "group", "coded", "entries", "raw_bytes", "packet_bytes"]
#: An error on front and rear, and a share of steps cut for their length, that earn a caution.
LARGE_ERROR_PERCENT, MANY_CUT = 10, 0.25


def apply(job: Application) -> list[str]:
    from analysis.gait_compression.page import overview  # brings in matplotlib
    from analysis.report import traces

    coding = job.settings.of(Coding)
    feet = feet_of(job.recording, coding.coding_rate_hz)
    file = to_bytes([foot.encode(coding) for foot in feet])
    (job.out / "compressed.bin").write_bytes(file)

    streams = from_bytes(file)
    decoded = decoded_table(streams)
    write_csv(job.recording.marked(decoded), job.out / "decoded.csv")
    steps = pd.concat(
        score_steps(stream, foot.front, foot.rear).assign(foot=foot.side)
        for foot, stream in zip(feet, streams, strict=True)
    )
    table = steps[["foot", *STEP_COLUMNS]].assign(error_percent=step_errors(steps).round(2))
    write_csv(table, job.out / "steps.csv")
    rate_hz = feet[0].rate_hz
    draw = partial(overview.draw, job.recording, decoded, table, rate_hz)
    traces.write_picture(job.out / traces.OVERVIEW, job.recording, draw)
    job.cautions.extend(_cautions(steps, feet[0], coding))

    rate = f"{rate_hz:.4g} Hz"
    if rate_hz < job.recording.rate_hz:
        rate += f", thinned from {job.recording.rate_hz:.4g} Hz"
    size = quantity(100 * len(file) / steps["raw_bytes"].sum(), "%", 1)
    coded = quantity(percent(steps, "coded_error", "coded_load"), "%", 1)
    sensors = quantity(percent(steps, "sensor_error", "sensor_load"), "%", 1)
    return [
        f"{len(steps):,} steps at {rate}, coded with the {coding.method} method.",
        f"compressed.bin has {len(file):,} bytes, {size} of the raw records.",
        f"The error is {coded} on the coded signal and {sensors} on front and rear.",
    ]


def _cautions(steps: pd.DataFrame, foot: Foot, coding: Coding) -> list[str]:
    lines = []
    error = percent(steps, "sensor_error", "sensor_load")
    if coding.method == "paper" and error > LARGE_ERROR_PERCENT:
        lines.append(
            "The decoded front and rear are far from the recorded ones. `-p method predictive` "
            f"keeps every sample within {100 * coding.tolerance_share:g}% of the load range."
        )
    if coding.method == "table" and not suits(foot.rate_hz, coding.tolerance_share):
        lines.append(
            "The table is made for 10 Hz and the default tolerance, and gives larger files under "
            "other settings. Give `-p coding_rate_hz 10`, or `-p method predictive`."
        )
    longest = Limits.of(coding, foot.calibration, foot.rate_hz).longest
    cut = ((steps["end_s"] - steps["start_s"]) * foot.rate_hz).round() >= longest
    if cut.mean() > MANY_CUT:
        lines.append(
            f"{cut.sum():,} of the steps were cut after {longest / foot.rate_hz:.2g} s without a "
            "heel contact, so their number is no step count."
        )
    return lines


def decoded_table(streams: list[Stream]) -> pd.DataFrame:
    """The streams of one file as a table of `time_s` and each foot's front and rear."""
    by_foot: dict[str, list[pd.DataFrame]] = {}
    for stream in streams:
        signals = dict(zip(columns_of(stream.foot), stream.decode(), strict=True))
        by_foot.setdefault(stream.foot, []).append(pd.DataFrame(signals, stream.time_s.round(6)))
    feet = [pd.concat(stretches) for stretches in by_foot.values()]
    return pd.concat(feet, axis=1, sort=True).rename_axis("time_s").reset_index()
