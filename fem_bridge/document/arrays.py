"""The names of the arrays in members' VTU files. They never change: stored files rely on them."""

RESULTANTS = ("n_b", "n_l", "n_bl", "m_b", "m_l", "m_bl", "q_b", "q_l")
STRESSES = ("stress_1", "stress_2", "stress_12")
FACES = ("wet", "dry")
SUPPORTS = ("clamped", "clamped-sliding", "pinned", "simple", "free", "symmetry", "spring")
"""The array `support` counts these from 1, and is 0 away from the outline."""
MODE_PREFIX = "mode_"
WALLS = ("plating", "tab", "web", "top")
"""A grillage's array `wall` counts these from 0."""
HULL_CELLS = ("plating", "frame", "stringer", "edge", "wall", "bulkhead")
"""The hull's array `line` counts these from 0."""
HULL_OWNERS = ("panel", "stiffener", "bulkhead")
"""The hull's arrays that give a member's place in its list."""
FURTHER_DISPLACEMENT = "further_loads_displacement_mm"


def ply_utilisation_array(ply: int) -> str:
    return f"ply_{ply:02d}_utilisation"


def ply_stress_array(ply: int, face: str, stress: str) -> str:
    return f"ply_{ply:02d}_{face}_{stress}_mpa"


def pattern_utilisation_array(pattern: int) -> str:
    return f"pattern_{pattern:03d}_utilisation"


def bay_displacement_array(bay: int) -> str:
    return f"bay_{bay:03d}_displacement_mm_per_kpa"


def mode_array(mode: str) -> str:
    return MODE_PREFIX + mode
