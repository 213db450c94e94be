"""Whether the results that a workbook stores for its formulas can be believed."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Literal

from fem_bridge.reading.files.cells import Cell, Place, cell_at

Standing = Literal["sound", "stale", "wrong"]

_ARITHMETIC = re.compile(r"=(?:[-+*/(). \d]|\$?[A-Z]{1,2}\$?\d+){1,200}+")
_OPERATIONS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


class Results:
    """The formulas of one sheet. Plain arithmetic is worked again, as a check."""

    def __init__(
        self, rows: Sequence[Sequence[Cell]], formulas: Mapping[Place, str], is_calculated: bool
    ) -> None:
        self.rows, self.formulas, self.is_calculated = rows, formulas, is_calculated
        self._worked: dict[Place, float | None] = {}

    def standing(self, place: Place) -> Standing:
        stored, worked = cell_at(self.rows, place), self._work(place)
        if worked is not None and isinstance(stored, int | float):
            return "sound" if math.isclose(stored, worked, abs_tol=1e-9) else "wrong"
        if self.is_calculated and worked is None:
            return "sound"
        # Programs that cannot calculate store 0, or nothing, for every formula.
        return "stale" if stored and worked is None else "wrong"

    def _work(self, place: Place) -> float | None:
        if place not in self._worked:
            self._worked[place] = None  # Ends a circular reference.
            if _ARITHMETIC.fullmatch(formula := self.formulas[place]):
                try:
                    tree = ast.parse(formula[1:].replace("$", "").strip(), mode="eval")
                    self._worked[place] = self._value(tree.body)
                except (SyntaxError, ValueError, ArithmeticError, RecursionError):
                    return None
        return self._worked[place]

    def _value(self, node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int(number) | float(number)):
                return float(number)
            case ast.UnaryOp(op=sign, operand=operand):
                return (-1 if isinstance(sign, ast.USub) else 1) * self._value(operand)
            case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATIONS:
                return _OPERATIONS[type(sign)](self._value(left), self._value(right))
            case ast.Name(id=name):
                from openpyxl.utils import coordinate_to_tuple

                row, column = coordinate_to_tuple(name)
                place = row - 1, column - 1
                value = self._work(place) if place in self.formulas else cell_at(self.rows, place)
                if isinstance(value, int | float):
                    return float(value)
        raise ValueError("This is not plain arithmetic.")
