"""What the pipeline needs to know of this chapter."""

from collections.abc import Mapping
from pathlib import Path

from analysis.chapter import Chapter, Spot
from analysis.report.record import StoredRun
from analysis.upsampling.apply import apply
from analysis.upsampling.method.parameters import (
    FULL_STEPS,
    Applying,
    Kalman,
    Motion,
    Protocol,
    Recognition,
    Spectra,
    Training,
)
from analysis.upsampling.replication.choices import vary
from analysis.upsampling.replication.datasets import counted, load_public, objection
from analysis.upsampling.replication.simulate import simulate
from analysis.upsampling.replication.spot import spot
from analysis.upsampling.replication.study import Study


def spot_check(reference: StoredRun, folders: Mapping[str, Path], draw: int) -> Spot:
    study = Study(load_public(folders), CHAPTER.settings(profile="full"), reference)
    return spot(study, reference, draw)


CHAPTER = Chapter(
    name="upsampling",
    parameters=(Training, Protocol, Motion, Spectra, Kalman, Recognition, Applying),
    load_public=load_public,
    simulate=simulate,
    objection=objection,
    apply=apply,
    full={
        "steps": FULL_STEPS,
        "all_folds": True,
        "longer_budget": 3,
        "simulated_share": 1,
        "further_share": 1,
        "seeds": 3,
        "minutes_per_label": 60,
    },
    vary=vary,
    counted=counted,
    spot=spot_check,
)
