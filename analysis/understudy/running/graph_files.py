"""NetworkX graphs in a config, saved as the node-link JSON that the engine reads."""
from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from .errors import InputError
from .files import write_whole


class GraphFiles:
    """Each file is named by its graph's content, so a changed graph never replaces the one that results rest on."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder.absolute()
        self._made: list[Path] = []

    def add(self, graph: Any) -> str:
        text = _node_link_json(graph)
        name = re.sub(r"[^A-Za-z0-9]+", "-", str(graph.name))[:40].strip("-") or "graph"
        path = self._folder / f"{name}-{hashlib.sha256(text.encode()).hexdigest()[:8]}.json"
        if not path.exists():
            self._made[:0] = [part for part in (path, *path.parents) if not part.exists()]
            self._folder.mkdir(parents=True, exist_ok=True)
            write_whole(path, text)
        return str(path)

    def take_back(self) -> None:
        """Removes what `add` made, so that a refused config leaves nothing behind."""
        for path in self._made:
            with suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()


def _node_link_json(graph: Any) -> str:
    ids = {node: str(_plain(node)) for node in graph}
    if len(set(ids.values())) < len(ids):
        raise InputError("topology: two nodes of the graph have the same name as text, such as 1 and '1'")
    nodes = [{**_attributes(data), "id": ids[node]} for node, data in graph.nodes(data=True)]
    links = [{**_attributes(data), "source": ids[a], "target": ids[b]} for a, b, data in graph.edges(data=True)]
    return json.dumps({"directed": graph.is_directed(), "multigraph": graph.is_multigraph(), "nodes": nodes,
                       "links": links}, indent=1, sort_keys=True) + "\n"


def _attributes(data: Mapping[Any, Any]) -> dict[str, Any]:
    """NaN is how pandas says that a value is not stated."""
    plain = {str(key): _plain(value) for key, value in data.items()}
    return {key: value for key, value in plain.items() if value is not None and value == value}


def _plain(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, (list, tuple)):
        return tuple(map(_plain, value))
    if value == float("inf"):
        return "unlimited"
    return value if value is None or isinstance(value, (str, int, float)) else str(value)
