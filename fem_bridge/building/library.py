"""A project's materials and laminates by name, and those that notation brings undeclared."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from pydantic import ValidationError

from analytic import materials
from analytic.basis import DesignBasis
from analytic.laminates import Laminate, Ply
from analytic.materials import Material
from fem_bridge.building.ply_remarks import material_remarks, ply_remarks
from fem_bridge.faults import AlreadyReported, Remark, defined_name, quoted, suggestion
from fem_bridge.reading import fabric_codes
from fem_bridge.reading.keys.base import problems
from fem_bridge.reading.keys.laminates import Stack
from fem_bridge.reading.keys.materials import MATERIAL, MaterialKind
from fem_bridge.reading.notation import TypedPly, parse_stack, refuse_too_many

FACTORIES: dict[str, Callable[..., Material]] = {
    "fabric": materials.fabric,
    "ply": materials.documented_ply,
    "core": materials.core,
    "bulker": materials.bulker,
    "metal": materials.metal,
    "plywood": materials.plywood,
    "wood": materials.wood,
}
T = TypeVar("T")
_GRADE_KEYS = ("alloy", "type", "species")


class Library:
    """A name that stands for None was declared with a fault, which has been reported."""

    def __init__(self, basis: DesignBasis) -> None:
        self.basis = basis
        self.materials: dict[str, Material | None] = {}
        self.laminates: dict[str, Laminate | None] = {}
        self.grades: dict[str, dict[str, str]] = {}
        """What each material was specified as, which its properties alone do not say."""
        self._coded: dict[str, Material] = {}
        self._in_notation: set[str] = set()
        self._keys: dict[str, MaterialKind] = {}
        self._doubts: dict[str, list[str]] = {}

    def make(self, name: str, keys: MaterialKind) -> Material:
        stated = keys.stated()
        self._keys[name] = keys
        self.grades[name] = {key: stated[key] for key in _GRADE_KEYS if key in stated}
        made = FACTORIES[stated["kind"]](
            name, self.basis, **keys.stated(leaving=("kind", "design_stresses"))
        )
        return materials.with_design_stresses(made, keys.design_stresses or {})

    def material(self, word: str) -> Material:
        """A declared material, or that of a trade code."""
        name = self._declared(word)
        if name is None:
            if word not in self._coded:
                self._coded[word] = self._from_code(word)
            return self._coded[word]
        material = self.materials[name]
        if material is None:
            raise AlreadyReported
        return material

    def stacked(self, name: str, stack: Stack) -> Laminate:
        """Raises ValueError with one line for each fault."""
        doubts: list[str] = []
        plies = _all_or_faults(
            ("", partial(self._ply, each, doubts)) for each in self._layers(stack)
        )
        self._doubts[name] = doubts
        return Laminate(tuple(plies), name)

    def doubts(self, laminates: Iterable[Laminate]) -> list[str]:
        """Why these laminates may be stronger as they are read than as they are meant."""
        return list(dict.fromkeys(text for each in laminates for text in self._doubts[each.name]))

    def laminate(self, text: str) -> Laminate:
        """A declared laminate, or the one that `text` writes in notation."""
        name = defined_name(text, self.laminates)
        if name is None:
            name = text
            try:
                self.laminates[name] = self.stacked(name, text)
            except ValueError:
                declared = [each for each in self.laminates if each not in self._in_notation]
                if not declared or self._is_meant_as_notation(text):
                    raise
                cure = suggestion(text, declared)
                raise ValueError(f"the laminate {quoted(text)} is not defined. {cure}") from None
            self._in_notation.add(name)
        laminate = self.laminates[name]
        if laminate is None:
            raise AlreadyReported
        return laminate

    def named(self, **texts: str | None) -> dict[str, Laminate]:
        """Those that are given, by key. Raises ValueError with a line for each fault of any."""
        given = {key: text for key, text in texts.items() if text is not None}
        laminates = _all_or_faults((f"{k}: ", partial(self.laminate, t)) for k, t in given.items())
        return dict(zip(given, laminates, strict=True))

    def _ply(self, layer: TypedPly, doubts: list[str]) -> Ply:
        """Its warnings travel with its material, as the material's own do."""
        material = self.material(layer.material)
        ply = Ply.of(material, layer.angle_deg, layer.thickness_mm)
        keys = self._keys[material.name]
        remarks = ply_remarks(ply, keys, layer.own_angle_deg)
        if self._declared(layer.material):
            remarks += material_remarks(material.name, keys)
        else:
            remarks += fabric_codes.code_remarks(material.name)
        remarks += [Remark(layer.warning)] if layer.warning else []
        doubts += (remark.text for remark in remarks if remark.is_doubt)
        if warnings := [remark.text for remark in remarks if not remark.is_doubt]:
            return replace(
                ply, material=replace(material, warnings=(*material.warnings, *warnings))
            )
        return ply

    def _is_meant_as_notation(self, text: str) -> bool:
        """Or else it is a laminate's name, misspelt."""
        try:
            first, *others = parse_stack(text, self.materials)
        except ValueError:
            return "+" in text
        if others or first.thickness_mm or self._declared(first.material):
            return True
        return bool(fabric_codes.coded_material(first.material))

    def _layers(self, stack: Stack) -> list[TypedPly]:
        layers: list[TypedPly] = []
        for item in [stack] if isinstance(stack, str) else stack:
            if isinstance(item, str):
                layers += parse_stack(item, self.materials)
            else:
                layer = TypedPly(item.material, item.angle_deg, item.thickness_mm, item.angle_deg)
                layers += [layer] * item.count
            refuse_too_many(len(layers))
        return layers

    def _declared(self, word: str) -> str | None:
        # "CSM 450" must find a declared CSM450, or the code's guidance values would stand in.
        spaceless = word.replace(" ", "")
        return defined_name(word, self.materials) or defined_name(spaceless, self.materials)

    def _from_code(self, word: str) -> Material:
        keys = fabric_codes.coded_material(word)
        if not keys:
            cure = suggestion(word, [*self.materials, *fabric_codes.EXAMPLES])
            raise ValueError(f"the material {quoted(word)} is not defined. {cure}")
        name = word.upper().replace(" ", "")
        try:
            return self.make(name, MATERIAL.validate_python(keys))
        except ValidationError as error:
            raise ValueError(f"{word}: {' '.join(problems(error)[0])}") from None
        except ValueError as error:
            raise ValueError(f"{word}: {error}") from None


def _all_or_faults(makers: Iterable[tuple[str, Callable[[], T]]]) -> list[T]:
    """Raises ValueError with a line for each fault, which starts with its maker's label."""
    made, faults, follows_from_a_fault = [], list[str](), False
    for label, make in makers:
        try:
            made.append(make())
        except AlreadyReported:
            follows_from_a_fault = True
        except ValueError as error:
            faults += (label + line for line in str(error).splitlines())
    if faults:
        raise ValueError("\n".join(dict.fromkeys(faults)))
    if follows_from_a_fault:
        raise AlreadyReported
    return made
