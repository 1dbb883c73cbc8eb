"""`compendium apply`: one method on one recording, with no notebook and no ground truth."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from analysis.chapter import Application, get_chapter
from analysis.data.fetch import sha256
from analysis.data.folder import read_alone
from analysis.data.options import ReadOptions
from analysis.errors import UserError
from analysis.pipeline import folders
from analysis.pipeline.inputs import checksums_of, require_usable
from analysis.report.record import StoredRun, write_record


def apply_chapter(
    name: str,
    file: Path,
    out: Path,
    model_run: Path | None = None,
    values: Mapping[str, Any] | None = None,
) -> list[str]:
    """Write the method's files and a `run.json` to `out`.

    Returns what to tell the user: the result, the cautions that apply to this file, and what the
    reader did to it. What holds for any file is only in `run.json`, as `background`.
    """
    chapter = get_chapter(name)
    settings = chapter.settings(values)
    if model_run and model_run.name == "model" and (model_run.parent / "run.json").exists():
        model_run = model_run.parent
    trained = _trained(chapter.name, model_run) if model_run else None
    second = settings.values().get("earlier_walk")  # is read with the same options
    inputs = [Path(path) for path in (file, model_run, second) if path]
    if any(path.resolve().is_relative_to(out.resolve()) for path in inputs):
        raise UserError(f"{out} holds an input or the model. Name another folder with --out.")
    folders.require_replaceable(out)
    recording = read_alone(file, settings.of(ReadOptions), shared=bool(second))
    require_usable(chapter, recording)
    cautions = []
    kind = "simulated" if recording.dataset == "simulated" else "own"
    if kind == "simulated":
        cautions.append("The recording is SIMULATED.")
    if trained and trained["data_kind"] == "simulated":
        cautions.append("The model was trained on SIMULATED data.")
    with folders.replacing(out) as folder:
        model = model_run / "model" if model_run else None
        job = Application(recording, settings, frozenset(values or ()), model, folder)
        result = chapter.apply(job)
        cautions += job.cautions
        if job.chosen.run:
            trained = StoredRun(job.chosen.run).record
        details = ("commit", "finished", "data_kind", "profile")
        write_record(
            folder,
            {
                "chapter": chapter.name,
                "data_kind": kind,
                "parameters": settings.values() | job.chosen.parameters,
                "input_checksums": checksums_of(file, settings),
                "further_checksums": {k: sha256(v) for k, v in job.chosen.files.items()},
                "model": trained and {key: trained[key] for key in details},
                "result": result,
                "cautions": cautions,
                "background": job.background,
                "notes": [*recording.notes, *result, *cautions, *job.background],
            },
        )
    return [
        *result,
        *(f"Caution: {line}" for line in cautions),
        *(f"Read: {line}" for line in recording.notes),
    ]


def _trained(chapter: str, run: Path) -> dict[str, Any]:
    """The record of the run that holds the model."""
    record = StoredRun(run).record
    if record["chapter"] != chapter:
        raise UserError(f"{run} is a run of {record['chapter']}. Give --model a run of {chapter}.")
    if not any((run / "model").glob("*")):
        needs = record.get("not_computed", {}).get("model")
        remedy = f"Training one needs {needs}." if needs else "Leave out --model."
        raise UserError(f"{run} holds no model. {remedy}")
    return record
