"""From a cut hull and its panels to its framing: the compartments, with their spans and loads."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from analytic.pressures import StiffenerArea
from analytic.rules import ordered, tracing
from fem_bridge.building.context import Context
from fem_bridge.building.hull.bays import MadePanel, MeasuredBay, bays_of
from fem_bridge.building.hull.bulkheads import bulkheads_of
from fem_bridge.building.hull.cut_hull import CutHull
from fem_bridge.building.hull.framing import Compartment, FramedSpan, Framing
from fem_bridge.building.hull.skeleton import Skeleton
from fem_bridge.building.hull.span_loading import UNDER_A_HEAD
from fem_bridge.building.hull.spans import Measured, measured_chains, pieces_beside, span_of
from fem_bridge.faults import ProjectError, gathered, quoted
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.hull import HullKeys
from meshing.hull.cutting import Part
from validation.compartment.case import CompartmentCase, HullBay
from validation.compartment.patterns import CarriedBays, Loaded, patterns_of
from validation.grillage.patterns import Pattern


def framing_of(
    keys: HullKeys, hull: CutHull, panels: Sequence[MadePanel], context: Context, entry: Entry
) -> Framing | None:
    """`panels` are all of the hull's, in its order. Raises ProjectError."""
    if not (skeleton := hull.skeleton):
        return None
    bays = bays_of(hull, skeleton.network, panels, context)
    faults = [
        entry.fault("", text) for text in dict.fromkeys(_bond_faults(skeleton, bays, context))
    ]
    bulkheads = tuple(bulkheads_of(keys, hull, skeleton, context, entry, faults))
    if faults:
        raise ProjectError(*gathered(faults))
    compartments: tuple[Compartment, ...] = ()
    if any(choice.profile for choice in skeleton.choices):
        compartments = tuple(_Compartments(hull, skeleton, bays, context, keys.sheer_held))
    return Framing(skeleton.network, compartments, bulkheads, tuple(skeleton.bare_members))


class _Compartments:
    def __init__(
        self,
        hull: CutHull,
        skeleton: Skeleton,
        bays: Mapping[int, MeasuredBay],
        context: Context,
        sheer_held: bool,
    ) -> None:
        self._sheer_held = sheer_held
        self._hull, self._skeleton, self._bays, self._context = hull, skeleton, bays, context
        with tracing() as used:
            self._measured = measured_chains(skeleton, bays, context.basis.edition)
        # The pressures carry their own rules, each for its own span.
        own = {rule for each in self._measured.values() for rule in each.pressure.rules}
        self._rules = ordered(used - own)
        loadings = {bay.panel.name: bay.panel.loading for bay in bays.values()}
        self._on_panel = cache(lambda name, area: loadings[name].on(area).pressure_kpa)

    def __iter__(self) -> Iterator[Compartment]:
        skeleton = self._skeleton
        aft, fore = self._hull.panelling.skin.bounds[:, 0].tolist()
        ends = [aft, *skeleton.bulkheads.values(), fore]
        for count, place in enumerate(sorted(set(skeleton.cell_compartments)), start=1):
            cells = {n for n, each in enumerate(skeleton.cell_compartments) if each == place}
            case, spans = self._case(f"C{count}", cells)
            pieces = [skeleton.network.cells[bay.cells[0]].piece for bay in case.bays]
            yield Compartment(
                case.name,
                case,
                (ends[place] / 1000, ends[place + 1] / 1000),
                tuple(f"B{n}" for n in (place, place + 1) if 0 < n <= len(skeleton.bulkheads)),
                {
                    n: self._bays[piece].panel
                    for n, piece in enumerate(pieces)
                    if case.bays[n].original is None
                },
                spans,
            )

    def _case(self, name: str, cells: set[int]) -> tuple[CompartmentCase, dict[int, FramedSpan]]:
        skeleton = self._skeleton
        pieces = [piece for piece, bay in self._bays.items() if bay.cells[0] in cells]
        numbers = {piece: number for number, piece in enumerate(pieces)}
        inside = [n for n, chain in enumerate(skeleton.chains) if chain.cells.max() in cells]
        chains = sorted((n for n in inside if n in self._measured), key=self._order)
        cases, spans = [], {}
        made = {
            n: span_of(n, skeleton, self._measured, self._bays, self._context)
            for n in chains
            if n not in skeleton.originals
        }
        for place, number in enumerate(chains):
            beside = tuple(numbers[piece] for piece in pieces_beside(skeleton, number))
            original = skeleton.originals.get(number, number)
            case = replace(
                made[original].case,
                name=skeleton.sided_names[number],
                lines=skeleton.chains[number].lines,
                bays=beside,
                original=None if original == number else chains.index(original),
            )
            cases.append(case)
            if original == number:
                spans[place] = replace(made[number], case=case)
        lines = {half.line for n in cells for half in skeleton.network.cells[n].loop}
        bare = (skeleton.chains[n] for n in inside if n not in self._measured)
        whole = CompartmentCase(
            name,
            skeleton.network,
            tuple(_hull_bay(self._bays[piece], numbers) for piece in pieces),
            tuple(cases),
            self._patterns(pieces, chains, [each.bays for each in cases]),
            self._hull.structure.sheer,
            frozenset(lines & skeleton.bulkhead_lines.keys()),
            frozenset(half.line for chain in bare for half in chain.lines),
            self._rules,
            self._context.settings,
            self._sheer_held,
            {
                half.line: choice.profile.profile.height_mm
                for chain, choice in zip(skeleton.chains, skeleton.choices, strict=True)
                if choice.profile
                for half in chain.lines
            },
        )
        return whole, spans

    def _order(self, chain: int) -> tuple[str, int, str]:
        member = self._skeleton.member_names[self._skeleton.chains[chain].member]
        return member[0], int(member[1:]), self._skeleton.sided_names[chain]

    def _patterns(
        self, pieces: list[int], chains: list[int], beside: list[tuple[int, ...]]
    ) -> tuple[Pattern, ...]:
        skeleton, measured, bays = self._skeleton, self._measured, [self._bays[n] for n in pieces]
        names, bays_of_chain = skeleton.sided_names, dict(zip(chains, beside, strict=True))

        def patch(name: str, own: list[int], area: StiffenerArea) -> CarriedBays:
            loaded = tuple({bay for n in own for bay in bays_of_chain[n]})
            return CarriedBays(name, loaded, area, self._rise([measured[n] for n in own], area))

        spans = [
            patch(f"span {names[n]}", [n], StiffenerArea(measured[n].length, measured[n].spacing))
            for n in chains
        ]
        runs = {}
        for number in chains:
            run = sorted(set(measured[number].spanning.run.chains) & set(chains), key=self._order)
            area = self._run_area(skeleton.originals.get(number, number))
            runs[tuple(run)] = f"spans {names[run[0]]} to {names[run[-1]]}", run, area
        return patterns_of(
            [_loaded(bay) for bay in bays],
            spans,
            [patch(*each) for each in runs.values()],
            lambda bay, area: self._on_panel(bays[bay].panel.name, area),
        )

    def _rise(self, spans: list[Measured], area: StiffenerArea) -> float:
        """Rounded, so that mirrored patterns stay alike."""
        due = given = 0.0
        for span in spans:
            due += span.loading.on(area).pressure_kpa * sum(part for _, part in span.carried)
            for piece, part in span.carried:
                given += part * self._on_panel(self._bays[piece].panel.name, area)
        return max(round(due / given, 2), 1.0) if given else 1.0

    def _run_area(self, chain: int) -> StiffenerArea:
        run = self._measured[chain].spanning.run
        own: list[Measured] = [self._measured[n] for n in run.chains if n in self._measured]
        spacing = sum(x.length * x.spacing for x in own) / sum(x.length for x in own)
        return StiffenerArea(max(run.length, 1.0), round(spacing, 1))


def _hull_bay(bay: MeasuredBay, numbers: Mapping[int, int]) -> HullBay:
    return HullBay(
        bay.name,
        bay.panel.case,
        bay.panel.pressure,
        bay.cells,
        bay.cut.plate,
        bay.panel.description.fibre_angle_deg,
        None if bay.original is None else numbers[bay.original],
    )


def _loaded(bay: MeasuredBay) -> Loaded:
    zone = bay.panel.description.zone
    is_deck = bay.cut.part is Part.DECK or zone in ("deck", "superstructure")
    return Loaded(
        bay.name,
        bay.panel.pressure.pressure_kpa,
        "deck" if is_deck else "bottom" if zone == "bottom" else "side",
        bay.name[-1],
        zone in UNDER_A_HEAD,
    )


def _bond_faults(
    skeleton: Skeleton, bays: Mapping[int, MeasuredBay], context: Context
) -> Iterator[str]:
    """A line for each profile that cannot be joined to the plating that it stands on."""
    pairs = {
        (named.name, plating.name): (named, plating)
        for number in range(len(skeleton.chains))
        if (named := skeleton.profile(number))
        for piece in pieces_beside(skeleton, number)
        for plating in [bays[piece].panel.case.plating.laminate]
    }
    for named, plating in pairs.values():
        try:
            named.require_a_bond(plating, context.basis)
        except ValueError as error:
            yield f"profile {quoted(named.name)}: {error}"
