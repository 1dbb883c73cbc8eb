"""What the pipeline needs to know of this chapter."""

from analysis.chapter import Application, Chapter
from analysis.heart_rate.datasets import load_public, objection
from analysis.heart_rate.parameters import Oxygen, Training, Walker, Windowing
from analysis.heart_rate.simulate import simulate


def _apply(job: Application) -> list[str]:
    from analysis.heart_rate.apply import apply  # numba is slow to import

    return apply(job)


CHAPTER = Chapter(
    name="heart_rate",
    parameters=(Windowing, Oxygen, Training, Walker),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=_apply,
    full={"iterations": 60, "restarts": 5},
)
