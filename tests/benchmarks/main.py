"""`make bench`: measure speed and memory, and print each figure beside its target.

The last two columns of each table are the target and whether it is met. The guide gets the rest.
"""

import argparse
import importlib
import os
import re
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from types import ModuleType

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.chapter import chapter_names
from analysis.data.recording import ACC, Recording
from analysis.paths import BOOK, REFERENCE
from analysis.pipeline.apply import apply_chapter
from analysis.report.record import machine

Rows = Iterator[list[str]]
COMPENDIUM = Path(sys.executable).with_name("compendium")
PAGE = BOOK / "guide" / "performance.md"
NO_TARGET = ["none", "–"]


def peers(scratch: Path) -> Rows:
    yield ["Work", "Peer", "Ours", "Peer's", "Ratio", "Target", "Met"]
    for module in speed_modules():
        for one in getattr(module, "comparisons", list)():
            with threadpool_limits(1):
                ours, theirs = best_time(one.ours), best_time(one.theirs)
            most = one.most_ratio
            target = [ratio(most), met(ours / theirs <= most)] if most else NO_TARGET
            yield [
                one.work,
                one.peer,
                seconds(ours),
                seconds(theirs),
                ratio(ours / theirs),
                *target,
            ]


def scaling(scratch: Path) -> Rows:
    yield ["`apply`", "Usual input", "Time", "For ten times as much", "Ratio", "Target", "Met"]
    for name in chapter_names():
        model, times = model_of(name), []
        recordings = [importlib.import_module(f"{name}_speed").recording(n) for n in (1, 10)]
        for recording in recordings:
            file = write(recording, scratch)
            times.append(best_time(partial(apply_chapter, name, file, scratch / name, model)))
        size = f"{recordings[0].duration_s / 60:.0f} min at {recordings[0].rate_hz:g} Hz"
        growth = times[1] / times[0]
        yield [name, size, *map(seconds, times), f"{growth:.1f}", "at most 12", met(growth <= 12)]


def commands(scratch: Path) -> Rows:
    yield ["Command", "Measured", "Target", "Met"]
    help_s = min(command("--help")[0] for _ in range(5))
    yield ["`compendium --help`", seconds(help_s), "under 0.5 s", met(help_s < 0.5)]
    hour = importlib.import_module("peak_features_speed").recording(1)
    day = np.resize(hour.array(*ACC), (24 * 3600 * 100, 3))
    file = write(Recording.regular(hour.name, 100, dict(zip(ACC, day.T, strict=True))), scratch)
    model = model_of("peak_features")
    took_s, gb = command("apply", "peak_features", file, "--model", model, "--out", scratch / "day")
    label = "`apply peak_features` with a model, 24 h at 100 Hz"
    yield [label, f"{gb:.2f} GB, {seconds(took_s)}", "under 1.5 GB", met(gb < 1.5)]


def read(scratch: Path) -> Rows:
    yield ["Command", "Time", "Largest process", "Target", "Met"]
    took_s, gb = command("read", "--out", scratch / "pages")
    yield ["`compendium read`", seconds(took_s), f"{gb:.1f} GB", "under 60 s", met(took_s < 60)]
    took_s, gb = command("read", "--pdf", "--out", scratch / "printed")
    yield ["`compendium read --pdf`", seconds(took_s), f"{gb:.1f} GB", *NO_TARGET]


def book(scratch: Path) -> Rows:
    yield ["`compendium book`", "Time", "Largest process", "Target", "Met"]
    os.environ["COMPENDIUM_CACHE_DIR"] = str(scratch / "cache")  # no network is trained yet
    for label, data, most_s in (
        ("`quick`, public data", "public", 720),
        ("Again, with nothing changed", "public", 15),
        ("`quick`, simulated data", "simulated", 300),
    ):
        took_s, gb = command("book", "--data", data, "--out", scratch / data)
        yield [label, seconds(took_s), f"{gb:.1f} GB", f"under {most_s} s", met(took_s < most_s)]


def speed_modules() -> list[ModuleType]:
    return [
        importlib.import_module(p.stem) for p in sorted(Path(__file__).parent.glob("*_speed.py"))
    ]


def model_of(chapter: str) -> Path | None:
    """The book's peak model. The other chapters' `apply` finds the book's own, or needs none."""
    return REFERENCE / chapter if chapter == "peak_features" else None


def write(recording: Recording, folder: Path) -> Path:
    file = folder / f"{recording.name}.csv"  # a model may choose its sensor by this name
    recording.samples.round(6).to_csv(file, index=False)
    return file


def best_time(call: Callable[[], object]) -> float:
    """The best of five calls, or of two slow ones, after one that compiles and fills caches."""
    first_s = timeit.timeit(call, number=1)
    return min(timeit.repeat(call, number=1, repeat=5 if first_s < 3 else 2))


def command(*arguments: object) -> tuple[float, float]:
    """The wall time of a command, and the peak memory of its largest process in GB.

    A small Python process starts it, because a child's peak counts that of its parent too.
    """
    program = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", program, COMPENDIUM, *map(str, arguments)]
    )
    took_s, peak = map(float, printed.split())
    return took_s, peak * (1 if sys.platform == "darwin" else 1024) / 1e9


def seconds(value: float) -> str:
    return f"{1000 * value:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def ratio(value: float) -> str:
    return f"{1 / value:,.0f}× faster" if value < 0.2 else f"{value:.3g}× its time"


def met(within: bool) -> str:
    return "yes" if within else "**no**"


def main() -> None:
    parts = {part.__name__: part for part in (peers, scaling, commands, read, book)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", help=f"of {', '.join(parts)}; the first three by default"
    )
    parser.add_argument("--save", action="store_true", help=f"put the figures into {PAGE.name}")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    hardware = "{processor}, {cores} cores, {system}".format(**machine())
    for name in options.parts or list(parts)[:3]:
        lines = []
        with tempfile.TemporaryDirectory() as scratch:
            for row in parts[name](Path(scratch)):
                print(*row, sep=" | ", flush=True)
                rule = "" if lines else "\n" + "|---" * len(row[:-2]) + "|"
                lines.append(f"| {' | '.join(row[:-2])} |{rule}")
        lines += ["", f"Measured on {time.strftime('%Y-%m-%d')}: {hardware}.", ""]
        print("\n".join(lines[-3:]))
        if options.save:
            place = rf"(?<=<!-- {name} -->\n).*?(?=<!-- /{name} -->)"
            table = "\n" + "\n".join(lines) + "\n"
            PAGE.write_text(re.sub(place, table, PAGE.read_text(), flags=re.DOTALL))


if __name__ == "__main__":
    main()
