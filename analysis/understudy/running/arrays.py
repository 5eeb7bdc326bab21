"""NumPy's side of the bytes that the engine gives and takes."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Wholes = NDArray[np.int64]
Reals = NDArray[np.float64]

_MOST = 1_000_000_000


class NotCounts(ValueError):
    """The message says what is wrong with the array."""


def wholes(data: bytearray) -> Wholes:
    return np.frombuffer(data, np.int64)


def count_bytes(given: object, shape: tuple[int, ...], name: str, meaning: str, end: int = _MOST + 1) -> bytes:
    """Raises NotCounts unless `given` has the shape, and holds only whole numbers from 0 to before `end`."""
    try:
        array: Any = np.asarray(given)
    except (TypeError, ValueError, RuntimeError) as error:
        raise NotCounts(f"{name} must be {meaning}: {error}") from None
    if array.dtype.kind not in "iuf":
        raise NotCounts(f"{name} must be {meaning}, not {given!r:.200}")
    if array.shape != shape:
        raise NotCounts(f"{name} must be {meaning}, of shape {shape}, but the shape is {array.shape}")
    faulty = ~((array >= 0) & (array < end) & (array == np.floor(array)))
    if np.count_nonzero(faulty):
        place = [int(index) for index in np.argwhere(faulty)[0]]
        value = array[tuple(place)].item()
        raise NotCounts(f"{name}{place} is {'NaN' if value != value else value}, which is not a whole number "
                        f"from 0 to {end - 1}")
    data: bytes = array.astype(np.intc).tobytes()
    return data
