"""Module paths of earlier releases, which keep working.

When a module moves, or gives some of its names to another, add or change its row here.
"""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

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

    def find_spec(self, fullname: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, name = fullname.rpartition(".")
        return ModuleSpec(fullname, self) if name in MOVED.get(package, ()) else None

    def exec_module(self, module: ModuleType) -> None:
        package, _, name = module.__name__.rpartition(".")
        homes = [importlib.import_module(f"{package}.{to}") for to in MOVED[package][name].split()]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})


def install() -> None:
    sys.meta_path.append(Forwarder())
