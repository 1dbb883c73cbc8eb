import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from analysis.data.recording import GYR
from analysis.errors import UserError
from analysis.head_motion import Mounting, checked_head
from analysis.head_motion.replication.simulate import Wearer, perform

CUES = [("yaw", 60), ("yaw", -40), ("yaw", 0), ("pitch", 40), ("pitch", -30), ("pitch", 0)]


def worn(position_m=(0.03, -0.08, 0.08), cues=CUES):
    wearer = Wearer(position_m=position_m, slowness=0.7)
    return replace(perform(cues, wearer, np.random.default_rng(0), 50), meta={})


@pytest.mark.parametrize(("side", "left_m"), [("right", -0.08), ("left", 0.1)])
def test_the_gyroscope_finds_where_the_sensor_sits(side, left_m):
    checked = checked_head(worn((0.03, left_m, 0.08)), Mounting(side=side))
    assert (checked.ahead_m, checked.outward_m) == pytest.approx((0.03, abs(left_m)), abs=0.005)
    assert checked.place.endswith(side)


@pytest.mark.parametrize(
    ("forward", "side"), list(product(["+x", "-x", "+y", "-y", "+z"], ["left", "right"]))
)
def test_a_wrong_mounting_is_refused_with_the_options_that_mend_it(forward, side):
    recording, given = worn(), {"forward": forward, "side": side}
    right = {"forward": "+x", "side": "right"}
    if given != right:
        with pytest.raises(UserError) as refusal:
            checked_head(recording, Mounting(**given), recording.events)
        remedy = re.search("Give `(.*?)`", str(refusal.value))[1]
        given |= re.findall(r"-p (\S+) (\S+)", remedy)
    assert given == right
    assert checked_head(recording, Mounting(**given), recording.events).outward_m > 0


def test_a_mounting_from_the_index_is_to_be_mended_there():
    with pytest.raises(UserError, match=r"recordings\.csv, set `side` to `right`"):
        checked_head(replace(worn(), meta={"side": "left"}), Mounting())


def test_nothing_is_claimed_without_a_gyroscope_a_turn_or_the_wish():
    recording, wrong = worn(), Mounting(side="left")
    for one, mounting in (
        (replace(recording, samples=recording.samples.drop(columns=list(GYR))), wrong),
        (worn(cues=CUES[3:]), wrong),
        (recording, Mounting(side="left", check_mounting=False)),
    ):
        checked = checked_head(one, mounting)
        assert checked.head.mounting.side == "left" and np.isnan(checked.outward_m)
