"""Reads the JSON that the benchmark programs write, and pairs the checks of two runs."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Key = tuple[str, str, str, float]


def load(path: Path) -> dict[str, Json]:
    """The results in a file or a folder, by benchmark."""
    results = {}
    for file in sorted(path.glob("*.json")) if path.is_dir() else [path]:
        try:
            result = json.loads(file.read_text(encoding="utf-8-sig"))
        except (OSError, ValueError) as error:
            raise ValueError(f"{file}: {error}") from error
        if not isinstance(result, dict) or not {"benchmark", "checks", "runs", "environment"} <= result.keys():
            raise ValueError(f"{file}: not the result of a benchmark program")
        if result.get("format") != 1:
            raise ValueError(f"{file}: this release reads format 1, not {result.get('format')}")
        if result["benchmark"] in results:
            raise ValueError(f"{file}: a second result of {result['benchmark']}")
        results[result["benchmark"]] = result
    if not results:
        raise ValueError(f"{path}: holds no results")
    return results


def checks_by_key(results: dict[str, Json]) -> dict[Key, Json]:
    return {
        (name, check["case"], check["quantity"], check["load_factor"]): check
        for name, result in results.items()
        for check in result["checks"]
    }


@dataclass
class Pair:
    """One value as two runs computed it. None stands for a NaN."""

    key: Key
    a: float | None
    b: float | None
    scale: float

    @property
    def difference(self) -> float:
        return math.inf if self.a is None or self.b is None else abs(self.a - self.b) / self.scale


def pairs(a: dict[str, Json], b: dict[str, Json]) -> list[Pair]:
    """The values that both runs have. Differences are relative, but absolute where the reference is zero."""
    left, right = checks_by_key(a), checks_by_key(b)
    return [
        Pair(key, check["computed"], right[key]["computed"], abs(check["reference"] or 0) or 1)
        for key, check in left.items()
        if key in right
    ]
