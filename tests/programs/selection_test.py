"""Supports and loads that must act where they were meant to, and the results that are read from them."""

import math
import unittest

from command import STEEL, CommandTest, beside, grid, lift, mirrors, peak, strip


def triangles(mesh):
    return mesh | {"cells": [half for a, b, c, d in mesh["cells"] for half in ([a, b, c], [a, c, d])]}


def nodes_where(mesh, condition):
    return {"nodes": [i for i, node in enumerate(mesh["nodes"]) if condition(*node)]}


class NodeSets(CommandTest):
    mesh = triangles(grid(4, 4, lambda u, v: (4 * u, 4 * v, 0)))

    def plate(self, *supports):
        loads = [{"on": "all", "pressure": -1}]
        return self.solve(strip(mesh=self.mesh, supports=supports, loads=loads, probes={"tip": [2, 2, 0]}))

    def test_the_nodes_of_a_rim_hold_no_chords(self):
        rim = nodes_where(self.mesh, lambda x, y, z: x in (0, 4) or y in (0, 4))
        result = self.plate({"on": rim, "type": "pinned"})
        self.assert_near(lift(result), 0.00406235 * 4**4 / 100, 1e-3)
        self.assertIn("leaves out 2 edges", " ".join(result["notes"]))
        pulled = self.solve(strip(mesh=self.mesh, loads=[{"on": rim, "line_force": [1, 0, 0]}], probes={}))
        self.assert_near(pulled["steps"][0]["applied_force"][0], 16)

    def test_nor_do_those_of_a_bent_line_inside(self):
        line = nodes_where(self.mesh, lambda x, y, z: (y == 1 and x <= 3) or (x == 3 and y >= 1))
        legs = [{"on": {"box": box}, "type": "pinned"} for box in ([[0, 1, 0], [3, 1, 0]], [[3, 1, 0], [3, 4, 0]])]
        self.assert_near(lift(self.plate({"on": line, "type": "pinned"})), lift(self.plate(*legs)))

    def test_nodes_that_cover_an_area_hold_it(self):
        band = nodes_where(self.mesh, lambda x, y, z: x <= 1)
        expected = lift(self.plate({"on": {"box": [[0, 0, 0], [1, 4, 0]]}, "type": "pinned"}))
        self.assert_near(lift(self.plate({"on": band, "type": "pinned"})), expected)
        by_nodes, by_box = ({"nodes": [0, 1, 2, 3]}, {"box": [[0, 0, 0], [2, 1, 0]]})
        self.assert_near(
            *(lift(self.solve(strip(supports=[{"on": on, "type": "pinned"}]))) for on in (by_nodes, by_box))
        )

    def test_a_line_with_a_patch_that_is_one_cell_wide_keeps_both_and_warns(self):
        mesh = strip()["mesh"]
        both = nodes_where(mesh, lambda x, y, z: y == 0 or x <= 2)
        apart = [{"on": on, "type": "pinned"} for on in ({"y": 0}, {"box": [[0, 0, 0], [2, 1, 0]]})]
        result = self.warns(strip(supports=[{"on": both, "type": "pinned"}]), "one cell wide")
        self.assert_near(lift(result), lift(self.solve(strip(supports=apart))))


class Warnings(CommandTest):
    def test_a_box_that_cuts_through_cells(self):
        def box(end):
            return {"box": [[-1, -1, -1], [end, 2, 1]]}

        self.warns(strip(loads=[{"on": box(5), "pressure": 0.01}]), "get no load, which leaves out 20 % of the area")
        self.warns(strip(sections=[STEEL, STEEL | {"on": box(5)}]), "do not get this section")
        side = {"box": [[0, 0, 0], [5, 0, 0]]}
        self.warns(strip(loads=[{"on": side, "line_force": [0, 0, 0.01]}]), "20 % of the length")
        for load in ({"on": box(4.01), "pressure": 0.01}, {"on": box(1), "line_force": [0, 0, 1]}):
            self.assertEqual(self.solve(strip(loads=[load]))["warnings"], [])

    def test_nodal_forces_along_an_edge(self):
        self.warns(strip(loads=[{"on": {"x": 10}, "force": [1, 0, 0]}]), '"total_force"')
        couple = [{"on": {"point": [10, y, 0]}, "force": [2 * y - 1, 0, 0]} for y in (0, 1)]
        self.assertEqual(self.solve(strip(loads=couple))["warnings"], [])

    def test_normals_that_reverse_at_a_stiffener(self):
        mesh = beside(grid(4, 1, lambda u, v: (10 * u, v, 0)), grid(1, 1, lambda u, v: (5, v, u)))
        for cell in mesh["cells"][2:4]:
            cell.reverse()
        model = strip(mesh=mesh, weld=1e-6)
        self.refuses(model | {"loads": [{"on": {"z": 0}, "pressure": 0.02}]}, "loads[0]", "reverse at the junction")

        def halves(sign):
            boxes = ([[0, 0, 0], [5, 1, 0]], [[5, 0, 0], [10, 1, 0]])
            return [{"on": {"box": box}, "pressure": p} for box, p in zip(boxes, (0.02, sign * 0.02), strict=True)]

        self.warns(model | {"loads": halves(1)}, "opposite sides")
        result = self.solve(model | {"loads": halves(-1)})
        self.assertEqual(result["warnings"], [])
        self.assert_near(lift(result), -0.25, 1e-6)


class Results(CommandTest):
    def test_each_support_has_its_reaction(self):
        supports = [
            {"on": "boundary", "fix": ["z"]},
            {"on": {"x": 0}, "fix": ["x"]},
            {"on": {"point": [0, 0, 0]}, "fix": ["y"]},
            {"on": {"x": 10}, "displacement": {"x": -0.001}, "name": "ram"},
        ]
        model = strip(supports=supports, loads=[])
        reactions = self.solve(model)["steps"][0]["reactions"]
        self.assertEqual(list(reactions), ["0", "1", "2", "ram"])
        self.assert_near(reactions["ram"]["force"][0], -12)
        self.assert_near(reactions["ram"]["moment"][2], 6)
        self.assert_near(reactions["1"]["force"][0], 12)
        self.assertRegex(self.launch(model).stdout, r"support ram +force \(-12, 0, 0\)")
        self.refuses(strip(supports=[supports[3], supports[3]]), "supports[1]", '"ram"')

    def test_the_peaks_and_the_principal_stresses(self):
        result = self.solve(strip(probes={"root": [2, 0.5, 0]}))
        self.assert_near(peak(result, "von_mises"), 6000)
        self.assert_near(peak(result, "displacement"), 10 / 3)
        self.assertEqual((round(peak(result, "von_mises_at")[0]), round(peak(result, "displacement_at")[0])), (0, 10))
        root = result["steps"][0]["probes"]["root"]
        self.assert_near(root["principal_top"][1], -4800)
        self.assert_near(root["principal_bottom"][0], 4800)
        self.assertIn("peak von Mises stress 6000 at (0, ", self.launch(strip()).stdout)

    def test_a_sphere_s_reaction_on_one_of_its_planes(self):
        octant = "Sphere(1) = {0, 0, 0, 10, 0, Pi / 2, Pi / 2}; Delete{Volume{1};} Recursive Delete{Surface{2:4};}"
        loads = [{"on": "all", "pressure": 1}]
        model = strip(mesh=self.meshed(octant, 2), supports=mirrors("x", "y", "z"), loads=loads, probes={})
        self.assert_near(abs(self.solve(model)["steps"][0]["reactions"]["2"]["force"][2]), 25 * math.pi, 1e-4)


if __name__ == "__main__":
    unittest.main()
