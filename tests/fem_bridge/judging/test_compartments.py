"""A hull's compartments as jobs, with what is stored and shown of them.

The coupled solve is tested with its own code. Here a stand-in gives what it may return.
"""

import csv
import html
import json
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import hypot

import meshio
import openpyxl
import pytest
from typer.testing import CliRunner

import fem_bridge
from analytic.checks import Check, Limit
from fem_bridge.api import checking
from fem_bridge.api.choosing import choice
from fem_bridge.api.preparing import prepared
from fem_bridge.api.running import compartment_job
from fem_bridge.cli import app
from fem_bridge.judging import compartments, schedule
from fem_bridge.judging.hull_bulkheads import judged_bulkheads
from fem_bridge.showing.report.page import write_page
from fem_bridge.showing.terminal.results import print_results
from tests.fem_bridge.showing.viewer.barge import STRINGER_PROFILE, barge, framed_barge
from validation.assess import assess
from validation.compartment.assess import assess_compartment_without_fem
from validation.compartment.holds import Holds
from validation.compartment.results import BayFinding, Referral, SolveFigures
from validation.compartment.spans import assess_span
from validation.grillage.results import PartResult, SpanStation

PATTERN, HELD = "bay H01-1 alone", "It is held at <its> bulkheads."
SETTLED, LIMITED, DOUBTED = "H01-1", "H01-2", "H01-3"
ALUMINIUM_KG_M3 = 2660


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """All of it passes in closed form."""
    project = framed_barge(tmp_path_factory.mktemp("barge"))
    frame = {"shape": "tee", "web": "alu 4mm", "height_mm": 40, "width_mm": 30}
    return project | {"profiles": project["profiles"] | {"weak": frame}}


@pytest.fixture(scope="module")
def ready(project):
    return prepared(project)


@pytest.fixture(scope="module")
def ready_without_fem(project):
    return prepared(project, fem=False)


@pytest.fixture(scope="module")
def by_rule(project, tmp_path_factory):
    out = tmp_path_factory.mktemp("by-rule") / "out"
    return fem_bridge.check(project, fem=False, both_editions=True, out=out, report=False)


def part_result(factor, limits=()):
    station = SpanStation(0.0, 1.5, 42.5, 40.0, 45.0, 100.0, 200.0)
    return PartResult(
        checks=(Check("coupled stress", "Method 5", 100 / factor, 100, "MPa"),),
        reservations=limits,
        pattern=PATTERN,
        error_estimate=0.001,
        stations={"middle": station},
    )


def stand_in(case):
    """One bay is settled under twice its pressure, one misses a limit, and the rest are doubted."""
    missed = (Limit(Check("buckling", "Method 5", 2, 1.5, ""), "The compartment buckles."),)

    def finding(bay):
        if bay.panel.name == SETTLED:
            doubled = replace(bay.plating, pressure_kpa=2 * bay.plating.pressure_kpa)
            return BayFinding(assess(replace(bay.panel, plating=doubled)), part_result(3.0))
        if bay.panel.name == LIMITED:
            return BayFinding(Referral("It has a hatch.", missed), part_result(3.0, missed))
        return BayFinding(Referral("", doubts=("Its model is in doubt.",)))

    found = assess_compartment_without_fem(case, "")
    return replace(
        found,
        bays={n: finding(case.bays[n]) for n in found.bays},
        spans={n: assess_span(Holds(case), case.spans[n], part_result(0.8)) for n in found.spans},
        solved=SolveFigures(1234, 0.001, 0.02, True, 1e-9, 1.5, None, None, (), True),
        assumptions=(HELD,),
    )


@pytest.fixture
def prepared_once(monkeypatch, ready):
    monkeypatch.setattr(checking, "prepared", lambda *_: ready)


@pytest.fixture(scope="module")
def coupled(project, ready, tmp_path_factory):
    out = tmp_path_factory.mktemp("coupled") / "out"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compartments, "assess_compartment", stand_in)
        patch.setattr(checking, "prepared", lambda *_: ready)
        names = [SETTLED, LIMITED, DOUBTED, ready.boat.framing.compartments[0].spans[0].member]
        return fem_bridge.check(project, panels=names, jobs=1, out=out, report=False)


def page_of(result, tmp_path):
    write_page(result, result.folder, result.folder, tmp_path / "report.html")
    return (tmp_path / "report.html").read_text("utf-8")


def words_of(page, anchor):
    [section] = re.findall(rf'id="{anchor}">(.*?)</(?:article|section)>', page, re.DOTALL)
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", section)).split())


def test_every_bay_and_span_is_reported_once_and_fits_the_schema(by_rule, coupled, schema_faults):
    assert [name for each in by_rule.compartments for name in each.stiffeners] == [
        span.name for span in by_rule.stiffeners
    ]
    held = {name: each.name for each in by_rule.compartments for name in each.panels}
    assert {panel.name: panel.hull.compartment for panel in by_rule.panels} == held
    assert all("other_edition" in each for each in (*by_rule.stiffeners, *by_rule.bulkheads))
    assert schema_faults(by_rule) == schema_faults(coupled) == []


def test_a_span_has_the_checks_of_the_same_stiffener_typed(project, by_rule):
    span = next(each for each in by_rule.stiffeners if each.hull.kind == "stringer")
    keys = ("span_mm", "spacing_mm", "ends", "plating", "pressure_kpa")
    typed = {"name": "T", "profile": STRINGER_PROFILE} | {key: span[key] for key in keys}
    alone = {key: project[key] for key in ("materials", "profiles")} | {"stiffeners": [typed]}
    [twin] = fem_bridge.check(alone).stiffeners
    assert span.compliance_factor == pytest.approx(twin.compliance_factor)
    assert span.mass_kg_m == pytest.approx(twin.mass_kg_m)
    assert {check.name for check in span.checks} == {check.name for check in twin.checks}


def test_the_mass_and_its_centre_are_those_of_the_barges_plates(by_rule):
    """By hand: two bottom plates and two sides, and a bulkhead of a rectangle and a triangle."""
    plating, members, bulkheads, total = by_rule.structural_mass
    per_m2, bottom, side = 0.008 * ALUMINIUM_KG_M3, 2 * 3 * hypot(0.6, 0.3), 2 * 3 * 0.6
    height = (bottom * -0.25 + side * 0.2) / (bottom + side)
    assert plating.mass_kg == pytest.approx(per_m2 * (bottom + side), rel=0.002)
    assert (plating.x_m, plating.y_m, plating.z_m) == pytest.approx((1.5, 0, height), abs=0.002)
    assert bulkheads.mass_kg == pytest.approx(per_m2 * (0.72 + 0.18), rel=0.002)
    assert (bulkheads.x_m, bulkheads.z_m) == pytest.approx((2, 0.108 / 0.9), abs=0.002)
    assert members.mass_kg == pytest.approx(sum(s.mass_kg * s.count for s in by_rule.stiffeners))
    assert members.y_m == 0
    moment = sum(row.mass_kg * row.x_m for row in (plating, members, bulkheads))
    assert total.x_m == pytest.approx(moment / total.mass_kg, abs=1e-4)
    assert total.mass_kg == pytest.approx(by_rule.total_mass_kg)


def test_typed_members_are_in_the_total_but_not_in_the_hulls_mass(project, by_rule, plate, capsys):
    result = fem_bridge.check(project | {"panels": plate()["panels"]}, fem=False)
    assert result.structural_mass == by_rule.structural_mass
    assert result.total_mass_kg == pytest.approx(by_rule.total_mass_kg + result.panel("P").mass_kg)
    print_results(result)
    assert "Typed members have no place" in " ".join(capsys.readouterr().out.split())


def test_what_has_no_scantlings_is_listed_as_unchecked(project, by_rule, tmp_path):
    def listed(result):
        return dict(sentence.split(": ", 1) for sentence in result.unchecked)

    plain = fem_bridge.check(barge(tmp_path), fem=False)
    assert "profiles in [hull]" in listed(plain)["The hull's frames and stringers"]
    assert "compartments" not in plain
    assert [row.x_m is None for row in plain.structural_mass] == [False, True, True, False]
    assert "no deck" in listed(plain)["The hull girder"]
    assert "2019.hull-girder" in [rule.key for rule in plain.unconfirmed_rules]

    assert not {subject for subject in listed(by_rule) if re.search("profile|frames", subject)}
    assert "C1" in listed(by_rule)["Buckling, and how plating and stiffeners act together"]

    laminates = dict.fromkeys(("bottom", "side"), "alu 8mm")
    hull = project["hull"] | {"profiles": {"frames": "weak"}, "laminates": laminates}
    partly = fem_bridge.check(project | {"hull": hull}, fem=False)
    bare = listed(partly)["The hull's members with no profile"]
    assert "stringer" in bare
    assert "frame" not in bare
    assert "B1 at x = 2.00 m is 0.90 m deep" in listed(partly)["Bulkheads with no laminate"]
    assert not partly.bulkheads


def test_the_girder_is_listed_for_a_typed_craft_that_is_slender(plate, sailing_craft):
    def is_listed(freeboard_m):
        craft = sailing_craft | {"freeboard_m": freeboard_m}
        result = fem_bridge.check(plate() | {"craft": craft}, fem=False)
        return any(text.startswith("The hull girder") for text in result.unchecked)

    assert [is_listed(0.41), is_listed(0.39)] == [False, True]


def test_a_weak_frame_fails_the_hull_and_passes_at_the_span_advised(project):
    weak = project["profiles"]["weak"] | {"web": "alu 2mm", "height_mm": 25, "width_mm": 12}
    project = project | {"profiles": project["profiles"] | {"weak": weak}}
    result = fem_bridge.check(project, fem=False)
    assert result.verdict == "fail"
    assert all(panel.passed for panel in result.panels)
    span = min(result.stiffeners, key=lambda each: each.compliance_factor)
    keys = ("spacing_mm", "ends", "plating", "zone", "x_m", "z_m")
    typed = {"name": "T", "profile": "weak", "span_mm": span.sizing.span_mm}
    alone = {key: project[key] for key in ("materials", "profiles")} | {
        "craft": project["craft"] | {"freeboard_m": 0.5},
        "stiffeners": [typed | {key: span[key] for key in keys}],
    }
    assert 1 <= fem_bridge.check(alone).stiffeners[0].compliance_factor < 1.3


def test_a_fault_in_a_bulkheads_check_is_told_of_the_hull(ready, monkeypatch):
    def refuse(*_):
        raise ValueError("Its laminate is out of scope.")

    monkeypatch.setattr("fem_bridge.judging.members.structural_bulkhead", refuse)
    with pytest.raises(fem_bridge.ProjectError, match=r'\[hull\], bulkhead "B1": Its laminate'):
        judged_bulkheads(ready.boat)


def test_a_name_chooses_a_panel_a_span_a_member_or_a_compartment(ready):
    def chosen(*names):
        found = choice(ready.boat, names)
        return [x.name for x in found.plated], found.spans, [x.name for x in found.compartments]

    fore = ready.boat.framing.compartments[1]
    [span] = fore.spans.values()
    assert chosen("h03-1") == (["H03-1"], (), ["C2"])
    assert chosen(span.name) == ([], (span.name,), ["C2"])
    assert chosen("C2") == (["H03-1", "H03-2", "H03-3"], (span.name,), ["C2"])
    assert chosen(span.member)[2] == ["C1", "C2"]
    with pytest.raises(fem_bridge.ProjectError, match='no panel "C9"'):
        chosen("C9")


def test_a_settled_bay_is_not_solved_again_and_a_referred_one_keeps_its_limits(coupled):
    settled, limited, doubted = coupled.panels
    assert (settled.verdict, settled.fem_model) == ("pass", "compartment")
    assert (settled.coupled.pattern, settled.sizing, settled.rs) == (PATTERN, None, ())
    assert (limited.verdict, limited.fem_model) == ("review", "panel")
    assert (limited.compliance_factor, limited.sizing) == (0.75, None)
    assert "The compartment buckles." in limited.reasons
    assert "It has a hatch." in limited.warnings
    assert doubted.reasons == ("Its model is in doubt.",)
    assert "coupled" not in doubted
    assert not coupled.bulkheads


def test_a_span_that_fem_decides_claims_nothing_of_the_closed_form(coupled):
    span = coupled.stiffeners[0]
    assert (span.verdict, span.method, span.sizing) == ("fail", "fem", None)
    assert span.compliance_factor == pytest.approx(0.8)
    assert not any("do not sink" in text for text in span.assumptions)
    assert span.stations.middle.top_stress_mpa == 42.5


@pytest.mark.usefixtures("prepared_once")
def test_a_settled_bay_has_the_compartments_field_again_and_no_cross_check(
    project, coupled, monkeypatch
):
    solved = []
    monkeypatch.setattr(
        compartments, "assess_compartment", lambda case: solved.append(case) or stand_in(case)
    )
    monkeypatch.setattr(checking, "require_solver", lambda: None)
    result = fem_bridge.check(project, panels=[SETTLED], jobs=1, cross_check="calculix")
    panel = result.panel(SETTLED)
    assert "cross_check" not in panel
    assert "export --panel C1" in result.warnings[-1]
    assert panel.field_vtu() == panel.field_vtu() == coupled.panel(SETTLED).field_vtu()
    assert len(solved) == 2
    assert not meshio.read(coupled.folder / coupled.panels[0].field).point_data["support"].any()


@pytest.mark.usefixtures("prepared_once", "no_advice")
def test_a_compartment_that_breaks_down_costs_only_its_coupled_result(project, monkeypatch):
    monkeypatch.setattr(
        compartments, "assess_compartment", lambda c: 1 / 0 if c.name == "C2" else stand_in(c)
    )
    steps = []
    result = fem_bridge.check(
        project, panels=[SETTLED, "H03-1", "S1"], jobs=1, progress=lambda *x: steps.append(x[1:])
    )
    aft, fore = result.compartments
    assert (aft.solved, fore.solved) == (True, False)
    assert "ZeroDivisionError" in fore.reason
    assert [panel.verdict for panel in result.panels] == ["pass", "review"]
    assert result.panels[1].methods.fem.applicable
    assert (result.stiffeners[-1].verdict, result.stiffeners[-1].method) == ("review", "enhanced")
    assert steps == sorted(steps)
    assert (steps[0], steps[-1]) == ((0, 5), (5, 5))


def test_the_order_is_the_boats_whichever_job_ends_first(project, ready_without_fem, monkeypatch):
    monkeypatch.setattr(checking, "prepared", lambda *_: ready_without_fem)
    expected, outcomes = fem_bridge.check(project, fem=False, jobs=1), schedule.Schedule.outcomes
    monkeypatch.setattr(
        schedule.Schedule, "outcomes", lambda *x: (each for each in list(outcomes(*x))[::-1])
    )
    with ThreadPoolExecutor(2) as threads:
        assert fem_bridge.check(project, fem=False, executor=threads) == expected


def test_a_compartment_pickles_and_weighs_as_its_panels(ready, ready_without_fem, monkeypatch):
    def jobs_of(boat):
        names = frozenset(choice(boat, None).spans)
        return [compartment_job(c, frozenset(), names, False) for c in boat.framing.compartments]

    monkeypatch.setattr(schedule, "available_cores", lambda: 8)
    by_rule = jobs_of(ready_without_fem.boat)
    assert schedule.Schedule(None).workers(jobs_of(ready.boat)) == 3
    assert schedule.Schedule(4).workers(by_rule) == 0
    assert pickle.loads(pickle.dumps(by_rule[0])).run() == by_rule[0].run()


def test_the_terminal_lists_each_members_worst_span(by_rule, capsys):
    print_results(by_rule)
    firsts = [line.split()[0] for line in capsys.readouterr().out.splitlines() if line[:1].strip()]
    shown = [span for span in by_rule.stiffeners if span.name in firsts]
    assert sorted(span.hull.kind for span in shown) == ["frame", "stringer"]
    assert min(x.compliance_factor for x in shown) == min(
        x.compliance_factor for x in by_rule.stiffeners
    )
    assert {"C1", "C2", "B1", "plating", "total"} <= set(firsts)


def test_the_spreadsheets_add_up_and_hold_each_check_once(by_rule):
    with (by_rule.folder / "results.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    total = sum(float(row["mass_kg"]) * float(row["count"] or 1) for row in rows)
    assert total == pytest.approx(by_rule.total_mass_kg)
    book, span = openpyxl.load_workbook(by_rule.folder / "results.xlsx"), by_rule.stiffeners[0]
    assert list(book["Mass"].values)[-1][:2] == ("total", pytest.approx(total))
    assert [row[0] for row in book["Compartments"].values] == ["name", "C1", "C2"]
    checks = [row for row in book["Checks"].values if row[1] == span.name and row[2] != "verdict"]
    assert len(checks) == len(span.checks)


def test_the_report_has_every_anchor_and_keeps_names_as_text(by_rule, tmp_path):
    page = page_of(by_rule, tmp_path)
    ids = re.findall(r' id="([^"]+)"', page)
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(ids)
    assert len([x for x in ids if x.startswith("stiffener-")]) == len(by_rule.stiffeners)
    assert STRINGER_PROFILE not in page
    assert f"Total {by_rule.total_mass_kg:.1f}" in words_of(page, "structure")


def test_a_bays_page_says_which_model_its_figures_are_from(coupled, tmp_path):
    page = page_of(coupled, tmp_path)
    settled, limited = words_of(page, "panel-1"), words_of(page, "panel-2")
    assert "this bay's part of the compartment's model" in settled
    assert PATTERN in settled
    assert "Edges clamped" not in settled
    assert "those of the panel on its own" in limited
    assert "Limit Buckling" in limited
    assert HELD in words_of(page, "structure")
    assert "42.5" in words_of(page, "stiffener-1")


def test_panels_lists_the_spans_and_bulkheads_and_says_what_its_table_lacks(
    project, by_rule, saved, tmp_path
):
    file = str(saved(project))
    done = CliRunner().invoke(app, ["panels", file, "--json", "--out", str(tmp_path / "cut")])
    listing = json.loads(done.stdout)
    assert [(x["name"], x["span_mm"], x["pressure_kpa"]) for x in listing["stiffeners"]] == [
        (x.name, x.span_mm, x.pressure_kpa) for x in by_rule.stiffeners
    ]
    assert [x["depth_m"] for x in listing["bulkheads"]] == pytest.approx([0.9], abs=0.01)
    assert any("holds the plating alone" in text for text in listing["warnings"])
    printed = CliRunner().invoke(app, ["panels", file]).stdout
    assert all(each.name in printed for each in (*by_rule.stiffeners, *by_rule.bulkheads))
