"""Every parameter that a message offers works on the file that caused the message."""

import ast
import io
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

import analysis.data.readers
from analysis.data.inspection import describe
from analysis.errors import UserError

N = np.arange(200)
T = N / 50
NOISE = np.random.default_rng(0).normal(0, 0.01, (200, 3))
SWING = (np.c_[0.3 * np.sin(9 * T), 0.1 * np.cos(9 * T), 0.2 * np.sin(18 * T)] + NOISE).round(4)
UP = np.array([0, 0, 1])
WALK = SWING + UP
XYZ = "acc_x_g,acc_y_g,acc_z_g"
LOADS = np.arange(1, 9) * np.ones((200, 1)) + N[:, None] % 7


def table(header, *columns):
    cells = [one for column in columns for one in np.atleast_2d(np.asarray(column).T)]
    rows = (",".join(map(str, row)) for row in zip(*cells, strict=True))
    return "\n".join([*filter(None, [header]), *rows]) + "\n"


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, member in members.items():
            archive.writestr(name.replace("_", "."), member)
    return content.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for line in content.split()[:30]:
            sheet.append(line.split(","))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def gpx(seconds, more="", climb=0.1):
    points = (
        f'<trkpt lat="{10 + 1.4 * n / 111_195.08:.9f}" lon="20"><ele>{9 + climb * n}</ele>{more}'
        f"<time>{np.datetime64('2024-05-01T10:00:00') + s}Z</time></trkpt>"
        for n, s in enumerate(seconds)
    )
    return f"<gpx><trk><trkseg>{''.join(points)}</trkseg></trk></gpx>"


PLAIN = table(f"time_s,{XYZ}", T, WALK)
INSOLE = table("time_s,p1,p2,p3,p4,p5,p6,p7,p8", T, LOADS)
TWO = table(f"time_s,sensor,{XYZ}", T.repeat(2), ["a", "b"] * 200, WALK.repeat(2, axis=0))
PLACES = table("time_s,hip_ax,hip_ay,hip_az,arm_ax,arm_ay,arm_az", T, WALK, WALK[:, ::-1])
TURNS = np.stack([WALK, -WALK], axis=1).reshape(-1, 3)
BY_ROWS = {"columns": "time=-", "rate_hz": 50}
IN_ORDER = {"columns": f"time_s,{XYZ}"}
FEET = {"front_sensors": "6-8", "rear_sensors": "1-3"}
A_WALK = {"samples": 200, "rate_hz": 50, "median_g": np.median(np.linalg.norm(WALK, axis=1))}
A_FOOT = {"samples": 200, "rate_hz": 50, "channels": ["front", "rear"]}
A_TRACK = {"duration_s": 199, "distance_m": 278.6}


def case(content, *remedies, given=None, facts=A_WALK):
    """`given` caused the message. Each of the `remedies`, in its place, leads to `facts`."""
    return content, given or {}, remedies, facts


REFUSALS = {
    "two files": case(zipped(a_csv=PLAIN, b_csv=INSOLE), {"member": "a.csv"}),
    "two sheets": case(workbook(A=PLAIN, B=PLAIN), {"sheet": "B"}, facts={"samples": 29}),
    "two workbooks": case(
        zipped(a_xlsx=workbook(S=PLAIN), b_xlsx=workbook(S=PLAIN)),
        {"member": "b.xlsx [S]"},
        facts={"samples": 29},
    ),
    "odd titles in a zip": case(zipped(a_csv=table("a,b,c,d", T, WALK), b_txt="Hello"), IN_ORDER),
    "odd titles": case(table("a,b,c,d", T, WALK), IN_ORDER),
    "no header": case(table("", T, WALK, N), IN_ORDER),
    "many columns": case(table("", T, WALK, *[N % 7] * 200), IN_ORDER),
    "wide rows": case(table(XYZ, T, WALK), IN_ORDER),
    "too many names": case(PLAIN, IN_ORDER, given={"columns": "a,b,c,d,e"}),
    "no such column": case(PLAIN, {"columns": "time_s=time_s"}, given={"columns": "q=time_s"}),
    "two sensors": case(TWO, {"only_rows": "sensor=a"}),
    "one after all": case(table(f"time_s,user,{XYZ}", T, N // 100, WALK), {"columns": "2=-"}),
    "no pair": case(TWO, {"only_rows": "sensor=a"}, given={"only_rows": "a"}),
    "no such rows": case(TWO, {"only_rows": "sensor=b"}, given={"only_rows": "sensor=c"}),
    "rows by samples": case(TWO, {"only_rows": "2=b"}, given={"only_rows": "3=1"}),
    "in turns": case(table(f"time_s,{XYZ}", T.repeat(2), TURNS)),  # it needs another export
    "an encoding": case(PLAIN, {"encoding": "utf-8"}, given={"encoding": "utf-16"}),
    "no time": case(table(f"q,{XYZ}", T, WALK), {"rate_hz": 50}, {"columns": "q=time_s"}),
    "words for a time": case(table(f"time,{XYZ}", ["soon"] * 200, WALK), {"rate_hz": 50}),
    "one time": case(table(f"Timestamp (ms),{XYZ}", 0 * N, WALK), BY_ROWS),
    "one number": case(table(f"Frame,{XYZ}", 0 * N, WALK), BY_ROWS, given={"rate_hz": 50}),
    "one date": case(table(f"Date,Time,{XYZ}", ["2024-05-01,10:00:00"] * 200, WALK), BY_ROWS),
    "few times": case(table(f"Zeit (s),{XYZ}", np.where(N < 9, T, ""), WALK), BY_ROWS),
    "intervals": case(table(f"t (ms),{XYZ}", 19 + N % 3, WALK), BY_ROWS),
    "a clock reset": case(table(f"time,Elapsed (s),{XYZ}", N % 100, T[N % 100], WALK), BY_ROWS),
    "a reset and no header": case(table("", T[N % 100], WALK), BY_ROWS),
    "thousands": case(table(f"t (ms),{XYZ}", np.where(N < 50, 20 * N, T), WALK), BY_ROWS),
    "rounded": case(
        table(f"time,{XYZ}", ["1.71E+12"] * 200, WALK), {"columns": "1=-", "rate_hz": 50}
    ),
    "ticks": case(table(f"time,{XYZ}", N, WALK), {"time_unit": "1/50 s"}, {"rate_hz": 50}),
    "too fast": case(table(f"time (ns),{XYZ}", 20 * N, WALK), {"time_unit": "ms"}),
    "two clocks": case(
        table("time (s),heel,time (s),toe", T, N % 7, T + 9, N % 5),
        {"columns": "time_s,rear,-,front"},
        facts=A_FOOT,
    ),
    "either day first": case(
        table(
            "time,hr",
            [f"0{1 + n // 100}/03/2024 10:{n // 60:02}:{n % 60:02}" for n in N],
            90 + 0 * N,
        ),
        {"day_first": "yes"},
        facts={"duration_s": 86_599},
    ),
    "minutes or hours": case(
        table("time,hr", [f"{10 + n // 60}:{n % 60:02}" for n in N], 90 + 0 * N),
        {"time_unit": "s"},
        facts={"duration_s": 199},
    ),
    "a slow track": case(
        table("time_s,distance_m", 1000 * N, 1.4 * N), {"time_unit": "ms"}, facts=A_TRACK
    ),
    "a track that starts again": case(
        gpx(N % 100 * 2), {"columns": "time=-", "rate_hz": 1}, facts=A_TRACK
    ),
    "a track without a unit": case(
        table("time_s,distance", N, 1.4 * N), {"distance_unit": "m"}, facts=A_TRACK
    ),
    "a wrong unit": case(table(f"time_s,{XYZ}", T, 9.80665 * WALK), {"acc_unit": "m/s2"}),
    "gravity's wrong unit": case(
        table(
            "time_s," + ",".join(f"{a} {x} (m/s2)" for a in ("acc", "gravity") for x in "xyz"),
            T,
            SWING,
            UP + 0 * SWING,
        ),
        {"acc_unit": "g"},
    ),
    "counts": case(table("time_s,x,y,z", T, 4096 * WALK), {"acc_unit": "1/4096 g"}),
    "no gravity": case(
        table("time_s,x,y,z", T, SWING),
        {"acc_unit": "g"},
        {"gyr_unit": "rad/s"},
        facts={"samples": 200},
    ),
    "fast turns": case(
        table("time_s,gx (rad/s),gy (rad/s),gz (rad/s)", T, 900 * WALK),
        {"gyr_unit": "deg/s"},
        {"gyr_unit": "rad/s"},
        facts={"samples": 200},
    ),
    "no such sensor": case(PLACES, {"sensor": "arm"}, given={"sensor": "leg"}),
    "numbered": case(INSOLE, FEET, facts=A_FOOT),
    "half a foot": case(INSOLE, FEET, given={"front_sensors": "8"}, facts=A_FOOT),
    "named twice": case(INSOLE, FEET, given=FEET | {"rear_sensors": "1-6"}, facts=A_FOOT),
    "no such number": case(INSOLE, FEET, given=FEET | {"rear_sensors": "9"}, facts=A_FOOT),
    "one title twice": case(
        table("time_s,toe,heel,toe", T, LOADS[:, :3]),
        {"columns": "2=left_front,3=left_rear,4=right_front"},
        facts={"channels": ["left_front", "left_rear", "right_front"]},
    ),
    "one number twice": case(
        table("time_s,p1,p2,p2", T, LOADS[:, :3]),
        {"columns": "4=right 2"},
        given={"front_sensors": "2", "rear_sensors": "1"},
        facts={"channels": ["front", "rear", "right_front"]},
    ),
}
#: These files are read, and the parameter of a note leads to the other reading.
NOTES = {
    "no header": case(
        table("", T, WALK),
        {"columns": "time_s,-,rear,front"},
        facts={"channels": ["rear", "front"]},
    ),
    "a code page": case(("Müller\n" + PLAIN).encode("cp1252"), {"encoding": "latin-1"}),
    "a bad byte": case("ééééé\n".encode() + b"\xff\n" + PLAIN.encode(), {"encoding": "latin-1"}),
    "rows": case(TWO, {"only_rows": "sensor=b"}, given={"only_rows": "sensor=a"}),
    "a sensor": case(PLACES, {"sensor": "hip"}),
    "a mapping": case(INSOLE, FEET, given=FEET | {"rear_sensors": "1"}, facts=A_FOOT),
    "a gyroscope": case(
        table(f"time_s,{XYZ},gx,gy,gz", T, WALK, SWING),
        {"gyr_unit": "rad/s"},
        facts={"channels": [*XYZ.split(","), "gyr_x_dps", "gyr_y_dps", "gyr_z_dps"]},
    ),
    "an insole's counts": case(
        table("time_s,front,rear,ax,ay,az", T, LOADS[:, :2], 4096 * WALK), {"acc_unit": "1/4096 g"}
    ),
    "half of gravity": case(
        table(f"time_s,{XYZ}", T, WALK / 2),
        {"acc_unit": "2 g"},
        {"gravity": "yes"},
        facts={"gravity": True},
    ),
    "zeros": case(
        table(f"time_s,{XYZ}", T, WALK * (N > 120)[:, None]),
        {"keep_filler": "yes"},
        facts={"median_g": 0},
    ),
    "held": case(table(f"time_s,{XYZ}", T, WALK[N // 2 * 2]), {"keep_filler": "yes"}),
    "a rate": case(table(XYZ, WALK), {"rate_hz": 50}, given={"rate_hz": 20}),
    "a guessed unit": case(table(f"time,{XYZ}", 2 * N, WALK), {"time_unit": "1/100 s"}),
    "minutes": case(
        table("time,hr", [f"{n // 60}:{n % 60:02}" for n in N], 90 + 0 * N),
        {"time_unit": "min"},
        facts={"duration_s": 199 * 60},
    ),
    "hhmmss": case(
        table("time,hr", 100_000 + N // 60 * 100 + N % 60, 90 + 0 * N),
        {"time_unit": "s"},
        facts={"duration_s": 319},
    ),
    "km/h": case(gpx(N, "<speed>5.04</speed>"), {"speed_unit": "km/h"}, facts=A_TRACK),
    "an odd speed": case(gpx(N, "<speed>84</speed>"), {"speed_unit": "m/min"}, facts=A_TRACK),
    "feet": case(gpx(N, climb=1.5), {"elevation_unit": "ft"}, facts=A_TRACK),
    "a cadence": case(gpx(N, "<cad>55</cad>"), {"cadence_unit": "steps/min"}, facts=A_TRACK),
}


def message(read, content, given, refused):
    """The refusal or the notes, or nothing if the file gives the other."""
    try:
        notes = read(content, **given).notes
    except UserError as error:
        return str(error) * refused
    return " ".join(notes) * (not refused)


@pytest.fixture(scope="module")
def messages(read):
    return {
        (refused, name): message(read, content, given, refused)
        for refused, cases in ((True, REFUSALS), (False, NOTES))
        for name, (content, given, _, _) in cases.items()
    }


@pytest.mark.parametrize(
    ("refused", "name"), [(True, name) for name in REFUSALS] + [(False, name) for name in NOTES]
)
def test_a_remedy_works_on_the_file_that_caused_it(read, messages, refused, name):
    content, given, remedies, right = (REFUSALS if refused else NOTES)[name]
    said = messages[refused, name]
    assert "-p " in said
    for remedy in remedies:
        assert all(f"-p {key}" in said or given.get(key) == remedy[key] for key in remedy), said
        facts = describe(read(content, **given | remedy))
        for key, value in right.items():
            if key == "channels":
                assert sorted(facts[key]) == sorted(value)
            else:
                assert facts[key] == approx(value, rel=5e-3)
        assert not re.search("no effect|what its distance gives|nobody", " ".join(facts["notes"]))


def test_no_remedy_lacks_its_case(messages):
    said = " ".join(messages.values())
    untried = []
    for path in Path(analysis.data.readers.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            words = node.value if isinstance(node, ast.Constant) else None
            offers = isinstance(words, str) and re.search(r"(?<!`)-p \w", words)
            # An index's text is no recording, and an idle parameter needs no remedy.
            if offers and path.name != "records.py" and "no effect" not in words:
                untried += [words] * (words not in said)
    assert not untried
