"""What the pipeline needs to know of this chapter."""

from analysis.chapter import Chapter
from analysis.gait_compression.apply import apply
from analysis.gait_compression.method.inputs import objection
from analysis.gait_compression.method.parameters import Coding, Counting
from analysis.gait_compression.replication.datasets import load_public
from analysis.gait_compression.replication.simulate import simulate
from analysis.gait_compression.replication.study import vary

CHAPTER = Chapter(
    name="gait_compression",
    parameters=(Coding, Counting),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=apply,
    vary=vary,
)
