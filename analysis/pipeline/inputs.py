"""From `--data` to the recordings of a run."""

from dataclasses import dataclass, field
from pathlib import Path

from analysis.chapter import Chapter, Settings
from analysis.data.fetch import fetch, sha256
from analysis.data.folder import input_files, read_recordings
from analysis.data.manifest import datasets_of
from analysis.data.options import ReadOptions
from analysis.data.recording import Recording
from analysis.errors import DataUnavailable, UserError
from analysis.parameters import nearest

MODES = ("auto", "public", "simulated")
#: Set where the pipeline has found no public data, so that the notebook does not look again.
FELL_BACK = "COMPENDIUM_FELL_BACK"
#: Set for a run that will be the reference, so that its page does not quote the one before.
AS_REFERENCE = "COMPENDIUM_AS_REFERENCE"


@dataclass(frozen=True)
class Inputs:
    """The data that a run will use, found and checked but not yet read."""

    #: "public", "simulated" or "own".
    kind: str
    #: A public data set's folder by its id, or the user's file or folder by its name.
    places: dict[str, Path] = field(default_factory=dict)
    #: The SHA-256 of each of the user's files, or of each public data set's list of checksums.
    checksums: dict[str, str] = field(default_factory=dict)
    #: Why `auto` fell back to simulation.
    fallback: str = ""


def find_inputs(chapter: str, data: str, settings: Settings) -> Inputs:
    if data == "simulated":
        return Inputs("simulated")
    if data not in MODES:
        path = Path(data).expanduser().absolute()
        if not path.exists():
            raise UserError(
                f"The data '{data}' are neither a file, a folder nor one of {', '.join(MODES)}. "
                f"Check the path, or did you mean '{nearest(path.name, MODES)}'?"
            )
        return Inputs("own", {path.name: path}, checksums_of(path, settings))
    datasets = datasets_of(chapter)
    places, unavailable = {}, []
    for dataset in datasets:  # all of them, so that a missing set cannot hide a corrupt one
        try:
            places[dataset.id] = fetch(dataset)
        except DataUnavailable as error:
            unavailable.append(error)
    if unavailable and data == "public":
        raise unavailable[0]
    if unavailable:
        return Inputs("simulated", fallback=str(unavailable[0]))
    return Inputs("public", places, {one.id: sha256(one.checksum_list) for one in datasets})


def checksums_of(path: Path, settings: Settings) -> dict[str, str]:
    """The SHA-256 of each of the user's files that is read."""
    files = input_files(path, settings.of(ReadOptions))
    return {name: sha256(file) for name, file in files.items()}


def load(chapter: Chapter, inputs: Inputs, settings: Settings) -> list[Recording]:
    if inputs.kind == "simulated":
        return chapter.simulate(settings.seed)
    if inputs.kind == "public":
        return chapter.load_public(inputs.places)
    (path,) = inputs.places.values()
    recordings = read_recordings(path, settings.of(ReadOptions))
    for recording in recordings:
        require_usable(chapter, recording)
    return recordings


def require_usable(chapter: Chapter, recording: Recording) -> None:
    if objection := chapter.objection(recording):
        raise UserError(
            f"{chapter.name} cannot use {recording.name}: {objection.rstrip('.')}. "
            "`compendium inspect FILE` shows how a file was read, and which chapters can use it."
        )
