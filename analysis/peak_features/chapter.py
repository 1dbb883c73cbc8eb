"""What the pipeline needs to know of this chapter."""

from analysis.chapter import Chapter
from analysis.peak_features.apply import apply
from analysis.peak_features.method.parameters import Evaluation, Method, Selection
from analysis.peak_features.replication.datasets import load_public, objection
from analysis.peak_features.replication.simulate import simulate

CHAPTER = Chapter(
    name="peak_features",
    parameters=(Method, Evaluation, Selection),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=apply,
    full={"kmeans_runs": 30},
)
