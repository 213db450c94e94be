"""Plies that were probably meant otherwise than they are typed. The bounds are ours."""

from analytic.laminates import Ply
from analytic.materials import Core, Material, Metal
from analytic.materials.weaves import MATS
from fem_bridge.faults import Remark
from fem_bridge.reading.keys.materials import FabricKeys, MaterialKind

# The thinnest and the thickest single ply of each kind that a boat is built of.
_THICKNESSES_MM = {
    "core": (1.5, 120),
    "bulker": (0.8, 40),
    "metal": (0.8, 60),
    "plywood": (1.5, 60),
    "wood": (1.5, 300),
    "ply": (0.02, 60),
}
_LIGHTEST_CLOTH_G_M2, _HEAVIEST_FABRIC_G_M2 = 45, 4000
# By a metal's family or another material's kind. A value in psi or kPa is far above these.
_MOST_MPA: dict[str, dict[str, float]] = {
    "aluminium": {"ultimate_mpa": 700, "yield_mpa": 700, "e_mpa": 100_000},
    "steel": {"ultimate_mpa": 1500, "yield_mpa": 1500, "e_mpa": 250_000},
    "core": {"shear_mpa": 10},
    "fabric": {"shear_mpa": 300, "interlaminar_mpa": 100},
    "ply": {"shear_mpa": 300, "interlaminar_mpa": 100},
    "plywood": dict.fromkeys(("flexural1_mpa", "flexural2_mpa", "shear_mpa"), 100),
    "wood": dict.fromkeys(("flexural1_mpa", "flexural2_mpa", "shear_mpa"), 100),
}
_MOST_MPA_OF_ANY = 1500
_MOST_CORE_STRAIN = 0.15
"""Shear strength over shear modulus. The tabulated foams have under half of this."""


def ply_remarks(ply: Ply, keys: MaterialKind, own_angle_deg: float) -> list[Remark]:
    """`own_angle_deg` is that typed on the ply itself, and not on a group."""
    name = ply.material.name
    if isinstance(keys, FabricKeys):
        return _angle_remarks(name, keys, own_angle_deg)
    if doubt := _strength_doubt(ply.material):
        return [Remark(doubt, is_doubt=True)]
    least, most = _THICKNESSES_MM[keys.stated()["kind"]]
    read = f"A ply of {name} is read as {ply.thickness_mm:g} mm thick"
    if ply.thickness_mm > most:
        cure = f"Check its unit. If it is right, list it as plies of {most} mm or less."
        return [Remark(f"{read}, which is very thick for a boat. {cure}", is_doubt=True)]
    if ply.thickness_mm < least:
        return [Remark(f"{read}, which is very thin. If that is in inches or cm, type the unit.")]
    return []


def _strength_doubt(material: Material) -> str:
    """A strength that the material's other figures rule out."""
    if isinstance(material, Core) and material.shear_mpa > _MOST_CORE_STRAIN * material.g_mpa:
        return (
            f"{material.name} has a shear strength of {material.shear_mpa:g} MPa and a shear "
            f"modulus of {material.g_mpa:g} MPa, and no core strains so far. Check both."
        )
    given = max(dict(material.design_stresses).values(), default=0.0)
    # One beyond any metal's is told with the material, as a slip of the unit.
    if isinstance(material, Metal) and material.yield_mpa < given <= _MOST_MPA_OF_ANY:
        return (
            f"{material.name} has a design stress of {given:g} MPa, and yields at "
            f"{material.yield_mpa:g} MPa. Lower it, or state the metal's own strengths."
        )
    return ""


def material_remarks(name: str, keys: MaterialKind) -> list[Remark]:
    """For a declared material. A code has bounds of its own."""
    masses = _mass_remarks(name, keys) if isinstance(keys, FabricKeys) else []
    return [*masses, *_stress_remarks(name, keys)]


def _stress_remarks(name: str, keys: MaterialKind) -> list[Remark]:
    """Those that no rule holds against the standard's own values."""
    stated = keys.stated()
    most = _MOST_MPA.get(stated.get("family") or stated["kind"], {})
    given = {key: stated[key] for key in most if key in stated and "family" in stated}
    stresses = given | (keys.design_stresses or {})
    over = [key for key, mpa in stresses.items() if mpa > most.get(key, _MOST_MPA_OF_ANY)]
    if not over:
        return []
    read = " and ".join(f"{key} = {stresses[key]:g}" for key in over)
    text = (
        f"{name} has {read}, which is more than a boat's material of its kind has. Give MPa, or "
        f'type the unit, as in "{stresses[over[0]]:g} psi".'
    )
    return [Remark(text, is_doubt=True)]


def _mass_remarks(name: str, fabric: FabricKeys) -> list[Remark]:
    mass = fabric.mass_g_m2 or sum((fabric.directions_g_m2 or {}).values())
    heaviest = max(mass, fabric.mat_g_m2 or 0)
    # Chopped strand is sprayed to any thickness.
    if heaviest > _HEAVIEST_FABRIC_G_M2 and fabric.weave != "sprayed-csm":
        text = (
            f"{name} has {heaviest:g} g/m², which is more than any one fabric. Give the mass of "
            "one ply, and a count in the laminate."
        )
        return [Remark(text, is_doubt=True)]
    if mass < _LIGHTEST_CLOTH_G_M2 and fabric.weave not in MATS:
        cure = f'If ounces are meant, write "{mass:g} oz/yd2".'
        return [Remark(f"{name} is read as {mass:g} g/m², which is very light. {cure}")]
    return []


def _angle_remarks(name: str, fabric: FabricKeys, angle_deg: float) -> list[Remark]:
    if directions := fabric.directions_g_m2:
        is_bias = all(direction % 90 == 45 for direction in directions)
    else:
        is_bias = fabric.weave == "double-bias"
    if is_bias and angle_deg % 90 == 45:
        text = (
            f"{name} has its fibres at ±45° already, so turning it by 45° lays them at 0/90. "
            f"Leave the angle out, or write ({name}) @45 if it is to be turned."
        )
        return [Remark(text, is_doubt=True)]
    if fabric.weave in MATS and angle_deg:
        text = (
            f"{name} is a mat, which an angle does not change, and the plies beside it are not "
            "turned. Leave the angle out, or put it after brackets round all that it turns."
        )
        return [Remark(text)]
    return []
