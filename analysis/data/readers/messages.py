"""Wording that the readers' notes and errors share."""

import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from analysis.errors import UserError


class Dropped(str):
    """A note on rows that were dropped, which also knows where they were, for the picture."""

    #: On the file's own clock, or along a route.
    places: np.ndarray
    #: Set if the rows were kept, and only this channel lacks their values.
    channel: str | None

    @classmethod
    def at(cls, places: np.ndarray, note: str, channel: str | None = None) -> "Dropped":
        dropped = cls(note)
        dropped.places, dropped.channel = places[np.isfinite(places)], channel
        return dropped

    @classmethod
    def beside(cls, rows: np.ndarray, places: np.ndarray, note: str) -> "Dropped":
        """For rows without a place of their own, by the `places` of the others."""
        known = np.flatnonzero(np.isfinite(places))
        return cls.at(np.interp(rows, known, places[known]) if len(known) else places[:0], note)

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)  # workers and caches need only the words


class FileError(UserError):
    """An error that already names its file."""


@contextmanager
def about(name: object) -> Iterator[None]:
    """Name the file in any error that reading it raises."""
    try:
        yield
    except FileError:
        raise
    except UserError as error:
        raise FileError(f"{name}: {error}") from None
    except (PermissionError, FileNotFoundError) as error:
        raise FileError(f"{name}: {error.strerror}. Give a file that you can open.") from None
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile) as error:
        raise FileError(
            f"{name}: The file is damaged or cut short ({error}). Copy or export it again."
        ) from None
    except MemoryError:
        raise FileError(f"{name}: The file does not fit in memory. Split it.") from None


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Iterable[str], most: int = 8) -> str:
    """Names from a file, shortened, and without any number that could be a coordinate."""
    shown = [re.sub(r"\d+[.,]\d{4,}|[\x00-\x1f]", "…", name)[:100] for name in names]
    rest = f" and {len(shown) - most} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + rest
