"""The README and the manual: examples run, links lead somewhere, and nothing is missing."""

import json
import re
import shlex
import tomllib
from pathlib import Path

import jsonschema
import pytest
import typer

import fem_bridge
from fem_bridge import limits
from fem_bridge.cli import app
from fem_bridge.reading.keys.schema import project_schema
from fem_bridge.reading.notation import parse_stack

ROOT = Path(__file__).parents[2]
README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = [README, *sorted(DOCS.glob("*.md"))]
FENCE = re.compile(r"```(\w*)\n(.*?)```", re.DOTALL)


def text(page):
    return page.read_text("utf-8")


def blocks(page, *languages):
    return [code for language, code in FENCE.findall(text(page)) if language in languages]


def command_lines(page):
    code = "".join(blocks(page, "sh", "")).replace("\\\n", " ")
    lines = (line.partition(" > ")[0] for line in code.splitlines())
    return [
        shlex.split(line, comments=True)[1:] for line in lines if line.startswith("fem-bridge ")
    ]


def commands():
    group = typer.main.get_command(app)
    return {name: group.get_command(None, name) for name in group.list_commands(None)}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", text(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def named_in(*pages):
    """Every word that the pages set as code."""
    whole = "".join(map(text, pages))
    code = [*re.findall(r"`[^`]+`", FENCE.sub("", whole)), *(c for _, c in FENCE.findall(whole))]
    return set(re.findall(r"[\w$-]+", " ".join(code)))


@pytest.fixture
def starter(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("init")


def test_the_readmes_first_screen_gives_what_it_shows(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    init, check = command_lines(README)[:2]
    assert run(*init).exit_code == 0
    result = run(*check, "--no-pdf")
    assert result.exit_code == 0
    assert "Warnings" not in result.stdout
    for shown in blocks(README, "text")[0].splitlines():
        assert shown in result.stdout
    assert (tmp_path / "results/report.html").is_file()


def test_the_examples_of_commands_run(run, starter):
    for words in command_lines(DOCS / "commands.md"):
        result = run(*words, *["--no-report"] * ("--out" in words))
        assert result.exit_code == 0, words
    Path("boat.toml").write_text(text(Path("boat.toml")).replace("l_mm", "l_m", 1), "utf-8")
    assert blocks(DOCS / "commands.md", "text")[0] in run("check", "boat.toml").stderr


@pytest.mark.parametrize("page", [README, DOCS / "python.md"], ids=lambda page: page.name)
def test_the_examples_in_python_run(page, starter, capsys):
    exec("\n".join(blocks(page, "python")), {})
    assert "pass" in capsys.readouterr().out


def test_the_examples_of_the_project_file_are_one_sound_project():
    first, *others = (tomllib.loads(code) for code in blocks(DOCS / "project-file.md", "toml"))
    for more in others:
        first["panels"] += more.pop("panels", [])
        first["laminates"] |= more.pop("laminates", {})
        first |= more
    jsonschema.validate(first, project_schema())
    result = fem_bridge.check(first, jobs=1)
    assert [panel.verdict for panel in result.panels] == ["pass"] * 4
    assert result.natural_stiffeners[0].qualifies


def test_the_example_of_a_grillage_passes():
    project = tomllib.loads(blocks(DOCS / "grillages.md", "toml")[0])
    jsonschema.validate(project, project_schema())
    assert fem_bridge.check(project, jobs=1).verdict == "pass"


def test_the_examples_of_notation_have_the_plies_that_they_claim(run):
    section = text(DOCS / "project-file.md").split("## Laminates")[1].split("A stack may also")[0]
    stacks = re.findall(r"^\| `(.*?)`", section.split("These codes")[0], re.MULTILINE)
    assert [len(parse_stack(stack)) for stack in stacks] == [2, 6, 1, 3, 4, 3]
    rows = re.findall(r"^\| (`.*?) \|", section.split("These codes")[1], re.MULTILINE)
    for code in re.findall("`(.*?)`", " ".join(rows)):
        stack = f"LT600 + {code} 10mm + LT600" if code in rows[-1] else code
        assert run("laminate", stack).exit_code == 0, code


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", FENCE.sub("", text(page))):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def test_every_command_line_uses_real_flags_and_examples():
    known = commands()
    for page in PAGES:
        for name, *words in command_lines(page):
            known[name].make_context(name, list(words))
            assert all((ROOT / w).exists() for w in words if w.startswith("examples/")), words


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name}) |" not in text(README)] == []


def test_every_command_and_flag_is_in_the_manual():
    known = commands()
    assert set(known) <= named_in(DOCS / "commands.md")
    flags = {flag for each in known.values() for option in each.params for flag in option.opts}
    assert {flag for flag in flags if flag.startswith("--")} - named_in(*PAGES) == set()


def test_every_key_of_a_project_is_in_the_manual():
    schema = project_schema()
    keys = {key for table in (schema, *schema["$defs"].values()) for key in table["properties"]}
    assert keys - named_in(*PAGES) == set()


def test_every_key_of_a_result_and_every_exported_name_is_in_the_manual(plate):
    result = fem_bridge.check(plate())
    [panel] = result.panels
    fem = panel.methods.fem
    tables = (result, panel, panel.geometry, panel.comparison, fem, fem.stations.centre)
    assert {key for table in tables for key in table} - named_in(DOCS / "results.md") == set()
    arguments = fem_bridge.check.__annotations__.keys() - {"return"}
    assert {*fem_bridge.__all__, *arguments} <= named_in(DOCS / "python.md")


def test_every_path_on_the_page_of_architecture_is_there():
    paths = re.findall(r"`([\w/]+(?:/|\.py|\.html))`", text(DOCS / "architecture.md"))
    assert len(paths) > 20
    homes = (ROOT, ROOT / "fem_bridge", ROOT / "meshing")
    assert [path for path in paths if not any((home / path).exists() for home in homes)] == []


def test_every_limit_is_stated():
    stated = re.findall(r"\d[\d,]*", text(DOCS / "project-file.md").split("## Limits")[1])
    for name, value in vars(limits).items():
        if name.isupper():
            assert f"{value // 10**6 if name.endswith('BYTES') else value:,}" in stated, name


@pytest.mark.parametrize(("name", "flags"), [("project", []), ("results", ["--results"])])
def test_a_published_schema_is_current(run, name, flags):
    published = json.loads(text(DOCS / f"{name}.schema.json"))
    assert json.loads(run("schema", *flags).stdout) == published, 'Run "make docs".'
    jsonschema.Draft202012Validator.check_schema(published)


@pytest.mark.parametrize(
    "path",
    [*sorted(ROOT.glob("examples/**/*.toml")), ROOT / "fem_bridge/api/starters/project.toml"],
    ids=lambda path: path.stem,
)
def test_the_schema_accepts_an_example_and_refuses_its_slips(path):
    validator = jsonschema.Draft202012Validator(project_schema())
    project = tomllib.loads(text(path))
    validator.validate(project)
    for slip in ({"category": "E"}, {"hull_length_m": -1}, {"lenght_m": 9}):
        assert not validator.is_valid(project | {"craft": project["craft"] | slip})
