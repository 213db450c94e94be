"""The one module that imports gmsh, and the guard around its global state."""

import ctypes
import os
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from meshing.errors import SolveError

_LOCK = threading.RLock()
_QUIET = {"General.Terminal": 0, "General.NumThreads": 1, "General.AbortOnError": 2}


@contextmanager
def scratch_model(options: Mapping[str, float]) -> Iterator[Any]:
    """gmsh with an empty model and `options`. A caller's own session is left as it was found."""
    with _LOCK:
        gmsh = _load()
        borrowed = bool(gmsh.isInitialized())
        if not borrowed:
            # gmsh's own handler would make Ctrl-C kill the process, and fails off the main thread.
            with _signal_handlers_kept():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
        settings = {**_QUIET, **options}
        before = {name: gmsh.option.getNumber(name) for name in settings if borrowed}
        callers_model = gmsh.model.getCurrent()
        try:
            _set(gmsh, settings)
            gmsh.model.add("fem-bridge")
            yield gmsh
        except Exception as error:
            # The gmsh API raises only the bare class.
            if type(error) is Exception:
                raise SolveError(f"gmsh could not mesh the panel: {error}") from error
            raise
        finally:
            if borrowed:
                gmsh.model.remove()
                gmsh.model.setCurrent(callers_model)
                _set(gmsh, before)
            else:
                gmsh.finalize()


@contextmanager
def _signal_handlers_kept() -> Iterator[None]:
    """The PETSc inside gmsh resets them all, after which a broken pipe kills the process.

    Python's own `signal` neither sees that change nor works off the main thread.
    """
    if os.name != "posix":
        yield
        return
    handler, number = ctypes.c_void_p, ctypes.c_int
    get = ctypes.PYFUNCTYPE(handler, number)(("PyOS_getsig", ctypes.pythonapi))
    put = ctypes.PYFUNCTYPE(handler, number, handler)(("PyOS_setsig", ctypes.pythonapi))
    kept = {each: get(each) for each in signal.Signals}
    try:
        yield
    finally:
        for each, before in kept.items():
            if get(each) != before:
                put(each, before)


def _load() -> Any:
    try:
        import gmsh
    except OSError as error:
        raise SolveError(
            f"gmsh could not be loaded ({error}). On Linux, install its system libraries: "
            "see the installation page of the manual"
        ) from error
    return gmsh


def _set(gmsh: Any, options: Mapping[str, float]) -> None:
    for name, value in options.items():
        gmsh.option.setNumber(name, value)
