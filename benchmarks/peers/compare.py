"""Runs hhjshell and its peers side by side, and prints each ratio against its target. Start it through `run`."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

from accuracy import accuracy
from clustered_modes import modes
from large_models import choice, domes, large_calculix, ranks
from load_cases import cases
from python_speed import python
from ratios import Ratio, median_ratio, output, repeated, require_close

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
LARGE_CASES = [
    ("slit_annulus", "published/p3/10x80"),
    ("z_section", "published/p3/64x30"),
    ("hemisphere", "published/p3/h=0.25/load=50"),
]
ROUNDS = 5


def ours(programs: Path, benchmark: str, case: str, *flags: str) -> Any:
    return json.loads(output(programs / benchmark, "--filter", case, "--json", "-", *flags))


def peer(script: str, *flags: str) -> Any:
    return json.loads(output(sys.executable, HERE / script, *flags).splitlines()[-1])


def seconds(programs: Path, benchmark: str, case: str, *flags: str) -> float:
    return float(ours(programs, benchmark, case, *flags)["runs"][0]["seconds"])


def widths(programs: Path) -> list[str]:
    """The processor's widest vectors; and AVX2 too if those are wider, since many machines have no more."""
    widest = ours(programs, "cantilever_shear", "p3")["environment"]["vectors"]
    return [widest, "avx2"] if widest == "avx512" else [widest]


@contextmanager
def held_to(vectors: str) -> Iterator[None]:
    """Holds hhjshell and OpenBLAS to one width."""
    settings = {"HHJ_VECTORS": vectors} | ({"OPENBLAS_CORETYPE": "Haswell"} if vectors == "avx2" else {})
    os.environ.update(settings)
    yield
    for name in settings:
        del os.environ[name]


def ngsolve(programs: Path) -> Iterator[Ratio]:
    for benchmark, case, flags, repeat, target in (
        ("slit_annulus", "published/p1/10x80", "annulus --order 1", "25", 150),
        ("slit_annulus", "published/p3/10x80", "annulus --order 3", "5", 50),
        ("twisted_beam", "published/p3/8x48/t=0.32/load=1e3/width", "twisted --order 3", "9", 50),
    ):
        pairs: dict[str, list[tuple[float, float]]] = {vectors: [] for vectors in widths(programs)}
        command = [sys.executable, str(HERE / "ngsolve_shell.py"), *flags.split(), "--steps", "1", "--on-request"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
            assert process.stdin and process.stdout
            for _ in range(ROUNDS):
                print(file=process.stdin, flush=True)
                theirs = json.loads(next(line for line in process.stdout if line.startswith("{")))
                for vectors, times in pairs.items():
                    with held_to(vectors):
                        result = ours(programs, benchmark, case, "--repeat", repeat)
                    require_close("NGSolve", theirs["value"], result["checks"][0]["computed"], 1e-6)
                    times.append((theirs["seconds"], result["runs"][0]["seconds"]))
        note = f"; NGSolve {theirs['version']}; {theirs['iterations']} and {result['runs'][0]['iterations']} iterations"
        for vectors, times in pairs.items():
            yield median_ratio(f"speed over NGSolve, {benchmark}/{case}, {vectors}", times, target, note)


def calculix(programs: Path) -> Iterator[Ratio]:
    theirs = peer("calculix_shell.py")
    times = []
    for _ in range(9):
        start = time.perf_counter()
        value = ours(programs, "slit_annulus", "standard/p3/2x16")["checks"][0]["computed"]
        times.append(time.perf_counter() - start)
    require_close("CalculiX", theirs["value"], CONVERGED_ANNULUS, 0.00125)
    require_close("hhjshell", value, CONVERGED_ANNULUS, 0.0012)
    median = statistics.median(times)
    detail = f"S8R 4x32 {theirs['seconds']:.3g} s for {theirs['value']:.4f}; p3 2x16 {median:.3g} s for {value:.4f}"
    yield Ratio("speed over CalculiX, slit annulus, whole process", theirs["seconds"] / median, detail, 200)


def solvers(programs: Path) -> Iterator[Ratio]:
    for index, vectors in enumerate(widths(programs)):
        with held_to(vectors):
            lines = output(programs / "peer_solvers", "blas" if index > 0 else "all").splitlines()
        rows = [json.loads(line) for line in lines]
        for row in rows:
            detail = f"{row['dofs']} dofs, height {row['height']}, {row['flops'] / row['skyline'] / 1e9:.1f} Gflop/s"
            for name in ("dpbtrf", "dpbtrf_equal_work", "cholmod", "eigen"):
                if name in row:
                    title = f"skyline's speed over {name}, {row['case']}, {vectors}"
                    yield Ratio(title, row[name] / row["skyline"], detail, 1 if name.startswith("dpbtrf") else None)

        widest = [row for row in rows if row["kind"] == "suite"][-1]
        dgemm = widest["dgemm_flops"] / widest["dgemm"]
        share = widest["flops"] / widest["skyline"] / dgemm
        title = f"skyline's share of dgemm's rate, widest matrix, {vectors}"
        yield Ratio(title, share, f"dgemm {dgemm / 1e9:.1f} Gflop/s", 0.75)
        if index > 0:
            continue
        start = time.perf_counter()
        for benchmark in PAPER:
            ours(programs, benchmark, "published", "--threads", "2")
        total = time.perf_counter() - start
        yield Ratio(
            "the paper's tables on two threads, in dgemm-seconds", total * dgemm / 33e9, f"{total:.3g} s", 60, True
        )


@contextmanager
def one_core_taken() -> Iterator[None]:
    """Leaves this program two cores, and keeps one of them busy."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:2])
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as other:
        try:
            yield
        finally:
            other.kill()
            os.sched_setaffinity(0, allowed)


def threads_on(time_on: Callable[[str], float], name: str) -> Iterator[Ratio]:
    def side_by_side() -> float:
        """Two runs that share nothing show what the machine's two cores can give at all."""
        with ThreadPoolExecutor(2) as pool:
            return statistics.harmonic_mean(list(pool.map(time_on, "11"))) / 2

    rounds = repeated(lambda: (time_on("1"), time_on("2"), side_by_side()), 60)
    yield median_ratio(f"speed-up on two threads, {name}", [(r[0], r[1]) for r in rounds], 1.7)
    yield median_ratio(f"speed-up of two separate runs, {name}", [(r[0], r[2]) for r in rounds], None)
    with one_core_taken():
        pairs = repeated(lambda: (time_on("2"), time_on("1")), 40)
    yield replace(median_ratio(f"time of two threads over one, with a core taken, {name}", pairs, 1.1), at_most=True)


def threads(programs: Path) -> Iterator[Ratio]:
    for benchmark, case in LARGE_CASES:
        yield from threads_on(partial(seconds, programs, benchmark, case, "--threads"), f"{benchmark}/{case}")


def builds(programs: Path) -> Iterator[Ratio]:
    build = programs.parents[1]
    for case, repeat in (("published/p1/10x80", "15"), ("published/p3/10x80", "3")):
        for preset in ("release", "native"):
            pairs = [
                (
                    seconds(build / "package/bin", "slit_annulus", case, "--repeat", repeat),
                    seconds(build / preset / "bin", "slit_annulus", case, "--repeat", repeat),
                )
                for _ in range(ROUNDS)
            ]
            yield replace(median_ratio(f"time of package over {preset}, slit_annulus/{case}", pairs, 1.1), at_most=True)


def scaling(programs: Path) -> Iterator[Ratio]:
    timing = output(programs / "timing", "--benchmark_filter=^scaling", "--benchmark_format=json")
    short, long = json.loads(timing)["benchmarks"]
    for counter in ("seconds_an_iteration", "workspace_bytes"):
        detail = f"{short[counter]:.3g} and {long[counter]:.3g}"
        yield Ratio(f"{counter} at ten times the cells", long[counter] / short[counter], detail, 12, True)


def main() -> None:
    small = (solvers, threads, scaling, builds, calculix, ngsolve, modes, cases, accuracy, python)
    parts = {part.__name__: part for part in (*small, domes, choice, ranks, large_calculix)}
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
