"""Our learned detector. A network names the state of each sample, and the likeliest run of states
is cut into movements. It needs no pause between two of them.
"""

import numpy as np

from analysis.head_motion.method import network
from analysis.head_motion.method.model import Learned
from analysis.head_motion.method.movements import Movement, tilt_deg
from analysis.head_motion.method.network import MIRRORED, OPPOSITE, RATE_HZ, STATES

# These, and the defaults of `Decoding`, are set once for all folds, with the public data in view.
#: Where the direction is in doubt, each of the two counts toward the other by this much.
DOUBT_WEIGHT = 1.5
#: What it costs, in log probability, to start or stop, and to go straight into another movement.
START_COST, SWITCH_COST = 2.5, 3.75
SHORTEST_S = 0.12
#: The distance from the axis at which the network's angle of a turn is taken as it is.
RADIUS_M = 0.08


def detect(acc_g: np.ndarray, rate_hz: float, rule: Learned, side: str) -> list[Movement]:
    seen_g = network.seen(acc_g, rate_hz, side)
    chances, speeds_dps = mean_answer(seen_g, rule)
    spans = spans_of(likeliest_states(chances, rule.decoding.rest_weight))
    edges = np.round(edges_s(spans, rule.decoding.growth) * rate_hz).clip(0, len(acc_g))
    movements = []
    for (start, stop, state), (first, last) in zip(spans, edges / rate_hz, strict=True):
        motion, direction = STATES[state if side == "right" else MIRRORED[state]]
        movement = Movement(first, last, motion, direction)
        ends = np.minimum(np.round([first * RATE_HZ, last * RATE_HZ]), len(seen_g) - 1).astype(int)
        if motion == "yaw":
            arc_m = RADIUS_M * np.radians(abs(speeds_dps[start:stop, 0].sum()) / RATE_HZ)
            forward = STATES[state] == ("yaw", "left")
            movements.append(movement._replace(travel_m=arc_m if forward else -arc_m))
        else:
            before, after = tilt_deg(seen_g[ends] * (1, 1 if side == "right" else -1, 1), motion)
            movements.append(movement._replace(angle_deg=after, change_deg=after - before))
    return movements


def mean_answer(seen_g: np.ndarray, rule: Learned) -> tuple[np.ndarray, np.ndarray]:
    """`network.predict`, averaged over the networks."""
    inputs = network.inputs_of(seen_g)
    answers = [network.predict(weights, inputs) for weights in rule.networks]
    chances, speeds_dps = (np.mean(part, axis=0) for part in zip(*answers, strict=True))
    return chances, speeds_dps


def likeliest_states(chances: np.ndarray, rest_weight: float) -> np.ndarray:
    """Viterbi's algorithm over rows of probabilities, with a cost for each change of state."""
    support = chances + DOUBT_WEIGHT * np.sqrt(chances * chances[:, OPPOSITE])
    support[:, 0] = rest_weight * chances[:, 0]
    gains = np.log(support.astype(float) + 1e-4)
    costs = np.full((len(STATES), len(STATES)), SWITCH_COST)
    costs[0] = costs[:, 0] = START_COST
    np.fill_diagonal(costs, 0)
    best = gains.copy()
    for sample in range(1, len(best)):
        best[sample] += (best[sample - 1] - costs).max(axis=1)
    came_from = np.array([(best - cost).argmax(axis=1) for cost in costs]).T.tolist()
    states = [int(best[-1].argmax())]
    for row in reversed(came_from[:-1]):
        states.append(row[states[-1]])
    return np.array(states[::-1])


def spans_of(states: np.ndarray) -> np.ndarray:
    """A row (first sample, last + 1, state) for each run of a movement that is long enough."""
    edges = np.flatnonzero(np.diff(states, prepend=-1, append=-1))
    spans = np.column_stack([edges[:-1], edges[1:], states[edges[:-1]]])
    return spans[(spans[:, 2] > 0) & (np.diff(edges) >= round(SHORTEST_S * RATE_HZ))]


def edges_s(spans: np.ndarray, growth: float) -> np.ndarray:
    """Starts and ends. Slow ends barely show, so a span grows, at most halfway to the next."""
    start, stop = spans[:, :2].T
    reach, halfway = growth * (stop - start), (stop[:-1] + start[1:]) / 2
    earliest, latest = np.append(-np.inf, halfway), np.append(halfway, np.inf)
    grown = np.column_stack([np.maximum(start - reach, earliest), np.minimum(stop + reach, latest)])
    return (grown - 0.5) / RATE_HZ  # a sample stands for the time around it
