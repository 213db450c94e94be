"""Small-craft hull structure to ISO 12215-5, by closed form and by finite elements."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fem_bridge.shadowing import refuse_shadowed_siblings
from fem_bridge.version import VERSION

refuse_shadowed_siblings()

if TYPE_CHECKING:
    from fem_bridge.api.assessing import assess
    from fem_bridge.api.checking import check
    from fem_bridge.api.exporting import export
    from fem_bridge.api.results import PanelResult, Result, load_results
    from fem_bridge.faults import ProjectError
    from fem_bridge.reading.project import Project

__version__ = VERSION
__all__ = [
    "PanelResult",
    "Project",
    "ProjectError",
    "Result",
    "assess",
    "check",
    "export",
    "load_results",
]

# Each name loads on first use, so that the command line starts quickly.
_HOMES = {
    "PanelResult": "api.results",
    "Project": "reading.project",
    "ProjectError": "faults",
    "Result": "api.results",
    "assess": "api.assessing",
    "check": "api.checking",
    "export": "api.exporting",
    "load_results": "api.results",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
