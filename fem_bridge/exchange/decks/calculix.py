"""A CalculiX input file: composite shells where its shells are right, else layered solids."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from fem_bridge.exchange.decks import keywords
from fem_bridge.exchange.decks.constraints import Constraints, shell_constraints, shell_forces
from fem_bridge.exchange.decks.deck import Deck
from fem_bridge.exchange.decks.keywords import line
from fem_bridge.exchange.decks.loading import LoadCases
from fem_bridge.exchange.decks.notes import notes, plain
from fem_bridge.exchange.decks.plies import ply_axes
from fem_bridge.exchange.decks.solids import Solids
from meshing.arrays import Floats

FILED = ("*NODE FILE", "U", "*EL FILE", "S")
_OUTPUTS = ("*NODE PRINT, NSET=SURFACE", "U", "*EL PRINT, ELSET=PLATING, GLOBAL=YES", "S", *FILED)


def needs_solids(deck: Deck) -> str:
    """Why CalculiX's shells cannot model this panel; empty if they can."""
    if any(laminate.is_sandwich for laminate in deck.case.laminates):
        return "its shells are far too stiff for a sandwich"
    if deck.case.regions:
        return "its shells join unlike laminates by rigid knots"
    # An arch on simple supports comes out five times too stiff.
    if deck.case.shape.surface.curvature and any(len(each.turns) == 1 for each in deck.supports):
        return "its shells clamp a curved edge that is held in one rotation only"
    # It ignores such equations without a word, and with *TRANSFORM in their place is 2 % off.
    constraints = shell_constraints(deck)
    if any(freedom > 3 for terms in constraints.equations for _, freedom, _ in terms):
        return "its shells take neither springs nor equations on their rotations"
    if deck.case.shape.surface.curvature and _unsupported(deck, constraints)[:, 3:].any():
        return "its shells cannot take a moment on a curved edge"
    return ""


def _unsupported(deck: Deck, constraints: Constraints) -> Floats:
    """The shell's nodal loads, less the moments that go straight into a support.

    CalculiX makes an equation for each rotation that is held or loaded. A curved shell's three
    are not independent, so it stops on a zero coefficient if a node has moments about them all.
    """
    forces = shell_forces(deck)
    for node, freedom, _ in constraints.fixed:
        if freedom > 3:
            forces[node, freedom - 1] = 0.0
    return forces


def calculix_lines(deck: Deck, solids: Solids | None) -> Iterator[str]:
    """`solids` are those of the deck, if it needs them."""
    if solids:
        yield f"** Layered solids, as CalculiX needs here: {needs_solids(deck)}."
    yield from keywords.heading(f"Panel {plain(deck.case.name)}", notes(deck))
    yield from _solids(solids) if solids else _shells(deck)


class _Orientations:
    """CalculiX turns a ply before it projects it, so each element is given its own directions."""

    def __init__(self, deck: Deck) -> None:
        self._deck = deck
        self._names: dict[str, str] = {}

    def name(self, element: int, angle_deg: float) -> str:
        axes = keywords.directions(ply_axes(self._deck.axes[element], angle_deg))
        return self._names.setdefault(axes, f"O{len(self._names) + 1}")

    def lines(self) -> Iterator[str]:
        for axes, name in self._names.items():
            yield from (f"*ORIENTATION, NAME={name}", axes)


def _shells(deck: Deck) -> Iterator[str]:
    constraints, orientations = shell_constraints(deck), _Orientations(deck)
    (stack,) = deck.layups.stacks
    groups: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for element in range(len(deck.elements)):
        groups[tuple(orientations.name(element, ply.angle_deg) for ply in stack)].append(element)
    yield from keywords.nodes(deck.points, "SURFACE")
    yield from keywords.elements("S8R", deck.elements)
    yield from keywords.materials(deck.layups)
    yield from orientations.lines()
    for number, (names, members) in enumerate(groups.items(), 1):
        yield from keywords.element_set(f"E{number}", members)
        yield f"*SHELL SECTION, ELSET=E{number}, COMPOSITE"
        for ply, name in zip(stack, names, strict=True):
            yield line(ply.thickness, "", f"M{ply.material + 1}", name)
    yield from keywords.supports(constraints, len(deck.elements))
    loading = LoadCases.single(deck.pressures, _unsupported(deck, constraints))
    yield from keywords.static_steps(
        loading, constraints, "P", _OUTPUTS, deck.case.large_deflection
    )


def _solids(solids: Solids) -> Iterator[str]:
    deck, orientations = solids.deck, _Orientations(solids.deck)
    groups: dict[tuple[int, str], list[int]] = defaultdict(list)
    for brick, element in enumerate(solids.owners.tolist()):
        ply = solids.ply(brick)
        groups[ply.material, orientations.name(element, ply.angle_deg)].append(brick)
    yield from keywords.nodes(solids.points, "SURFACE")
    yield from keywords.elements("C3D20R", solids.bricks)
    yield from keywords.materials(deck.layups)
    yield from orientations.lines()
    for number, ((material, name), members) in enumerate(groups.items(), 1):
        yield from keywords.element_set(f"E{number}", members)
        yield f"*SOLID SECTION, ELSET=E{number}, MATERIAL=M{material + 1}, ORIENTATION={name}"
    yield from keywords.supports(solids.constraints, len(solids.bricks))
    on_wet_face = deck.pressures[solids.owners] * (solids.layers == 0)
    yield from keywords.static_steps(
        LoadCases.single(on_wet_face, solids.forces),
        without_idle_freedoms(solids.constraints),
        "P1",
        _OUTPUTS,
        deck.case.large_deflection,
    )


def without_idle_freedoms(constraints: Constraints) -> Constraints:
    """CalculiX gives a spring's node three freedoms, though only one has stiffness."""
    idle = [(node, axis, 0.0) for node, _ in constraints.springs for axis in (2, 3)]
    return replace(constraints, fixed=constraints.fixed + idle)
