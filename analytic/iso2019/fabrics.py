"""2019 Annex C: ply properties as functions of φ, the fibre content by volume."""

from dataclasses import replace
from typing import NamedTuple

from analytic.basis import DesignBasis
from analytic.errors import ScopeError
from analytic.fibre_content import FibreContent
from analytic.iso2008 import fabrics as fabrics_2008
from analytic.lamina import Fibre, Form, Lamina, Strengths, flexural_from
from analytic.rules import STANDARD_2019, Status, derived, register, rule
from analytic.tables import FABRICS_2019

_CONFIRMED = (Status.CONFIRMED, STANDARD_2019)
_CARRIED = (Status.CARRIED_OVER, "2008 Annex C stands in")

FIBRE_CONTENT = register(
    "2019.fibre-content", "2019", "Table C.2", "Thickness from fibre mass", *_CONFIRMED
)
_ARAMID = register("2019.aramid", "2019", "aramid strengths", "The 2008 strengths", *_CARRIED)
_SPRAYED = register(
    "2019.sprayed-mat", "2019", "sprayed mat", "Hand-laid mat, reduced as in 2008", *_CARRIED
)
_INFUSION = derived(
    "2019.infusion-content",
    "fibre content of infusion",
    "The top of the range of Table C.7",
    "It gives the thinnest ply, and the least capacity for a given fibre mass",
    "2019",
)


class Constants(NamedTuple):
    e1: float
    e2: float
    g12: float
    nu12: float


def fibre_gravity(fibre: Fibre) -> float:
    return float(FABRICS_2019["constituents"][fibre]["gravity"])


@rule("2019.guidance-content", "2019", "Table C.7", "Guidance fibre content", *_CONFIRMED)
def guidance_volume_fraction(group: str, basis: DesignBasis) -> float:
    """`group` is a row of the table."""
    by_hand_complex = basis.process == "hand" and basis.complex_surface
    rows = FABRICS_2019["volume_fraction"]
    entry = rows.get("hand-complex" if by_hand_complex else basis.process, {}).get(group)
    if entry is None:
        raise ScopeError(
            f"Table C.7 has no guidance fibre content for {group} by {basis.process}. Give "
            "fibre_mass_fraction or fibre_volume_fraction."
        )
    if isinstance(entry, list):
        _INFUSION.use()
        entry = max(entry)
    return float(entry) * (0.8 if basis.complex_surface and not by_hand_complex else 1.0)


@rule("2019.elastic-constants", "2019", "Table C.5", "Elastic constants of plies", *_CONFIRMED)
def elastic_constants(fibre: Fibre, phi: float, alignment: float = 1.0) -> dict[str, Constants]:
    """Each row of the table. `alignment` is Krenchel's factor on the fibres' modulus."""
    constituents = FABRICS_2019["constituents"]
    f, m = constituents[fibre], constituents["resin"]
    e1 = 0.975 * (alignment * f["e1"] * phi + m["e"] * (1.0 - phi))
    e2 = _halpin_tsai(f["e2"], m["e"], phi)
    g = _halpin_tsai(f["g"], m["g"], phi)
    nu = f["nu"] * phi + m["nu"] * (1.0 - phi)

    e_mat, g_mat = 3 / 8 * e1 + 5 / 8 * e2, e1 / 8 + e2 / 4

    e_bd = (e1 + e2) / 2.0
    nu_bd = nu * e2 / e_bd

    e_db = 4.0 * e_bd / (e_bd / g + 2.0 * (1.0 - nu_bd))
    g_db = e_bd / (2.0 * (1.0 + nu_bd))
    nu_db = e_db / (4.0 * e_bd) * (e_bd / g - 2.0 * (1.0 - nu_bd))

    a11 = e_bd / (1.0 - nu_bd**2) + e_db / (1.0 - nu_db**2)
    a12 = nu_bd * e_bd / (1.0 - nu_bd**2) + nu_db * e_db / (1.0 - nu_db**2)
    e_quad = (a11 - a12**2 / a11) / 2.0
    return {
        "ud": Constants(e1, e2, g, nu),
        "csm": Constants(e_mat, e_mat, g_mat, e_mat / (2.0 * g_mat) - 1.0),
        "woven": Constants(e_bd, e_bd, g, nu_bd),
        "double-bias": Constants(e_db, e_db, g_db, nu_db),
        "quadraxial": Constants(e_quad, e_quad, (g + g_db) / 2.0, a12 / a11),
    }


def _halpin_tsai(fibre: float, resin: float, phi: float) -> float:
    eta = (fibre / resin - 1.0) / (fibre / resin + 1.0)
    return resin * (1.0 + eta * phi) / (1.0 - eta * phi)


@rule("2019.interlaminar", "2019", "Table C.5", "Interlaminar shear strength", *_CONFIRMED)
def interlaminar_strength(phi: float) -> float:
    return 22.5 - 33.0 * phi / (phi + 0.89)


@rule("2019.strengths", "2019", "Tables C.6 and C.8", "Strengths from strains", *_CONFIRMED)
def tabulated(fibre: Fibre, row: str, phi: float, alignment: float = 1.0) -> Lamina:
    """One row of Tables C.5 and C.6, for glass or carbon."""
    constants = elastic_constants(fibre, phi, alignment)
    e1, e2, g12, nu12 = constants[row]
    strains, k_g = FABRICS_2019["strains"][fibre], FABRICS_2019["k_g"][fibre]
    t1, t2 = (strain / 100.0 for strain in strains[row]["tension"])
    c1, c2 = (strain / 100.0 for strain in strains[row]["compression"])
    strengths = Strengths(
        e1 * t1,
        e1 * c1,
        e2 * t2,
        e2 * c2,
        e1 * flexural_from(t1, c1, k_g),
        e2 * flexural_from(t2, c2, k_g),
        g12 * strains[row]["shear"] / 100.0,
        interlaminar_strength(phi),
    )
    transverse = constants["ud"].g12
    isotropic = row in ("csm", "quadraxial")
    return Lamina(e1, e2, g12, nu12, transverse, transverse, strengths, isotropic)


def lamina(fibre: Fibre, form: Form, phi: float, alignment: float = 1.0) -> Lamina:
    psi = FibreContent(phi, fibre_gravity(fibre)).by_mass
    if fibre == "aramid":
        _ARAMID.use()
        constants = elastic_constants(fibre, phi, alignment)[form]
        older = fabrics_2008.lamina(fibre, form, psi).strengths.scaled(alignment)
        strengths = replace(older, interlaminar=interlaminar_strength(phi))
        return Lamina(*constants, constants.g12, constants.g12, strengths)
    if form == "sprayed-csm":
        return _sprayed(tabulated(fibre, "csm", phi), psi)
    sheet = tabulated(fibre, form, phi, alignment)
    if form == "woven":
        return replace(sheet, diagonal=tabulated(fibre, "double-bias", phi, alignment))
    return sheet


def _sprayed(mat: Lamina, psi: float) -> Lamina:
    _SPRAYED.use()
    sprayed = fabrics_2008.lamina("e-glass", "sprayed-csm", psi).strengths
    by_hand = fabrics_2008.lamina("e-glass", "csm", psi).strengths
    full = mat.strengths
    strengths = Strengths.balanced(
        full.tension1 * min(1.0, sprayed.tension1 / by_hand.tension1),
        full.compression1,
        full.flexural1 * sprayed.flexural1 / by_hand.flexural1,
        full.shear,
        full.interlaminar,
    )
    return replace(mat, strengths=strengths)
