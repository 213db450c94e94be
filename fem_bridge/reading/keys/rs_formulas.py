"""`[[rs]]`: any formula of the RS catalogue. Its result decides nothing."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import create_model

from analytic.rs import FORMULAS, Input
from fem_bridge.reading.files.documents import RawTable
from fem_bridge.reading.keys.base import Keys, LaminateName, Name, Number, Whole, one_of


class _FormulaKeys(Keys):
    name: Name
    formula: Annotated[str, one_of(FORMULAS)]
    laminate: LaminateName | None = None
    """Gives a plate's or a sandwich's thicknesses and moduli; direction 1 is its x."""

    def inputs(self) -> RawTable:
        return self.stated(leaving=_FormulaKeys.model_fields)


def _key(wanted: Input) -> Any:
    if wanted.choices:
        return Annotated[str, one_of(wanted.choices)] | None, None
    return (Whole if wanted.kind is int else Number) | None, None


if TYPE_CHECKING:
    RsKeys = _FormulaKeys
else:
    # Every formula's inputs are keys; `evaluate` says which of them the chosen one takes.
    RsKeys = create_model(
        "RsKeys",
        __base__=_FormulaKeys,
        __doc__="A formula of the Russian Maritime Register, as a second opinion.",
        __module__=__name__,
        **{each.name: _key(each) for formula in FORMULAS.values() for each in formula.inputs},
    )
