"""The limits are those of the class guidance GC-06-E, chapter 4, 602."""

import pytest

from analytic.craft import Craft
from analytic.hull_girder import girder_need
from analytic.rules import unconfirmed

SIZES = {"category": "C", "hull_length_m": 12.0, "waterline_length_m": 9.0, "loaded_mass_kg": 4000}


def motor(speed_kn=10.0, **keys):
    return Craft(type="motor", chine_beam_m=2.5, deadrise_deg=18, speed_kn=speed_kn, **SIZES | keys)


@pytest.mark.parametrize(
    ("craft", "known", "words"),
    [
        (motor(), {"depth_m": 1.0}, None),
        (motor(), {"depth_m": 0.96}, "12.5 times as long"),
        (motor(freeboard_m=0.6, canoe_draught_m=0.2), {}, "15.0 times as long"),
        (motor(freeboard_m=0.6), {}, None),
        (motor(), {"open_share": 0.2}, None),
        (motor(), {"open_share": 0.4}, "40% of the deck"),
        (motor(), {"open_share": 1.0}, "no deck"),
        (motor(18.0), {"is_transverse": True}, None),
        (motor(18.6), {"is_transverse": True}, "framed transversely, and V/√L_WL is 6.2"),
        (motor(18.6), {"is_transverse": False}, None),
        (motor(18.6), {}, "unless it is framed longitudinally"),
        (Craft(type="sail", **SIZES), {"is_transverse": True}, "carries a rig"),
        (Craft(type="sail", **SIZES), {"is_transverse": False}, None),
    ],
)
def test_a_check_is_due_just_beyond_each_limit(craft, known, words):
    reasons = girder_need(craft, 2019, **known).reasons
    assert [words in reason for reason in reasons] == [True] if words else not reasons


def test_it_is_confirmed_for_2008_alone_and_our_reading_for_neither():
    def statuses(edition, **known):
        return [rule.status for rule in unconfirmed(girder_need(motor(), edition, **known).rules)]

    assert statuses(2008, depth_m=0.5) == []
    assert statuses(2019, depth_m=0.5) == ["carried-over"]
    assert statuses(2008, open_share=0.4) == ["derived"]
