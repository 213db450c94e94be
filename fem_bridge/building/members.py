"""The kinds of member beside panels, and what each one's keys become."""

from collections.abc import Mapping
from dataclasses import dataclass

from analytic.rs import FORMULAS
from analytic.rs.idealised import inputs_from
from fem_bridge.building.bulkheads import BulkheadCase, build_bulkhead
from fem_bridge.building.context import Context
from fem_bridge.building.stiffeners import StiffenerCase, build_stiffener
from fem_bridge.reading.files.tables import Entry
from fem_bridge.reading.keys.bulkheads import BulkheadKeys
from fem_bridge.reading.keys.members import MemberKeys
from fem_bridge.reading.keys.natural_stiffeners import NaturalStiffenerKeys
from fem_bridge.reading.keys.rs_formulas import RsKeys
from fem_bridge.reading.keys.stiffeners import StiffenerKeys


@dataclass(frozen=True)
class NaturalStiffenerCase:
    keys: NaturalStiffenerKeys
    edition: int


@dataclass(frozen=True)
class RsCase:
    name: str
    formula: str
    inputs: Mapping[str, float | str]


MemberCase = StiffenerCase | BulkheadCase | NaturalStiffenerCase | RsCase


def build_member(keys: MemberKeys, context: Context, entry: Entry) -> MemberCase:
    """Raises ValueError, with one line for each fault."""
    match keys:
        case StiffenerKeys():
            return build_stiffener(keys, context, entry)
        case BulkheadKeys():
            return build_bulkhead(keys, context, entry)
        case NaturalStiffenerKeys():
            return NaturalStiffenerCase(keys, context.basis.edition)
        case RsKeys():
            inputs = keys.inputs()
            for laminate in context.library.named(laminate=keys.laminate).values():
                inputs = inputs_from(laminate, FORMULAS[keys.formula]) | inputs
            return RsCase(keys.name, keys.formula, inputs)
