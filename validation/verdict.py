"""Pass, fail or review, for a member of any kind.

A route is one way to show compliance. A member passes by a route that has no doubts and misses no
limit. Routes are only ever joined, which adds their doubts up: none can lift another's.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from analytic.checks import Check, Limit, Minimum
from analytic.figures import rounded_down
from validation.results import Verdict


@dataclass(frozen=True)
class Route:
    """A method with its assumptions. Each limit's factor falls in step as the loads rise."""

    title: str = ""
    limits: tuple[Limit, ...] = ()
    doubts: tuple[str, ...] = ()

    def __and__(self, other: "Route") -> "Route":
        """The route that needs both."""
        title = ", and ".join(filter(None, (self.title, other.title)))
        return Route(title, self.limits + other.limits, self.doubts + other.doubts)

    @property
    def governing(self) -> Check | None:
        checks = (limit.check for limit in self.limits)
        return min(checks, key=lambda check: check.compliance_factor, default=None)

    @property
    def compliance_factor(self) -> float:
        return self.governing.compliance_factor if self.governing else 0.0

    @property
    def objections(self) -> tuple[str, ...]:
        return (*self.doubts, *(limit.reason for limit in self.limits if not limit.met))

    @property
    def passes(self) -> bool:
        return bool(self.limits) and not self.objections


@dataclass(frozen=True)
class Judgement:
    """`governing` is the check whose factor is the margin, on the route that `route` names."""

    verdict: Verdict
    reasons: tuple[str, ...]
    route: str
    governing: Check | None

    @property
    def compliance_factor(self) -> float | None:
        return self.governing.compliance_factor if self.governing else None


def judge(routes: Sequence[Route], minima: Iterable[Minimum] = ()) -> Judgement:
    """The first route leads unless one without doubts has more margin.

    A binding limit is one of the deciding method's own, so every route must hold it.
    """
    missed = (each.check for each in minima if each.binding and not each.met)
    least = Route(limits=tuple(Limit(check, shortfall(check), binding=True) for check in missed))
    best = leading(routes) & least
    failures = [limit.reason for limit in best.limits if limit.binding and not limit.met]
    if failures:
        shown = (limit.reason for limit in best.limits if limit.check is best.governing)
        verdict, reasons = Verdict.FAIL, [*failures, next(shown)]
    elif best.passes:
        verdict, reasons = Verdict.PASS, []
    else:
        verdict, reasons = Verdict.REVIEW, [text for each in routes for text in each.objections]
    return Judgement(verdict, tuple(dict.fromkeys(reasons)), best.title, best.governing)


def leading(routes: Sequence[Route]) -> Route:
    """The route with the most margin, among those with no doubts but the ones that all share."""
    shared = set.intersection(*(set(route.doubts) for route in routes))
    sound = [route for route in routes if set(route.doubts) == shared]
    return max(sound, key=lambda route: route.compliance_factor, default=routes[0])


def shortfall(check: Check) -> str:
    where = ", ".join(filter(None, (f"ply {check.ply}" if check.ply else "", check.location)))
    factor = rounded_down(check.compliance_factor)
    return f"{check.name}{f' ({where})' if where else ''} has a compliance factor of {factor}."
