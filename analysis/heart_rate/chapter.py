"""What the pipeline needs to know of this chapter."""

from analysis.chapter import Chapter
from analysis.heart_rate.apply import apply
from analysis.heart_rate.method.parameters import Oxygen, Pinning, Training, Walker, Windowing
from analysis.heart_rate.replication.choices import vary
from analysis.heart_rate.replication.datasets import load_public, objection
from analysis.heart_rate.replication.simulate import simulate

CHAPTER = Chapter(
    name="heart_rate",
    parameters=(Windowing, Oxygen, Training, Pinning, Walker),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=apply,
    full={"iterations": 60, "restarts": 5},
    vary=vary,
)
