"""Compares folders of results with the first of them. Start it through tools/matrix."""

import sys
from pathlib import Path

from results import Json, load, pairs

LOOSE_TOLERANCE = 1e-9


def is_strict(results: dict[str, Json]) -> bool:
    return all("-ffp-contract=off" in result["environment"]["flags"] for result in results.values())


def main() -> int:
    first, *others = (Path(argument) for argument in sys.argv[1:])
    base = load(first)
    agreed = bool(others)
    for folder in others:
        results = load(folder)
        shared = pairs(base, results)
        # The JSON has the shortest digits that read back as the same double, so equal numbers are equal bits.
        tolerance = 0 if is_strict(base) and is_strict(results) else LOOSE_TOLERANCE
        failures = [pair for pair in shared if pair.difference > tolerance]
        worst = max((pair.difference for pair in shared), default=0)
        verdict = "DIFFERENT" if failures or not shared else f"within {tolerance:g}" if tolerance else "the same bits"
        print(f"{folder.parent.name:16} {len(shared):4} values, largest difference {worst:.1e}: {verdict}")
        for pair in failures[:5]:
            print(f"    {pair.key}: {pair.a!r} and {pair.b!r}")
        agreed = agreed and bool(shared) and not failures
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
