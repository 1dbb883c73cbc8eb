"""Seeded damage to each format, in a process with a cap on its processor time and its memory.

COMPENDIUM_FUZZ_ROUNDS asks for more than the usual rounds.
"""

import io
import os
import struct
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from fitdecode.utils import compute_crc

from analysis.data.recording import ACC

ROUNDS = os.environ.get("COMPENDIUM_FUZZ_ROUNDS", "60")
PROGRAM = r"""
import io, json, random, resource, sys, warnings, zipfile
from pathlib import Path

import numpy as np

from analysis.data.inspection import describe
from analysis.data.read import read_recording
from analysis.errors import UserError

folder, rounds = Path(sys.argv[1]), int(sys.argv[2])
seeds = sorted(folder.iterdir())
for seed in seeds:
    read_recording(seed)
resource.setrlimit(resource.RLIMIT_CPU, (60 + rounds,) * 2)
pages = int(Path("/proc/self/statm").read_text().split()[0])
resource.setrlimit(resource.RLIMIT_AS, (pages * resource.getpagesize() + 2 * 10**9,) * 2)
warnings.simplefilter("error", RuntimeWarning)
INSERTS = [b"", b"\0" * 9, b"\xff" * 4, b"9" * 12, b"e308", b"-", b"\n", b",", b"<a>", b"\x1e"]


def mangled(content, draw):
    content = bytearray(content)
    for _ in range(draw.randint(1, 3)):
        at = int(draw.random() ** draw.choice([1, 4]) * len(content))  # often in the header
        new = draw.choice([*INSERTS, draw.randbytes(2), content[at // 2 :][: draw.randint(1, 900)]])
        content[at : at + draw.choice([len(new), len(new), 0, 1, 50])] = new
    return bytes(content[: draw.choice([None, None, draw.randint(0, len(content))])])


def mangled_inside(content, draw):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        victim = draw.choice(old.namelist())
        for name in old.namelist():
            new.writestr(name, mangled(old.read(name), draw) if name == victim else old.read(name))
    return packed.getvalue()


for seed in seeds:
    for number in range(rounds):
        print(seed.name, number, flush=True)
        spoil = mangled_inside if seed.suffix == ".gt3x" and number % 4 else mangled
        draw = random.Random(f"{seed.name}{number}")
        (path := folder / "spoilt").write_bytes(spoil(seed.read_bytes(), draw))
        try:
            recording = read_recording(path)
        except UserError as error:
            assert "memory" not in str(error) and "Ann M" not in str(error), error
        else:
            assert "Ann M" not in json.dumps(describe(recording), allow_nan=False)
            assert not recording.has("time_s") or (np.diff(recording.time_s) > 0).all()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are set as Linux takes them")
def test_a_damaged_file_is_read_or_refused_within_the_caps(made, tmp_path):
    acc = made.counts(600)
    table = pd.DataFrame(acc / 256, columns=list(ACC)).assign(time_s=np.arange(600) / 50)
    table.to_parquet(parquet := io.BytesIO())
    idle = table.iloc[np.r_[0:100, [99] * 120, 0:80]].assign(time_s=np.arange(300) // 4 / 12)
    points = "".join(
        f'<trkpt lat="10.{s:05}" lon="20"><time>2024-05-01T10:00:{s:02}Z</time><ele>{s}</ele>'
        f"<distance>{s % 40}</distance><cad>55</cad></trkpt>"
        for s in range(60)
    )
    # Records of time and distance, a strap's first stamp, and its packed beats.
    fit = bytes([0x40, 0, 0, 20, 0, 2, 253, 4, 134, 5, 4, 134])
    fit += b"".join(struct.pack("<BII", 0, 10**9 + s, 140 * s) for s in range(8))
    fit += bytes([0x41, 0, 0, 132, 0, 3, 253, 4, 134, 9, 4, 134, 6, 1, 2])
    fit += struct.pack("<BIIB", 1, 10**9, 4096, 70)
    fit += bytes([0x42, 0, 0, 132, 0, 2, 6, 2, 2, 10, 3, 13, *[2, 71, 72, 0, 4, 128] * 3])
    fit = struct.pack("<BBHI4s", 12, 16, 2100, len(fit), b".FIT") + fit
    seeds = {
        "a.cwa": made.cwa(acc),
        "12.gt3x": made.gt3x(made.gt3x_log(acc, range(24), 12)),
        "16.gt3x": made.gt3x(made.gt3x_log(acc, range(24))),
        "a.bin": made.geneactiv(acc, [0, 1]),
        "a.parquet": parquet.getvalue(),
        "idle.csv": idle.to_csv(index=False).encode(),
        "counted.csv": b"Rate: 50\n" + table.iloc[:100, :3].to_csv(index_label="packet").encode(),
        "a.fit": fit + struct.pack("<H", compute_crc(fit)),
        "a.gpx": f"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>".encode(),
    }
    for name, content in seeds.items():
        (tmp_path / name).write_bytes(content)
    command = [sys.executable, "-c", PROGRAM, tmp_path, ROUNDS]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-30:] + done.stderr[-3000:]
    assert len(done.stdout.splitlines()) == len(seeds) * int(ROUNDS)
