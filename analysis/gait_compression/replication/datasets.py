"""The public data sets: force under the feet of patients and controls."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from analysis.data.manifest import listed_files
from analysis.data.recording import Recording

#: The second has other people in the same insoles. It came after every codec had been fixed.
MAIN, FRESH = "gaitpdb", "gaitpdb-si"
GAITPDB_RATE_HZ = 100.0
#: After the time come eight sensors a foot. The first three lie under the heel, the last three
#: under the forefoot.
GAITPDB_COLUMNS = {
    "left_front": [6, 7, 8],
    "left_rear": [1, 2, 3],
    "right_front": [14, 15, 16],
    "right_rear": [9, 10, 11],
}
#: Every second control and patient. Our predictive codec and its rivals were tuned on these people
#: alone, though the others' results had been seen when the design was chosen.
DESIGNED_ON = ("GaCo01", "GaCo03", "GaCo05", "GaCo07", "GaPt03", "GaPt09", "GaPt21", "JuPt13")


def shaped_the_design(recording: Recording) -> bool:
    return recording.dataset == MAIN and recording.participant in DESIGNED_ON


def load_public(folders: Mapping[str, Path]) -> list[Recording]:
    return [
        _read(path, dataset)
        for dataset in (MAIN, FRESH)
        if dataset in folders
        for path in listed_files(dataset, folders[dataset], "*_01.txt")
    ]


def _read(path: Path, dataset: str) -> Recording:
    forces = pd.read_csv(path, sep="\t", header=None).to_numpy()
    person = path.stem.removesuffix("_01")
    return Recording.regular(
        path.stem,
        GAITPDB_RATE_HZ,
        {name: forces[:, sensors].sum(axis=1) for name, sensors in GAITPDB_COLUMNS.items()},
        participant=person,
        meta={"cohort": "control" if "Co" in person else "Parkinson's disease"},
        dataset=dataset,
    )
