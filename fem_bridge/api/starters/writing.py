"""Writing the starter files, never over a file that is there."""

import io
import json
import tomllib
from importlib.resources import files
from pathlib import Path

from fem_bridge.faults import Fault, ProjectError, printable, refusal
from fem_bridge.reading.files.documents import RawTable


def project_path(path: Path) -> Path:
    project = path if path.suffix and not path.is_dir() else path / "boat.toml"
    if project.suffix.lower() not in (".toml", ".json"):
        raise refusal("a project's name ends in .toml or .json.", path)
    return project


def write_starter(path: Path, workbook: bool) -> list[Path]:
    """The files that were written: the project first."""
    project = project_path(path)
    template = files(__package__).joinpath("project.toml").read_text(encoding="utf-8")
    text = template.replace("{file}", printable(project.name))
    contents = {}
    if workbook:
        table = project.with_name(f"{project.stem}-panels.xlsx")
        contents[table] = _workbook(tomllib.loads(text)["panels"])
        named = f"panel_table = {json.dumps(table.name, ensure_ascii=False)}\n\n[craft]"
        text = text[: text.index("\n[[panels]]")].replace("\n[craft]", named)
    return write_project(project, text, contents)


def refuse_taken(*paths: Path) -> None:
    if taken := [file for file in paths if file.exists()]:
        cure = "this file exists, and is left as it is. Give another name."
        raise ProjectError(*(Fault(str(file), "", cure) for file in taken))


def write_project(project: Path, text: str, beside: dict[Path, bytes]) -> list[Path]:
    """`text` is TOML, whatever the project's form."""
    if project.suffix.lower() == ".json":
        text = json.dumps(tomllib.loads(text), indent=2, ensure_ascii=False) + "\n"
    contents = {project: text.encode(), **beside}
    refuse_taken(*contents)
    project.parent.mkdir(parents=True, exist_ok=True)
    for file, content in contents.items():
        with file.open("xb") as new:
            new.write(content)
    return list(contents)


def _workbook(panels: list[RawTable]) -> bytes:
    from fem_bridge.api.starters.workbook import panel_workbook

    content = io.BytesIO()
    panel_workbook(panels).save(content)
    return content.getvalue()
