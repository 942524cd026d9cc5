"""The buckling factors of a cylinder in axial compression, which lie close together."""

import json
import math
import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from large_models import measure, read_gmsh, solve
from ratios import Ratio, median_ratio, output, require_close

RADIUS, LENGTH, YOUNG, POISSON = 250, 500, 210000, 0.3
CLASSICAL = YOUNG / (RADIUS * math.sqrt(3 * (1 - POISSON**2)))  # for a wall of thickness 1
MODES = 5


def make_cylinder(folder: Path, size: float) -> None:
    (folder / "tube.geo").write_text(
        f'SetFactory("OpenCASCADE"); Circle(1) = {{0, 0, 0, {RADIUS}}}; Extrude{{0, 0, {LENGTH}}}{{Curve{{1}};}}\n'
        f'Physical Surface("wall") = {{1}}; Mesh.MeshSizeMin = {size}; Mesh.MeshSizeMax = {size};\n'
        "Mesh.RecombineAll = 1;\n"
    )
    output("gmsh", "-2", "-order", "2", "-format", "msh22", folder / "tube.geo")
    for name, analysis in (("linear", {"type": "linear"}), ("buckling", {"type": "buckling", "modes": MODES})):
        model = {
            "format": 1,
            "mesh": "tube.msh",
            "sections": [{"on": "all", "thickness": 1, "young": YOUNG, "poisson": POISSON}],
            "supports": [{"on": {"z": 0}, "type": "pinned"}, {"on": {"z": LENGTH}, "fix": ["x", "y"]}],
            "loads": [{"on": {"z": LENGTH}, "line_force": [0, 0, -1]}],
            "analysis": analysis,
        }
        (folder / f"{name}.json").write_text(json.dumps(model))


def calculix_deck(mesh: str, line_force: float) -> str:
    nodes, elements = read_gmsh(mesh)
    cells = [cell[:8] for cell in elements.values()]  # S8R has no node in the middle
    used = {node for cell in cells for node in cell}
    lines = ["*NODE", *(f"{n},{x:.9f},{y:.9f},{z:.9f}" for n, (x, y, z) in nodes.items() if n in used)]
    for kind, count in (("S8R", 8), ("S6", 6)):
        rows = [",".join(map(str, [number, *cell])) for number, cell in enumerate(cells, 1) if len(cell) == count]
        lines += [f"*ELEMENT,TYPE={kind},ELSET=ALL", *rows] if rows else []
    lines += ["*MATERIAL,NAME=M", "*ELASTIC", f"{YOUNG},{POISSON}", "*SHELL SECTION,ELSET=ALL,MATERIAL=M", "1"]
    foot, top = ([n for n, point in nodes.items() if abs(point[2] - z) < 1e-6] for z in (0, LENGTH))
    lines += ["*BOUNDARY", *(f"{n},1,3" for n in foot), *(f"{n},1,2" for n in top)]
    # The rim's edges are equally long.
    corners = {node for cell in cells for node in cell[: len(cell) // 2]}
    on_edge = line_force * math.tau * RADIUS / (len(top) / 2)
    lines += ["*STEP", "*BUCKLE", str(MODES), "*CLOAD"]
    lines += [f"{n},3,{-on_edge * (1 if n in corners else 2) / 3:.9f}" for n in top]
    return "\n".join([*lines, "*END STEP", ""])


def run_calculix(folder: Path, line_force: float) -> tuple[float, float]:
    """The seconds, and the least line force at which it finds a mode."""
    (folder / "job.inp").write_text(calculix_deck((folder / "tube.msh").read_text(), line_force))
    seconds = measure("ccx", "job", folder=folder).seconds
    factors = re.findall(r"^ +\d+ +(\S+E\S+)$", (folder / "job.dat").read_text(), re.MULTILINE)
    return seconds, line_force * min(map(float, factors))


def modes(programs: Path) -> Iterator[Ratio]:
    for size, target in ((40, 5), (25, None)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            make_cylinder(folder, size)
            rounds = [
                [solve(programs, folder, f"{kind}.json").seconds for kind in ("linear", "buckling")] for _ in range(9)
            ]
            result = json.loads((folder / "result.json").read_text())
            first = result["buckling_factors"][0]
            require_close("hhjshell", first, CLASSICAL, 0.02)
            title = f"{MODES} modes of a cylinder, {result['dofs']} dofs"
            yield replace(
                median_ratio(f"time over a linear solve's, {title}", [(b, a) for a, b in rounds], target), at_most=True
            )

            # CalculiX looks for the factors nearest to 1, so it is fastest under nearly the buckling load.
            theirs = run_calculix(folder, 0.5 * CLASSICAL)[1]
            require_close("CalculiX", theirs, first, 0.1)
            share = min((0.5, 0.9, 0.99), key=lambda share: run_calculix(folder, share * theirs)[0])
            pairs = [
                (run_calculix(folder, share * theirs)[0], solve(programs, folder, "buckling.json").seconds)
                for _ in range(3)
            ]
            note = f"; at {share} of its buckling load; {theirs:.4g} and {first:.4g}"
            yield median_ratio(f"speed over CalculiX, {title}", pairs, 3, note)
