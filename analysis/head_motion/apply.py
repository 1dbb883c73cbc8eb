"""`compendium apply head_motion`: list the movements in one recording."""

import math
from dataclasses import replace
from functools import partial

from analysis.chapter import Application
from analysis.errors import UserError
from analysis.head_motion.method.detectors import Rule, find_movements
from analysis.head_motion.method.lever_arm import checked_head
from analysis.head_motion.method.model import Learned
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.method.parameters import Adaptive, Choice, Decoding, Mounting, Published
from analysis.head_motion.replication.folds import reference_model
from analysis.paths import REFERENCE
from analysis.report.spreadsheet import write_csv

COLUMNS = ["start_s", "end_s", "motion", "direction", "angle_deg"]


def apply(job: Application) -> list[str]:
    from analysis.head_motion.page import overview  # brings in matplotlib
    from analysis.report import traces

    settings, method = job.settings, job.settings.of(Choice).method
    rule = _rule(job, method)
    checked = checked_head(job.recording, settings.of(Mounting))
    head = checked.head
    found = find_movements(head, rule)
    table = found[COLUMNS].round({"start_s": 3, "end_s": 3, "angle_deg": 1})
    write_csv(table, job.out / "events.csv")
    draw = partial(overview.draw, head, table)
    traces.write_picture(job.out / traces.OVERVIEW, job.recording, draw)

    kinds = ", ".join(f"{(found['motion'] == motion).sum():,} {motion}" for motion in MOTIONS)
    lines = [
        f"The {method} method finds {kinds} in {head.duration_s:,.1f} s at {head.rate_hz:.4g} Hz."
    ]
    job.background.append(
        f"Up is {head.frame.lean_deg:.0f}° from {head.frame.up_axis}, and gravity reads "
        f"{head.frame.gravity_g:.3f} g. Forward is {head.mounting.forward}, and the sensor is on "
        f"the {head.mounting.side}."
    )
    job.background.append("The angle of a turn is not reliable with any method.")
    mounting = {name: getattr(head.mounting, name) for name in ("forward", "side")}
    if not math.isnan(checked.outward_m):
        lines.append(f"The gyroscope agrees with the mounting: it puts the sensor {checked.place}.")
    elif assumed := [f"'{name}' is {x}" for name, x in mounting.items() if name not in job.given]:
        job.cautions.append(
            f"Assumed, not measured: {' and '.join(assumed)}. If that is wrong, so are the "
            "directions: set it with -p."
        )
    if "method" not in job.given and method != "learned":
        lines.append("This is the paper's detector. The book advises `-p method learned`.")
    if (skipped_s := job.recording.duration_s - head.duration_s) >= 0.1:
        job.cautions.append(
            f"{skipped_s:,.1f} s were not searched: empty, or too short between gaps."
        )
    return lines


def _rule(job: Application, method: str) -> Rule:
    if method != "learned":
        if job.model:
            job.cautions.append("The model was not used. Give `-p method learned` to use it.")
        return job.settings.of(Adaptive) if method == "adaptive" else job.settings.of(Published)
    if (model := Learned.load(job.model) if job.model else reference_model()) is None:
        raise UserError(
            "The reference run holds no model. Train one with `compendium run head_motion --out "
            "DIR`, and give it with `--model DIR`."
        )
    job.chosen.run = None if job.model else REFERENCE / "head_motion"
    whose = "The model" if job.model else "The reference run's model"
    job.background.append(f"{whose} was trained on {model.trained_on}.")
    return replace(model, decoding=job.settings.of(Decoding))
