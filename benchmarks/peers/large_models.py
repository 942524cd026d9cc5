"""The hhjshell command on large models: Gmsh's domes of second-order triangles, and square plates."""

import json
import math
import os
import pty
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ratios import Ratio, median_ratio, output, require_close

RADIUS, THICKNESS, YOUNG, POISSON, DENSITY, GRAVITY = 10, 0.02, 2.1e11, 0.3, 7850, 9.81
STEEL = {"on": "all", "thickness": THICKNESS, "young": YOUNG, "poisson": POISSON, "density": DENSITY}
GIB = 2**30


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    writing_seconds: float  # for ParaView, by the command's line of progress


def measure(*command: str | Path, folder: Path) -> Run:
    """Of a whole process."""
    terminal, its_end = pty.openpty()
    start = time.perf_counter()
    writing = []
    process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=its_end)
    os.close(its_end)
    with suppress(OSError):
        while text := os.read(terminal, 4096):
            writing += [time.perf_counter()] * (b"ParaView" in text)
    _, status, usage = os.wait4(process.pid, 0)
    os.close(terminal)
    if status != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed")
    return Run(time.perf_counter() - start, 1024 * usage.ru_maxrss, writing[-1] - writing[0] if writing else 0)


def make_dome(folder: Path, cells: int) -> str:
    """A clamped hemisphere under its own weight, with about so many cells."""
    size = RADIUS * math.sqrt(8 * math.pi / (math.sqrt(3) * cells)) * 1.005
    (folder / "dome.geo").write_text(
        f'SetFactory("OpenCASCADE"); Sphere(1) = {{0, 0, 0, {RADIUS}, 0, Pi / 2}}; Delete{{Volume{{1}};}}\n'
        f'Physical Surface("dome") = {{1}}; Mesh.MeshSizeMin = {size}; Mesh.MeshSizeMax = {size};\n'
    )
    output("gmsh", "-2", "-order", "2", "-format", "msh22", folder / "dome.geo", "-o", folder / f"{cells}.msh")
    model = {
        "format": 1,
        "mesh": f"{cells}.msh",
        "order": 3,
        "sections": [STEEL],
        "supports": [{"on": {"z": 0}, "type": "clamped"}],
        "loads": [{"on": "all", "gravity": [0, 0, -GRAVITY]}],
        "analysis": {"type": "linear"},
        "probes": {"top": [0, 0, RADIUS]},
    }
    (folder / f"{cells}.json").write_text(json.dumps(model))
    return f"{cells}.json"


def checked_result(folder: Path) -> Any:
    """At the top the membrane stress is half of density, gravity and radius multiplied, in all directions."""
    result = json.loads((folder / "result.json").read_text())
    stress = result["steps"][0]["probes"]["top"]["von_mises"]
    require_close("hhjshell", stress, DENSITY * GRAVITY * RADIUS / 2, 0.02)
    return result


def sag(result: Any) -> float:
    return float(result["steps"][0]["probes"]["top"]["displacement"][2])


def solve(programs: Path, folder: Path, model: str, *flags: str) -> Run:
    return measure(programs.resolve() / "hhjshell", "solve", model, "--json", "result.json", *flags, folder=folder)


def domes(programs: Path) -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small, large = make_dome(folder, 10_000), make_dome(folder, 100_000)
        checks = [
            [measure(programs.resolve() / "hhjshell", "check", model, folder=folder) for model in (large, small)]
            for _ in range(3)
        ]
        pairs = [(a.seconds, b.seconds) for a, b in checks]
        note = f"; {checks[0][0].peak_bytes / GIB:.2f} GiB"
        yield replace(median_ratio("time of check at ten times the cells", pairs, 12, note), at_most=True)

        before = solve(programs, folder, small)
        rates = [float(output(programs / "peer_solvers", "dgemm"))]
        run = solve(programs, folder, large, "--vtu", "vtu")
        result = checked_result(folder)
        rates.append(float(output(programs / "peer_solvers", "dgemm")))
        after = solve(programs, folder, small)
        checked_result(folder)
        seconds, rate = run.seconds - run.writing_seconds, sum(rates) / 2
        detail = f"{seconds:.3g} s for {result['dofs']} dofs, dgemm {rate / 1e9:.1f} Gflop/s"
        yield Ratio("dome of 100,000 cells, in dgemm-seconds", seconds * rate / 33e9, detail, 80, True)
        detail = f"estimated {result['workspace_bytes'] / GIB:.2f}"
        yield Ratio("its peak memory in GiB, with the file for ParaView", run.peak_bytes / GIB, detail, 8, True)
        detail = f"{run.writing_seconds:.3g} s for {(folder / 'vtu/100000_0000.vtu').stat().st_size / 1e6:.0f} MB"
        yield Ratio("time of that file over the solve's", run.writing_seconds / seconds, detail)
        lesser = (before.seconds + after.seconds) / 2
        yield Ratio("time at ten times the cells", seconds / lesser, f"from {lesser:.3g} s", 30, True)
        detail = f"from {before.peak_bytes / GIB:.2f} GiB"
        yield Ratio("memory at ten times the cells", run.peak_bytes / before.peak_bytes, detail, 14, True)


def choice(programs: Path) -> Iterator[Ratio]:
    """Square plates, most of them near the size at which the solvers are level."""
    linear = [(order, cells, "linear") for order, cells in ((1, 96), (1, 144), (1, 192), (3, 32), (3, 48), (3, 64))]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for order, n, kind in (*linear, (1, 112, "nonlinear"), (3, 44, "nonlinear"), (3, 44, "vibration")):
            corners = (0, n + 1, n + 2, 1)
            model = {
                "format": 1,
                "mesh": {
                    "nodes": [[i / n, j / n, 0] for i in range(n + 1) for j in range(n + 1)],
                    "cells": [[i * (n + 1) + j + c for c in corners] for i in range(n) for j in range(n)],
                },
                "order": order,
                "sections": [STEEL],
                "supports": [{"on": {"x": 0}, "type": "clamped"}],
                "loads": [{"on": {"x": 1}, "total_force": [0, 0, 1e5]}],
                "analysis": {"type": kind},
            }
            (folder / "plate.json").write_text(json.dumps(model))
            best = dict.fromkeys(("skyline", "mumps", "auto"), math.inf)
            for solver in [*best] * 3:
                best[solver] = min(best[solver], solve(programs, folder, "plate.json", "--solver", solver).seconds)
            chosen = json.loads((folder / "result.json").read_text())["solver"]
            detail = f"{chosen}; " + ", ".join(f"{solver} {seconds:.3g} s" for solver, seconds in best.items())
            ratio = best[chosen] / min(best["skyline"], best["mumps"])
            yield Ratio(
                f"time of the chosen solver over the better one's, p{order} {n}x{n} {kind}", ratio, detail, 1.2, True
            )


def ranks(programs: Path) -> Iterator[Ratio]:
    launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "pml", "ob1"]
    launcher += ["--mca", "oob_tcp_if_include", "lo"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        model = make_dome(folder, 30_000)
        alone = solve(programs, folder, model)
        expected = sag(checked_result(folder))
        for count in (1, 2, 4):
            command = [str(programs.resolve() / "hhjshell_mpi"), "solve", model, "--json", "result.json"]
            run = measure(*launcher, "-np", str(count), *command, folder=folder)
            result = checked_result(folder)
            require_close(f"{count} ranks", sag(result), expected, 1e-8)
            peaks = result["rank_peak_bytes"]
            detail = f"{[round(p / 2**20) for p in peaks]} MiB, estimated {result['workspace_bytes'] / 2**20:.0f}"
            detail += f"; {run.seconds:.3g} s and {alone.seconds:.3g} s"
            yield Ratio(
                f"peak memory of {count} ranks over one process's, 30,000 cells", max(peaks) / alone.peak_bytes, detail
            )


def read_gmsh(mesh: str) -> tuple[dict[int, list[float]], dict[int, list[int]]]:
    """The nodes and the cells by their numbers, from format 2.2 with two tags on each cell."""
    sections = dict(re.findall(r"\$(Nodes|Elements)\n\d+\n(.*?)\$End", mesh, re.DOTALL))
    nodes = {int(row[0]): [float(x) for x in row[1:]] for row in map(str.split, sections["Nodes"].splitlines())}
    cells = {int(row[0]): [int(n) for n in row[5:]] for row in map(str.split, sections["Elements"].splitlines())}
    return nodes, cells


def calculix_deck(mesh: str) -> str:
    nodes, cells = read_gmsh(mesh)
    lines = ["*NODE", *(f"{n},{x:.12f},{y:.12f},{z:.12f}" for n, (x, y, z) in nodes.items())]
    lines += ["*ELEMENT,TYPE=S6,ELSET=ALL"]
    lines += [",".join(map(str, [number, *cell])) for number, cell in cells.items()]
    lines += ["*NSET,NSET=TOP", str(max(nodes, key=lambda n: nodes[n][2]))]
    lines += ["*MATERIAL,NAME=M", "*ELASTIC", f"{YOUNG},{POISSON}", "*DENSITY", str(DENSITY)]
    lines += ["*SHELL SECTION,ELSET=ALL,MATERIAL=M", str(THICKNESS), "*BOUNDARY"]
    lines += [f"{n},1,6" for n, point in nodes.items() if abs(point[2]) < 1e-9]
    lines += ["*STEP", "*STATIC", "*DLOAD", f"ALL,GRAV,{GRAVITY},0,0,-1", "*NODE PRINT,NSET=TOP", "U", "*END STEP", ""]
    return "\n".join(lines)


def large_calculix(programs: Path) -> Iterator[Ratio]:
    for cells, rounds in ((10_000, 5), (50_000, 1)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            model = make_dome(folder, cells)
            (folder / "job.inp").write_text(calculix_deck((folder / f"{cells}.msh").read_text()))
            runs = [(measure("ccx", "job", folder=folder), solve(programs, folder, model)) for _ in range(rounds)]
            value = float((folder / "job.dat").read_text().split()[-1])
            require_close("CalculiX", value, sag(checked_result(folder)), 0.02)
        pairs = [(theirs.seconds, ours.seconds) for theirs, ours in runs]
        note = "; {:.2f} and {:.2f} GiB".format(*(run.peak_bytes / GIB for run in runs[0]))
        yield median_ratio(f"speed over CalculiX, dome of {cells:,} cells, whole process", pairs, 5, note)
