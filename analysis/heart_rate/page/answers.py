"""The three answers that open the chapter."""

from contextlib import suppress

from analysis.errors import NotComputable
from analysis.heart_rate.method.inputs import START_S
from analysis.heart_rate.page.findings import from_pinning
from analysis.heart_rate.page.wording import in_bpm
from analysis.heart_rate.replication import comparisons, contest, personal_trials, repairs
from analysis.heart_rate.replication.study import Study
from analysis.report.markup import plain
from analysis.report.standing import Judged

OPENINGS = {
    "holds": "The accuracy **holds**: the",
    "fails": "The accuracy **fails**: the",
    "mixed": "The evidence on accuracy is **mixed**: the",
    "open": "The accuracy stays **open**: the",
}
#: What `apply` offers, by its name in the table of methods.
OFFERED = {contest.SLOPES: "slopes", contest.LAGS: "lags", contest.PAPER: "paper"}


def holds(study: Study, judged: Judged) -> str:
    try:
        gain = from_pinning(study.cohort, study.split)
    except NotComputable as missing:
        return f"No prediction can be scored on these data. That needs {plain(missing.needs)}."
    error = judged.main("R1")
    return (
        f"{OPENINGS.get(judged.conclusion('R1'), 'The')} paper's method is off by "
        f"{in_bpm(error['value'])} on these walks, against a published {error['paper_value']}. "
        f"Oxygen {gain}."
    )


def when(study: Study, judged: Judged) -> str:
    repaired = repairs.version(study.cohort, repairs.REPAIRED)
    words = (
        f"Started from a walk's first {START_S:g} s, and with a more stable fit, it is off by "
        f"{in_bpm(repaired.mean(repaired.errors(study.split)))}."
    )
    clock = _given_rest(study)[contest.NO_SENSOR]
    words += f" A rival with no sensor is off by {in_bpm(clock['mae_bpm'])}"
    if clock["behind_slopes_low"] <= 0:
        words += ", so these walks cannot show that a model follows a new route"
    return words + "."


def advice(study: Study, judged: Judged) -> str:
    """`slopes`, unless another method of `apply` is clearly better."""
    rows = _given_rest(study)
    better = [name for name in OFFERED if rows[name]["behind_slopes_high"] < 0]
    best = min(better or [contest.SLOPES], key=lambda name: rows[name]["mae_bpm"])
    error, flat = rows[best]["mae_bpm"], rows[contest.FLAT]["mae_bpm"]
    if flat <= error:
        return f"None of these models: a flat line, off by {in_bpm(flat)}, does as well."
    who = "a new person" if len(study.cohort.people) > 1 else "a new walk"
    rate = comparisons.given(study)[contest.REST].lower()
    ground = "On ground like this" if "gradient" in study.cohort.recipe.inputs else "On the level"
    words = (
        f"{ground}, use `apply` with method `{OFFERED[best]}` and the {rate} as `resting_bpm`: "
        f"it is off by **{in_bpm(error)}** for {who}."
    )
    with suppress(NotComputable):
        words += f" {_on_hills(study)}"
    return words


def _on_hills(study: Study) -> str:
    table, count = personal_trials.errors(study), personal_trials.QUOTED
    maes = table[table["earlier_runs"] == count].set_index("method")["mae_bpm"]
    return (
        f"For hills, give it a folder of your own as `earlier_walk`: from {count} runs, our one "
        f"runner's error is **{in_bpm(maes[personal_trials.PERSONAL])}**, and a flat line's "
        f"{in_bpm(maes[personal_trials.FLAT])}."
    )


def _given_rest(study: Study) -> dict[str, dict[str, float]]:
    table = comparisons.methods(study)
    rows = table[table["given"] == comparisons.given(study)[contest.REST]]
    return {row["method"]: {str(k): v for k, v in row.items()} for row in rows.to_dict("records")}
