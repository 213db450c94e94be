"""A reinforcement fabric as a ply, with the properties of either edition's Annex C."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import cos, radians
from typing import get_args

from analytic.basis import DesignBasis, Process
from analytic.errors import ScopeError, require_one_of, require_positive, require_within
from analytic.fibre_content import FibreContent
from analytic.iso2008 import fabrics as annex_2008
from analytic.iso2019 import fabrics as annex_2019
from analytic.lamina import Fibre, Form, Lamina
from analytic.materials.material import Fabric, Layer
from analytic.materials.weaves import MATS, Sheet, Weave, content_group, sheets_of
from analytic.rules import BOTH_EDITIONS, REVISION_PAPER, Status, ordered, rule, tracing

POSSIBLE_BY_VOLUME = (0.10, 0.65)
# The span of 2019 Tables C.7 and C.9, which takes in every row of the 2008 tables.
TABULATED_BY_VOLUME = (0.133, 0.531)


@rule(
    "krenchel",
    BOTH_EDITIONS,
    "fibre misalignment",
    "Krenchel's factor cos⁴θ on the fibres' modulus",
    Status.CONFIRMED,
    REVISION_PAPER,
)
def krenchel_factor(misalignment_deg: float) -> float:
    cure = "Enter a larger angle as the ply's angle_deg."
    require_within("misalignment_deg", misalignment_deg, 0.0, 15.0, cure)
    return cos(radians(misalignment_deg)) ** 4


def fibre_gravity(fibre: Fibre, edition: int) -> float:
    return annex_2008.fibre_gravity(fibre) if edition == 2008 else annex_2019.fibre_gravity(fibre)


def stated_content(
    gravity: float, by_mass: float | None, by_volume: float | None
) -> FibreContent | None:
    if by_mass is not None and by_volume is not None:
        raise ScopeError("Give fibre_mass_fraction or fibre_volume_fraction, not both.")
    cure = "It is a fraction: write 30 % as 0.30."
    if by_volume is not None:
        require_within("fibre_volume_fraction", by_volume, *POSSIBLE_BY_VOLUME, cure)
        return FibreContent(by_volume, gravity)
    if by_mass is not None:
        low, high = (round(FibreContent(phi, gravity).by_mass, 2) for phi in POSSIBLE_BY_VOLUME)
        require_within("fibre_mass_fraction", by_mass, low, high, cure)
        return FibreContent.from_mass(by_mass, gravity)
    return None


def annex_lamina(
    edition: int, fibre: Fibre, form: Form, content: FibreContent, alignment: float = 1.0
) -> Lamina:
    if edition == 2019:
        return annex_2019.lamina(fibre, form, content.by_volume, alignment)
    return _misaligned(annex_2008.lamina(fibre, form, content.by_mass), alignment)


@dataclass(frozen=True)
class _Part:
    """One sheet of a fabric, wetted out."""

    sheet: Sheet
    fibre: Fibre
    content: FibreContent

    @property
    def thickness_mm(self) -> float:
        return self.sheet.mass_g_m2 / 1000.0 * self.content.thickness_per_mass


def fabric(
    name: str,
    basis: DesignBasis,
    *,
    fibre: Fibre,
    weave: Weave,
    mass_g_m2: float | None = None,
    directions_g_m2: Mapping[float, float] | None = None,
    mat_g_m2: float | None = None,
    fibre_mass_fraction: float | None = None,
    fibre_volume_fraction: float | None = None,
    misalignment_deg: float = 0.0,
    process: Process | None = None,
) -> Fabric:
    """`mat_g_m2` is a glass mat backing, on top of `mass_g_m2` or `directions_g_m2`."""
    require_one_of("fibre", fibre, get_args(Fibre))
    require_one_of("weave", weave, get_args(Weave))
    require_positive(mass_g_m2=mass_g_m2, mat_g_m2=mat_g_m2)
    _require_glass_mat(fibre, weave, mat_g_m2)
    basis = replace(basis, process=process or basis.process)
    gravity = fibre_gravity(fibre, basis.edition)
    stated = stated_content(gravity, fibre_mass_fraction, fibre_volume_fraction)
    with tracing() as used:
        (annex_2008 if basis.edition == 2008 else annex_2019).FIBRE_CONTENT.use()
        sheets = sheets_of(weave, mass_g_m2, directions_g_m2)
        parts = _wet_out(basis, fibre, weave, sheets, mat_g_m2 or 0.0, stated)
        alignment = krenchel_factor(misalignment_deg) if misalignment_deg else 1.0
        thickness = sum(part.thickness_mm for part in parts)
        layers = tuple(_layer(basis, part, thickness, alignment) for part in parts)
        tabulated = weave == "quadraxial" and not directions_g_m2
        stack_row = _quadraxial_row(basis, parts[0], layers, alignment) if tabulated else None
    fibre_kg_m2 = sum(part.sheet.mass_g_m2 for part in parts) / 1000.0
    mass_kg_m2 = sum(part.thickness_mm * part.content.gravity for part in parts)
    fibre_mm = sum(part.thickness_mm * part.content.by_volume for part in parts)
    return Fabric(
        name=name,
        layers=layers,
        stack_row=stack_row,
        density_kg_m3=1000.0 * mass_kg_m2 / thickness,
        thickness_mm=thickness,
        fibre=fibre,
        weave=weave,
        fibre_kg_m2=fibre_kg_m2,
        mat_kg_m2=fibre_kg_m2 if weave in MATS else (mat_g_m2 or 0.0) / 1000.0,
        fibre_mass_fraction=fibre_kg_m2 / mass_kg_m2,
        fibre_volume_fraction=fibre_mm / thickness,
        misalignment_deg=misalignment_deg,
        edition=basis.edition,
        process=process,
        warnings=_content_warnings(name, parts[0].content),
        rules=ordered(used),
    )


def _require_glass_mat(fibre: Fibre, weave: Weave, mat_g_m2: float | None) -> None:
    if weave in (*MATS, "rovimat") and fibre != "e-glass":
        raise ScopeError(
            f"Annex C has {weave} of e-glass only. Give documented values for a {fibre} mat."
        )
    if weave == "rovimat" and mat_g_m2 is None:
        raise ScopeError("Give a rovimat's roving as mass_g_m2, and its mat as mat_g_m2.")
    if weave in MATS and mat_g_m2 is not None:
        raise ScopeError("A mat has no mat backing. Give its whole mass as mass_g_m2.")


def _wet_out(
    basis: DesignBasis,
    fibre: Fibre,
    weave: Weave,
    sheets: list[Sheet],
    mat_g_m2: float,
    stated: FibreContent | None,
) -> list[_Part]:
    mat_share = mat_g_m2 / (mat_g_m2 + sum(sheet.mass_g_m2 for sheet in sheets))
    content = stated or _guidance(basis, fibre, content_group(weave), mat_share)
    parts = [_Part(sheet, fibre, content) for sheet in sheets]
    if mat_g_m2:
        # A stated or rovimat content is the whole ply's; otherwise the mat keeps its own.
        overall = FibreContent(content.by_volume, fibre_gravity("e-glass", basis.edition))
        own = overall if stated or weave == "rovimat" else _guidance(basis, "e-glass", "csm", 0.0)
        parts.append(_Part(Sheet("csm", 0.0, mat_g_m2), "e-glass", own))
    return parts


def _guidance(basis: DesignBasis, fibre: Fibre, group: str, mat_share: float) -> FibreContent:
    gravity = fibre_gravity(fibre, basis.edition)
    if basis.edition == 2008:
        by_mass = annex_2008.nominal_mass_fraction(fibre, group, basis, mat_share)
        return FibreContent.from_mass(by_mass, gravity)
    return FibreContent(annex_2019.guidance_volume_fraction(group, basis), gravity)


def _layer(basis: DesignBasis, part: _Part, thickness: float, alignment: float) -> Layer:
    form, angle, _ = part.sheet
    aligned = 1.0 if form in MATS else alignment
    sheet = annex_lamina(basis.edition, part.fibre, form, part.content, aligned)
    if basis.edition == 2008 and form == "woven" and angle == 45.0:
        row = annex_2008.multiaxial(part.fibre, "double-bias", part.content.by_mass)
        sheet = replace(sheet, diagonal=_misaligned(row, alignment))
    return Layer(_at_evaluation_level(sheet, basis), part.thickness_mm / thickness, angle)


def _quadraxial_row(
    basis: DesignBasis, part: _Part, layers: tuple[Layer, ...], alignment: float
) -> tuple[Layer, ...] | None:
    if basis.edition == 2008:
        row = annex_2008.multiaxial(part.fibre, "quadraxial", part.content.by_mass)
        row = _at_evaluation_level(_misaligned(row, alignment), basis)
    elif part.fibre == "aramid":
        return None
    else:
        row = annex_2019.tabulated(part.fibre, "quadraxial", part.content.by_volume, alignment)
    return (Layer(row, layers[0].share + layers[1].share), *layers[2:])


def _misaligned(sheet: Lamina, alignment: float) -> Lamina:
    """The 2008 formulas do not separate fibre from resin, so the whole ply takes the factor."""
    if alignment == 1.0:
        return sheet
    across = alignment if sheet.e1 == sheet.e2 else 1.0
    weaker = sheet.with_strengths_scaled(alignment)
    return replace(weaker, e1=alignment * sheet.e1, e2=across * sheet.e2)


def _at_evaluation_level(sheet: Lamina, basis: DesignBasis) -> Lamina:
    if basis.edition != 2008:
        return sheet
    factor = annex_2008.evaluation_factor(basis.quality)
    return replace(
        sheet,
        e1=factor * sheet.e1,
        e2=factor * sheet.e2,
        g12=factor * sheet.g12,
        g13=factor * sheet.g13,
        g23=factor * sheet.g23,
        strengths=sheet.strengths.scaled(factor),
        diagonal=sheet.diagonal and _at_evaluation_level(sheet.diagonal, basis),
    )


def _content_warnings(name: str, content: FibreContent) -> tuple[str, ...]:
    low, high = TABULATED_BY_VOLUME
    if low <= content.by_volume <= high:
        return ()
    return (
        f"{name}: a fibre content by volume of {content.by_volume:.3f} lies outside the "
        f"{low:.2f} to {high:.2f} that Annex C tabulates. Confirm its properties by test.",
    )
