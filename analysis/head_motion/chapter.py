"""What the pipeline needs to know of this chapter."""

from analysis.chapter import Chapter
from analysis.head_motion.apply import apply
from analysis.head_motion.method.inputs import objection
from analysis.head_motion.method.parameters import (
    Adaptive,
    Choice,
    Decoding,
    Effort,
    Mounting,
    Published,
    Scoring,
    TruthRule,
)
from analysis.head_motion.replication.choices import vary
from analysis.head_motion.replication.datasets import load_public
from analysis.head_motion.replication.simulate import simulate

CHAPTER = Chapter(
    name="head_motion",
    parameters=(Mounting, Published, Adaptive, Decoding, Choice, TruthRule, Scoring, Effort),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=apply,
    full={"training_steps": 3000, "folds": 4, "retuning_starts": 4, "simulated_seeds": 4},
    vary=vary,
)
