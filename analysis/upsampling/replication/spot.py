"""`compendium verify upsampling --spot`: the tight tables, and a few networks trained again."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from analysis.chapter import Spot
from analysis.errors import UserError
from analysis.report.paper import Tolerance, load_paper
from analysis.report.record import StoredRun
from analysis.upsampling.method.batch import train_all
from analysis.upsampling.method.cache import afresh
from analysis.upsampling.replication import checks, register
from analysis.upsampling.replication.recognition import SMALLEST_GAP
from analysis.upsampling.replication.study import Study

DRAWN = 4
#: For a drawn network's error, in points: 1.5 times the largest span that three seeds have given.
AS_ANOTHER_SEED = Tolerance(relative=0, absolute=5)
#: This method's error moves by a third with the seed, too far for a check. It is never drawn.
UNSTEADY = "Dense"
LIST = "extra_networks"
TIGHT = {"extra_stored": checks.stored_models, "extra_first_steps": checks.first_steps}


def spot(study: Study, reference: StoredRun, draw: int) -> Spot:
    """Check a run against a study of the same recordings. No cached network is used."""
    stored, items = reference.table(LIST), load_paper("upsampling").items
    if stored is None:
        raise UserError(
            f"{reference.folder} has no list of its networks. Leave out --spot, or make the "
            "reference run again."
        )
    listed = list(register.entries(register.experiments(study, _halvings(reference))))
    described = pd.DataFrame(one.describe() for one in listed)
    tolerance = items[LIST].tolerance or Tolerance()
    differences = list(_differences(LIST, stored[described.columns], described, tolerance))
    checked = [f"The seed, budget and training data of all {len(stored)} networks"]
    with afresh():
        for key, function in TIGHT.items():
            own = items[key].tolerance or Tolerance()
            differences += _differences(key, reference.table(key), function(study), own)
            checked.append(f"{items[key].title}, {own}")
        # A list that has changed says nothing of which stored error is whose.
        drawn = _draw(stored, draw) if len(stored) == len(listed) else []
        _train([listed[row] for row in drawn])
        for row in drawn:
            was, now = stored["error_percent"].iat[row], listed[row].error_percent()
            line = (
                f"{_name(stored, row)}: test error {now:.2f}% of Linear's, stored {was:.2f} "
                f"± {AS_ANOTHER_SEED.around(was):.2f}"
            )
            checked.append(f"Trained again: {line}")
            differences += [] if AS_ANOTHER_SEED.allows(was, now) else [line]
    unchecked = (
        f"the training of the other {len(stored) - len(drawn)} networks and of the saved models, "
        "the pose, the recognition, the spectra, and the way from errors to tables, intervals and "
        "conclusions. Without --spot, verify checks those too."
    )
    return Spot(checked, differences, unchecked)


def _halvings(reference: StoredRun) -> int:
    pairs = reference.table("extra_recognition")
    found = pairs is not None and pairs["gap"].iat[-1] >= SMALLEST_GAP
    return len(pairs) - 1 if pairs is not None and found else 0


def _draw(stored: pd.DataFrame, draw: int) -> list[int]:
    rows = np.flatnonzero(stored["method"] != UNSTEADY)
    return sorted(np.random.default_rng(draw).permutation(rows)[:DRAWN].tolist())


def _train(drawn: Sequence[register.Entry]) -> None:
    """Side by side, into the cache, where each entry then finds its network."""
    for seed in {one.data.seed for one in drawn}:
        orders = [one.alone.orders[one.method, 0] for one in drawn if one.data.seed == seed]
        train_all(orders, seed, "Training the drawn networks")


def _differences(
    key: str, old: pd.DataFrame | None, new: pd.DataFrame, tolerance: Tolerance
) -> Iterator[str]:
    """The first differing cell of each column, and how many rows differ in it."""
    if old is None or old.shape != new.shape:
        yield f"{key}: had {0 if old is None else len(old)} rows, and has {len(new)}"
        return
    for column in new:
        pairs = list(zip(old[column], new[column], strict=True))
        allows = tolerance.of_column(str(column)).allows
        rows = [
            row
            for row, (was, now) in enumerate(pairs)
            if not (was == now if isinstance(now, str) else allows(was, now))
        ]
        if rows:
            was, now = pairs[rows[0]]
            others = f" ({len(rows)} rows differ)" * (len(rows) > 1)
            yield f"{key}, {_name(old, rows[0])}, {column}: was {was}, is {now}{others}"


def _name(table: pd.DataFrame, row: int) -> str:
    cells = table.iloc[row]
    return ", ".join(
        f"fold {cell}" if column == "fold" else cell
        for column, cell in cells.items()
        if isinstance(cell, str) or column == "fold"
    )
