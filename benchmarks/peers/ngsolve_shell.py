"""Times NGSolve, the package that the paper was computed with, on two of the paper's problems.

    python ngsolve_shell.py annulus --order 3 --steps 4

Prints one JSON line; with --on-request, one for each line of input. This is the fastest setting found: the forms
are differentiated symbolically and compiled to machine code first, which takes minutes and is left out of the time.
Of several numbers of load steps, the fastest that converges is reported.
"""

import argparse
import itertools
import json
import math
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import netgen.meshing as nm
import ngsolve as ng

Point = tuple[float, float, float]


@dataclass
class Problem:
    """A mapped grid, clamped at s = 0 and carrying a line force at s = 1."""

    chart: Callable[[float, float], Point]
    along: int
    across: int
    young: float
    poisson: float
    thickness: float
    force: Point
    component: int  # reported at the corner s = r = 1


PROBLEMS = {
    "annulus": Problem(
        lambda s, r: ((6 + 4 * r) * math.cos(math.tau * s), (6 + 4 * r) * math.sin(math.tau * s), 0),
        80,
        10,
        2.1e8,
        0,
        0.03,
        (0, 0, 4.034),
        2,
    ),
    "twisted": Problem(
        lambda s, r: (1.1 * (r - 0.5) * math.cos(math.pi / 2 * s), 12 * s, 1.1 * (r - 0.5) * math.sin(math.pi / 2 * s)),
        48,
        8,
        2.9e7,
        0.22,
        0.32,
        (0, 0, 1e3 / 1.1),
        2,
    ),
}


def make_mesh(p: Problem) -> ng.Mesh:
    mesh = nm.Mesh(dim=3)
    ids = [
        [mesh.Add(nm.MeshPoint(nm.Pnt(*p.chart(i / p.along, j / p.across)))) for j in range(p.across + 1)]
        for i in range(p.along + 1)
    ]
    face = mesh.AddRegion("shell", dim=2)
    for i in range(p.along):
        for j in range(p.across):
            mesh.Add(nm.Element2D(face, [ids[i][j], ids[i + 1][j], ids[i + 1][j + 1], ids[i][j + 1]]))
    for name, row in (("root", ids[0]), ("tip", ids[-1])):
        edge = mesh.AddRegion(name, dim=1)
        for a, b in itertools.pairwise(row):
            mesh.Add(nm.Element1D([a, b], index=edge))
    return ng.Mesh(mesh)


def solve(p: Problem, order: int, step_counts: list[int]) -> Iterator[dict[str, float]]:
    """Solves anew for each result that is asked for."""
    mesh = make_mesh(p)
    surface = mesh.Boundaries(".*")
    space = (
        ng.VectorH1(mesh, order=order, dirichlet_bbnd="root")
        * ng.HDivDivSurface(mesh, order=order - 1, discontinuous=True)
        * ng.NormalFacetSurface(mesh, order=order - 1, dirichlet_bbnd="root")
        * ng.SurfaceL2(mesh, order=order - 1, discontinuous=True) ** 6
    )
    u, moment, hinge, r = space.TrialFunction()
    moment, hinge = moment.Trace(), hinge.Trace()
    stress = ng.CF(tuple(r[i] for i in (0, 3, 4, 3, 1, 5, 4, 5, 2)), dims=(3, 3))
    state = ng.GridFunction(space)

    normal0, tangent0 = ng.specialcf.normal(3), ng.specialcf.tangential(3)
    conormal0 = ng.Cross(normal0, tangent0)
    plane = ng.Id(3) - ng.OuterProduct(normal0, normal0)
    du = ng.Grad(u).Trace()
    normal = ng.Normalize(ng.Cof(plane + du) * normal0)
    tangent = ng.Normalize((plane + du) * tangent0)
    strain = (plane * du + du.trans * plane + du.trans * du) / 2
    curvature = (u.Operator("hesseboundary").trans * normal).Reshape((3, 3))
    curvature = curvature + (1 - normal0 * normal) * ng.Grad(normal0)

    edges = ng.VectorFacetSurface(mesh, order=order - 1)
    director, director0 = ng.GridFunction(edges), ng.GridFunction(edges)
    director0.Set(normal0, dual=True, definedon=surface)
    held = ng.GridFunction(ng.FacetSurface(mesh, order=0))
    held.Set(1, definedon=mesh.BBoundaries("root"))
    normal_now = ng.Normalize(ng.Cof(plane + ng.Grad(state.components[0])) * normal0)
    turn = ng.acos(ng.Cross(normal, tangent) * ng.Normalize(director - (director * tangent) * tangent))
    turn = turn - ng.acos(conormal0 * ng.Normalize(director0)) + hinge * conormal0

    def compliance(s: ng.CoefficientFunction) -> ng.CoefficientFunction:
        ratio = p.poisson / (2 * p.poisson + 1)
        return (1 + p.poisson) / p.young * (ng.InnerProduct(s, s) - ratio * ng.Trace(s) ** 2)

    factor = ng.Parameter(0.0)
    form = ng.BilinearForm(space, symmetric=True, condense=True)
    for density, measure in (
        (ng.InnerProduct(stress, strain) - compliance(stress) / (2 * p.thickness), ng.ds),
        (ng.InnerProduct(moment, curvature) - 6 / p.thickness**3 * compliance(moment), ng.ds),
        (turn * (moment * conormal0 * conormal0), ng.ds(element_boundary=True)),
        (-factor * ng.CF(p.force) * u, ng.dx(definedon=mesh.BBoundaries("tip"))),
    ):
        form += ng.Variation(density.Compile(realcompile=True, wait=True) * measure)

    def run(steps: int) -> dict[str, float] | None:
        state.vec[:] = 0
        iterations, start = 0, time.perf_counter()
        for step in range(1, steps + 1):
            factor.Set(step / steps)
            director.Set(held * normal0 + (1 - held) * normal_now, dual=True, definedon=surface)
            failed, count = ng.solvers.Newton(
                form, state, inverse="sparsecholesky", printing=False, maxerr=1e-5, maxit=15
            )
            if failed:
                return None
            iterations += count
        seconds = time.perf_counter() - start
        value = state.components[0].components[p.component].vec[mesh.nv - 1]
        return {"value": value, "seconds": seconds, "iterations": iterations, "steps": steps}

    while True:
        with ng.TaskManager():
            results = [result for steps in step_counts if (result := run(steps)) and math.isfinite(result["value"])]
        if not results:
            raise SystemExit("NGSolve did not converge")
        yield min(results, key=lambda result: result["seconds"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", choices=PROBLEMS)
    parser.add_argument("--order", type=int, default=1)
    parser.add_argument("--steps", type=int, nargs="+", default=[4])
    parser.add_argument("--on-request", action="store_true")
    args = parser.parse_args()
    ng.ngsglobals.symbolic_integrator_uses_diff = True
    ng.SetNumThreads(1)
    ng.SetHeapSize(100_000_000)
    results = solve(PROBLEMS[args.problem], args.order, args.steps)
    for _ in sys.stdin if args.on_request else [""]:
        print(json.dumps({"version": ng.__version__} | next(results)), flush=True)


if __name__ == "__main__":
    main()
