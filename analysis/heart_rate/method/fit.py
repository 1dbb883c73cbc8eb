"""Fit Ms, Mg, tau_u and tau_d by matching the slopes of uptake and heart rate (section 4.2)."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np
from scipy import optimize

from analysis.heart_rate.method.parameters import Oxygen
from analysis.heart_rate.method.uptake import FORMS, REST, Kinetics, demand
from analysis.heart_rate.method.windows import Columns
from analysis.report.paper import load_paper

LOWEST = Kinetics(0.1, 0.1, 2.0, 2.0)
HIGHEST = Kinetics(20.0, 20.0, 600.0, 600.0)
#: The Ms that the paper's text gives as the mean of its Table 4.
PRINTED_MEAN_MS = 1.16
FEWEST_WINDOWS = 3
GRID_S = (4.0, 8.0, 16.0, 32.0, 64.0, 128.0, 256.0)
#: Between two walks, a rest long enough for uptake to return to its resting value.
_LONG_REST_S = 1e12


def table_4() -> dict[str, Kinetics]:
    """The paper's values for each of its categories."""
    published = load_paper("heart_rate").items["table_4"].published
    assert published is not None
    return {str(row[0]): Kinetics(*np.array(row[1:], dtype=float)) for row in published.rows}


def mean(values: Sequence[Kinetics]) -> Kinetics:
    return Kinetics(*np.mean(values, axis=0))


def preset(name: str, category: str = "") -> Kinetics:
    """Values that need no fit. `unit` leaves the demand equation unscaled."""
    overall = mean(list(table_4().values()))
    return {
        "table_4": table_4().get(category, overall),
        "table_4_mean": overall,
        "printed_mean": overall._replace(ms=PRINTED_MEAN_MS),
        "unit": overall._replace(ms=1.0, mg=1.0),
    }[name]


def fit_person(walks: Sequence[Columns], oxygen: Oxygen, start: Kinetics) -> Kinetics | None:
    """One person's values, or None if no walk has a whole block with heart rate.

    `all_blocks` searches once, over every block of every walk. `best_block` is the published
    procedure: search in each block alone, keep each walk's best, and average over the walks.
    """
    blocked = [(walk, blocks) for walk in walks if (blocks := blocks_of(walk, oxygen.block_s))]
    if not blocked:
        return None
    if oxygen.fit == "all_blocks":
        return _search(*_joined(blocked), oxygen, start)[1]
    return mean(
        [min(_search(walk, [one], oxygen, start) for one in blocks)[1] for walk, blocks in blocked]
    )


def blocks_of(walk: Columns, block_s: float) -> list[np.ndarray]:
    """The windows with heart rate in each block, without a last block that is under half full."""
    elapsed_s = walk["time_s"] - walk["time_s"][0]
    number = (elapsed_s + 1e-6) // block_s
    measured = np.isfinite(walk["heart_rate_bpm"])
    blocks = [np.flatnonzero(measured & (number == one)) for one in np.unique(number)]
    return [b for b in blocks if len(b) >= FEWEST_WINDOWS and np.ptp(elapsed_s[b]) >= block_s / 2]


def _joined(blocked: list[tuple[Columns, list[np.ndarray]]]) -> tuple[Columns, list[np.ndarray]]:
    """Several walks as one, so that the search computes their uptake in one call."""
    walks = [walk for walk, _ in blocked]
    shared = set.intersection(*(set(walk) for walk in walks))
    joined = {name: np.concatenate([walk[name] for walk in walks]) for name in shared}
    firsts = np.cumsum([0] + [len(walk["time_s"]) for walk in walks[:-1]])
    joined["pause_s"][firsts] = _LONG_REST_S
    pairs = zip(firsts, blocked, strict=True)
    return joined, [first + block for first, (_, blocks) in pairs for block in blocks]


def _search(
    walk: Columns, blocks: list[np.ndarray], oxygen: Oxygen, start: Kinetics
) -> tuple[float, Kinetics]:
    """The least squared difference of slopes, and its values. Mg stays put without a climb."""
    rows = np.concatenate(blocks)
    firsts = np.cumsum([0] + [len(block) for block in blocks[:-1]])
    centred = [walk["time_s"][block] - walk["time_s"][block].mean() for block in blocks]
    weights = np.concatenate([60 * time_s / (time_s @ time_s) for time_s in centred])
    free = np.array([True, bool(np.any(walk.get("gradient", 0) > 0)), True, True])
    # Uptake does not depend on later windows, and demand is linear in Ms and Mg.
    past = {name: values[: rows.max() + 1] for name, values in walk.items()}
    forward, upward = (
        demand(past, start._replace(ms=ms, mg=1 - ms), oxygen.equation) - REST for ms in (1.0, 0.0)
    )
    follow, trial = FORMS[oxygen.uptake_form], np.array(start)

    def kinetics(logs: np.ndarray) -> Kinetics:
        trial[free] = np.exp(logs)
        return Kinetics(*trial.tolist())

    def slopes_per_min(values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(weights * values[rows], firsts)

    def slopes_of(values: Kinetics) -> np.ndarray:
        excess = values.ms * forward + values.mg * upward
        return slopes_per_min(follow(excess, past["step_s"], past["pause_s"], *values[2:]))

    def error(logs: np.ndarray) -> float:
        gaps = slopes_of(kinetics(logs)) - wanted
        # Rounded, or the last bits would steer the search where one block leaves a value free.
        return round(float(gaps @ gaps) / len(blocks), 8)

    wanted = slopes_per_min(walk["heart_rate_bpm"])
    starts = [start, *(_grid(slopes_of, wanted, start) if oxygen.fit == "all_blocks" else ())]
    first = min((np.log(np.clip(one, LOWEST, HIGHEST))[free] for one in starts), key=error)
    # Without derivatives, because the error jumps where a restart of the uptake moves.
    simplex = np.vstack([first, first + 0.5 * np.eye(len(first))])
    found = optimize.minimize(
        error,
        first,
        method="Nelder-Mead",
        bounds=optimize.Bounds(np.log(LOWEST)[free], np.log(HIGHEST)[free]),
        options={"initial_simplex": simplex, "xatol": 0.01, "fatol": 1e-4},
    )
    return float(found.fun), kinetics(found.x)


def _grid(
    slopes_of: Callable[[Kinetics], np.ndarray], wanted: np.ndarray, start: Kinetics
) -> Iterator[Kinetics]:
    """Starts for a search that has many local minima: pairs of times, each at its best scale."""
    for tau_u_s, tau_d_s in product(GRID_S, repeat=2):
        slopes = slopes_of(Kinetics(start.ms, start.mg, tau_u_s, tau_d_s))
        scale = slopes @ wanted / max(slopes @ slopes, 1e-12)
        yield Kinetics(scale * start.ms, scale * start.mg, tau_u_s, tau_d_s)
