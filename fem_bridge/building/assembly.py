"""From a project's keys to a boat, gathering every fault on the way."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from analytic.basis import DesignBasis
from analytic.craft import Craft
from fem_bridge.building.boat import Boat
from fem_bridge.building.context import Context
from fem_bridge.building.grillages import Grillage, build_grillage
from fem_bridge.building.laminate_records import laminate_record
from fem_bridge.building.library import Library
from fem_bridge.building.members import MemberCase, build_member
from fem_bridge.building.panels import Panel, build_panel
from fem_bridge.building.profiles import NamedProfile, profile_of
from fem_bridge.document.boat import (
    AnalysisRecord,
    BoatDescription,
    BuildRecord,
    CraftRecord,
    CraftWorking,
)
from fem_bridge.document.record import Table, recorded
from fem_bridge.faults import Fault, ProjectError, gathered, quoted
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.files.text import SAVE_AS_UTF8
from fem_bridge.reading.keys.analysis import AnalysisKeys
from fem_bridge.reading.keys.base import blaming
from fem_bridge.reading.keys.bulkheads import BulkheadKeys
from fem_bridge.reading.keys.craft import BuildKeys
from fem_bridge.reading.keys.hull import HullKeys
from fem_bridge.reading.keys.members import MemberKeys
from fem_bridge.reading.keys.panels import PanelKeys
from fem_bridge.reading.keys.stiffeners import ProfileKeys, StiffenerKeys
from fem_bridge.reading.reader import Parsed, ParsedList, ParsedProject, parsed

if TYPE_CHECKING:
    from fem_bridge.building.hull.cut_hull import CutHull
    from fem_bridge.building.hull.framing import Framing

T = TypeVar("T")
_TAKEN = "is the name of a part of the hull's structure."


class Assembly:
    """All that could be built. `edition` and `fem` override the project's own.

    A faulty table has its defaults meanwhile, so that the faults beyond it are found too.
    """

    def __init__(
        self, project: ParsedProject, edition: int | None = None, fem: bool | None = None
    ) -> None:
        self._source, self._files = project.source, list[Path]()
        self._faults, self._warnings = list(project.faults), list(project.source.warnings)
        self.context = self._context(project, edition or project.edition, fem)
        self._add_profiles(project.profiles)
        self._panels: list[Panel] = []
        self._grillages: list[Grillage] = []
        self._hull: CutHull | None = None
        self._framing: Framing | None = None
        self.members: list[MemberCase] = []
        """Those beside the panels."""
        self._entries: list[tuple[Entry, int]] = []
        names: set[str] = set()
        for panel in self._opened(project.panels):
            self._add_typed_panel(panel, names)
        if project.hull:
            self._add_hull(project.hull, names)
        for grillage in self._opened(project.grillages):
            # Their files, and the names that a command takes, are shared with the panels.
            if own := self._claimed(grillage, names):
                with blaming(grillage.entry, self._faults):
                    self._grillages.append(build_grillage(own, self.context, grillage.entry))
        for listed in project.others:
            names = set()
            for member in self._opened(listed):
                if keys := self._claimed(member, names):
                    self._refuse_a_hulls_name(keys, member.entry)
                    with blaming(member.entry, self._faults):
                        self.members.append(build_member(keys, self.context, member.entry))
                        self._entries.append((member.entry, len(self._faults)))

    @property
    def has_faults(self) -> bool:
        return bool(self._faults)

    def blame(self, problems: Mapping[int, str]) -> None:
        """Add what was found wrong with these `members`, in the order of the project."""
        for index in sorted(problems, reverse=True):
            entry, place = self._entries[index]
            self._faults[place:place] = (entry.fault("", p) for p in problems[index].splitlines())

    def refuse_faults(self) -> None:
        """Raises ProjectError with every fault, if there is any."""
        if faults := list(self._faults):
            # A code page that was guessed wrongly makes names go missing.
            faults += (
                Fault("", "", text) for text in self._warnings if text.endswith(SAVE_AS_UTF8)
            )
            raise ProjectError(*dict.fromkeys(faults))

    def boat(self) -> Boat:
        """Raises ProjectError with every fault."""
        context, file = self.context, self._source.label
        if not (self._faults or self._panels or self._grillages or self.members):
            problem = "there is nothing to check. Add [[panels]], a panel_table or a [hull]."
            self._faults.append(Fault(file, "", problem))
        self.refuse_faults()
        edition, craft, library = context.basis.edition, context.craft, context.library
        laminates = {
            name: laminate_record(laminate, library.grades)
            for name, laminate in library.laminates.items()
            if laminate
        }
        description = BoatDescription(
            input=self._source.fingerprint(self._files),
            craft=_craft_record(craft, edition) if craft else None,
            build=recorded(BuildRecord, context.basis),
            analysis=recorded(AnalysisRecord, context.analysis),
        )
        panels, warnings = tuple(self._panels), tuple(self._warnings)
        return Boat(
            file,
            edition,
            craft,
            panels,
            tuple(self._grillages),
            self._hull,
            Table(laminates),
            description,
            warnings,
            self._framing,
        )

    def _keys(self, table: Parsed[T]) -> T | None:
        self._faults += table.faults
        return table.keys

    def _claimed(self, member: Parsed[T], names: set[str]) -> T | None:
        values = member.entry.values
        if isinstance(values, Mapping) and "name" in values:
            if (name := str(values["name"]).strip()) in names:
                problem = "this name is used twice. Rename one."
                self._faults.append(member.entry.fault("name", problem))
            names.add(name)
        return self._keys(member)

    def _opened(self, listed: ParsedList[T]) -> tuple[Parsed[T], ...]:
        self._faults += listed.faults
        self._warnings += listed.warnings
        self._files += [listed.table] if listed.table else []
        return listed.members

    def _context(self, project: ParsedProject, edition: int, fem: bool | None) -> Context:
        basis = DesignBasis(edition, **(self._keys(project.build) or BuildKeys()).stated())
        analysis = self._keys(project.analysis) or AnalysisKeys()
        if fem is not None:
            analysis = analysis.model_copy(update={"fem": fem})
        library, craft = self._library(project, basis), None
        if project.craft and (keys := self._keys(project.craft)):
            with blaming(project.craft.entry, self._faults):
                made = Craft(**keys.stated())
                made.require_scope(edition)
                craft = made
        return Context(basis, craft, analysis, library, bool(project.craft) and not craft)

    def _library(self, project: ParsedProject, basis: DesignBasis) -> Library:
        library = Library(basis)
        for material in project.materials:
            keys = self._keys(material)
            if name := material.name:
                library.materials[name] = None
                with blaming(material.entry, self._faults):
                    library.materials[name] = library.make(name, keys) if keys else None
        for laminate in project.laminates:
            stack = self._keys(laminate)
            if name := laminate.name:
                library.laminates[name] = None
                with blaming(laminate.entry, self._faults):
                    library.laminates[name] = (
                        None if stack is None else library.stacked(name, stack)
                    )
        return library

    def _add_profiles(self, profiles: Iterable[Parsed[ProfileKeys]]) -> None:
        known, library = self.context.profiles, self.context.library
        for each in profiles:
            keys = self._keys(each)
            if name := each.name:
                known[name] = None
            if name and keys:
                with blaming(each.entry, self._faults):
                    parts = library.named(web=keys.web, flange=keys.flange, cap=keys.cap)
                    known[name] = NamedProfile(name, keys, profile_of(keys, parts))

    def _add_typed_panel(self, panel: Parsed[PanelKeys], names: set[str]) -> None:
        entry = panel.entry
        laminate = entry.values.get("laminate") if isinstance(entry.values, Mapping) else None
        if keys := self._claimed(panel, names):
            with blaming(entry, self._faults):
                self._panels.append(build_panel(keys, self.context, entry))
        elif isinstance(laminate, str) and laminate.strip():
            with blaming(entry, self._faults, "laminate"):
                self.context.library.laminate(laminate.strip())

    def _add_hull(self, hull: Parsed[HullKeys], names: set[str]) -> None:
        from fem_bridge.building.hull.compartments import framing_of
        from fem_bridge.building.hull.cut_hull import cut_hull

        if keys := self._keys(hull):
            self._files.append(self._source.path_of(keys.file))
            with blaming(hull.entry, self._faults):
                self._hull = cut_hull(self._files[-1], keys, self.context)
                self._warnings += self._hull.warnings
        earlier, made = len(self._faults), []
        for cut in self._hull.panels if self._hull else ():
            label = f"[hull], panel {quoted(cut.keys['name'])}"
            entry = Entry(cut.keys, self._source.label, label)
            if own := self._claimed(parsed(PanelKeys, entry), names):
                with blaming(entry, self._faults):
                    self._panels.append(build_panel(own, self.context, entry, cut))
                    made.append((self._panels[-1], own, entry))
        # One cause can spoil every panel, so each problem is told once.
        self._faults[earlier:] = gathered(self._faults[earlier:])
        if keys and self._hull and len(made) == len(self._hull.panels):
            with blaming(hull.entry, self._faults):
                self._framing = framing_of(keys, self._hull, made, self.context, hull.entry)
        for compartment in self._framing.compartments if self._framing else ():
            for name in (compartment.name, *(span.name for span in compartment.spans.values())):
                if name in names:
                    problem = f"{quoted(name)} {_TAKEN} Rename the panel that has it."
                    self._faults.append(hull.entry.fault("", problem))
                names.add(name)

    def _refuse_a_hulls_name(self, keys: MemberKeys, entry: Entry) -> None:
        taken: list[str] = []
        if self._framing and isinstance(keys, BulkheadKeys):
            taken = [bulkhead.name for bulkhead in self._framing.bulkheads]
        elif self._framing and isinstance(keys, StiffenerKeys):
            taken = [x.name for each in self._framing.compartments for x in each.spans.values()]
        if keys.name in taken:
            self._faults.append(entry.fault("name", f"{quoted(keys.name)} {_TAKEN} Rename this."))


def _craft_record(craft: Craft, edition: int) -> CraftRecord:
    working = CraftWorking(
        k_DC=craft.category_factor(edition),
        design_speed_kn=craft.design_speed_kn,
        planing=craft.is_planing,
    )
    return recorded(CraftRecord, craft, working=working)
