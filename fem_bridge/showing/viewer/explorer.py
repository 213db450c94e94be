"""What the viewer shows, and every way of changing it. Nothing here draws."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from analytic import figures
from fem_bridge.document.arrays import FACES, STRESSES
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.results import PlatedRecord, plated_members, why_unsolved
from fem_bridge.faults import defined_name, panel_index, quoted, refusal, suggestion
from fem_bridge.showing.scenes.grillage_scene import grillage_readings, grillage_scene
from fem_bridge.showing.scenes.hull_scene import HullScene, hull_fields, hull_scene
from fem_bridge.showing.scenes.panel_scene import Choice, panel_scene, place, readings
from fem_bridge.showing.scenes.quantities import (
    BUCKLING,
    OF_ANY_PATTERN,
    OF_THE_HULL,
    UTILISATION,
    quantities,
)
from fem_bridge.showing.scenes.scene import Scene
from fem_bridge.showing.scope import in_brief
from fem_bridge.storing.results import StoredResults
from fem_bridge.storing.stored_fields import (
    GrillageField,
    HullField,
    PanelField,
    ShellField,
    member_field,
)
from meshing.arrays import Floats

HULL = -1
"""The page of the whole hull. The others number the result's panels, and then its grillages."""
_FIELDS_KEPT = 4


@dataclass(frozen=True, eq=False)
class View:
    """All that is on the page, in plain data. `remark` says why it is no pass, or has no scene."""

    title: str
    verdict: str
    summary: str
    scene: Scene | None
    remark: str = ""
    readings: tuple[tuple[str, str], ...] = ()
    axis_names: tuple[str, ...] = ("x", "y", "z")


class Explorer:
    """It opens on the hull if there is one, else on the member with the least margin."""

    def __init__(self, stored: StoredResults, panel: str | None = None) -> None:
        self._stored, self.document, self.panels = stored, stored.document, stored.document.panels
        self.members = plated_members(self.document)
        if not self.members:
            raise refusal(
                "these results have no panels or grillages, so there is no field to show."
            )
        self.choice = Choice()
        self._field_of = lru_cache(_FIELDS_KEPT)(self._read_field)
        self._hull_scenes: dict[str, HullScene] = {}
        if panel is not None:
            self.open(panel_index(panel, [each.name for each in self.members], ""))
        else:
            self.open(HULL if self.document.hull else self._weakest())

    def _weakest(self) -> int:
        ranks = [(why_unsolved(m) is not None, m.compliance_factor or 0) for m in self.members]
        return ranks.index(min(ranks))

    def _read_field(self, page: int) -> PanelField | GrillageField | None:
        member = self.members[page]
        vtu = self._stored.field_vtu(member)
        return member_field(vtu, member) if vtu else None

    def _panel_field(self, page: int) -> PanelField | None:
        field = None if page == HULL else self._field_of(page)
        return field if isinstance(field, PanelField) else None

    @cached_property
    def hull(self) -> HullField:
        if vtu := self._stored.hull_vtu():
            return HullField.read(vtu)
        raise refusal("the hull's VTU file is missing. Check the project again with --out.")

    @property
    def pages(self) -> range:
        return range(HULL if self.document.hull else 0, len(self.members))

    @property
    def field(self) -> PanelField | GrillageField | None:
        return None if self.page == HULL else self._field_of(self.page)

    @property
    def fields(self) -> dict[str, str]:
        """The titles, by name, of those that this page can show."""
        if self.page == HULL:
            return {name: OF_THE_HULL[name].title for name in hull_fields(self.hull)}
        known = quantities(self.field) if self.field else {}
        return {name: quantity.title for name, quantity in known.items()}

    @property
    def patterns(self) -> list[str]:
        """The names of the load patterns that this page can show."""
        member = self.members[self.page] if self.field else None
        return [each.name for each in member.patterns] if isinstance(member, GrillageRecord) else []

    def open(self, page: int) -> None:
        """Turn to a page, keeping as much of the choice as it can show."""
        if page == HULL:
            _ = self.hull  # A file that cannot be read must leave the page as it was.
        plies = field.ply_count if (field := self._panel_field(page)) else 0
        self.page = page
        choice, fields = self.choice, self.fields
        name = choice.field if choice.field in fields else next(iter(fields), UTILISATION)
        ply = choice.ply if choice.ply and choice.ply <= plies else None
        self.choice = replace(choice, field=name, ply=ply, probe=None, pattern=None)

    def turn(self, step: int) -> None:
        self.open(self.pages[(self.pages.index(self.page) + step) % len(self.pages)])

    def show(self, name: str) -> None:
        if name in self.fields:
            pattern = self.choice.pattern if name in OF_ANY_PATTERN else None
            self.choice = replace(self.choice, field=name, pattern=pattern)

    def show_pattern(self, pattern: int | None) -> None:
        """A field that is not stored for that pattern gives way to the utilisation."""
        name = self.choice.field if _is_stored(self.choice.field, pattern) else UTILISATION
        self.choice = replace(self.choice, field=name, pattern=pattern)

    def show_envelope(self) -> None:
        self.choice = replace(self.choice, field=UTILISATION, pattern=None)

    def next_pattern(self, step: int) -> None:
        if count := len(self.patterns):
            self.show_pattern(((self.choice.pattern or 0) + step) % (count + 1) or None)

    def next_ply_or_pattern(self, step: int) -> None:
        (self.next_pattern if self.patterns else self.next_ply)(step)

    def next_field(self, step: int) -> None:
        if names := list(self.fields):
            self.show(names[(names.index(self.choice.field) + step) % len(names)])

    def next_ply(self, step: int) -> None:
        """A field that no ply has a share in gives way to the utilisation."""
        if isinstance(self.field, PanelField):
            ply = ((self.choice.ply or 0) + step) % (self.field.ply_count + 1)
            name = self.choice.field if self.choice.field in STRESSES else UTILISATION
            self.choice = replace(self.choice, field=name, ply=ply or None)

    def other_face(self) -> None:
        self.choice = replace(self.choice, face=FACES[self.choice.face == FACES[0]])

    def toggle_warp(self) -> None:
        self.choice = replace(self.choice, warp=not self.choice.warp)

    def toggle_mesh(self) -> None:
        self.choice = replace(self.choice, mesh=not self.choice.mesh)

    def toggle_labels(self) -> None:
        self.choice = replace(self.choice, labels=not self.choice.labels)

    def touch(self, picked: tuple[int, int, Floats] | None) -> None:
        """A click on a cell: on the hull it opens that panel, and elsewhere it probes."""
        if picked is None:
            self.choice = replace(self.choice, probe=None)
            return
        surface, cell, point = picked
        if self.page == HULL:
            if (owner := int(self._hull_scene().owners[surface][cell])) >= 0:
                self.open(owner)
        elif scene := self.view().scene:
            corners = scene.surfaces[surface].cells[cell]
            distances = np.linalg.norm(scene.surfaces[surface].points[corners] - point, axis=1)
            self.choice = replace(self.choice, probe=int(corners[distances.argmin()]))

    def ask(
        self,
        choice: Choice,
        field: str | None,
        probe: tuple[float, float] | None,
        pattern: str | int | None = None,
    ) -> None:
        """Take a user's typed choice. Raises ProjectError for what this page cannot show."""
        title = quoted(self.view_title)
        if not self.fields:
            return
        name = self.choice.field if field is None else defined_name(field, self.fields)
        if name is None and field == BUCKLING and self.patterns:
            raise refusal(f"no buckling mode is stored for {title}.")
        if name is None and field == BUCKLING and self.page != HULL:
            raise refusal(f"{title} carries no compression, so it has no buckling mode.")
        if name is None:
            cure = suggestion(field or "", self.fields)
            raise refusal(f"{title} has no field {quoted(field)}. {cure}")
        if choice.face not in FACES:
            raise refusal(f'the face is {quoted(choice.face)}. Give "wet" or "dry".')
        if not self.field:
            if choice.ply is not None or choice.warp or probe:
                raise refusal("a ply, a warp or a probe needs one panel. Name the panel.")
        elif isinstance(self.field, GrillageField):
            if choice.ply is not None:
                raise refusal(
                    f"{title} is a grillage, which shows its worst ply. Leave the ply out."
                )
        elif choice.ply is not None and not 1 <= choice.ply <= self.field.ply_count:
            raise refusal(f"{title} has plies 1 to {self.field.ply_count}, from the wet face.")
        elif choice.ply and name not in (UTILISATION, *STRESSES):
            cure = f"Leave the ply out, or choose from: {', '.join((UTILISATION, *STRESSES))}."
            raise refusal(f"{name} is the same for every ply. {cure}")
        point = _point_on(self.field, *probe) if probe and self.field else None
        number = None if pattern is None else self._pattern_number(str(pattern).strip())
        if not _is_stored(name, number):
            cure = f"Leave the pattern out, or choose from: {', '.join(OF_ANY_PATTERN)}."
            raise refusal(f"{name} is stored under one load pattern only. {cure}")
        self.choice = replace(choice, field=name, probe=point, pattern=number)

    def _pattern_number(self, word: str) -> int:
        names, title = self.patterns, quoted(self.view_title)
        if not names:
            raise refusal(f"{title} is no grillage, so it has no load patterns. Name a grillage.")
        if name := defined_name(word, names):
            return names.index(name) + 1
        if word in map(str, range(1, len(names) + 1)):
            return int(word)
        cure = f"Give a name, or a number from 1 to {len(names)}. {suggestion(word, names)}"
        raise refusal(f"{title} has no load pattern {quoted(word)}. {cure}")

    @property
    def view_title(self) -> str:
        return "Whole hull" if self.page == HULL else self.members[self.page].name

    def _hull_scene(self) -> HullScene:
        name = self.choice.field
        if name not in self._hull_scenes:
            self._hull_scenes[name] = hull_scene(self.hull, name, self.panels, self._panel_field)
        return self._hull_scenes[name]

    def view(self) -> View:
        if self.page == HULL:
            summary = f"{len(self.panels)} panels, ISO 12215-5:{self.document.edition}"
            hull = self._hull_scene().scene
            names = ("fwd", "port", "up")
            view = View(self.view_title, self.document.verdict, summary, hull, axis_names=names)
            return replace(view, remark=in_brief(self.document))
        member, field, choice = self.members[self.page], self.field, self.choice
        remark = " ".join(member.reasons)
        scene: Scene | None
        if isinstance(member, GrillageRecord) and isinstance(field, GrillageField):
            scene = grillage_scene(member, field, choice)
            rows = grillage_readings(member, field, choice)
        elif isinstance(member, PanelRecord) and isinstance(field, PanelField):
            scene, rows = panel_scene(member, field, choice), readings(field, choice)
        else:
            scene, rows, reason = None, [], why_unsolved(member) or _why_unstored(member)
            remark = f"There is no FEM field. {'' if reason in remark else reason} {remark}"
        return View(member.name, member.verdict, _summary(member), scene, remark, tuple(rows))


def _summary(member: PlatedRecord) -> str:
    method = "FEM" if member.method == "fem" else f"the {member.method} method"
    margin = f"compliance factor {figures.factor(member.compliance_factor)}"
    if isinstance(member, GrillageRecord):
        return f"{margin} by {method}, in {member.governing_part}, {member.laminate}"
    method = member.route if "route" in member and member.route else method
    return f"{margin} by {method}, {figures.figure(member.pressure_kpa)} kPa, {member.laminate}"


def _why_unstored(member: PlatedRecord) -> str:
    return " ".join(text for text in member.warnings if "no field file" in text)


def _is_stored(name: str, pattern: int | None) -> bool:
    return pattern is None or name in OF_ANY_PATTERN or (pattern == 1 and name != BUCKLING)


def _point_on(field: ShellField, x: float, y: float) -> int:
    """The stored point nearest to (x, y), which must be within a cell of it."""
    if np.isfinite([x, y]).all():
        point = field.nearest(x, y)
        corners = field.plan[field.quads[(field.quads == point).any(axis=1)]]
        reach = np.linalg.norm(corners - field.plan[point], axis=-1).max()
        if np.linalg.norm(field.plan[point] - (x, y)) <= reach:
            return point
    low, high = field.plan.min(axis=0), field.plan.max(axis=0)
    raise refusal(
        f"the probe at ({x:g}, {y:g}) mm is not on the plating, which lies between {place(*low)} "
        f"and {place(*high)}, less any cut-outs."
    )
