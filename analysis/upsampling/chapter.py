"""What the pipeline needs to know of this chapter."""

from analysis.chapter import Chapter
from analysis.upsampling.apply import apply
from analysis.upsampling.method.parameters import (
    FULL_STEPS,
    Applying,
    Kalman,
    Protocol,
    Recognition,
    Spectra,
    Training,
)
from analysis.upsampling.replication.choices import vary
from analysis.upsampling.replication.datasets import load_public, objection
from analysis.upsampling.replication.simulate import simulate

CHAPTER = Chapter(
    name="upsampling",
    parameters=(Training, Protocol, Spectra, Kalman, Recognition, Applying),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=apply,
    full={
        "steps": FULL_STEPS,
        "all_folds": True,
        "longer_budget": 3,
        "compare_settings": True,
        "simulated_share": 1,
        "further_share": 1,
        "seeds": 3,
        "minutes_per_label": 60,
    },
    vary=vary,
)
