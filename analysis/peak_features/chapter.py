"""What the pipeline needs to know of this chapter."""

from analysis.chapter import Application, Chapter
from analysis.peak_features.datasets import load_public, objection
from analysis.peak_features.parameters import Evaluation, Method, Selection
from analysis.peak_features.simulate import simulate


def _apply(job: Application) -> list[str]:
    from analysis.peak_features.apply import apply  # numba is slow to import

    return apply(job)


CHAPTER = Chapter(
    name="peak_features",
    parameters=(Method, Evaluation, Selection),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=_apply,
    full={"kmeans_runs": 30},
)
