"""`run` and `sweep`."""
from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..reading.results import Results, load
from .configs import Config, open_study
from .engine import engine
from .errors import InputError
from .graph_files import GraphFiles
from .voice import Voice


def run(config: Config, out: str | os.PathLike[str] | None = None, *, set: Mapping[str, Any] | None = None,
        jobs: int | None = None, resume: bool = False, force: bool = False, quiet: bool = False) -> Results:
    """Simulates failures, as `understudy run` does. `set` maps dotted keys to values, plug-ins included."""
    return _perform("run", config, out, set or {}, jobs, resume, force, quiet, save_instances=False)


def sweep(config: Config, out: str | os.PathLike[str] | None = None, *, set: Mapping[str, Any] | None = None,
          jobs: int | None = None, resume: bool = False, force: bool = False, quiet: bool = False,
          save_instances: bool = False) -> Results:
    """Fills networks to each load and plans with each solver, as `understudy sweep` does."""
    return _perform("sweep", config, out, set or {}, jobs, resume, force, quiet, save_instances)


def _perform(command: str, config: Config, out: str | os.PathLike[str] | None, overrides: Mapping[str, Any],
             jobs: int | None, resume: bool, force: bool, quiet: bool, save_instances: bool) -> Results:
    if out is None:
        out = engine().usual_results_path(os.fspath(config) if isinstance(config, (str, os.PathLike)) else command)
    graphs = GraphFiles(Path(out, "inputs"))
    voice = Voice(quiet)
    try:
        study = open_study(config, overrides, command == "sweep", graphs, voice)
        voice.finish(stacklevel=2)
    except BaseException:
        graphs.take_back()
        raise
    try:
        study.run(os.fspath(out), None if jobs is None else str(jobs), bool(resume), bool(force), bool(save_instances),
                  voice)
    except InputError:
        graphs.take_back()
        raise
    finally:
        voice.finish(stacklevel=2)
    return load(out)
