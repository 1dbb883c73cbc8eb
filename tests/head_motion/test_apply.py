"""`compendium apply head_motion`."""

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import ACC, Recording
from analysis.head_motion.replication.simulate import Wearer, perform
from analysis.report import traces
from analysis.report.record import StoredRun

CUES = [("yaw", 40), ("yaw", 0), ("pitch", 50), ("pitch", 0), ("roll", -35), ("roll", 0)]


@pytest.fixture(autouse=True)
def figures(monkeypatch):
    """What `apply` draws. Saving it takes longer than all else, and is tested with the pipeline."""
    drawn = []
    monkeypatch.setattr(traces, "write_picture", lambda path, recording, draw: drawn.append(draw))
    return drawn


@pytest.mark.parametrize("method", ["paper", "adaptive"])
def test_apply_writes_and_draws_the_events_of_a_sensor_on_its_side(
    method, compendium, figures, tmp_path
):
    x, y, z = perform(CUES[:4], Wearer(slowness=0.7), np.random.default_rng(0), 50).array(*ACC).T
    turned = Recording.regular("x", 50, dict(zip(ACC, (z, -x, -y), strict=True)))
    turned.samples.to_csv(tmp_path / "head.csv", index=False)
    command = ("apply", "head-motion", tmp_path / "head.csv", "--out", tmp_path / "out")
    code, printed = compendium(*command)
    assert code == 2 and "'forward'" in printed
    code, printed = compendium(*command, "-p", "forward", "-y", "-p", "method", method)
    assert code == 0 and printed.startswith(f"The {method} method finds 2 yaw, 2 pitch, 0 roll")
    assert "Caution: Assumed, not measured: 'side' is right" in printed
    events = pd.read_csv(tmp_path / "out" / "events.csv")
    assert list(events.columns) == ["start_s", "end_s", "motion", "direction", "angle_deg"]
    assert list(events["direction"]) == ["left", "right", "up", "down"]
    np.testing.assert_allclose(events["angle_deg"], [np.nan, np.nan, 50, 0], atol=1.5)

    _, lanes, close = figures[0]().axes
    drawn = [path.get_extents().intervalx for one in lanes.collections for path in one.get_paths()]
    np.testing.assert_allclose(drawn, events[["start_s", "end_s"]])
    assert [text.get_text() for text in close.texts][:2] == ["yaw left", "yaw right"]


def test_apply_uses_the_books_model_and_checks_the_side(compendium, tmp_path):
    wearer = Wearer(position_m=(0.02, 0.08, 0.08), slowness=0.7)
    recording = perform(CUES, wearer, np.random.default_rng(0), 100)
    recording.samples.to_csv(tmp_path / "head.csv", index=False)
    command = ("apply", "head_motion", tmp_path / "head.csv", "-p", "method", "learned")
    code, printed = compendium(*command, "--out", tmp_path / "out")
    assert code == 2 and "-p side left" in " ".join(printed.split())
    lengths_s = []
    for growth in ("0", "0.5"):
        options = ("-p", "side", "left", "-p", "growth", growth, "--out", tmp_path / growth)
        code, printed = compendium(*command, *options)
        assert code == 0 and "gyroscope agrees" in printed and "Assumed" not in printed
        assert "classyglass" in " ".join(StoredRun(tmp_path / growth).record["background"])
        events = pd.read_csv(tmp_path / growth / "events.csv")
        assert list(events["direction"]) == ["left", "right", "up", "down", "left", "right"]
        lengths_s.append(events["end_s"] - events["start_s"])
    np.testing.assert_allclose(lengths_s[1], 2 * lengths_s[0], atol=0.03)
