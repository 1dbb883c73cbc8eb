"""Eight people in the paper's three gaits, following its description of the pilot experiment."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from analysis.data.recording import Recording
from analysis.gait_compression.method.parameters import PAPER_RATE_HZ

GAITS = ("normal", "dragging", "leaning")
PEOPLE = 8
DURATION_S = 45.0
STANCE_SHARE = 0.6
NOISE_SHARE = 0.004


def simulate(seed: int) -> list[Recording]:
    rng = np.random.default_rng(seed)
    time_s = np.arange(round(DURATION_S * PAPER_RATE_HZ)) / PAPER_RATE_HZ
    recordings = []
    for person in range(1, PEOPLE + 1):
        weight_n, stride_s = rng.uniform(500, 850), rng.uniform(1.0, 1.25)
        for gait in GAITS:
            contacts_s = np.cumsum(rng.normal(stride_s, 0.02 * stride_s, int(DURATION_S) + 5)) - 2
            columns: dict[str, np.ndarray] = {}
            for side, delay_s in (("left", 0), ("right", stride_s / 2)):
                # Only the left foot is dragged.
                pattern = "normal" if (gait, side) == ("dragging", "right") else gait
                front, rear = foot_load(time_s, contacts_s + delay_s, pattern, rng)
                columns |= {f"{side}_front": weight_n * front, f"{side}_rear": weight_n * rear}
            recordings.append(
                Recording.regular(
                    f"p{person}_{gait}",
                    PAPER_RATE_HZ,
                    {name: force.round(1) for name, force in columns.items()},
                    participant=f"p{person}",
                    meta={"label": gait},
                    dataset="simulated",
                )
            )
    return recordings


def foot_load(
    time_s: np.ndarray, contacts_s: np.ndarray, gait: str, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Front and rear load in body weights, for a heel that lands at `contacts_s`."""
    strides = np.interp(time_s, contacts_s, np.arange(len(contacts_s)))
    stance = (strides % 1) / STANCE_SHARE
    effort = rng.normal(1, 0.05, (2, len(contacts_s)))[:, strides.astype(int)]
    front, rear = effort * [_bump(stance, 0.25, 1), _bump(stance, 0, 0.65)]
    if gait == "dragging":  # the whole sole stays loaded, and the balance wanders
        wander = gaussian_filter1d(rng.normal(0, 0.1, len(time_s)), 0.15 / np.diff(time_s)[0])
        press = 0.3 + 0.15 * _bump(stance, 0, 1)
        front, rear = press + wander, press - wander
    elif gait == "leaning":  # the forefoot never unloads, and the heel barely touches
        front, rear = 0.55 + 0.4 * front, 0.08 * rear
    noise = rng.normal(0, NOISE_SHARE, (2, len(time_s)))
    return (front + noise[0]).clip(0), (rear + noise[1]).clip(0)


def _bump(x: np.ndarray, start: float, end: float) -> np.ndarray:
    return np.sin(np.pi * ((x - start) / (end - start)).clip(0, 1))
