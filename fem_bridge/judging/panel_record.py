"""A panel's assessment as its record in the result document."""

from typing import TypeVar

from fem_bridge.building.panels import Panel
from fem_bridge.document.checks import CheckRecord, rule_records
from fem_bridge.document.methods import ComparisonRecord, FemRecord, MethodRecord, Methods
from fem_bridge.document.panels import MinimumRecord, PanelRecord, has_b_along_y
from fem_bridge.document.record import ABSENT, Record, Table, amended, recorded
from validation.results import Assessment

R = TypeVar("R", bound=Record)


def panel_record(panel: Panel, assessment: Assessment) -> PanelRecord:
    cautions = panel.pressure.cautions(assessment.compliance_factor)
    methods, governing = assessment.methods, assessment.governing
    return PanelRecord(
        name=panel.name,
        verdict=assessment.verdict.value,
        reasons=assessment.reasons,
        method=assessment.deciding_method,
        compliance_factor=assessment.compliance_factor,
        route=assessment.route,
        governing=recorded(CheckRecord, governing) if governing else None,
        **panel.description,
        methods=Methods(
            simplified=recorded(MethodRecord, methods["simplified"]),
            enhanced=recorded(MethodRecord, methods["enhanced"]),
            developed=recorded(MethodRecord, methods["developed"]),
            fem=_fem_record(panel, assessment),
        ),
        minima=tuple(
            recorded(MinimumRecord, each.check, binding=each.binding, met=each.met)
            for each in assessment.minima
        ),
        comparison=recorded(ComparisonRecord, assessment.comparison),
        warnings=tuple(dict.fromkeys((*panel.warnings, *cautions, *assessment.warnings))),
        unconfirmed_rules=rule_records((*panel.pressure.rules, *assessment.rules)),
        sizing=None,
        rs=(),
        stem=None,
        field=None,
    )


def _fem_record(panel: Panel, assessment: Assessment) -> FemRecord:
    if assessment.fem is None:
        return recorded(FemRecord, assessment.methods["fem"], doubts=ABSENT)
    fem = recorded(FemRecord, assessment.fem)
    if not has_b_along_y(panel.description):
        return fem
    through = _with_b_along_y(fem.hot_spot.through_thickness)
    return amended(
        fem,
        stations=Table({name: _with_b_along_y(each) for name, each in fem.stations.items()}),
        hot_spot=amended(fem.hot_spot, through_thickness=through),
    )


def _with_b_along_y(record: R) -> R:
    """b must mean one thing in a panel's record."""
    other = {"b": "l", "l": "b"}
    twins = {key: "_".join(other.get(word, word) for word in key.split("_")) for key in record}
    return type(record)(**{key: record[twin] for key, twin in twins.items()})
