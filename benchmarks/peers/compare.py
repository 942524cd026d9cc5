"""Runs hhjshell and its peers side by side, and prints each ratio against its target. Start it through `run`."""

import argparse
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
PAPER = [
    "cantilever_shear",
    "cantilever_moment",
    "slit_annulus",
    "hemisphere",
    "twisted_beam",
    "z_section",
    "t_section",
]
CONVERGED_ANNULUS = 13.7815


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


def ours(programs: Path, benchmark: str, case: str, *flags: str) -> Any:
    return json.loads(output(programs / benchmark, "--filter", case, "--json", "-", *flags))


def peer(script: str, *flags: str) -> Any:
    return json.loads(output(sys.executable, HERE / script, *flags).splitlines()[-1])


def require_close(name: str, value: float, expected: float, tolerance: float) -> None:
    if not abs(value / expected - 1) <= tolerance:
        raise SystemExit(f"{name} gives {value}, not {expected}")


def ngsolve(programs: Path) -> Iterator[Ratio]:
    for benchmark, case, flags, target in (
        ("slit_annulus", "published/p1/10x80", "annulus --order 1 --steps 1", 100),
        ("slit_annulus", "published/p3/10x80", "annulus --order 3 --steps 1", 50),
        ("twisted_beam", "published/p3/8x48/t=0.32/load=1e3/width", "twisted --order 3 --steps 1", 30),
    ):
        theirs = peer("ngsolve_shell.py", *flags.split())
        result = ours(programs, benchmark, case, "--repeat", "5")
        require_close("NGSolve", theirs["value"], result["checks"][0]["computed"], 1e-6)
        run = result["runs"][0]
        detail = (
            f"NGSolve {theirs['version']} {theirs['seconds']:.3g} s, {theirs['iterations']} iterations; "
            f"ours {run['seconds']:.3g} s, {run['iterations']} iterations"
        )
        yield Ratio(f"speed over NGSolve, {benchmark}/{case}", theirs["seconds"] / run["seconds"], detail, target)


def calculix(programs: Path) -> Iterator[Ratio]:
    theirs = peer("calculix_shell.py")
    times = []
    for _ in range(9):
        start = time.perf_counter()
        value = ours(programs, "slit_annulus", "standard/p3/2x16")["checks"][0]["computed"]
        times.append(time.perf_counter() - start)
    require_close("CalculiX", theirs["value"], CONVERGED_ANNULUS, 0.00125)
    require_close("hhjshell", value, CONVERGED_ANNULUS, 0.0012)
    seconds = statistics.median(times)
    detail = f"S8R 4x32 {theirs['seconds']:.3g} s for {theirs['value']:.4f}; p3 2x16 {seconds:.3g} s for {value:.4f}"
    yield Ratio("speed over CalculiX, slit annulus, whole process", theirs["seconds"] / seconds, detail, 200)


def solvers(programs: Path) -> Iterator[Ratio]:
    rows = [json.loads(line) for line in output(programs / "peer_solvers").splitlines()]
    suite = [row for row in rows if row["kind"] == "suite"]
    for row in rows:
        detail = f"{row['dofs']} dofs, height {row['height']}, {row['flops'] / row['skyline'] / 1e9:.1f} Gflop/s"
        for name in ("dpbtrf", "dpbtrf_equal_work", "cholmod", "eigen"):
            if name in row:
                target = 1 if name.startswith("dpbtrf") else None
                yield Ratio(f"skyline's speed over {name}, {row['case']}", row[name] / row["skyline"], detail, target)

    widest = suite[-1]
    dgemm = max(row["dgemm_flops"] / row["dgemm"] for row in suite)
    share = widest["flops"] / widest["skyline"] / dgemm
    yield Ratio("skyline's share of dgemm's rate, widest matrix", share, f"dgemm {dgemm / 1e9:.1f} Gflop/s", 0.7)

    start = time.perf_counter()
    for benchmark in PAPER:
        ours(programs, benchmark, "published", "--threads", "2")
    seconds = time.perf_counter() - start
    yield Ratio(
        "the paper's tables on two threads, in dgemm-seconds", seconds * dgemm / 33e9, f"{seconds:.3g} s", 60, True
    )


def scaling(programs: Path) -> Iterator[Ratio]:
    for benchmark, case in (
        ("slit_annulus", "published/p3/10x80"),
        ("z_section", "published/p3/64x30"),
        ("hemisphere", "published/p3/h=0.25/load=50"),
    ):
        # In turns, and the best of each, since other work on the machine only ever adds time.
        runs = [[ours(programs, benchmark, case, "--threads", n)["runs"][0] for n in "12"] for _ in range(3)]
        one, two = (min(run["seconds"] for run in column) for column in zip(*runs, strict=True))
        yield Ratio(f"speed-up on two threads, {benchmark}/{case}", one / two, f"{one:.3g} s and {two:.3g} s", 1.6)
        if benchmark == "slit_annulus":
            workspace, skyline = runs[0][0]["workspace_bytes"], runs[0][0]["skyline_bytes"]
            detail = f"{workspace / 1e6:.1f} MB and {skyline / 1e6:.1f} MB"
            yield Ratio(f"workspace over skyline, {benchmark}/{case}", workspace / skyline, detail, 1.5, True)

    timing = output(programs / "timing", "--benchmark_filter=^scaling", "--benchmark_format=json")
    short, long = json.loads(timing)["benchmarks"]
    for counter in ("seconds_an_iteration", "workspace_bytes"):
        detail = f"{short[counter]:.3g} and {long[counter]:.3g}"
        yield Ratio(f"{counter} at ten times the cells", long[counter] / short[counter], detail, 12, True)


def main() -> None:
    parts = {part.__name__: part for part in (solvers, scaling, calculix, ngsolve)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path)
    parser.add_argument("result", type=Path)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    args = parser.parse_args()
    if unknown := set(args.parts) - set(parts):
        parser.error(f"unknown part: {', '.join(unknown)}")
    ratios = []
    for name in args.parts or parts:
        for ratio in parts[name](args.programs):
            print(f"{ratio.name:80} {ratio.ratio:8.3g}  {ratio.verdict():22} {ratio.detail}", flush=True)
            ratios.append(asdict(ratio) | {"verdict": ratio.verdict()})
    args.result.write_text(json.dumps({"format": 1, "ratios": ratios}, indent=1) + "\n")


if __name__ == "__main__":
    main()
