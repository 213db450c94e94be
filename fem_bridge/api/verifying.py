"""The benchmarks, solved afresh and compared with their references."""

from collections.abc import Callable

from fem_bridge.document.listings import BenchmarkRecord, FigureRecord, Verification
from fem_bridge.document.record import recorded
from fem_bridge.faults import Fault, ProjectError, described, quoted, suggestion
from fem_bridge.version import VERSION
from fem_bridge.workers.threads import one_thread
from validation import verification


def verify(names: list[str], progress: Callable[[str, int, int], None]) -> Verification:
    known = {benchmark.name: benchmark for benchmark in verification.BENCHMARKS}
    if faults := [
        Fault("", "", f"there is no benchmark {quoted(name)}. {suggestion(name, known)}")
        for name in names
        if name not in known
    ]:
        raise ProjectError(*faults)
    chosen, records = dict.fromkeys(names or known), []
    with one_thread():
        for done, name in enumerate(chosen):
            progress("Solving", done, len(chosen))
            records.append(_solved(known[name]))
    met = all(record.met for record in records)
    return Verification(version=VERSION, met=met, benchmarks=tuple(records))


def _solved(benchmark: verification.Benchmark) -> BenchmarkRecord:
    """A benchmark that breaks down is a miss, and the others still run."""
    figures, problem = [], None
    try:
        figures = [recorded(FigureRecord, figure) for figure in benchmark.run()]
    except Exception as error:
        problem = described(error)
    met = bool(figures) and all(figure.met for figure in figures)
    return recorded(BenchmarkRecord, benchmark, met=met, problem=problem, figures=figures)
