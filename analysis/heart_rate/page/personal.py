"""The personal model's figure and sentence."""

from matplotlib.figure import Figure

from analysis.heart_rate.method.lags import COVERAGE
from analysis.heart_rate.page.wording import in_bpm
from analysis.heart_rate.replication import personal_trials as trials
from analysis.heart_rate.replication.study import Study
from analysis.report import style

_COLOURS = {trials.FLAT: style.GREY, trials.BOOK: style.ORANGE, trials.PERSONAL: style.BLUE}
_LABELS = {trials.BOOK: "The book's model, without the runner"}


def learning_curve(study: Study) -> Figure:
    table = trials.errors(study, range(1, trials.MOST_EARLIER + 1))
    figure, axes = style.subplots(height_in=3.0)
    for (method, colour), marker in zip(_COLOURS.items(), "s^o", strict=True):
        rows = table[table["method"] == method]
        runs, label = rows["earlier_runs"], _LABELS.get(method, method)
        axes.fill_between(runs, rows["low"], rows["high"], color=colour, alpha=0.15, linewidth=0)
        axes.plot(runs, rows["mae_bpm"], color=colour, marker=marker, label=label)
    axes.set(xlabel="Earlier runs given", ylabel="MAE (bpm)", xticks=trials.SHOWN, ylim=(0, None))
    style.legend_below(figure)
    return figure


def finding(study: Study) -> str:
    maes = trials.errors(study, [trials.QUOTED]).set_index("method")["mae_bpm"]
    covered = trials.coverage(study).set_index("earlier_runs")["covered_percent"][trials.QUOTED]
    return (
        f"From {trials.QUOTED} earlier runs its error is **{in_bpm(maes[trials.PERSONAL])}**, "
        f"against a flat line's {in_bpm(maes[trials.FLAT])}. Its {COVERAGE:.0%} interval holds "
        f"{covered:.0f}% of the windows. This is one runner, and no hiker."
    )
