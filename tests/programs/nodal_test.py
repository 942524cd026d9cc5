"""What decks say at nodes, on Gmsh's default meshes; and what a deck's run gives."""

import json
import math
import re
import struct
import subprocess
import unittest

from command import grid, lift, run, steel, strip, vtu
from decks import DeckTest, Mesh, bdf, card, final, moved, nset, remarks, row, step

STEEL = "*MATERIAL, NAME=M\n*ELASTIC\n210000., 0.3\n*SHELL SECTION, ELSET=EALL, MATERIAL=M\n%g\n"
PLATE = "Rectangle(1) = {0, 0, 0, 4, 2};"
TUBE = "Circle(1) = {0, 0, 0, 50}; Extrude{0, 0, 200}{Curve{1};}"
KINDS = [(order, quadrilaterals) for order in (1, 2) for quadrilaterals in (False, True)]


def rigidity(thickness):
    return 210000 * thickness**3 / 12 / 0.91


def patch_test(kind):
    """Triangles have a linear stress exactly, and distorted quadrilaterals nearly."""
    return 1e-3 if kind[1] else 1e-6


def cload(dof, values):
    return "*CLOAD\n" + "".join(row(node, dof, value) for node, value in values.items() if abs(value) > 1e-12)


class Unstructured(DeckTest):
    def gmsh(self, geometry, size, order=1, quadrilaterals=False):
        mesh = Mesh.of(self.meshed(geometry + " Mesh.SecondOrderIncomplete = 1;", size, order, quadrilaterals, "bare"))
        used = {node for cell in mesh.cells.values() for node in cell}
        return Mesh({node: point for node, point in mesh.nodes.items() if node in used}, mesh.cells)


class Loads(Unstructured):
    def test_a_linear_traction_comes_back_without_a_peak(self):
        for kind in KINDS:
            mesh = self.gmsh(PLATE, 0.5, *kind)
            held = nset("ROOT", mesh.where(x=0)) + f"*BOUNDARY\nNALL, 3\nROOT, 1\n{mesh.at(x=0, y=0)}, 2\n"
            result = self.run_deck(
                mesh.inp() + STEEL % 1 + held + step(cload(1, mesh.shares(mesh.where(x=4), lambda p: p[1] - 1)))
            )
            self.assert_near(final(result)["peak"]["von_mises"], 1, patch_test(kind))
            self.assert_near(final(result)["applied_moment"][2], -2 / 3)

    def test_tractions_may_jump_at_a_corner(self):
        c, s = math.cos(0.5), math.sin(0.5)
        for kind in KINDS:
            mesh = self.gmsh(PLATE, 0.5, *kind)
            right, top = mesh.shares(mesh.where(x=4)), mesh.shares(mesh.where(y=2))
            held = nset("A", mesh.where(x=0)) + nset("B", mesh.where(y=0))
            mesh.nodes = {n: (c * x - s * y, s * x + c * y, 0) for n, (x, y, _) in mesh.nodes.items()}
            turned = f"*TRANSFORM, NSET=NALL\n{c}, {s}, 0, {-s}, {c}, 0\n*BOUNDARY\nNALL, 3\nA, 1\nB, 2\n"
            loads = step(cload(1, right), cload(2, {node: -2 * value for node, value in top.items()}))
            result = self.run_deck(mesh.inp() + STEEL % 1 + held + turned + loads)
            self.assert_near(final(result)["peak"]["von_mises"], math.sqrt(7), patch_test(kind))

    def test_forces_over_a_patch_are_a_pressure(self):
        for order, shares in ((1, [1 / 3] * 3), (2, [0] * 3 + [1 / 3] * 3)):
            mesh = self.gmsh(PLATE, 0.5, order)
            forces = dict.fromkeys(mesh.nodes, 0.0)
            for cell in mesh.cells.values():
                (a, b, _), (c, d, _), (e, f, _) = (mesh.nodes[node] for node in cell[:3])
                for node, share in zip(cell, shares, strict=True):
                    forces[node] += share * ((c - a) * (f - b) - (e - a) * (d - b)) / 2
            held = nset("ROOT", mesh.where(x=0)) + "*BOUNDARY\nROOT, 1, 6\n"
            steps = step(cload(3, forces)) + step("*CLOAD, OP=NEW\n*DLOAD\nEALL, P, 1.")
            result = self.run_deck(mesh.inp() + STEEL % 0.02 + held + steps)
            self.assert_near(final(result, 0)["energy"], final(result, 1)["energy"], 1e-7)

    def test_the_total_is_exact_on_a_smoothed_rim(self):
        mesh = self.gmsh(TUBE, 20)
        rim = mesh.where(z=200)
        held = (
            nset("FOOT", mesh.where(z=0))
            + nset("RIM", rim)
            + "*TRANSFORM, NSET=NALL, TYPE=C\n0, 0, 0, 0, 0, 1\n*BOUNDARY\nFOOT, 2, 3\n"
        )
        result = self.run_deck(
            mesh.inp() + STEEL % 1 + held + step("*CLOAD\nRIM, 3, 100.") + step("*CLOAD, OP=NEW\nRIM, 2, 100.")
        )
        self.assertIn("rebuilt the curved surface", remarks(result))
        self.assert_near(final(result, 0)["applied_force"][2], 100 * len(rim), 1e-6)
        self.assert_near(final(result, 0)["peak"]["von_mises"], 100 * len(rim) / (math.tau * 50), 0.02)
        self.assert_near(final(result, 1)["applied_moment"][2], 5000 * len(rim), 0.02)

    def test_an_edge_load_follows_the_smoothed_surface(self):
        mesh = self.gmsh(TUBE, 20, 1, True)
        loads = "*DLOAD\n" + "".join(row(cell, f"EDNOR{side}", 1.0) for cell, side, _ in mesh.sides(mesh.where(z=200)))
        held = nset("FOOT", mesh.where(z=0)) + "*BOUNDARY\nFOOT, 1, 3\n"
        result = self.run_deck(mesh.inp() + STEEL % 1 + held + step(loads))
        self.assert_vector(final(result)["applied_force"], [0, 0, -math.tau * 50], 1e-3)

    def test_moments_along_a_rim_bend_and_twist(self):
        for kind in KINDS:
            mesh = self.gmsh(PLATE, 0.5, *kind)
            corner, ends = mesh.at(x=4, y=2), [mesh.shares(mesh.where(x=x)) for x in (0, 4)]
            held = f"*BOUNDARY\nNALL, 1, 2\n{mesh.at(x=0, y=0)}, 3\n{mesh.at(x=4, y=0)}, 3\n{mesh.at(x=0, y=2)}, 3\n"
            opposed = {node: -value for node, value in ends[0].items()} | ends[1]
            steps = step(cload(5, opposed)) + step("*CLOAD, OP=NEW", cload(4, opposed))
            result = self.run_deck(mesh.inp() + STEEL % 0.01 + held + steps, corner)
            self.assert_near(final(result, 0)["peak"]["von_mises"], 6 / 0.01**2, 1e-5)
            self.assert_near(moved(result, corner, 1)[2], 8 / (2 * 0.7 * rigidity(0.01)), 1e-5)

    def test_lone_loads_and_moments_over_a_patch_keep_their_totals(self):
        mesh = self.gmsh(PLATE, 0.5)
        held = mesh.inp() + STEEL % 0.01 + nset("ROOT", mesh.where(x=0)) + "*BOUNDARY\nROOT, 1, 6\n"
        corner, count = mesh.at(x=4, y=2), len(mesh.nodes)
        for loads, moment, words in (
            (f"{corner}, 3, 1.", [2, -4, 0], "point load"),
            (f"{corner}, 4, 1.\n{corner}, 5, 2.\n{corner}, 6, 3.", [1, 2, 0], "is dropped"),
            ("NALL, 4, 1.\nNALL, 5, 2.", [count, 2 * count, 0], "over"),
        ):
            result = self.run_deck(held + step("*CLOAD\n" + loads))
            self.assert_vector(final(result)["applied_moment"], moment)
            self.assertIn(words, remarks(result))

    def test_a_model_file_takes_nodal_forces_and_members(self):
        model = strip(
            mesh=grid(5, 2, lambda u, v: (10 * u, v, 0)),
            supports=[{"on": {"edges": [[0, 1], [1, 2]]}, "type": "clamped"}],
            loads=[{"nodal_forces": {"15": [0, 0, 0.25], "16": [0, 0, 0.5], "17": [0, 0, 0.25]}}],
            probes={"tip": {"nodes": [16]}},
            print={"x": 10},
        )
        result = self.solve(model)
        self.assert_near(lift(result), 10 / 3)
        self.assertEqual(list(result["displacements"]), ["15", "16", "17"])
        self.refuses(model | {"supports": [{"on": {"edges": [[0, 2]]}, "type": "clamped"}]}, "not the ends of an edge")
        self.refuses(model | {"loads": [{"on": {"cells": [0], "nodes": [1]}, "pressure": 1}]}, "cells alone")
        self.refuses(model | {"loads": [{"nodal_forces": {"99": [0, 0, 1]}}]}, "no node 99")


class Supports(Unstructured):
    def test_a_quarter_plate_with_symmetry_and_a_drilling_constraint(self):
        for kind in KINDS:
            mesh = self.gmsh("Rectangle(1) = {0, 0, 0, 1, 1};", 0.25, *kind)
            sets = (
                nset("X", mesh.where(x=0)) + nset("Y", mesh.where(y=0)) + nset("RIM", mesh.where(x=1) + mesh.where(y=1))
            )
            centre = mesh.at(x=0, y=0)
            for rim, factor in (("RIM, 3", 0.00406235), ("RIM, 3, 6", 0.00126532)):
                deck = (
                    mesh.inp()
                    + STEEL % 0.002
                    + sets
                    + f"*BOUNDARY\nX, XSYMM\nY, YSYMM\nNALL, 6\n{rim}\n"
                    + step("*DLOAD\nEALL, P, 1e-6")
                )
                self.assert_near(moved(self.run_deck(deck, centre), centre)[2], factor * 16e-6 / rigidity(0.002), 2e-4)

    def test_a_round_rim_is_clamped_and_driven_in_cylindrical_axes(self):
        mesh = self.gmsh("Disk(1) = {0, 0, 0, 1}; Point(9) = {0, 0, 0}; Point{9} In Surface{1};", 0.25)
        rim = [node for node, point in mesh.nodes.items() if math.hypot(*point) > 0.999]
        deck = (
            mesh.inp()
            + STEEL % 0.002
            + nset("RIM", rim)
            + "*TRANSFORM, NSET=RIM, TYPE=C\n0, 0, 0, 0, 0, 1\n*BOUNDARY\nRIM, 1, 3\nRIM, 5\n"
        )
        centre = mesh.at(x=0, y=0)
        steps = (
            step("*DLOAD\nEALL, P, 1e-6")
            + step("*DLOAD, OP=NEW\n*BOUNDARY\nRIM, 1, 1, 1e-3")
            + step("*BOUNDARY\nRIM, 1\nRIM, 5, 5, 0.01")
        )
        result = self.run_deck(deck + steps, centre)
        self.assert_near(moved(result, centre, 0)[2], 1e-6 / 64 / rigidity(0.002), 1e-3)
        self.assert_near(final(result, 1)["peak"]["von_mises"], 210 / 0.7, 5e-3)
        self.assert_near(moved(result, centre, 2)[2], 0.005, 0.01)

    def test_held_rotations_keep_a_free_edge_level(self):
        mesh = self.gmsh(PLATE, 0.25)
        corners = mesh.at(x=4, y=0), mesh.at(x=4, y=2)
        held = nset("ROOT", mesh.where(x=0)) + nset("END", mesh.where(x=4)) + "*BOUNDARY\nROOT, 1, 6\nEND, 4, 6\n"
        result = self.run_deck(mesh.inp() + STEEL % 0.01 + held + step(f"*CLOAD\n{corners[0]}, 3, 1e-3"), *corners)
        self.assert_near(moved(result, corners[0])[2], moved(result, corners[1])[2], 1e-6)
        self.assert_near(moved(result, corners[0])[2], 1e-3 * 64 / (24 * rigidity(0.01)), 0.05)

    def test_a_coupling_in_cylindrical_axes_passes_all_of_a_torque(self):
        mesh = self.gmsh(TUBE, 20)
        link = "*NODE\n9001, 0, 0, 200\n*ORIENTATION, NAME=C, SYSTEM=CYLINDRICAL\n0, 0, 0, 0, 0, 1\n"
        link += nset("RIM", mesh.where(z=200)) + "*KINEMATIC COUPLING, REF NODE=9001, ORIENTATION=C\nRIM, 2, 3\n"
        held = nset("FOOT", mesh.where(z=0)) + "*BOUNDARY\nFOOT, 1, 3\n"
        result = final(self.run_deck(mesh.inp() + STEEL % 1 + link + held + step("*CLOAD\n9001, 6, 1e5")))
        self.assert_near(result["reactions"]["FOOT"]["moment"][2], -1e5, 1e-6)
        self.assert_near(result["ties"]["9001"]["rotation"][2], 1e5 * 200 / (210000 / 2.6 * math.tau * 50**3), 5e-3)

    def test_one_held_node_holds_a_balanced_plate(self):
        mesh = self.gmsh(PLATE, 0.5)
        pull = {node: -value for node, value in mesh.shares(mesh.where(x=0)).items()} | mesh.shares(mesh.where(x=4))
        result = self.run_deck(
            mesh.inp() + STEEL % 0.01 + f"*BOUNDARY\n{mesh.at(x=0, y=0)}, 1, 6\n" + step(cload(1, pull))
        )
        self.assert_near(final(result)["peak"]["von_mises"], 100, 1e-5)
        held = f"*BOUNDARY\n{mesh.at(x=0, y=0)}, 1, 6\n{mesh.at(x=4, y=2)}, 3\n"
        result = self.run_deck(mesh.inp() + STEEL % 0.01 + held + step(cload(1, pull)))
        self.assert_near(final(result)["peak"]["von_mises"], 100, 1e-5)


class Output(DeckTest):
    def setUp(self):
        super().setUp()
        mesh = Mesh.grid(4, 1, lambda u, v: (10 * u, v, 0), 2)
        self.mesh = Mesh(
            {7 * n: point for n, point in mesh.nodes.items()},
            {5 * c: [7 * n for n in cell] for c, cell in mesh.cells.items()},
        )
        self.end = self.mesh.where(x=10)
        self.bulk = self.mesh.bdf() + card("PSHELL", 1, 1, 0.1, 1) + card("MAT1", 1, 1.2e6, "", 0.0)
        self.bulk += card("SPC1", 1, 123456, *self.mesh.where(x=0)) + card("PLOAD2", 1, 0.008, 1, "THRU", 99)

    def test_the_displacements_that_are_asked_for_are_printed(self):
        inp = (
            self.mesh.inp()
            + nset("ROOT", self.mesh.where(x=0))
            + nset("END", self.end)
            + STEEL.replace("210000., 0.3", "1.2e6") % 0.1
        )
        inp += "*BOUNDARY\nROOT, 1, 6\n" + step("*DLOAD\nEALL, P, 0.008\n*NODE PRINT, NSET=END\nU, RF")
        for deck in (
            inp,
            bdf(self.bulk, f"SPC = 1\nLOAD = 1\nSET 5 = {self.end[0]},\n{self.end[1]}, {self.end[2]}\nDISP = 5"),
        ):
            rows = re.findall(
                r"^ +(\d+) +\S+ +\S+ +(\S+)$", run("hhjshell", "solve", self.save(deck)).stdout, re.MULTILINE
            )
            self.assertEqual([int(node) for node, _ in rows], sorted(self.end))
            self.assert_vector([float(value) for _, value in rows], [0.1] * 3, 1e-3)
        self.assertNotIn(
            "displacements", self.run_deck(bdf(self.bulk, "SPC = 1\nLOAD = 1\nDISP(PLOT) = ALL"))["cases"][0]
        )

    def test_a_printed_range_keeps_its_step(self):
        result = self.run_deck(bdf(self.bulk, "SPC = 1\nLOAD = 1\nSET 5 = 7 THRU 35 BY 14\nDISP = 5"))
        self.assertEqual(list(result["cases"][0]["displacements"]), ["7", "21", "35"])

    def test_paraview_gets_the_decks_numbers(self):
        self.run_deck(bdf(self.bulk), flags=("--vtu", self.folder / "out"))
        state = vtu.read(self.folder / "out" / "job_case1_0000.vtu")
        numbers = state.fields["node_number"]
        found = {node: point for (node,), point in zip(numbers, state.points, strict=True) if node >= 0}
        self.assertEqual(set(found), set(self.mesh.nodes))
        self.assertLess(max(math.dist(found[node], point) for node, point in self.mesh.nodes.items()), 1e-9)
        self.assertEqual({cell for (cell,) in state.fields["cell_number"]}, set(self.mesh.cells))

    def test_bad_flags_and_a_model_are_refused(self):
        self.refuses_deck(bdf(self.bulk), "--node 8", "no node 8", flags=("--node", 8))
        self.refuses_deck(bdf(self.bulk), "a node's number", flags=("--node", "tip"))
        deck = self.save(bdf(self.bulk))
        self.assertEqual(run("hhjshell", "convert", deck, deck).returncode, 2)
        self.assertIn("already", run("hhjshell", "convert", self.write(strip()), self.folder / "other.json").stderr)
        done = run("hhjshell", "solve", self.save(json.dumps(strip()), "model.dat"), "--json", "-")
        self.assert_near(lift(json.loads(done.stdout)), 10 / 3)


class Meshes(Unstructured):
    def tube(self, mesh, wall):
        return {
            "format": 1,
            "mesh": mesh,
            "sections": [steel(1, on=wall)],
            "supports": [{"on": {"z": 0}, "cylinder": {"axis": [0, 0, 1]}, "fix": ["tangential", "axial"]}],
            "loads": [{"on": wall, "pressure": 1, "from": [0, 0, 100]}],
        }

    def test_gmshs_own_nastran_file_is_read_whole(self):
        (self.folder / "shape.geo").write_text(f'SetFactory("OpenCASCADE"); {TUBE} Mesh.RecombineAll = 1;\n')
        flags = ["-2", "-order", "2", "-clmax", "20", "-v", "1", "-o", "shape.bdf"]
        subprocess.run(["gmsh", "shape.geo", *flags], cwd=self.folder, check=True)
        self.assert_near(self.solve(self.tube("shape.bdf", 1))["mass"], math.tau * 50 * 200 * 7.85e-9, 1e-3)

    def test_nastran_stl_and_obj_files_are_smoothed_meshes(self):
        mesh = self.gmsh(TUBE, 20)
        corners = [[mesh.nodes[node] for node in cell] for cell in mesh.cells.values()]
        corners.append([corners[0][0]] * 2 + [corners[0][1]])
        facets = [
            "facet normal 0 0 0\nouter loop\n"
            + "".join(f"vertex {x + 1e-6 * (i % 2)} {y} {z}\n" for x, y, z in own)
            + "endloop\nendfacet\n"
            for i, own in enumerate(corners)
        ]
        binary = (
            b"solid".ljust(80)
            + struct.pack("<I", len(corners))
            + b"".join(struct.pack("<12fH", 0, 0, 0, *a, *b, *c, 0) for a, b, c in corners)
        )
        files = {
            "a.bdf": (("$ a mesh alone\n" + mesh.bdf()).encode(), 1),
            "a.stl": (("solid the wall\n" + "".join(facets) + "endsolid\n").encode(), "the wall"),
            "b.STL": (binary, "all"),
            "a.obj": (
                (
                    "# a tube\ng wall\n"
                    + "".join("".join(f"v {x} {y} {z}\n" for x, y, z in own) + "f -3/1/1 -2//1 -1\n" for own in corners)
                ).encode(),
                "wall",
            ),
        }
        for name, (content, wall) in files.items():
            (self.folder / name).write_bytes(content)
            self.assert_near(self.solve(self.tube(name, wall))["steps"][0]["peak"]["von_mises"], 50, 0.02)
        for name, content, words in (
            ("c.stl", binary[:-9], "cut short"),
            ("c.stl", files["a.stl"][0][:-9], "cut short"),
            ("c.obj", b"v 0 0 0\nf 1 2 3\n", "line 2"),
        ):
            (self.folder / name).write_bytes(content)
            self.refuses(self.tube(name, "all"), words)

    def test_each_copy_of_a_vertex_in_an_obj_file_names_the_welded_node(self):
        mesh = strip()["mesh"]
        corners = [mesh["nodes"][node] for cell in mesh["cells"] for node in cell]
        lines = [f"v {x} {y} {z}\n" + "f -4 -3 -2 -1\n" * (i % 4 == 3) for i, (x, y, z) in enumerate(corners)]
        (self.folder / "strip.obj").write_text("".join(lines))
        copies = [number for number, point in enumerate(corners, 1) if point == [8, 0, 0]]
        for more in ({}, {"weld": 1e-3}):
            first, second = (
                lift(self.solve(strip(mesh="strip.obj", loads=[{"on": {"nodes": [n]}, "force": [0, 0, 1]}], **more)))
                for n in copies
            )
            self.assertEqual(first, second)


if __name__ == "__main__":
    unittest.main()
