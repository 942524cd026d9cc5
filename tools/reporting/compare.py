"""Sets two runs side by side, in the terminal and on a page. Start it through tools/report."""

import argparse
import sys
from pathlib import Path

from results import Json, checks_by_key, load, pairs

from reporting.markup import document, number, table, tag


def machine(results: dict[str, Json]) -> str:
    environment = next(iter(results.values()))["environment"]
    return ", ".join(str(environment.get(key, "?")) for key in ("cpu", "compiler", "flags"))


def times(results: dict[str, Json]) -> dict[tuple[str, str], float]:
    return {(name, run["case"]): run["seconds"] for name, result in results.items() for run in result["runs"]}


def scores(a: dict[str, Json], b: dict[str, Json]) -> list[str]:
    """A line for each run that has a score, and one for their ratio."""
    found = {side: run["score"]["score"] for side, run in (("A", a), ("B", b)) if "score" in run.get("score", {})}
    lines = [
        f"Score of {side}: speed {number(score['speed'], '.4g')}, spread {number(score['spread'], '.2f')}"
        for side, score in found.items()
    ]
    if len(found) == 2 and all(score["speed"] for score in found.values()):
        lines.append(f"By the score, B is {found['B']['speed'] / found['A']['speed']:.3g} times as fast as A")
    return lines


def compare(a: dict[str, Json], b: dict[str, Json], tolerance: float, page: Path) -> bool:
    shared = sorted(pairs(a, b), key=lambda pair: -pair.difference)
    differing = [pair for pair in shared if not pair.difference <= tolerance]
    alone = [len(checks_by_key(run)) - len(shared) for run in (a, b)]
    verdict = (
        f"{len(differing)} of {len(shared)} shared values differ by more than {tolerance:g} of their reference; "
        f"{alone[0]} are in A alone and {alone[1]} in B alone"
    )
    heading = [f"A: {machine(a)}", f"B: {machine(b)}", *scores(a, b)]
    print("\n".join(heading))
    for pair in (differing or shared[:1])[:20]:
        print(f"{' '.join(map(str, pair.key))}: {pair.a!r} and {pair.b!r}, {pair.difference:.1e} apart")
    print(verdict)

    values = [
        (
            *pair.key,
            number(pair.a, ".12g"),
            number(pair.b, ".12g"),
            tag("span", f"{pair.difference:.1e}", kind="good" if pair.difference <= tolerance else "bad"),
        )
        for pair in shared
    ]
    left, right = times(a), times(b)
    seconds = [
        (*key, number(t, ".3g"), number(right[key], ".3g"), number(right[key] / t if t else None, ".3g"))
        for key, t in left.items()
        if key in right
    ]
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text(
        document(
            "hhjshell: two runs",
            tag("h1", "Two runs side by side"),
            *(tag("p", line) for line in (verdict, *heading)),
            tag("h2", "Seconds"),
            tag("p", "Those of firmware under an emulator are counts of instructions, not a board's times."),
            table(("benchmark", "case", "A", "B", "B / A"), seconds, range(2, 5)),
            tag("h2", "Values, by their difference"),
            table(("benchmark", "case", "quantity", "load", "A", "B", "difference"), values, range(3, 7)),
        ),
        encoding="utf-8",
    )
    print(f"see {page}")
    return bool(shared) and not differing


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="tools/report", description="Without arguments, makes build/report/index.html."
    )
    parser.add_argument("--compare", nargs=2, type=Path, required=True, metavar=("A", "B"), help="files or folders")
    parser.add_argument("--tolerance", type=float, default=1e-9, help="relative to each reference; by default 1e-9")
    parser.add_argument("--page", type=Path, required=True, help=argparse.SUPPRESS)
    args = parser.parse_args()
    try:
        return 0 if compare(load(args.compare[0]), load(args.compare[1]), args.tolerance, args.page) else 1
    except (KeyError, TypeError) as error:
        parser.error(f"a result lacks a key or has a value of the wrong kind: {error}")
    except ValueError as error:
        parser.error(str(error))


if __name__ == "__main__":
    sys.exit(main())
