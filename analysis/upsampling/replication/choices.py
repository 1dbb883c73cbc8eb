"""The study under the paper's other readings, and on the other data sets."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import copy

from analysis.errors import NotComputable
from analysis.report.specifications import Analysis
from analysis.upsampling.method.parameters import Kalman, Motion, Spectra
from analysis.upsampling.replication.study import Study


def vary(study: Study, analyses: Sequence[Analysis]) -> Iterator[Study]:
    """Another data set takes the place of the motion data."""
    for analysis in analyses:
        varied = copy(study)
        varied.settings = study.settings.changed(analysis.changes)
        if analysis.data:
            (varied.motion,) = (
                one for one in study.every_evaluation if one.source == analysis.data
            )
        elif varied.settings.of(Motion) != study.settings.of(Motion):
            vars(varied).pop("motion", None)
            varied.learned_on_motion = ("proposed",)
        spectra = varied.settings.of(Spectra)
        if spectra != study.settings.of(Spectra):
            with suppress(NotComputable):  # the claim will say what it needs
                compared = {name: varied.motion.restored[name] for name in ("linear", "proposed")}
                varied.motion = varied.motion.rescored(compared, spectra)
        if varied.settings.of(Kalman) != study.settings.of(Kalman):
            vars(varied).pop("pose_errors", None)
        yield varied
