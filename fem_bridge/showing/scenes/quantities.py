"""The fields that can be shown: each one's name, title, unit and array."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fem_bridge.document.arrays import (
    RESULTANTS,
    STRESSES,
    mode_array,
    ply_stress_array,
    ply_utilisation_array,
)
from fem_bridge.storing.stored_fields import GrillageField, PanelField


@dataclass(frozen=True)
class Quantity:
    title: str
    unit: str = ""


UTILISATION = "utilisation"
BUCKLING = "buckling"
AXIAL_STRESS = "axial_stress"
OF_ANY_PATTERN = (UTILISATION, "deflection")
"""A grillage has its other fields under the first load pattern alone."""
_OF_EVERY_PANEL = {
    UTILISATION: Quantity("Utilisation"),
    "governing_ply": Quantity("Governing ply"),
    "deflection": Quantity("Deflection", "mm"),
    "stress_1": Quantity("Ply stress σ₁", "MPa"),
    "stress_2": Quantity("Ply stress σ₂", "MPa"),
    "stress_12": Quantity("Ply stress τ₁₂", "MPa"),
    "m_b": Quantity("Moment m_b", "N·mm/mm"),
    "m_l": Quantity("Moment m_l", "N·mm/mm"),
    "m_bl": Quantity("Twist m_bl", "N·mm/mm"),
    "q_b": Quantity("Shear q_b", "N/mm"),
    "q_l": Quantity("Shear q_l", "N/mm"),
    "n_b": Quantity("Membrane n_b", "N/mm"),
    "n_l": Quantity("Membrane n_l", "N/mm"),
    "n_bl": Quantity("Membrane n_bl", "N/mm"),
}
_OF_EVERY_GRILLAGE = {
    **{name: _OF_EVERY_PANEL[name] for name in OF_ANY_PATTERN},
    AXIAL_STRESS: Quantity("Axial stress", "MPa"),
    **{name: each for name, each in _OF_EVERY_PANEL.items() if name in RESULTANTS},
}
OF_THE_HULL = {
    UTILISATION: Quantity("FEM utilisation"),
    "verdict": Quantity("Verdict"),
    "compliance_factor": Quantity("Compliance factor of the verdict"),
    "pressure_kpa": Quantity("Design pressure", "kPa"),
    "compliance_simplified": Quantity("Compliance, simplified"),
    "compliance_enhanced": Quantity("Compliance, enhanced"),
    "compliance_developed": Quantity("Compliance, developed"),
    "compliance_fem": Quantity("Compliance, FEM"),
    "utilisation_fem": Quantity("FEM utilisation by panel"),
}


def quantities(field: PanelField | GrillageField) -> dict[str, Quantity]:
    """Those of this member, its buckling and vibration modes among them."""
    modes = {name: Quantity(_mode_title(name)) for name in field.modes}
    return (_OF_EVERY_PANEL if isinstance(field, PanelField) else _OF_EVERY_GRILLAGE) | modes


def _mode_title(name: str) -> str:
    kind, _, number = name.partition("_")
    return f"{kind.capitalize()} mode {number}".strip()


def values_of(field: PanelField, name: str, ply: int | None, face: str) -> NDArray[Any]:
    """Without a `ply`, utilisation is the worst of all, and a stress is at the panel's face."""
    if name == UTILISATION and ply:
        return field.arrays[ply_utilisation_array(ply)]
    if name in STRESSES:
        if ply or face == "wet":
            return field.arrays[ply_stress_array(ply or 1, face, name)]
        values = np.full(len(field.points), np.nan)
        for number in range(1, field.ply_count + 1):  # A region may have more plies than the rest.
            deeper = field.arrays[ply_stress_array(number, face, name)]
            values = np.where(np.isnan(deeper), values, deeper)
        return values
    if name in field.modes:
        across = field.arrays[mode_array(name)] @ field.axes[2]
        return np.asarray(across / across[np.abs(across).argmax()])
    return field.arrays["deflection_mm" if name == "deflection" else name]


def heading(quantity: Quantity, detail: str = "") -> str:
    return ", ".join(filter(None, (quantity.title, detail, quantity.unit)))
