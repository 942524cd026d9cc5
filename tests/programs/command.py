"""Runs the programs, and the hhjshell command on models made in a scratch folder."""

import json
import math
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
import vtu as vtu  # for the tests that read ParaView's files

BIN = Path(os.environ["HHJ_BIN"])
HHJSHELL = BIN / "hhjshell"
ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
MODELS = DOCS / "examples" / "models"
STEEL = {"on": "all", "thickness": 0.1, "young": 1.2e6, "poisson": 0, "density": 2}


def run(name, *words):
    command = [BIN / name, *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=600, check=False)


def grid(nu, nv, surface):
    nodes = [list(surface(i / nu, j / nv)) for i in range(nu + 1) for j in range(nv + 1)]
    corners = ((0, 0), (1, 0), (1, 1), (0, 1))
    cells = [[(i + a) * (nv + 1) + j + b for a, b in corners] for i in range(nu) for j in range(nv)]
    return {"nodes": nodes, "cells": cells}


def beside(first, second):
    """Two meshes as one, sharing no node."""
    shift = len(first["nodes"])
    cells = [[node + shift for node in cell] for cell in second["cells"]]
    return {"nodes": first["nodes"] + second["nodes"], "cells": first["cells"] + cells}


def strip(**changes):
    """A cantilever 10 x 1 with E I = 100, whose tip rises by 10 / 3 in a linear analysis."""
    return {
        "format": 1,
        "mesh": grid(5, 1, lambda u, v: (10 * u, v, 0)),
        "sections": [STEEL],
        "supports": [{"on": {"x": 0}, "type": "clamped"}],
        "loads": [{"on": {"x": 10}, "total_force": [0, 0, 1]}],
        "analysis": {"type": "linear"},
        "probes": {"tip": [10, 0.5, 0]},
    } | changes


def example(name, **changes):
    model = json.loads((MODELS / f"{name}.json").read_text())
    if isinstance(model["mesh"], str):
        model["mesh"] = str(MODELS / model["mesh"])
    return model | changes


def steel(thickness, **changes):
    return {"on": "all", "thickness": thickness, "young": 210000, "poisson": 0.3, "density": 7.85e-9} | changes


def mirrors(*axes):
    return [{"on": {axis: 0}, "type": "symmetry"} for axis in axes]


def revolved(curves):
    """Gmsh's command for a quarter turn of some curves about z."""
    return "Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 2}{Curve{" + curves + "};}" + (" Coherence;" if "," in curves else "")


def peak(result, quantity):
    return result["steps"][-1]["peak"][quantity]


def lift(result, probe="tip"):
    return result["steps"][-1]["probes"][probe]["displacement"][2]


class FolderTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class CommandTest(FolderTest):
    def write(self, model):
        path = self.folder / "model.json"
        text = json.dumps(model) if isinstance(model, dict) else model
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def meshed(self, geometry, size, order=1, quadrilaterals=False, form="msh41"):
        """Gmsh's default unstructured mesh. The form "bare" is its nodes and cells alone."""
        script = f'SetFactory("OpenCASCADE"); {geometry} Physical Surface("shell") = Surface{{:}};\n'
        script += f"Mesh.MeshSizeMin = {size}; Mesh.MeshSizeMax = {size}; Mesh.RecombineAll = {int(quadrilaterals)};\n"
        (self.folder / "shape.geo").write_text(script)
        name = f"shape_{order}.{'inp' if form == 'inp' else 'msh'}"
        flags = ["-order", str(order), "-format", "msh22" if form == "bare" else form, "-o", name]
        subprocess.run(["gmsh", "-2", "-v", "1", "shape.geo", *flags], cwd=self.folder, check=True)
        if form != "bare":
            return name
        sections = dict(re.findall(r"\$(\w+)\n\d+\n(.*?)\$End", (self.folder / name).read_text(), re.DOTALL))
        return {
            "nodes": [[float(x) for x in line.split()[1:]] for line in sections["Nodes"].splitlines()],
            "cells": [[int(n) - 1 for n in line.split()[5:]] for line in sections["Elements"].splitlines()],
        }

    def launch(self, model, *flags, verb="solve"):
        return run("hhjshell", verb, self.write(model), *flags)

    def solve(self, model, *flags, verb="solve", status=0):
        done = self.launch(model, "--json", "-", *flags, verb=verb)
        self.assertEqual(done.returncode, status, done.stderr)
        return json.loads(done.stdout)

    def refuses(self, model, *words, flags=()):
        self.assert_refused(self.launch(model, *flags), words)

    def assert_refused(self, done, words):
        self.assertEqual(done.returncode, 2, done.stdout + done.stderr)
        for word in words:
            self.assertIn(word, done.stderr)

    def warns(self, model, word, verb="solve"):
        result = self.solve(model, verb=verb)
        self.assertIn(word, " ".join(result["warnings"]))
        return result

    def assert_near(self, value, expected, tolerance=1e-8):
        self.assertLessEqual(abs(value - expected), tolerance * abs(expected), f"{value} is not {expected}")

    def assert_vector(self, vector, expected, tolerance=1e-6):
        error = math.dist(vector, expected)
        self.assertLessEqual(error, tolerance * math.hypot(*expected), f"{vector} is not {expected}")
