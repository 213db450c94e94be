"""What the viewer shows, and every way of changing it. Nothing here draws."""

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from fem_bridge.document.arrays import FACES, STRESSES
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.members import BulkheadRecord, StiffenerRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.results import plated_members, why_unsolved
from fem_bridge.faults import panel_index, refusal
from fem_bridge.showing.scenes.close_up import close_up
from fem_bridge.showing.scenes.grillage_scene import grillage_readings, grillage_scene
from fem_bridge.showing.scenes.hull_members import shown_members
from fem_bridge.showing.scenes.hull_scene import STRUCTURE_FIELD, HullScene, hull_fields, hull_scene
from fem_bridge.showing.scenes.panel_scene import Choice, panel_scene, readings
from fem_bridge.showing.scenes.quantities import (
    OF_ANY_PATTERN,
    OF_THE_HULL,
    UTILISATION,
    quantities,
)
from fem_bridge.showing.scope import in_brief
from fem_bridge.showing.viewer.asking import PageOffer, asked, is_stored
from fem_bridge.showing.viewer.views import (
    BOAT_AXES,
    View,
    hull_summary,
    particulars,
    summary,
    without_field,
)
from fem_bridge.storing.results import StoredResults
from fem_bridge.storing.stored_fields import GrillageField, PanelField, member_field
from fem_bridge.storing.stored_hull import HullField
from meshing.arrays import Floats

HULL = -1
"""The page of the whole hull. The others number the `shown_members`."""
_FIELDS_KEPT = 4


class Explorer:
    """It opens on the hull if there is one, else on the member with the least margin."""

    def __init__(self, stored: StoredResults, panel: str | None = None) -> None:
        self._stored, self.document, self.panels = stored, stored.document, stored.document.panels
        self.members, self._plated = shown_members(self.document), plated_members(self.document)
        if not self.members:
            raise refusal(
                "these results have no panels or grillages, so there is no field to show."
            )
        self.choice = Choice()
        self._field_of = lru_cache(_FIELDS_KEPT)(self._read_field)
        self._on_hull = lru_cache(len(OF_THE_HULL))(self._hull_scene)
        self._structure_field = STRUCTURE_FIELD
        """The last that was shown on the structure, which no panel's own field replaces."""
        if panel is not None:
            names = [each.name for each in self.members]
            self.open(panel_index(panel, names, str(stored.folder or "")))
        else:
            self.open(HULL if self.document.hull else self._weakest())

    def _weakest(self) -> int:
        ranks = [(why_unsolved(m) is not None, m.compliance_factor or 0) for m in self._plated]
        return ranks.index(min(ranks))

    def _read_field(self, page: int) -> PanelField | GrillageField | None:
        vtu = self._stored.field_vtu(self._plated[page]) if page < len(self._plated) else None
        return member_field(vtu, self._plated[page]) if vtu else None

    def _panel_field(self, page: int) -> PanelField | None:
        field = None if page == HULL else self._field_of(page)
        return field if isinstance(field, PanelField) else None

    @cached_property
    def hull(self) -> HullField:
        if vtu := self._stored.hull_vtu():
            return HullField.read(vtu)
        raise refusal("the hull's VTU file is missing. Check the project again with --out.")

    def _is_on_hull(self, page: int) -> bool:
        """True of a page that is drawn from the hull's file, for want of a field of its own."""
        if page == HULL or page >= len(self._plated):
            return True
        has_structure = len(self.members) > len(self._plated)
        return has_structure and "hull" in self.members[page] and not self._field_of(page)

    @property
    def is_on_hull(self) -> bool:
        return self._is_on_hull(self.page)

    @property
    def shows_structure(self) -> bool:
        return self.is_on_hull and bool(len(self.hull.structure))

    @property
    def pages(self) -> range:
        return range(HULL if self.document.hull else 0, len(self.members))

    @property
    def field(self) -> PanelField | GrillageField | None:
        return None if self.page == HULL else self._field_of(self.page)

    @property
    def fields(self) -> dict[str, str]:
        """The titles, by name, of those that this page can show."""
        if self.is_on_hull:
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
        if self._is_on_hull(page):
            _ = self.hull  # A file that cannot be read must leave the page as it was.
        plies = field.ply_count if (field := self._panel_field(page)) else 0
        self.page = page
        choice, fields = self.choice, self.fields
        wanted = self._structure_field if self.shows_structure else choice.field
        name = wanted if wanted in fields else next(iter(fields), UTILISATION)
        ply = choice.ply if choice.ply and choice.ply <= plies else None
        self.choice = replace(choice, field=name, ply=ply, probe=None, pattern=None)

    def turn(self, step: int) -> None:
        self.open(self.pages[(self.pages.index(self.page) + step) % len(self.pages)])

    def show(self, name: str) -> None:
        if name in self.fields:
            pattern = self.choice.pattern if name in OF_ANY_PATTERN else None
            self.choice = replace(self.choice, field=name, pattern=pattern)
            if self.shows_structure:
                self._structure_field = name

    def show_pattern(self, pattern: int | None) -> None:
        """A field that is not stored for that pattern gives way to the utilisation."""
        name = self.choice.field if is_stored(self.choice.field, pattern) else UTILISATION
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

    def toggle_shell(self) -> None:
        self.choice = replace(self.choice, see_through=not self.choice.see_through)

    def touch(self, picked: tuple[int, int, Floats] | None) -> None:
        """A click on a cell: on the hull it opens that member, and elsewhere it probes."""
        if picked is None:
            self.choice = replace(self.choice, probe=None)
            return
        surface, cell, point = picked
        if shown := self._shown_on_hull():
            if (owner := int(shown.owners[surface][cell])) >= 0:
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
        if self.fields:
            offer = PageOffer(
                self.view_title, self.fields, self.patterns, self.field, self.choice.field
            )
            self.choice = asked(offer, choice, field, probe, pattern)
            self.show(self.choice.field)

    @property
    def view_title(self) -> str:
        return "Whole hull" if self.page == HULL else self.members[self.page].name

    def _hull_scene(
        self, page: int, name: str, see_through: bool, labels: bool
    ) -> HullScene | None:
        if page == HULL:
            field_of = self._panel_field
            return hull_scene(self.hull, name, self.document, field_of, see_through, labels)
        return close_up(self.hull, page, name, self.document, labels)

    def _shown_on_hull(self) -> HullScene | None:
        if not self.is_on_hull:
            return None
        return self._on_hull(
            self.page, self.choice.field, self.choice.see_through, self.choice.labels
        )

    def view(self) -> View:
        document, shown = self.document, self._shown_on_hull()
        scene = shown.scene if shown else None
        if self.page == HULL:
            title, brief = self.view_title, in_brief(document)
            return View(
                title, document.verdict, hull_summary(document), scene, brief, (), BOAT_AXES
            )
        member, field, choice = self.members[self.page], self.field, self.choice
        view = View(member.name, member.verdict, summary(member), scene, " ".join(member.reasons))
        if isinstance(member, StiffenerRecord | BulkheadRecord):
            kind = (
                "Bulkhead"
                if isinstance(member, BulkheadRecord)
                else f"Span of {member.hull.member}"
            )
            return replace(
                view, readings=particulars(member), axis_names=BOAT_AXES, readings_title=kind
            )
        if isinstance(member, GrillageRecord) and isinstance(field, GrillageField):
            scene = grillage_scene(member, field, choice)
            rows = grillage_readings(member, field, choice)
        elif isinstance(member, PanelRecord) and isinstance(field, PanelField):
            scene, rows = panel_scene(member, field, choice), readings(field, choice)
        else:
            return replace(view, remark=without_field(member), axis_names=BOAT_AXES)
        return replace(view, scene=scene, readings=tuple(rows))
