"""`compendium apply gait_compression`: compress one recording, and decode it again."""

import pandas as pd

from analysis.chapter import Application
from analysis.gait_compression.method.inputs import columns_of, feet_of
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.method.stream import Stream, from_bytes, to_bytes
from analysis.gait_compression.replication.scoring import percent, score_steps, step_errors
from analysis.report.markup import quantity
from analysis.report.spreadsheet import write_csv

STEP_COLUMNS = ["start_s", "end_s", "group", "coded", "entries", "raw_bytes", "packet_bytes"]


def apply(job: Application) -> list[str]:
    coding = job.settings.of(Coding)
    feet = feet_of(job.recording, coding.coding_rate_hz)
    file = to_bytes([foot.encode(coding) for foot in feet])
    (job.out / "compressed.bin").write_bytes(file)

    streams = from_bytes(file)
    write_csv(job.recording.marked(decoded_table(streams)), job.out / "decoded.csv")
    steps = pd.concat(
        score_steps(stream, foot.front, foot.rear).assign(foot=foot.side)
        for foot, stream in zip(feet, streams, strict=True)
    )
    table = steps[["foot", *STEP_COLUMNS]].assign(error_percent=step_errors(steps).round(2))
    write_csv(table, job.out / "steps.csv")

    size = quantity(100 * len(file) / steps["raw_bytes"].sum(), "%", 1)
    coded = quantity(percent(steps, "coded_error", "coded_load"), "%", 1)
    sensors = quantity(percent(steps, "sensor_error", "sensor_load"), "%", 1)
    return [
        f"{len(steps):,} steps at {feet[0].rate_hz:g} Hz, coded with the {coding.method} method.",
        f"compressed.bin has {len(file):,} bytes, {size} of the raw records.",
        f"The error is {coded} on the coded signal and {sensors} on front and rear.",
    ]


def decoded_table(streams: list[Stream]) -> pd.DataFrame:
    """The streams of one file as a table of `time_s` and each foot's front and rear."""
    by_foot: dict[str, list[pd.DataFrame]] = {}
    for stream in streams:
        signals = dict(zip(columns_of(stream.foot), stream.decode(), strict=True))
        by_foot.setdefault(stream.foot, []).append(pd.DataFrame(signals, stream.time_s.round(6)))
    feet = [pd.concat(stretches) for stretches in by_foot.values()]
    return pd.concat(feet, axis=1, sort=True).rename_axis("time_s").reset_index()
