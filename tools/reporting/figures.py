"""The plots, as PNG."""

import io
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
import vtu
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from results import Json

matplotlib.rcParams.update(
    {
        "font.size": 9,
        "text.parse_math": False,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "grid.alpha": 0.25,
    }
)
View = tuple[float, float]  # elevation and azimuth, in degrees


def png(figure: Figure) -> bytes:
    data = io.BytesIO()
    figure.savefig(data, format="png", dpi=150, metadata={"Software": None})
    return data.getvalue()


def lattice(triangle: bool, order: int) -> list[tuple[int, int]]:
    """The points of a VTK cell, in steps of 1 / order."""
    inner = range(1, order)
    if not triangle:
        sides = (
            [(i, 0) for i in inner]
            + [(order, i) for i in inner]
            + [(i, order) for i in inner]
            + [(0, i) for i in inner]
        )
        return [(0, 0), (order, 0), (order, order), (0, order), *sides, *((i, j) for j in inner for i in inner)]
    if order <= 0:
        return [(0, 0)] if order == 0 else []
    sides = [(i, 0) for i in inner] + [(order - i, i) for i in inner] + [(0, order - i) for i in inner]
    return [(0, 0), (order, 0), (0, order), *sides, *((i + 1, j + 1) for i, j in lattice(True, order - 3))]


def facets(state: vtu.State) -> list[tuple[list[int], list[list[int]]]]:
    """Each cell's outline, and the small polygons between its points."""
    cells = []
    for start, end, kind in zip([0, *state.offsets], state.offsets, state.types, strict=False):
        triangle = kind in (5, 69)
        k = round((math.sqrt(8 * (end - start) + 1) - 3) / 2 if triangle else math.sqrt(end - start) - 1)
        at = {point: start + i for i, point in enumerate(lattice(triangle, k))}
        far = (
            [(k - i, i) for i in range(k)] if triangle else [(k, i) for i in range(k)] + [(k - i, k) for i in range(k)]
        )
        outline = [(i, 0) for i in range(k)] + far + [(0, k - i) for i in range(k)]
        squares = (((i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)) for i in range(k) for j in range(k))
        polygons = [[at[p] for p in square if p in at] for square in squares]
        cells.append(([at[p] for p in outline], [polygon for polygon in polygons if len(polygon) > 2]))
    return cells


def draw_shell(axes: Any, state: vtu.State, view: View, colour: Any, scale: float, ghost: bool) -> Any:
    """Projects the deformed cells, and paints them from back to front. Returns the colour scale."""
    elevation, azimuth = np.radians(view)
    eye = np.array([np.cos(elevation) * np.cos(azimuth), np.cos(elevation) * np.sin(azimuth), np.sin(elevation)])
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
    camera = np.array([right, np.cross(eye, right), eye]).T
    before = np.array(state.points) @ camera
    after = before + scale * np.array(state.fields["displacement"]) @ camera
    # The largest values sit under point loads, and would leave the rest one colour.
    colours = ScalarMappable(Normalize(0, np.percentile(colour, 99) or 1), "viridis")
    cells = sorted(facets(state), key=lambda cell: after[cell[0], 2].mean())

    if ghost:
        outlines = [before[outline, :2] for outline, _ in cells]
        axes.add_collection(PolyCollection(outlines, facecolors="#f1f3f6", edgecolors="#c3c9d2", linewidths=0.3))
    shapes, faces, edges = [], [], []
    for outline, polygons in cells:
        for polygon in polygons:
            shapes.append(after[polygon, :2])
            faces.append(colours.to_rgba(colour[polygon].mean()))
            edges.append(faces[-1])
        shapes.append(after[outline, :2])
        faces.append((0, 0, 0, 0))
        edges.append((0, 0, 0, 0.55))
    axes.add_collection(PolyCollection(shapes, facecolors=faces, edgecolors=edges, linewidths=0.3))
    axes.autoscale_view()
    axes.set_aspect("equal")
    axes.set_axis_off()
    return colours


def size_of(state: vtu.State) -> float:
    return float(np.linalg.norm(np.ptp(np.array(state.points), axis=0)))


def deformed(state: vtu.State, view: View) -> tuple[bytes, float]:
    """The mesh before and after, coloured by the size of the moment. A small displacement, or a linear one that
    is huge, is multiplied by the factor that is returned."""
    largest = float(np.linalg.norm(state.fields["displacement"], axis=1).max()) / size_of(state)
    scale = 1.0 if 0.05 < largest < 2 or largest == 0 else float(f"{0.13 / largest:.1g}")
    moment = np.sqrt(np.square(state.fields["moment"]) @ [1, 1, 1, 2, 2, 2])
    figure = Figure(figsize=(4.8, 3.6), layout="constrained")
    axes = figure.add_subplot()
    figure.colorbar(
        draw_shell(axes, state, view, moment, scale, True), ax=axes, shrink=0.7, extend="max", label="moment"
    )
    return png(figure), scale


def mode_shapes(states: Sequence[vtu.State], view: View) -> bytes:
    columns = min(4, len(states)) if len(states) != 6 else 6
    rows = math.ceil(len(states) / columns)
    figure = Figure(figsize=(11, rows * 7 / max(columns, 3)), layout="constrained")
    for index, state in enumerate(states):
        axes = figure.add_subplot(rows, columns, index + 1)
        amplitude = np.linalg.norm(state.fields["displacement"], axis=1)
        draw_shell(axes, state, view, amplitude, 0.1 * size_of(state), False)
        axes.set_title(", ".join(f"{name.replace('_', ' ')} {value:.5g}" for name, value in state.values.items()))
    return png(figure)


def plot(x_label: str, y_label: str) -> tuple[Figure, Any]:
    figure = Figure(figsize=(4.8, 3.6), layout="constrained")
    axes = figure.add_subplot(xlabel=x_label, ylabel=y_label)
    return figure, axes


def make_logarithmic(axes: Any) -> None:
    axes.set(xscale="log", yscale="log")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
    axes.minorticks_off()


def load_curves(checks: Sequence[Json], path: Sequence[tuple[float, float]] = ()) -> bytes:
    """Lines through the computed values, or along `path`, and rings at the reference values."""
    figure, axes = plot("displacement", "load factor")
    by_quantity = defaultdict(list)
    for check in checks:
        by_quantity[check["quantity"]].append(check)
    for quantity, rows in by_quantity.items():
        rows.sort(key=lambda row: 0 if path else row["load_factor"])
        curve = path or [(0, 0), *((row["computed"], row["load_factor"]) for row in rows)]
        (line,) = axes.plot(*zip(*curve, strict=True), label=f"{quantity}, computed")
        if rows[0]["reference"] is None:
            continue
        axes.plot(
            [row["reference"] for row in rows],
            [row["load_factor"] for row in rows],
            "o",
            color=line.get_color(),
            markerfacecolor="white",
            markersize=4,
            label=f"{quantity}, reference",
        )
    axes.legend(frameon=False)
    return png(figure)


def refinement(dofs: Sequence[int], checks: Sequence[Json]) -> bytes:
    """A quantity on finer and finer meshes, with the reference and each mesh's tolerance about it."""
    figure, axes = plot("dofs", checks[0]["quantity"])
    reference = checks[0]["reference"]
    tolerances = np.array([check["tolerance"] for check in checks])
    axes.fill_between(dofs, reference - tolerances, reference + tolerances, color="#eef1f5", label="tolerance")
    axes.axhline(reference, color="#5b6675", linestyle="--", linewidth=1, label="reference")
    axes.plot(dofs, [check["computed"] for check in checks], "o-", markersize=4, label="computed")
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set_xscale("log")
    axes.set_xticks(dofs, [str(count) for count in dofs])
    axes.minorticks_off()
    axes.legend(frameon=False)
    return png(figure)


def locking(series: dict[tuple[str, str], Sequence[tuple[float, float]]]) -> bytes:
    """The error over the thickness, for each membrane and shape."""
    figure, axes = plot("thickness over radius", "relative error")
    membranes = list(dict.fromkeys(membrane for membrane, _ in series))
    for (membrane, shape), points in series.items():
        style = "^-" if shape == "triangles" else "s--"
        colour = f"C{membranes.index(membrane)}"
        axes.plot(*zip(*points, strict=True), style, color=colour, fillstyle="none", label=f"{membrane}, {shape}")
    make_logarithmic(axes)
    figure.legend(loc="upper center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False, fontsize=7.5)
    figure.get_layout_engine().set(rect=(0, 0, 1, 0.88))
    return png(figure)


def error_against_time(solvers: Sequence[Json], goal: float) -> bytes:
    """Each solver's series of meshes. The first that stays within the goal is filled."""
    figure, axes = plot("seconds, for the whole run", "error in %")
    axes.axhline(100 * goal, color="#5b6675", linestyle="--", linewidth=1)
    for index, solver in enumerate(solvers):
        seconds = [point["seconds"] for point in solver["points"]]
        errors = [max(100 * point["error"], 1e-3) for point in solver["points"]]
        axes.plot(seconds, errors, "o-", color=f"C{index}", markerfacecolor="white", markersize=4, label=solver["name"])
        if need := solver["needs"]:
            axes.plot(need["seconds"], max(100 * need["error"], 1e-3), "o", color=f"C{index}", markersize=7)
    make_logarithmic(axes)
    axes.legend(frameon=False)
    return png(figure)
