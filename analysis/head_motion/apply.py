"""`compendium apply head_motion`: list the movements in one recording."""

from analysis.chapter import Application
from analysis.head_motion.method.detectors import Rule, find_movements
from analysis.head_motion.method.inputs import head_of
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.method.parameters import Adaptive, Choice, Mounting, Published
from analysis.report.spreadsheet import write_csv

COLUMNS = ["start_s", "end_s", "motion", "direction", "angle_deg"]


def apply(job: Application) -> list[str]:
    settings, method = job.settings, job.settings.of(Choice).method
    rule: Rule = settings.of(Adaptive) if method == "adaptive" else settings.of(Published)
    head = head_of(job.recording, settings.of(Mounting))
    found = find_movements(head, rule)
    table = found[COLUMNS].round({"start_s": 3, "end_s": 3, "angle_deg": 1})
    write_csv(table, job.out / "events.csv")

    kinds = ", ".join(f"{(found['motion'] == motion).sum():,} {motion}" for motion in MOTIONS)
    lines = [
        f"The {method} method finds {kinds} in {head.duration_s:,.1f} s at {head.rate_hz:.4g} Hz.",
        f"Up is {head.frame.lean_deg:.0f}° from {head.frame.up_axis}, and gravity reads "
        f"{head.frame.gravity_g:.3f} g. Forward is {head.mounting.forward}, and the sensor is on "
        f"the {head.mounting.side}.",
    ]
    if assumed := [f"'{name}'" for name in ("forward", "side") if name not in job.given]:
        lines.append(f"Assumed, not measured: {' and '.join(assumed)}. Set with -p if wrong.")
    if (skipped_s := job.recording.duration_s - head.duration_s) >= 0.1:
        lines.append(f"{skipped_s:,.1f} s were not searched: empty, or too short between gaps.")
    return lines
