"""Formulas of the Russian Maritime Register (RS): a second opinion, never an ISO verdict."""

from analytic.rs.catalogue import FORMULAS, Evaluation, Formula, Input, Value, evaluate
from analytic.rs.opinion import Opinion, second_opinion

__all__ = [
    "FORMULAS",
    "Evaluation",
    "Formula",
    "Input",
    "Opinion",
    "Value",
    "evaluate",
    "second_opinion",
]
