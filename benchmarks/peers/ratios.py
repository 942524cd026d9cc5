"""What the comparisons have in common."""

import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


@dataclass
class Ratio:
    """A ratio of two measurements of one run. Its target is a least value, unless `at_most`."""

    name: str
    ratio: float
    detail: str
    target: float | None = None
    at_most: bool = False

    def verdict(self) -> str:
        if self.target is None:
            return ""
        met = self.ratio <= self.target if self.at_most else self.ratio >= self.target
        return f"{'met' if met else 'MISSED'}: {'at most' if self.at_most else 'at least'} {self.target:g}"


def output(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def require_close(name: str, value: float, expected: float, tolerance: float) -> None:
    if not abs(value / expected - 1) <= tolerance:
        raise SystemExit(f"{name} gives {value}, not {expected}")


def repeated(one_round: Callable[[], T], seconds: float) -> list[T]:
    """Five rounds, and more until so much time has passed, since short rounds scatter most."""
    end = time.perf_counter() + seconds
    rounds: list[T] = []
    while len(rounds) < 5 or time.perf_counter() < end:
        rounds.append(one_round())
    return rounds


def median_ratio(name: str, pairs: list[tuple[float, float]], target: float | None, note: str = "") -> Ratio:
    """The median of the rounds' own ratios, since the machine's speed drifts from one round to the next."""
    ratios = [a / b for a, b in pairs]
    a, b = (statistics.median(column) for column in zip(*pairs, strict=True))
    detail = f"{a:.3g} s and {b:.3g} s; from {min(ratios):.3g} to {max(ratios):.3g} in {len(ratios)} rounds{note}"
    return Ratio(name, statistics.median(ratios), detail, target)
