"""The whole register of rules, and what of the standard it leaves out."""

from importlib import import_module
from pkgutil import walk_packages
from typing import NamedTuple

from analytic.rules import Rule, Status, registered

MEANINGS = {
    Status.CONFIRMED: "Read in the source named, or in two transcriptions that agree.",
    Status.SINGLE_SOURCE: (
        "From one public implementation of the 2019 edition, older than its correction of 2023."
    ),
    Status.CARRIED_OVER: (
        "The 2019 rule is not in hand, so the 2008 one stands in. It may err either way, and "
        "some of the 2008 rules are known to ask less than those of 2019."
    ),
    Status.DERIVED: "From mechanics, or a stated default, in place of what is not in hand.",
    Status.INFERRED: (
        "What the 2019 edition seems to ask, from the inputs of its tables. No such formula is "
        "applied: a member that it would fail gets a warning. Only a hull's zones follow one."
    ),
}


class Omission(NamedTuple):
    topic: str
    consequence: str


NOT_COVERED = (
    Omission(
        "Amendment 1:2014, and the corrected printing of 2023",
        "Not seen. The latter touches Tables A.13, B.1, B.2 and C.5, among others.",
    ),
    Omission(
        "The 2019 pressures on motor craft, superstructures, bulkheads and tanks",
        "Those of 2008 stand in, with their k_L and least k_AR, and may be too low: 2019 changed "
        "the motor pressures and k_SUP. Give pressure_kpa to replace one.",
    ),
    Omission(
        "The 2019 k_DYN of a sailing craft whose k_SLS is above 1",
        "It is taken as 3, its least value, so k_L may be up to 34 % low at the stern. Those "
        "members get a warning. Give pressure_kpa.",
    ),
    Omission(
        "The 2019 table of k_C for double curvature",
        "The 2008 formula stands in, and credits the camber across alone. Give k_c_table or k_c.",
    ),
    Omission(
        "Annex H, and 2019 Table A.2",
        "The enhanced and developed methods take their forces from plate theory.",
    ),
    Omission(
        "2019 Annex J, workboats",
        "A workboat takes a recreational craft's loads. Give k_dyn or pressure_kpa to raise them.",
    ),
    Omission(
        "2019 C.4 and Table C.11, mixed stacks in the simplified method",
        "Strengths are weighted by thickness.",
    ),
    Omission(
        "The thickness shortcut of 2019 A.14",
        "The copy in hand is misprinted. The keel zone takes 1.8 times the bottom pressure.",
    ),
    Omission(
        "Method 4 on whole panels, and the procedure of Method 6",
        "Coupon results give design values, and the drop test is only reported as open or not.",
    ),
    Omission(
        "Default properties of honeycomb, bulking material and unreinforced plastic",
        "Give documented values.",
    ),
    Omission(
        "Cold-moulded and strip-planked wood",
        "Entered as plies of laminated wood, with low values across the grain.",
    ),
    Omission(
        "The bond of skin to core, and crushing of a core at a support",
        "The bond is not checked. Crushing is checked under patch and line loads, and over the "
        "members of a grillage, but not at a single panel's edges.",
    ),
    Omission("Failure beyond the first ply", "The first ply to fail governs."),
    Omission(
        "Longitudinal strength and details (ISO 12215-6), multihulls (-7), keels (-9), rigs (-10)",
        "Outside part 5, and not checked.",
    ),
    Omission(
        "Fatigue, ageing, and stresses left by building",
        "The standard leaves them out, and so does this check.",
    ),
)


def all_rules(*other_packages: str) -> tuple[Rule, ...]:
    """Every rule of `analytic`, and of the packages named. A module registers its own on import."""
    for name in ("analytic", *other_packages):
        for module in walk_packages(import_module(name).__path__, f"{name}."):
            import_module(module.name)
    return registered()
