"""The manual's verification page, from figures that were just solved."""
# ruff: noqa: E501

from collections.abc import Iterator, Mapping, Sequence

from validation.verification.benchmark import Benchmark, Figure

_HEAD = """\
# Verification

<!-- Written by `make docs` from validation/verification. -->

`fem-bridge verify` solves these benchmarks afresh on your machine, with the mesher, element and
refinement that check a panel. It exits with 1 on a miss, and `--all` shows every figure. The tests
run the same cases.

Each row is the worst of a benchmark's figures at one tolerance. For stiffened plating, a figure is
the worst miss in a family of results, set against that family's largest value. {met} of {count} figures are met.

| Benchmark | Source | Figures | Worst | Reference | Ours | Error | Tolerance |
|---|---|--:|---|--:|--:|--:|--:|
"""
_FOOT = """
## What the tests add

| Subject | Compared with |
|---|---|
| The thin, thick and laminated plates and the roof, on distorted and renumbered meshes | The same references and tolerances |
| The error estimate, on 25 seeded panels of varied shape, laminate, supports and load | A much finer solve: within twice the estimate, or 0.2 %, in at least 24 |
| The assembly, for a laminate with every coupling | A plain scikit-fem `BilinearForm` |
| Locking, from b/t = 5 to 1000 | Mindlin's clamped disc, and the statics of a curved cantilever |
| Supports, springs and regions | Beam theory |
| Hydrostatic, patch and line loads | Navier's series |
| A quarter model's fields, buckling and frequencies | The whole panel |
| The exponent at a sharp corner | Williams's 0.456 |
| Each cause in the explanation | A panel that differs in that way alone |
| The slice of a sandwich over tapered top hats and single webs | CalculiX, in plane strain and as whole members in solids |
| 20 stiffened structures, flat and cambered, through the public API | CalculiX solids: within 5 % of each family's largest value |
| A grillage with no stiffeners, or very stiff ones; one turned by 90° | The panel; itself |
| A grillage's lowest buckling load | The inertia of the shifted stiffness matrix |
| Whole panels, exported | CalculiX: see [Other solvers](other-solvers.md) |
| The closed form | The standard's printed tables: see [The closed form](closed-form.md) |

Nothing here has been compared with a physical test of a panel.
"""


def page(results: Mapping[Benchmark, Sequence[Figure]]) -> str:
    met = [figure.met for figures in results.values() for figure in figures]
    lines = [
        f"| {' | '.join(row)} |\n"
        for each, figures in results.items()
        for row in rows(each, figures)
    ]
    return _HEAD.format(met=sum(met), count=len(met)) + "".join(lines) + _FOOT


def rows(benchmark: Benchmark, figures: Sequence[Figure]) -> Iterator[tuple[str, ...]]:
    names = (f"{benchmark.title} (`{benchmark.name}`)", benchmark.source)
    for tolerance in sorted({figure.tolerance for figure in figures}):
        alike = [figure for figure in figures if figure.tolerance == tolerance]
        worst = max(alike, key=lambda figure: abs(figure.error))
        values = (f"{worst.reference:.6g}", f"{worst.ours:.6g}", f"{100 * worst.error:+.3f} %")
        yield *names, str(len(alike)), worst.quantity, *values, f"{100 * tolerance:g} %"
        names = ("", "")
