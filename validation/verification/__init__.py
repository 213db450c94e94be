"""Benchmarks with known answers, solved afresh by the code path that checks a panel."""

from validation.verification import (
    boat_panels,
    joints,
    laminates,
    large,
    plates,
    shells,
    stability,
    structures,
)
from validation.verification.benchmark import Benchmark, Figure

BENCHMARKS: tuple[Benchmark, ...] = (
    *plates.BENCHMARKS,
    *laminates.BENCHMARKS,
    *shells.BENCHMARKS,
    *stability.BENCHMARKS,
    *large.BENCHMARKS,
    *boat_panels.BENCHMARKS,
    *structures.BENCHMARKS,
    *joints.BENCHMARKS,
)

__all__ = ["BENCHMARKS", "Benchmark", "Figure"]
