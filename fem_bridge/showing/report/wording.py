"""The document's keys and values in a reader's words, symbols and units."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from markupsafe import Markup, escape

from analytic import figures
from fem_bridge.document.checks import CheckRecord
from fem_bridge.document.panels import LoadRecord, OutlineRecord

# An ending stands before any shorter one that it ends with.
_UNITS = {
    "_nmm_mm": "N·mm/mm",
    "_n_mm2": "N·mm²",
    "_n_mm": "N/mm",
    "_per_mm": "1/mm",
    "_kpa_m": "kPa/m",
    "_kg_m3": "kg/m³",
    "_kg_m2": "kg/m²",
    "_kg_m": "kg/m",
    "_n_m": "N·m",
    "_nmm": "N·mm",
    "_kpa": "kPa",
    "_mpa": "MPa",
    "_deg": "°",
    "_cm2": "cm²",
    "_cm3": "cm³",
    "_cm4": "cm⁴",
    "_mm": "mm",
    "_m2": "m²",
    "_kg": "kg",
    "_kn": "kn",
    "_m": "m",
    "_n": "N",
}
_MEANINGS = {
    "A_D": "Design area A_D",
    "B_D": "Displacement base B_D",
    "B_P": "Planing base B_P",
    "B_S": "Bottom base B_S",
    "D": "Deck base D",
    "D_b": "Depth D_b",
    "E_dry_skin": "Dry skin's modulus",
    "E_wet_skin": "Wet skin's modulus",
    "E_reference": "Reference modulus",
    "EI": "Stiffness EI",
    "EI_b": "Stiffness EI_b",
    "EI_l": "Stiffness EI_l",
    "F_b": "Shear force F_b",
    "F_l": "Shear force F_l",
    "F_d": "Shear force F_d",
    "I": "Second moment I",
    "M_b": "Moment M_b",
    "M_l": "Moment M_l",
    "M_d": "Moment M_d",
    "P": "Design pressure P",
    "P_min": "Least pressure P_min",
    "Z_SDT": "Deck edge height Z_SDT",
    "along": "Runs along the plating's",
    "b": "Span b",
    "l": "Length l",
    "x": "Forward of aft waterline end",
    "z": "Above waterline",
    "b_along": "Span b runs along",
    "canoe_draught": "Canoe-body draught T_C",
    "category": "Design category",
    "chine_beam": "Chine beam B_C",
    "effective_aspect_ratio": "Effective aspect ratio",
    "h_B": "Head h_B",
    "hull_length": "Hull length L_H",
    "k_2": "Moment factor k_2",
    "k_2b": "Moment k_2b",
    "k_2l": "Moment k_2l",
    "k_3": "Stiffness factor k_3",
    "k_AM": "Method factor k_AM",
    "k_AR": "Area factor k_AR",
    "k_BB": "Build factor k_BB",
    "k_C": "Curvature factor k_C",
    "k_C_from": "Source of k_C",
    "k_CS": "Curvature factor k_CS",
    "k_DC": "Category factor k_DC",
    "k_L": "Position factor k_L",
    "k_SA": "Shear area factor k_SA",
    "k_SHb": "Shear k_SHb",
    "k_SHC": "Shear factor k_SHC",
    "k_SHl": "Shear k_SHl",
    "k_SLS": "Light craft factor k_SLS",
    "k_SUP": "Superstructure k_SUP",
    "k_Z": "Height factor k_Z",
    "k_dyn": "Load factor k_DYN",
    "loaded_mass": "Loaded mass m_LDC",
    "n_CG": "Load factor n_CG",
    "sigma_d": "Design stress σ_d",
    "sigma_d_dry_skin": "Dry skin's σ_d",
    "sigma_d_wet_skin": "Wet skin's σ_d",
    "t_b": "Required thickness t_b",
    "u": "Share of that height u",
    "waterline_length": "Waterline length L_WL",
}
_SYMBOL = re.compile(r"(?<![\w&#])([A-Za-zστ]|EI|EA)_([A-Za-z0-9]{1,4})(?!\w)")
_SHARED_ROW_LETTERS = 12
_SIZE_KEYS = ("b_mm", "l_mm", "diameter_mm", "outline_mm", "corner_radius_mm", "x_mm", "y_mm")


@dataclass(frozen=True)
class Fact:
    label: Markup
    value: str
    unit: str = ""


def symbols(text: str) -> Markup:
    """The text, escaped, with k_AR and its like set as subscripts. Keys such as b_mm are left."""

    def subscript(found: re.Match[str]) -> str:
        is_key = f"_{found[2]}" in _UNITS or found[0] == "k_c"
        return found[0] if is_key else f"{found[1]}<sub>{found[2]}</sub>"

    return Markup(_SYMBOL.sub(subscript, str(escape(text))))


def sentence(text: str) -> str:
    """With a capital, unless it starts with a symbol."""
    return text if _SYMBOL.match(text) or not text[:1].isascii() else text[:1].upper() + text[1:]


def value_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return f"({', '.join(map(value_text, value))})"
    return figures.short(value) if isinstance(value, int | float | None) else str(value)


def _name_and_unit(key: str) -> tuple[str, str]:
    part, colon, key = key.rpartition(": ")
    if colon:
        name, unit = _name_and_unit(key)
        return f"{part}: {name.rpartition(' ')[2] if _SYMBOL.search(name) else name}", unit
    ending = next((ending for ending in _UNITS if key.endswith(ending)), "")
    name = key.removesuffix(ending)
    words = name if _SYMBOL.fullmatch(name) else name.replace("_", " ")
    return _MEANINGS.get(name, words), _UNITS.get(ending, "")


def label(key: str) -> Markup:
    return symbols(sentence(_name_and_unit(key)[0]))


def facts(table: Mapping[str, object] | None, without: tuple[str, ...] = ()) -> Iterator[Fact]:
    """Each plain value of a table of the document. A key that is not known reads as it is spelt."""
    for key, value in (table or {}).items():
        if key not in without and isinstance(value, str | int | float) and value != "":
            stated = (key, value) == ("governed_by", "pressure_kpa")
            text = "the project's own value" if stated else value_text(value)
            yield Fact(label(key), symbols(text), _name_and_unit(key)[1])


def paired(rows: Iterable[Fact]) -> list[Fact]:
    """Neighbours that differ only in their symbol, as M_b and M_l do, share a row if they fit."""
    joined: list[Fact] = []
    for row in rows:
        words, _, symbol = row.label.rpartition(" ")
        last = joined[-1] if joined and "<sub>" in symbol else None
        is_twin = last and (last.label.rpartition(" ")[0], last.unit) == (words, row.unit)
        if last and is_twin and len(last.value + row.value) <= _SHARED_ROW_LETTERS:
            joined[-1] = Fact(last.label + ", " + symbol, f"{last.value}, {row.value}", row.unit)
        else:
            joined.append(row)
    return joined


@dataclass(frozen=True)
class Tabulated:
    """The facts that all tables share, and for each of the others its value in every table."""

    shared: list[Fact]
    columns: list[tuple[Fact, list[str]]]


def tabulated(tables: Iterable[Mapping[str, object]], without: tuple[str, ...] = ()) -> Tabulated:
    rows = [{fact.label: fact for fact in facts(table, without)} for table in tables]
    found = Tabulated([], [])
    for name, fact in {name: fact for row in rows for name, fact in row.items()}.items():
        values = [row[name].value if name in row else figures.NOTHING for row in rows]
        if len(set(values)) == 1:
            found.shared.append(fact)
        else:
            found.columns.append((fact, values))
    return found


def check_name(check: CheckRecord | None) -> str:
    if not check:
        return figures.NOTHING
    return f"{check.name}, ply {check.ply}" if check.ply else check.name


def outline_text(shape: OutlineRecord) -> str:
    """An outline, a hole, a region or a patch, as the project stated it."""
    if "outline_mm" in shape:
        corners = shape.outline_mm
        listed = " ".join(map(value_text, corners[:8])) + (" …" if len(corners) > 8 else "")
        text = f"polygon {listed} mm"
    elif "diameter_mm" in shape:
        text = f"circle of {value_text(shape.diameter_mm)} mm"
    else:
        text = f"{value_text(shape.b_mm)} × {value_text(shape.l_mm)} mm"
    if "corner_radius_mm" in shape and shape.corner_radius_mm:
        text += f", corners rounded to {value_text(shape.corner_radius_mm)} mm"
    if "outline_mm" not in shape and "x_mm" in shape:
        text += f", centred at {value_text((shape.x_mm, shape.y_mm))} mm"
    return text


def load_text(load: LoadRecord) -> str:
    parts = [outline_text(load)] if load.kind == "patch" else []
    for key, value in load.items():
        if key not in ("kind", *_SIZE_KEYS) and value:
            name, unit = _name_and_unit(key)
            parts.append(f"{name} {value_text(value)} {unit}")
    return f"{load.kind}: {', '.join(parts)}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
