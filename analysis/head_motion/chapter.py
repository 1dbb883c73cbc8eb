"""What the pipeline needs to know of this chapter."""

from analysis.chapter import Chapter
from analysis.head_motion.apply import apply
from analysis.head_motion.datasets import load_public
from analysis.head_motion.head import objection
from analysis.head_motion.parameters import Adaptive, Choice, Mounting, Published, TruthRule
from analysis.head_motion.simulate import simulate

CHAPTER = Chapter(
    name="head_motion",
    parameters=(Mounting, Published, Adaptive, Choice, TruthRule),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=apply,
)
