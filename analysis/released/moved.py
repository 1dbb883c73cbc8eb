"""Module paths and names of earlier releases, which keep working.

When a module moves, or gives some of its names to another live one, add or change its row here.
"""

import importlib
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

from analysis.released import mirror_of

#: By package: a released module, and the modules, between spaces, that hold its names today.
MOVED = {
    "analysis.gait_compression": {
        "baselines": "replication.baselines",
        "beyond": "replication.rivals",
        "claims": "replication.claims",
        "datasets": "replication.datasets method.inputs",
        "diagrams": "page.diagrams",
        "encoder": "method.encoder",
        "experiments": "replication.tables",
        "figures": "page.figures",
        "findings": "page.findings page.retired",
        "packets": "method.packets",
        "parameters": "method.parameters",
        "scoring": "replication.scoring",
        "simulate": "replication.simulate",
        "steps": "method.steps",
        "stream": "method.stream",
        "strides": "replication.strides",
        "study": "replication.study",
    },
    "analysis.head_motion": {
        "adaptive": "method.adaptive",
        "beyond": "replication.rivals",
        "claims": "replication.claims",
        "datasets": "replication.datasets",
        "detectors": "method.detectors",
        "diagrams": "page.diagrams",
        "events_file": "replication.events_file",
        "experiments": "replication.tables",
        "figures": "page.figures",
        "findings": "page.findings page.retired",
        "head": "method.inputs",
        "mounting": "method.mounting",
        "movements": "method.movements",
        "parameters": "method.parameters",
        "published": "method.published",
        "scoring": "replication.scoring",
        "sensitivity": "replication.checks replication.retired",
        "signals": "method.signals",
        "simulate": "replication.simulate",
        "study": "replication.study",
        "traces": "page.traces",
        "truth": "replication.truth",
        "tuning": "replication.tuning",
    },
    "analysis.heart_rate": {
        "batches": "replication.batches",
        "beyond": "replication.rivals replication.retired",
        "checks": "replication.checks replication.retired",
        "claims": "replication.claims",
        "cohort": "replication.corpus",
        "curves": "page.traces",
        "datasets": "replication.datasets",
        "diagrams": "page.diagrams",
        "estimator": "method.estimator",
        "experiments": "replication.tables",
        "figures": "page.figures",
        "findings": "page.findings page.retired",
        "fit": "method.fit",
        "lags": "method.lags",
        "model": "method.model replication.final_model",
        "network": "method.network",
        "parameters": "method.parameters",
        "simulate": "replication.simulate",
        "splits": "replication.folds",
        "steps": "method.steps",
        "study": "replication.study",
        "support": "method.support",
        "terrain": "method.terrain",
        "uptake": "method.uptake",
        "walks": "method.inputs",
        "windows": "method.windows",
    },
    "analysis.peak_features": {
        "baselines": "replication.baselines replication.retired",
        "beyond": "replication.rivals",
        "claims": "replication.claims",
        "clustering": "replication.clustering",
        "codec": "method.codec",
        "corpus": "replication.corpus",
        "datasets": "replication.datasets",
        "detector": "method.detector",
        "diagrams": "page.diagrams",
        "experiments": "replication.tables",
        "features": "method.features",
        "figures": "page.figures",
        "findings": "page.findings page.retired",
        "folds": "replication.folds replication.retired",
        "model": "method.model replication.final_model",
        "parameters": "method.parameters",
        "postures": "replication.postures replication.retired",
        "simulate": "replication.simulate",
        "stretches": "method.inputs",
        "study": "replication.study",
        "svm": "method.svm",
        "validation": "replication.validation",
        "waveforms": "page.traces",
        "windows": "method.windows",
    },
    "analysis.upsampling": {
        "batch": "method.batch",
        "beyond": "replication.rivals",
        "cache": "method.cache",
        "charts": "page.figures",
        "claims": "replication.claims",
        "corpus": "method.inputs",
        "datasets": "replication.datasets method.inputs",
        "diagrams": "page.diagrams",
        "evaluation": "replication.evaluation",
        "experiments": "replication.tables",
        "features": "method.features",
        "figures": "page.traces",
        "findings": "page.findings page.retired",
        "folds": "replication.folds method.holdout",
        "inference": "method.inference",
        "interpolation": "method.interpolation",
        "kalman": "method.kalman",
        "metrics": "replication.metrics",
        "networks": "method.networks",
        "parameters": "method.parameters",
        "pose": "replication.pose",
        "recognition": "replication.recognition",
        "scoring": "replication.scoring",
        "simulate": "replication.simulate",
        "study": "replication.study",
        "training": "method.training",
        "upsampler": "method.model",
    },
    "analysis.pipeline": {"api": "rendering.api", "pages": "rendering.pages"},
    "analysis.data.readers": {
        "cells": "parsing.cells",
        "channels": "sensors.channels",
        "clock": "timing.clock",
        "dates": "timing.dates",
        "groups": "parsing.groups",
        "headers": "sensors.headers",
        "insoles": "sensors.insoles",
        "layout": "parsing.layout",
        "marks": "sensors.marks",
        "motion": "sensors.motion",
        "order": "timing.order",
        "records": "parsing.records",
        "source": "parsing.source",
        "stamps": "timing.stamps",
        "table": "parsing.table",
        "text": "parsing.text",
        "time_column": "timing.time_column",
        "titles": "parsing.titles",
        "track": "sensors.track",
        "track_files": "parsing.track_files",
        "units": "sensors.units",
        "vendors": "sensors.vendors",
        "workbook": "parsing.workbook",
    },
}


class Forwarder(MetaPathFinder, Loader):
    """Answers an import of an old path with today's module, or with the names of several."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        if not fullname.startswith("analysis.") or not (_moved(fullname) or _mirrors(fullname)):
            return None
        live = PathFinder.find_spec(fullname, path)
        if live is None or live.origin is None:
            return ModuleSpec(fullname, self)
        live.loader = _WithMirror(fullname, live.origin)
        return live

    def exec_module(self, module: ModuleType) -> None:
        names = _moved(module.__name__) + _mirrors(module.__name__)
        homes = [importlib.import_module(name) for name in names]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
        else:
            _fall_back(module, names)


class _WithMirror(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _fall_back(module, _mirrors(module.__name__))


def install() -> None:
    if not any(isinstance(finder, Forwarder) for finder in sys.meta_path):
        sys.meta_path.insert(0, Forwarder())


def _moved(module: str) -> list[str]:
    package, _, name = module.rpartition(".")
    return [f"{package}.{to}" for to in MOVED.get(package, {}).get(name, "").split()]


def _mirrors(module: str) -> list[str]:
    file = Path(__file__).parent.joinpath(*module.split(".")[1:]).with_suffix(".py")
    return [mirror_of(module)] if file.is_file() else []


def _fall_back(module: ModuleType, homes: Sequence[str]) -> None:
    """Let a module look in `homes` for the public names that it lacks."""

    def find(name: str) -> Any:
        modules = map(importlib.import_module, homes)
        if name == "__all__":  # for `import *`
            names = {*vars(module)}.union(*(getattr(one, "__all__", vars(one)) for one in modules))
            return sorted(one for one in names if not one.startswith("_"))
        for home in () if name.startswith("_") else modules:
            if hasattr(home, name):
                return getattr(home, name)
        raise AttributeError(f"module '{module.__name__}' has no attribute '{name}'")

    vars(module)["__getattr__"] = find
