"""Rounds estimates for people."""
from __future__ import annotations

import math
import statistics
from collections.abc import Iterable


def estimate_texts(estimates: Iterable[Iterable[float]], percent: bool = False) -> list[list[str]]:
    """Each mean, and the ends of its interval if it has one, with the decimals that the column's intervals support.

    A mean never rounds to 0, or to 100 %, unless it is that.
    """
    rows = [[number for number in estimate if not math.isnan(number)] for estimate in estimates]
    wanted = [_decimals(row) for row in rows if any(row)] or [0]
    decimals = min(max(wanted), statistics.median_high(wanted) + 1)
    ends = (0, 100) if percent else (0,)
    texts = []
    for row in rows:
        own = decimals
        while row and own < 9 and row[0] not in ends and round(row[0], own) in ends:
            own += 1
        texts.append([f"{number:,.{own}f}" for number in row] or ["–"])
    return texts


def _decimals(numbers: list[float]) -> int:
    """For two digits of the interval's width, or three of a mean that has none."""
    width = max(numbers) - min(numbers)
    return max(0, 1 - math.floor(math.log10(width if width > 1e-9 else abs(numbers[0]) / 10 or 10)))
