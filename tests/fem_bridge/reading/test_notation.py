"""Builders' notation. Expected stacks are written out in full."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem_bridge import limits
from fem_bridge.reading.fabric_codes import coded_material
from fem_bridge.reading.notation import TypedPly, parse_stack


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("CSM300 + 3 x (WR800 + CSM450)", "CSM300 WR800 CSM450 WR800 CSM450 WR800 CSM450"),
        ("2xCSM300+WR800x2", "CSM300 CSM300 WR800 WR800"),
        ("2 × A / B", "A A B"),
        ("QX800 x 2, A", "QX800 QX800 A"),
        ("[A + B]s", "A B B A"),
        ("(A + B + C)so", "A B C B A"),
        ("(A + B)2s", "A B A B B A B A"),
        ("2 x (A + 2 x (B))", "A B B A B B"),
        ("2 x 1708 + 1808", "1708 1708 1808"),
    ],
)
def test_order_of_plies(text, expected):
    assert [layer.material for layer in parse_stack(text)] == expected.split()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 x mat450 @45", [TypedPly("mat450", 45)] * 2),
        ("foam 20mm", [TypedPly("foam", 0, 20)]),
        ("foam 20 mm", [TypedPly("foam", 0, 20)]),
        ("foam 12,5 mm", [TypedPly("foam", 0, 12.5)]),
        ("foam 3/4 in", [TypedPly("foam", 0, 19.05)]),
        ("ud @-45° 0.6mm", [TypedPly("ud", -45, 0.6)]),
        ("ud @+45 + ud @-45", [TypedPly("ud", 45), TypedPly("ud", -45)]),
        ("(ud + ud @90) @45", [TypedPly("ud", 45), TypedPly("ud", 135)]),
        ("CSM 450", [TypedPly("CSM 450")]),
    ],
)
def test_angles_and_thicknesses(text, expected):
    assert parse_stack(text) == expected


def test_a_declared_name_is_read_whole():
    declared = ["2x2 twill", "0/90 (heavy)", "mat", "mat 450"]
    layers = parse_stack("2x2 twill + 2 x 0/90 (heavy) @45 + mat 450", declared)
    assert layers == [
        TypedPly("2x2 twill"),
        *[TypedPly("0/90 (heavy)", 45)] * 2,
        TypedPly("mat 450"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "a material"),
        ("A +", "at its end"),
        ("(A + B", r'"\)"'),
        ("A + B)", "between plies"),
        ("A1 B1", "between plies"),
        ("0 x A", "drop plies"),
        ("A @±45", "two plies"),
        ("A @0/90", "two plies"),
        ("A 0mm", "more than 0"),
        ("999999999999 x A", "limit of 500 plies"),
        ("400 x (400 x (400 x A))", "limit of 500 plies"),
        ("(300 x A)s", "limit of 500 plies"),
        ("(" * 2000 + "A" + ")" * 2000, "nested"),
    ],
    ids=lambda value: value[:20],
)
def test_refusal(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_stack(text)


def _group(parts, count, mirror):
    text = f"{count} x ({' + '.join(text for text, _ in parts)}){mirror}"
    layers = [layer for _, layers in parts for layer in layers]
    mirrored = {"": [], "s": layers, "so": layers[:-1]}[mirror]
    return text, (layers + list(reversed(mirrored))) * count


PLIES = st.builds(
    lambda name, angle: (f"{name} @{angle}", [TypedPly(name, angle)]),
    st.sampled_from(["CSM300", "QX800", "1708", "tested_ud"]),
    st.integers(-90, 90),
)
STACKS = st.recursive(
    PLIES,
    lambda inner: st.builds(
        _group,
        st.lists(inner, min_size=1, max_size=3),
        st.integers(1, 3),
        st.sampled_from(["", "s", "so"]),
    ),
    max_leaves=8,
).filter(lambda stack: len(stack[1]) <= limits.PLIES)


@given(STACKS)
def test_a_generated_stack_reads_back_with_or_without_spaces(stack):
    text, layers = stack
    assert parse_stack(text) == parse_stack(text.replace(" ", "")) == layers


@given(st.text("AB123x+()[]@s m-/.,", max_size=25))
def test_any_text_gives_plies_or_a_sentence(text):
    try:
        assert 0 < len(parse_stack(text)) <= limits.PLIES
    except ValueError as error:
        assert str(error).endswith(".")


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("csm 450", ("e-glass", "csm", 450)),
        ("C-UD300", ("carbon", "ud", 300)),
        ("DB1200", ("e-glass", "double-bias", 1200)),
        # 1 oz/yd² = 33.906 g/m² and 1 oz/ft² = 305.15 g/m².
        ("1708", ("e-glass", "double-bias", 576, 229)),
        ("DB1700", ("e-glass", "double-bias", 576)),
        ("LT2415", ("e-glass", "biaxial", 814, 458)),
        ("CSM1.5oz", ("e-glass", "csm", 458)),
        ("WR24oz", ("e-glass", "woven", 814)),
    ],
)
def test_trade_codes(code, expected):
    found = coded_material(code)
    masses = [round(value) for key, value in found.items() if key.endswith("g_m2")]
    assert (found["fibre"], found["weave"], *masses) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("QX400", ["QX400"]),
        ("QX400 + QX850", ["QX400", "QX850"]),
        ("QX400x2", ["QX400", "QX400"]),
        ("q x2 + qx400", ["q", "q", "qx400"]),
    ],
)
def test_the_x_of_a_name_is_no_count(text, expected):
    assert [layer.material for layer in parse_stack(text, ["q"])] == expected


@pytest.mark.parametrize("code", ["2408", "CSM4500", "LT3600", "WR18"])
def test_a_doubtful_code_is_refused(code):
    with pytest.raises(ValueError, match="Write"):
        coded_material(code)
