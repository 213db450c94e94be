"""A hull's chains that have a profile, as beams under their pressures."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from analytic.laminates import Laminate
from analytic.plastics import plastic_doubts
from analytic.plating import PlatingCase
from analytic.pressures import DesignPressure, PlateArea, StiffenerArea
from analytic.stiffeners import Stiffener
from analytic.stiffeners.profile import PanelAxis
from analytic.stiffeners.section import CrossSection, cross_section
from fem_bridge.building.context import Context
from fem_bridge.building.hull.bays import MeasuredBay
from fem_bridge.building.hull.cut_panel import metres
from fem_bridge.building.hull.framing import FramedSpan
from fem_bridge.building.hull.members import FramingMember
from fem_bridge.building.hull.skeleton import Skeleton
from fem_bridge.building.hull.span_loading import SpanLoading, at_least, span_loading
from fem_bridge.building.profiles import NamedProfile
from fem_bridge.document.members import StiffenerDescription
from fem_bridge.document.record import recorded
from meshing.hull.chains import Chain
from meshing.hull.halves import MIRROR
from meshing.hull.runs import Spanning, spannings
from meshing.hull.strips import carried_by
from meshing.model.compartment import NO_CELL
from validation.compartment.case import HullSpan

_ON_AN_AXIS_DEG = 15.0
"""A member that slants more on the plating has the laminate turned to its own direction."""
_MUCH_WIDER = 1.1
_LOOSE_END = (
    "It ends on nothing that supports it: on a member that is not twice as deep, on bare "
    "plating, or at an opening in the deck."
)
_PARTLY_BARE = "A part of it has no profile. End the profile's stretch at a crossing."


@dataclass(frozen=True, eq=False)
class Measured:
    """A chain that has a profile. An image has the numbers of its original."""

    named: NamedProfile
    spanning: Spanning
    length: float
    spacing: float
    loading: SpanLoading
    pressure: DesignPressure
    """Its own, whatever the rest of its run has."""
    carried: tuple[tuple[int, float], ...]
    """The piece and the area of each strip of plating that it carries."""


def pieces_beside(skeleton: Skeleton, number: int) -> list[int]:
    cells = np.unique(skeleton.chains[number].cells).tolist()
    return list(dict.fromkeys(skeleton.network.cells[n].piece for n in cells if n != NO_CELL))


def measured_chains(
    skeleton: Skeleton, bays: Mapping[int, MeasuredBay], edition: int
) -> dict[int, Measured]:
    chains, found = skeleton.chains, {}
    depths = [each.profile.profile.height_mm if each.profile else None for each in skeleton.choices]
    seen = spannings(skeleton.network, chains, depths, skeleton.bulkhead_lines, edition)
    for number, spanning in seen.items():
        if number not in skeleton.originals and (named := skeleton.profile(number)):
            chain = chains[number]
            spacing, strips = carried_by(chain, skeleton.network, lambda n: bays[n].plating)
            spacing, length = round(spacing, 1), max(round(chain.length, 1), 1.0)
            loading = span_loading(chain.centre, [(each, bays[each.piece]) for each in strips])
            pressure = loading.on(StiffenerArea(max(spanning.rule_span, 1.0), spacing))
            carried = tuple((each.piece, each.area) for each in strips)
            found[number] = Measured(named, spanning, length, spacing, loading, pressure, carried)
    for image, original in skeleton.originals.items():
        if original in found:
            spanning = replace(found[original].spanning, run=seen[image].run)
            found[image] = replace(found[original], spanning=spanning)
    return found


def span_of(
    number: int,
    skeleton: Skeleton,
    measured: Mapping[int, Measured],
    bays: Mapping[int, MeasuredBay],
    context: Context,
) -> FramedSpan:
    """Its case has no `bays` yet, since those are numbered by its compartment."""
    chain, own = skeleton.chains[number], measured[number]
    run, member = own.spanning.run, skeleton.members[chain.member]
    beside = [bays[piece] for piece in pieces_beside(skeleton, number)]
    beams = _distinct([(_beam(own, *_lying(chain, bay)), bay) for bay in beside])
    in_run = [measured[n] for n in run.chains if n in measured]
    pressure = at_least(own.pressure, [(x.length * x.spacing, x.pressure) for x in in_run])
    laminates = [*own.named.profile.laminates, *(x.panel.case.plating.laminate for x in beside)]
    plastics = [text for each in laminates for text in plastic_doubts(each, context.craft)]
    doubts = [
        *(text for n in run.chains for p in pieces_beside(skeleton, n) for text in bays[p].doubts),
        *context.library.doubts(laminates),
        *(plastics if context.craft else ()),
        *[_PARTLY_BARE] * skeleton.choices[number].is_partly_bare,
        *_on_bare_stringers([skeleton.members[n] for n in sorted(run.bare_supports)]),
    ]
    case = HullSpan(
        name=skeleton.sided_names[number],
        lines=chain.lines,
        stiffeners=tuple(beam for beam, _ in beams),
        pressure=pressure,
        bays=(),
        length=own.length,
        shares_load=run.shares_load,
        beneath=tuple(_beneath(own, beams)),
        doubts=tuple(dict.fromkeys(doubts)),
        closed_form_doubts=tuple(_closed_form_doubts(own, in_run)),
    )
    sections = [cross_section(x, context.basis, 90.0 * (x.along == "l")) for x in case.stiffeners]
    return FramedSpan(
        name=skeleton.name(number),
        case=case,
        description=_description(skeleton.name(number), chain, own, case.stiffener),
        member=skeleton.member_names[chain.member],
        label=member.label,
        kind=member.kind,
        profile=own.named.name,
        count=skeleton.count(number),
        points=chain.points,
        normals=chain.normals,
        attached_width_mm=min(section.blocks[0].width for section in sections),
        mass_kg=sections[0].mass_kg_m * own.length / 1000,
        centre=chain.centre + _height_of_mass(sections[0]) * chain.mean(chain.normals),
        panels=tuple(dict.fromkeys(bay.panel.name for bay in beside)),
        warnings=() if context.craft else tuple(dict.fromkeys(plastics)),
    )


def _on_bare_stringers(supports: list[FramingMember]) -> Iterator[str]:
    """A frame with no profile may stand for a bulkhead. A stringer seldom carries what it meets."""
    for each in supports:
        if each.kind == "stringer":
            yield (
                f"It takes the {each.label} as a rigid support, though that has no profile and "
                "may well hang on it. Give the stringer its profile."
            )


def _closed_form_doubts(own: Measured, in_run: list[Measured]) -> Iterator[str]:
    mean = np.average([x.spacing for x in in_run], weights=[x.length for x in in_run])
    widest = max(in_run, key=lambda each: each.spacing)
    if mean > _MUCH_WIDER * own.spacing and widest.named.name != own.named.name:
        yield (
            f"Its run carries {mean:.0f} mm of plating on average, and the closed form gives this "
            f"stretch only its own spacing of {own.spacing:.0f} mm."
        )
    if not own.spanning.run.is_held:
        yield _LOOSE_END
    if own.spanning.gathered > _MUCH_WIDER * own.spacing:
        yield (
            f"The members that it supports bring it the load of {own.spanning.gathered:.0f} mm of "
            f"plating, and the closed form gives it only its spacing of {own.spacing:.0f} mm."
        )


def _distinct(beams: list[tuple[Stiffener, MeasuredBay]]) -> list[tuple[Stiffener, MeasuredBay]]:
    """Those on the thinner plating first."""
    kept = {(id(beam.plating), beam.along): (beam, bay) for beam, bay in beams}
    return sorted(kept.values(), key=lambda each: each[1].panel.description.thickness_mm)


def _lying(chain: Chain, bay: MeasuredBay) -> tuple[Laminate, PanelAxis | None]:
    """The laminate beside it, and the axis of that which it follows."""
    laminate, plate, middle = bay.panel.case.plating.laminate, bay.cut.plate, np.array([0.5])
    if plate is None:
        return laminate, None
    tangent, normal = chain.tangents(middle)[0], chain.at(middle, chain.normals)[0]
    if bay.original is not None:
        tangent, normal = tangent @ MIRROR, normal @ MIRROR
    y_axis = np.cross(normal, plate.axes[0])
    angle = np.degrees(np.arctan2(tangent @ y_axis, tangent @ np.cross(y_axis, normal))) % 180
    if abs(angle - 90) <= _ON_AN_AXIS_DEG:
        return laminate, "l"
    if abs(angle - 90) >= 90 - _ON_AN_AXIS_DEG:
        return laminate, "b"
    return laminate.turned(-float(round(angle))), "b"


def _beam(own: Measured, plating: Laminate, along: PanelAxis | None) -> Stiffener:
    """It is never shorter or narrower than a beam can be."""
    profile, spanning = own.named.profile, own.spanning
    return Stiffener(
        profile,
        plating,
        max(spanning.rule_span, 2 * profile.height_mm),
        max(own.spacing, profile.base_width, profile.top_width),
        camber_mm=spanning.camber,
        along=along,
        ends="fixed" if spanning.run.is_fixed else "simple",
        loaded_side="either" if own.loading.from_either_side else "plating",
        bond_shear_mpa=own.named.keys.bond_shear_mpa,
    )


def _beneath(own: Measured, beams: list[tuple[Stiffener, MeasuredBay]]) -> Iterator[PlatingCase]:
    """The plating inside a top hat, unless a bay of that laminate beside it is far wider."""
    profile = own.named.profile
    width = profile.base_width
    for beam, bay in beams if profile.webs > 1 else ():
        plating = bay.panel.case.plating
        if 3 * width < min(plating.b_mm, plating.l_mm):
            continue
        sides = (width, own.length) if beam.along == "l" else (own.length, width)
        pressure = own.loading.on(PlateArea(*sides, plating.laminate.is_sandwich))
        yield replace(
            plating,
            laminate=beam.plating or plating.laminate,
            b_mm=sides[0],
            l_mm=sides[1],
            camber_b_mm=0.0,
            camber_l_mm=0.0,
            k_c=None,
            pressure_kpa=pressure.pressure_kpa,
        )


def _height_of_mass(section: CrossSection) -> float:
    """Of its own walls and tabs, above the plating's mid-surface."""
    own = [block for block in section.blocks if block.part != "plating"]
    masses = [block.area * block.ply.ply.material.density_kg_m3 / 1e6 for block in own]
    foot = section.part("plating")[-1].top
    heights = [*(block.centre for block in own), foot]
    return float(np.average(heights, weights=[*masses, section.idle_kg_m])) - foot / 2


def _description(name: str, chain: Chain, own: Measured, beam: Stiffener) -> StiffenerDescription:
    return recorded(
        StiffenerDescription,
        own.named.keys,
        name=name,
        zone=own.loading.zone,
        x_m=metres(chain.centre[0]),
        z_m=metres(chain.centre[2]),
        span_mm=beam.span_mm,
        spacing_mm=beam.spacing_mm,
        camber_mm=beam.camber_mm,
        ends=beam.ends,
        plating=beam.plating and beam.plating.name,
        floating=False,
        loaded_side=beam.loaded_side,
    )
