"""What the pipeline needs to know of this chapter."""

from collections.abc import Iterator, Sequence
from typing import Any

from analysis.chapter import Chapter
from analysis.peak_features.apply import apply
from analysis.peak_features.method.parameters import Evaluation, Method, Selection
from analysis.peak_features.replication.datasets import load_public, objection
from analysis.peak_features.replication.simulate import simulate
from analysis.report.specifications import Analysis


def vary(study: Any, analyses: Sequence[Analysis]) -> Iterator[Any]:
    for one in analyses:
        yield study.varied(one)


CHAPTER = Chapter(
    name="peak_features",
    parameters=(Method, Evaluation, Selection),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=apply,
    full={"kmeans_runs": 10, "sweep_runs": 2},
    vary=vary,
)
