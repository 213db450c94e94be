"""Materials that need no declaration, because their trade code says what they are."""

import re

from fem_bridge.faults import Remark, quoted
from fem_bridge.reading.files.documents import RawTable
from fem_bridge.reading.files.quantities import quantity

EXAMPLES = ("CSM450", "WR800", "LT600", "DB600", "QX800", "UD500", "C-UD300", "1708", "PVC2-80")

# Each prefix's weave, and the greatest mass (g/m²) at which it is sold. A larger number is a
# typing slip or an American code in ounces, and either would be read as far too much fibre.
_FABRICS = {
    "CSM": ("csm", 1000),
    "WR": ("woven", 1250),
    "LT": ("biaxial", 1250),
    "DB": ("double-bias", 1250),
    "QX": ("quadraxial", 2500),
    "UD": ("ud", 1250),
}
_CORES = {"BALSA": "balsa", "PVC1-": "pvc-1", "PVC2-": "pvc-2", "LPVC": "linear-pvc", "SAN": "san"}
# American stitched fabrics: two digits of oz/yd² of fabric, then two for the mat behind it.
_STITCHED = {"12": "DB", "17": "DB", "18": "LT", "24": ""}
_BACKING_OZ_FT2 = {"00": 0.0, "08": 0.75, "10": 1.0, "15": 1.5}
_BY_MASS = re.compile(rf"(C-|E-|)({'|'.join(_FABRICS)})-?(\d{{1,5}}(?:\.\d+)?)(OZ|GSM|G/M[2²]|G|)")
# The least oz/yd² at which four digits, such as 1200, also name an American fabric. Those of
# carbon are lighter. No quadraxial is made as light as 12 oz, so QX1200 can only be in grams.
_LIGHTEST_OZ = {"QX": 18, "DB": 12, "LT": 12, "UD": 12, "WR": 12}
# Older American codes give tenths of an ounce.
_TENTHS = ("120", "170", "180", "240")


def coded_material(code: str) -> RawTable:
    """The `[materials]` entry that `code` stands for; empty if it is no code."""
    code = _spelt(code)
    match = re.fullmatch(r"(?:E-)?(DB|LT|WR|)-?(\d\d)(\d\d)", code)
    if match and _is_stitched(*match.groups()):
        return _stitched(code, *match.groups())
    if match := _BY_MASS.fullmatch(code):
        fibre, prefix, number, typed = match.groups()
        if not typed and re.fullmatch(r"\d\d(08|10|15)", number):
            raise ValueError(
                f"{quoted(code)} may be {number} g/m², or an American code for {number[:2]} oz/yd² "
                f"with a mat. Write {code}gsm for the first, or declare it under [materials]."
            )
        unit = "g/m2" if typed != "OZ" else "oz/ft2" if prefix == "CSM" else "oz/yd2"
        mass = quantity(f"{number} {unit}", "g/m2")
        if not 25 <= mass <= _FABRICS[prefix][1]:
            raise ValueError(
                f"{quoted(code)} would be {mass:.0f} g/m², which is unusual for that fabric. "
                f'Write ounces as "{prefix}17oz", or declare it under [materials].'
            )
        return _fabric(prefix, mass, "carbon" if fibre == "C-" else "e-glass")
    if match := re.fullmatch(rf"({'|'.join(_CORES)})(\d{{2,3}})", code):
        return {"kind": "core", "type": _CORES[match[1]], "density_kg_m3": int(match[2])}
    return {}


def code_remarks(code: str) -> list[Remark]:
    """If a code can be read both in ounces and in grams, which reading is taken."""
    code = _spelt(code)
    if code == "1200":
        cure = "Write DB12oz to confirm, or a weave and a mass, such as DB1200gsm."
        return [Remark(f"1200 is read as 12 oz/yd² of double bias, which is 407 g/m². {cure}")]
    match = _BY_MASS.fullmatch(code)
    if not match or match[4] or match[2] == "CSM":
        return []
    fibre, prefix, number, _ = match.groups()
    is_in_grams = coded_material(code)["mass_g_m2"] == float(number)
    if not is_in_grams or not (ounces := _as_ounces(number, prefix, fibre == "C-")):
        return []
    mass, stem = quantity(f"{ounces:g} oz/yd2", "g/m2"), f"{fibre}{prefix}"
    text = (
        f"{code} is read as {float(number):g} g/m², but is also an American code for {ounces:g} "
        f"oz/yd², which is {mass:.0f} g/m². Write {stem}{float(number):g}gsm or {stem}{ounces:g}oz."
    )
    return [Remark(text, is_doubt=mass < float(number))]


def _as_ounces(number: str, prefix: str, is_carbon: bool) -> float:
    """The oz/yd² that `number` may stand for; 0 if none."""
    if re.fullmatch(r"0\d{3}", number):
        return int(number[:2])
    if re.fullmatch(r"\d\d00", number):
        return int(number[:2]) if is_carbon or int(number[:2]) >= _LIGHTEST_OZ[prefix] else 0
    if number in _TENTHS and prefix in ("DB", "LT", "WR") and not is_carbon:
        return int(number) / 10
    return float(number) if float(number) < 45 else 0


def _spelt(code: str) -> str:
    return code.upper().replace(" ", "")


def _is_stitched(prefix: str, ounces: str, backing: str) -> bool:
    is_metric = bool(prefix) and backing == "00" and ounces == "12"
    return ounces in _STITCHED and backing in _BACKING_OZ_FT2 and not is_metric


def _stitched(code: str, prefix: str, ounces: str, backing: str) -> RawTable:
    prefix, digits = prefix or _STITCHED[ounces], ounces + backing
    if not prefix:
        raise ValueError(
            f"{quoted(code)} is sold both as ±45 and 0/90. Write DB{digits} or LT{digits}."
        )
    fabric = _fabric(prefix, quantity(f"{ounces} oz/yd2", "g/m2"))
    if backing == "00":
        return fabric
    return fabric | {"mat_g_m2": quantity(f"{_BACKING_OZ_FT2[backing]} oz/ft2", "g/m2")}


def _fabric(prefix: str, mass: float, fibre: str = "e-glass") -> RawTable:
    return {"kind": "fabric", "fibre": fibre, "weave": _FABRICS[prefix][0], "mass_g_m2": mass}
