"""Samples that a device stored in blocks, each with the time of its first."""

from dataclasses import dataclass

import numpy as np

from analysis.data.readers.messages import Dropped, count
from analysis.data.readers.timing.clock import Channels

#: A device's true rate is within this share of its setting.
RATE_TOLERANCE = 0.1


@dataclass(frozen=True)
class Blocks:
    #: Each block's Unix time, by the device's clock, and its number of samples.
    starts_s: np.ndarray
    sizes: np.ndarray
    set_hz: float
    channels: Channels
    notes: list[str]

    def without_copies(self) -> "Blocks":
        """Without the blocks that repeat an earlier one, time and all."""
        _, firsts, same = np.unique(self.starts_s, return_index=True, return_inverse=True)
        if len(firsts) == len(same):
            return self
        edges = np.r_[0, np.cumsum(self.sizes)]
        keep = np.ones(len(same), dtype=bool)
        for block in np.flatnonzero(firsts[same] != np.arange(len(same))):
            own, other = (slice(edges[at], edges[at + 1]) for at in (block, firsts[same[block]]))
            keep[block] = not all(np.array_equal(v[own], v[other]) for v in self.channels.values())
        if keep.all():
            return self
        rows = np.repeat(keep, self.sizes)
        note = f"Dropped {count((~rows).sum(), 'sample')} that the device had logged twice."
        channels = {name: values[rows] for name, values in self.channels.items()}
        notes = [*self.notes, Dropped.at(self.starts_s[~keep], note)]
        return Blocks(self.starts_s[keep], self.sizes[keep], self.set_hz, channels, notes)

    def time_s(self) -> np.ndarray:
        """Each sample's time from the first. A block lasts until the next, unless time was lost."""
        starts, sizes = self.starts_s - self.starts_s[0], self.sizes
        periods = np.diff(starts) / sizes[:-1]
        near = np.abs(periods * self.set_hz - 1) < RATE_TOLERANCE
        usual = np.median(periods[near]) if near.any() else 1 / self.set_hz
        joined = np.abs(periods / usual - 1) < 2 * RATE_TOLERANCE  # a loss is of whole blocks
        periods = np.r_[np.where(joined, periods, usual), usual]
        time = np.arange(sizes.sum(), dtype=float)
        time *= np.repeat(periods, sizes)
        time += np.repeat(starts - (np.cumsum(sizes) - sizes) * periods, sizes)
        return time


def damage_notes(number: int, noun: str) -> list[str]:
    return [f"Skipped {count(number, f'damaged {noun}')}."] if number else []


def unpack_12_bits(packed: np.ndarray) -> np.ndarray:
    """Rows of bytes to rows of signed numbers, two from each three bytes, the high bits first."""
    padded = np.pad(packed, ((0, 0), (0, -packed.shape[1] % 3))).astype(np.int16)
    first, second, third = padded[:, 0::3], padded[:, 1::3], padded[:, 2::3]
    pairs = np.stack([first << 4 | second >> 4, (second & 15) << 8 | third], axis=-1)
    return (pairs.reshape(len(packed), -1)[:, : packed.shape[1] * 2 // 3] ^ 0x800) - 0x800
