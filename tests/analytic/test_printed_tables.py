"""Every cell of the standard's computed tables, and its worked examples."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest
from pytest import approx

from analytic.basis import DesignBasis
from analytic.fibre_content import FibreContent, weighed_mass_fraction
from analytic.iso2008 import fabrics as annex_2008
from analytic.laminates import Ply, design_laminate
from analytic.materials import metal
from analytic.materials.metals import alloys
from analytic.plating import PlatingCase, simplified
from tests.analytic.builders import B2008, B2019, cloth, plate, stack


def printed(name):
    lines = (Path(__file__).parent / "printed" / f"{name}.csv").read_text("utf-8").splitlines()
    return list(csv.DictReader(lines[1:]))


def as_printed(cell, digit=None):
    """Within half of the last digit printed."""
    digit = digit or 10.0 ** Decimal(cell).as_tuple().exponent
    return approx(float(cell), abs=0.5000001 * digit)


def cell_of(column, fibre, basis, **content):
    """The value under a table's column, of a fabric as the enhanced method sees it."""
    weave, _, quantity = column.partition(" ")
    ply = cloth(weave if quantity else "woven", 1000, basis, fibre, **content)
    if not quantity:
        by_name = {"phi": ply.fibre_volume_fraction, "psi": ply.fibre_mass_fraction}
        return by_name.get(column, ply.thickness_mm)
    (layer,) = ply.stack_layers
    row = layer.lamina.diagonal if weave == "double-bias" else layer.lamina
    return getattr(row if hasattr(row, quantity) else row.strengths, quantity)


@pytest.mark.parametrize("part", ["moduli", "strengths"])
def test_2019_table_c9(part):
    rows = printed(f"2019-c9-{part}")
    assert len(rows) == 21
    for row in rows:
        for column, cell in row.items():
            found = cell_of(column, "e-glass", B2019, fibre_volume_fraction=float(row["phi"]))
            assert found == as_printed(cell), (row["phi"], column)


@pytest.mark.parametrize(
    ("name", "fibre", "count"),
    [
        ("c4b-glass", "e-glass", 15),
        ("c4b-multiaxial", "e-glass", 5),
        ("c5b-carbon", "carbon", 5),
        ("c5b-multiaxial", "carbon", 5),
    ],
)
def test_2008_tables_c4b_and_c5b(name, fibre, count):
    rows = printed(f"2008-{name}")
    assert len(rows) == count
    for row in rows:
        for column, cell in row.items():
            psi = float(row["psi"])
            if psi == 0.48 and column.startswith("ud"):
                psi = 0.475  # A misprint: this row has the UD values of 0.475.
            # These moduli are printed to three or four figures.
            coarse = {
                ("e-glass", "quadraxial e1"): 10,
                ("carbon", "double-bias e1"): 10,
                ("carbon", "quadraxial e1"): 100,
            }
            if cell:
                found = cell_of(column, fibre, B2008, fibre_mass_fraction=psi)
                if (fibre, column) == ("carbon", "quadraxial tension1") and psi in (0.425, 0.45):
                    # These two cells were worked from the woven strength after rounding.
                    found = 0.6 * round(found / 0.6 + 1e-9)
                assert found == as_printed(cell, coarse.get((fibre, column))), (psi, column)


def test_2008_table_c3():
    contents = (0.25, 0.30, 0.36, 0.38, 0.41, 0.50, 0.55, 0.58, 0.60, 0.66)
    ratios = "2.89 2.34 1.87 1.75 1.59 1.22 1.07 0.99 0.95 0.82"
    for psi, cell in zip(contents, ratios.split(), strict=True):
        assert cell_of("t/w", "e-glass", B2008, fibre_mass_fraction=psi) == as_printed(cell)


@pytest.mark.parametrize(
    ("fibre", "terms"),
    [
        ("e-glass", (3.072, 2.56, 1.36)),
        ("carbon", (2.16, 1.8, 0.6)),
        ("aramid", (1.74, 1.45, 0.25)),
    ],
)
def test_2008_equations_c1_to_c6(fibre, terms):
    divisor, numerator, offset = terms
    found = cell_of("t/w", fibre, B2008, fibre_mass_fraction=0.45)
    assert found == approx((numerator / 0.45 - offset) / divisor)


@pytest.mark.parametrize(
    ("process", "is_complex", "weave", "phi", "glass", "carbon"),
    [
        ("hand", False, "csm", 0.167, "0.300", None),
        ("hand", False, "woven", 0.300, "0.478", "0.389"),
        ("hand", False, "rovimat", 0.246, "0.410", None),
        ("hand", False, "biaxial", 0.319, "0.500", "0.410"),
        ("hand", False, "ud", 0.364, "0.550", "0.459"),
        ("hand", True, "csm", 0.134, "0.248", None),
        ("hand", True, "woven", 0.240, "0.403", "0.319"),
        ("hand", True, "rovimat", 0.197, "0.34", None),
        ("hand", True, "quadraxial", 0.255, "0.422", "0.337"),
        ("hand", True, "ud", 0.291, "0.467", "0.378"),
        ("rtm", False, "woven", 0.135, "0.250", "0.188"),
        ("infusion", False, "csm", 0.30, "0.48", None),
        ("infusion", False, "woven", 0.50, "0.68", "0.60"),
        ("infusion", False, "double-bias", 0.53, "0.71", "0.63"),
        ("prepreg", False, "ud", 0.530, "0.706", "0.626"),
        ("autoclave", False, "biaxial", 0.530, "0.706", "0.626"),
    ],
)
def test_2019_table_c7(process, is_complex, weave, phi, glass, carbon):
    """The complex rovimat's ψ is printed as 0.343, from a φ of 0.1968 before rounding."""
    basis = DesignBasis(2019, process, complex_surface=is_complex)
    mat = {"mat_g_m2": 300} if weave == "rovimat" else {}
    for fibre, cell in (("e-glass", glass), ("carbon", carbon)):
        if cell:
            ply = cloth(weave, 500, basis, fibre, **mat)
            assert ply.fibre_volume_fraction == approx(phi)
            assert ply.fibre_mass_fraction == as_printed(cell)


@pytest.mark.parametrize("row", printed("2019-b1-plating"), ids=lambda row: row["alloy"])
def test_table_b1(row):
    design = design_laminate(plate(5.0, row["alloy"]), B2019, "simplified").plies[0]
    assert design.layers[0].lamina.strengths.tension1 == as_printed(row["design"])
    assert design.transverse_shear == as_printed(row["design shear"])
    for welded, suffix in ((True, " welded"), (False, "")):
        found = metal("m", B2019, alloy=row["alloy"], welded=welded)
        # One yield strength is blank in this table. Table B.2 has it.
        ultimate, proof = float(row[f"ultimate{suffix}"]), float(row[f"yield{suffix}"] or 80)
        assert (found.ultimate_mpa, found.yield_mpa) == (ultimate, proof)
        assert found.plating_design_mpa == approx(min(0.6 * ultimate, 0.9 * proof))


@pytest.mark.parametrize("row", printed("2019-b2-stiffeners"), ids=lambda row: row["alloy"])
def test_table_b2(row):
    welded = metal("m", B2019, alloy=row["alloy"])
    assert welded.stiffener_design_mpa == as_printed(row["design"])
    assert 0.58 * welded.stiffener_design_mpa == as_printed(row["design shear"])
    assert welded.yield_mpa == float(row["yield welded"])
    # The two tables disagree on 5083, and the lower value is kept.
    assert welded.ultimate_mpa == (270 if "5083" in row["alloy"] else float(row["ultimate welded"]))
    riveted = metal("m", B2019, alloy=row["alloy"], welded=False)
    ultimate, proof = float(row["ultimate"]), float(row["yield"])
    assert (riveted.ultimate_mpa, riveted.yield_mpa) == (ultimate, proof)
    if riveted.family == "aluminium":
        assert riveted.stiffener_design_mpa == approx(min(0.6 * ultimate, 0.9 * proof))


def test_every_alloy_is_a_printed_row():
    rows = {row["alloy"] for row in printed("2019-b2-stiffeners")}
    assert all(rows & set(row["names"]) for _, row in alloys().values())


def test_2008_example_c31():
    assert weighed_mass_fraction(5.5, 0.131, 100, 100) == as_printed("0.42")


def test_2008_example_c32():
    mat, rovimat = cloth("csm", 225, B2008), cloth("rovimat", 500, B2008, mat_g_m2=300)
    laminate = stack(mat, mat, rovimat, rovimat, rovimat, cloth("woven", 500, B2008))
    assert rovimat.fibre_mass_fraction == as_printed("0.39")
    assert laminate.fibre_kg_m2 == approx(3.35)
    assert laminate.mass_kg_m2 == as_printed("8.7")
    psi = laminate.fibre_kg_m2 / laminate.mass_kg_m2
    assert psi == as_printed("0.39")
    # The example goes on with ψ rounded; the laminate keeps every figure, and is 1 % thicker.
    assert 3.35 * FibreContent.from_mass(0.39, 2.56).thickness_per_mass == as_printed("5.68")
    assert laminate.thickness == approx(3.35 / 3.072 * (2.56 / psi - 1.36))
    working = simplified(PlatingCase(laminate, B2008, 400, 900, 20)).working
    assert working["sigma_d_mpa"] == approx(0.5 * (502 * psi**2 + 107))


def test_2008_example_c33():
    bagged = DesignBasis(2008, "vacuum-bag")
    assert cloth("ud", 300, bagged).fibre_mass_fraction == approx(0.66)
    assert cloth("ud", 300, bagged, "carbon").fibre_mass_fraction == as_printed("0.57")


def test_2008_example_c34():
    bagged = cloth("woven", 300, DesignBasis(2008, "vacuum-bag"), "carbon")
    assert bagged.fibre_mass_fraction == as_printed("0.49")
    for quantity, cell in (
        ("e1", "40000"),
        ("tension1", "395"),
        ("compression1", "244"),
        ("flexural1", "377"),
    ):
        found = cell_of(f"woven {quantity}", "carbon", B2008, fibre_mass_fraction=0.49)
        assert found == as_printed(cell)


def test_2008_example_c35():
    halves = [cloth(w, 900, B2008, fibre_mass_fraction=0.35) for w in ("sprayed-csm", "woven")]
    working = simplified(PlatingCase(stack(*halves), B2008, 400, 900, 20)).working
    assert working["sigma_d_mpa"] == approx(0.5 * (401 * 0.35**2 + 107))


def test_2008_table_c2_and_evaluation_level_c():
    columns = (DesignBasis(2008), DesignBasis(2008, complex_surface=True))
    columns += (DesignBasis(2008, "vacuum-bag"),)
    table = {
        "sprayed-csm": (0.30, 0.25, 0.36),
        "csm": (0.30, 0.25, 0.36),
        "woven": (0.48, 0.36, 0.58),
        "rovimat": (0.46 - 0.18 / 4, 0.35 - 0.11 / 4, 0.56 - 0.22 / 4),
        "biaxial": (0.50, 0.38, 0.60),
        "ud": (0.55, 0.41, 0.66),
    }
    for weave, row in table.items():
        mat = {"mat_g_m2": 200} if weave == "rovimat" else {}
        assert [cloth(weave, 600, b, **mat).fibre_mass_fraction for b in columns] == approx(row)
    nominal = Ply.of(cloth("csm", 450, columns[0])).material.layers[0].lamina
    assert (nominal.e1, nominal.strengths.tension1) == approx((0.8 * 6400, 0.8 * 85))


def test_2008_table_c6_aramid():
    """The table's formulas, worked out at ψ = 0.5."""
    woven, ud = (annex_2008.lamina("aramid", form, 0.5) for form in ("woven", "ud"))
    assert (woven.e1, woven.g12, woven.nu12) == approx((25750, 3400, 0.05))
    assert tuple(vars(woven.strengths).values())[:7] == approx(
        (350, 125, 350, 125, 230.263, 230.263, 45), rel=1e-5
    )
    assert (ud.e1, ud.e2, ud.g12, ud.nu12) == approx((50100, 3375, 2400, 0.4))
    assert tuple(vars(ud.strengths).values())[:5] == approx((680, 170, 26, 65, 340))
    assert ud.strengths.shear == approx(34)
