"""The job of a member of any kind but a panel."""

from dataclasses import dataclass

from analytic.bulkheads import structural_bulkhead, watertight_bulkhead
from analytic.checks import MethodResult
from analytic.natural_stiffeners import circular_centre, round_bilge
from analytic.rs import evaluate
from fem_bridge.building.bulkheads import BulkheadCase
from fem_bridge.building.members import MemberCase, NaturalStiffenerCase, RsCase
from fem_bridge.building.stiffeners import StiffenerCase
from fem_bridge.document.checks import MemberRecord, rule_records
from fem_bridge.document.members import BulkheadRecord, NaturalStiffenerRecord, RsFormulaRecord
from fem_bridge.document.record import Table
from fem_bridge.judging.closed_form import judged
from fem_bridge.judging.stiffeners import judge_stiffener


@dataclass(frozen=True)
class OutOfScope:
    """Bad input that only the checks could find: one line for each fault."""

    problem: str


@dataclass(frozen=True)
class MemberJob:
    case: MemberCase
    solves = False

    def run(self) -> MemberRecord | OutOfScope:
        try:
            return _judged(self.case)
        except ValueError as error:
            return OutOfScope(str(error) or repr(error))

    def after_breakdown(self, reason: str) -> MemberRecord | OutOfScope:
        """The closed form cannot crash or hang a process, so the worker was at fault."""
        return self.run()


def _judged(case: MemberCase) -> MemberRecord:
    match case:
        case StiffenerCase():
            return judge_stiffener(case)
        case BulkheadCase():
            return _bulkhead(case)
        case NaturalStiffenerCase():
            return _natural_stiffener(case)
        case RsCase():
            return _rs_formula(case)


def _bulkhead(case: BulkheadCase) -> BulkheadRecord:
    described, results = case.description, [MethodResult(warnings=case.laminate.warnings)]
    if described.type != "tank":
        results += [structural_bulkhead(case.laminate, case.basis, described.depth_m, case.craft)]
    if case.panel:
        results += [watertight_bulkhead(case.panel)]
    found = judged(described.name, results, case.pressure, case.doubts)
    return BulkheadRecord(**{**described, **found})


def _natural_stiffener(case: NaturalStiffenerCase) -> NaturalStiffenerRecord:
    keys = case.keys
    if keys.diagonal_mm is None:
        found = circular_centre(keys.radius_mm, keys.chord_mm, case.edition)
    else:
        found = round_bilge(keys.radius_mm, keys.chord_mm, keys.diagonal_mm, case.edition)
    return NaturalStiffenerRecord(
        **keys.model_dump(),
        qualifies=found.qualifies,
        reason=found.reason,
        working=Table(found.working),
        unconfirmed_rules=rule_records(found.rules),
    )


def _rs_formula(case: RsCase) -> RsFormulaRecord:
    found = evaluate(case.formula, case.inputs)
    shown = {key: value for key, value in vars(found).items() if key != "rules"}
    return RsFormulaRecord(name=case.name, **shown, unconfirmed_rules=rule_records(found.rules))
