"""A request and the network, as an embedder sees them."""
from __future__ import annotations

import os
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .arrays import Reals, Wholes, wholes
from .engine import engine

if TYPE_CHECKING:
    from .._engine import Offer


class Request:
    """Nodes and types are indices. What has no limit is infinite."""

    def __init__(self, offer: Offer) -> None:
        self._offer = offer

    @property
    def source(self) -> int:
        return self._offer.source()

    @property
    def destination(self) -> int:
        return self._offer.destination()

    @cached_property
    def functions(self) -> Wholes:
        """The type of each function, in order."""
        return wholes(self._offer.functions())

    @cached_property
    def instances(self) -> Wholes:
        """The VMs of each function."""
        return wholes(self._offer.instances())

    @cached_property
    def slots(self) -> Wholes:
        """What each function takes on its host."""
        return wholes(self._offer.function_slots())

    @property
    def number(self) -> int:
        return self._offer.terms()[0]

    @property
    def arrival_s(self) -> float:
        return self._offer.terms()[1]

    @property
    def lifetime_s(self) -> float:
        return self._offer.terms()[2]

    @property
    def bandwidth_mbps(self) -> float:
        return self._offer.terms()[3]

    @property
    def max_delay_s(self) -> float:
        return self._offer.terms()[4]

    @property
    def processing_s(self) -> float:
        """The part of the delay that the functions take."""
        return self._offer.terms()[5]

    @property
    def revenue(self) -> float:
        """For each VM and hour."""
        return self._offer.terms()[6]

    @property
    def availability(self) -> float | None:
        """The chain's target."""
        return self._offer.terms()[7]

    @property
    def class_name(self) -> str | None:
        return self._offer.terms()[8]

    def __repr__(self) -> str:
        return f"<Request {self.number} from {self.source} to {self.destination} through {self.functions.tolist()}>"


class Network:
    """As one request finds it. Arrays and the graph are your own copies: changing them changes no result."""

    def __init__(self, offer: Offer) -> None:
        self._offer = offer

    @cached_property
    def room(self) -> Wholes:
        """Free slots, by node; none while it is down."""
        return wholes(self._offer.room())

    @cached_property
    def slots(self) -> Wholes:
        return wholes(self._offer.slots())

    @cached_property
    def backup_slots(self) -> Wholes:
        return wholes(self._offer.backup_slots())

    @cached_property
    def slot_prices(self) -> Reals:
        return np.frombuffer(self._offer.slot_prices(), np.float64)

    @cached_property
    def graph(self) -> Any:
        """A NetworkX graph of all nodes and the links that work, each with `delay_s`, `price` and `spare_mbps`."""
        import networkx
        graph = networkx.empty_graph(len(self.room))
        graph.add_edges_from((a, b, {"delay_s": delay, "price": price, "spare_mbps": spare})
                             for a, b, delay, price, spare in self._offer.links())
        return graph

    @cached_property
    def rng(self) -> np.random.Generator:
        """Draws that depend on the seed, the replication and the request's number alone."""
        return np.random.default_rng(self._offer.seed())

    @cached_property
    def node_ids(self) -> list[str]:
        return self._offer.node_ids()

    @cached_property
    def types(self) -> list[str]:
        return self._offer.types()

    def __repr__(self) -> str:
        return f"<Network of {len(self.room)} nodes with {self.room.sum()} free slots>"


def load_request(path: str | os.PathLike[str]) -> tuple[Request, Network]:
    """What an embedder was asked when it failed, from the file that the error names."""
    offer = engine().Offer.load(os.fspath(path))
    return Request(offer), Network(offer)
