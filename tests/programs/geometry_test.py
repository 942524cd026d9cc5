"""Curved surfaces rebuilt from facets, and distorted quadrilaterals, on the meshes that Gmsh makes by default."""

import math
import random
import unittest

from command import CommandTest, example, grid, lift, mirrors, peak, revolved, steel, strip, vtu

OCTANT = "Sphere(1) = {0, 0, 0, 10000, 0, Pi / 2, Pi / 2}; Delete{Volume{1};} Recursive Delete{Surface{2:4};}"
WALL = "Point(1) = {1000, 0, 0}; Point(2) = {1000, 0, 1200}; Line(1) = {1, 2};"
HEAD = WALL + "Point(3) = {0, 0, 1200}; Point(4) = {0, 0, 2200}; Circle(2) = {2, 3, 4};" + revolved("1, 2")
CONE = WALL + "Point(3) = {790, 0, 2400}; Line(2) = {2, 3};" + revolved("1, 2")
TORUS = """Point(1) = {1500, 0, 0}; Point(2) = {1000, 0, 0}; Point(3) = {1000, 0, 500}; Point(4) = {500, 0, 0};
    Circle(1) = {1, 2, 3}; Circle(2) = {3, 2, 4};""" + revolved("1, 2")
TUBE = "Circle(1) = {0, 0, 0, 100}; Extrude{0, 0, 400}{Curve{1};}"


def pressed(mesh, thickness, pressure=1, supports=None, **changes):
    return {
        "format": 1,
        "mesh": mesh,
        "sections": [steel(thickness)],
        "supports": supports or mirrors("x", "y", "z"),
        "loads": [{"on": "all", "pressure": pressure}],
    } | changes


def zigzag(width, length, folds):
    """Flat strips along x that meet at 20 degrees."""
    points = "".join(f"Point({i + 1}) = {{0, {width * i}, {0.176 * width * (i % 2)}}};" for i in range(folds + 2))
    lines = "".join(f"Line({i + 1}) = {{{i + 1}, {i + 2}}};" for i in range(folds + 1))
    return points + lines + f"Extrude{{{length}, 0, 0}}{{Curve{{1:{folds + 1}}};}} Coherence;"


def hoop_stress(thickness):
    """In a tube of radius 1000 under a unit pressure. Swelling changes the curvature too, which adds t / 2R."""
    return 1000 / thickness * (1 + thickness / 2000)


def arc(cells, degrees):
    """A part of a tube of radius 1000, from the x axis on."""
    angle = math.radians(degrees)
    return grid(cells, 2, lambda u, v: (1000 * math.cos(angle * u), 1000 * math.sin(angle * u), 500 * v))


class KnownAnswers(CommandTest):
    def test_a_thin_sphere_is_a_membrane(self):
        for order, quadrilaterals in ((1, False), (1, True), (2, True)):
            result = self.solve(pressed(self.meshed(OCTANT, 1000, order, quadrilaterals), 20, 0.4))
            self.assertEqual((result["order"], result["warnings"]), (3, []))
            self.assert_near(peak(result, "von_mises"), 100, 0.01)

    def test_a_simply_supported_disc_has_no_corners(self):
        stiffness = 210000 * 10**3 / (12 * (1 - 0.3**2))
        for form in ("msh41", "msh22", "inp", "bare"):
            mesh = self.meshed("Disk(1) = {0, 0, 0, 500};", 150, form=form)
            result = self.solve(pressed(mesh, 10, 0.01, [{"on": "boundary", "type": "pinned"}]))
            self.assert_near(peak(result, "displacement"), 5.3 / 1.3 * 0.01 * 500**4 / (64 * stiffness), 1e-3)
            self.assert_near(peak(result, "von_mises"), 3 * 3.3 * 0.01 * 500**2 / 800, 1e-3)

    def test_mid_side_nodes_on_the_chords(self):
        for order in (2, 3):
            mesh = self.meshed(WALL + revolved("1") + "Mesh.SecondOrderLinear = 1;", 200, order, True)
            self.assert_near(peak(self.solve(pressed(mesh, 5)), "von_mises"), hoop_stress(5), 0.01)

    def test_a_hole_of_seven_sides_is_round_where_the_file_says_so(self):
        plate = """Rectangle(1) = {0, -400, 0, 1600, 800}; Disk(2) = {800, 0, 0, 30};
            BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}"""
        pull = {"loads": [{"on": {"x": 1600}, "line_force": [500, 0, 0]}]}
        clamp = [{"on": {"x": 0}, "type": "clamped"}]
        for form in ("msh41", "msh22"):
            result = self.solve(pressed(self.meshed(plate, 120, form=form), 5, supports=clamp) | pull)
            self.assertEqual(result["warnings"], [])
            self.assert_near(peak(result, "von_mises"), 302, 0.05)
        bare = pressed(self.meshed(plate, 120, form="bare"), 5, supports=clamp) | pull
        self.warns(bare, '"smooth"', verb="check")
        self.assert_near(peak(self.solve(bare | {"smooth": 55}), "von_mises"), 302, 0.05)

    def test_a_sector_one_cell_wide_is_a_shell_of_revolution(self):
        normal = [-math.sin(math.radians(5)), math.cos(math.radians(5)), 0]
        supports = [*mirrors("y", "z"), {"on": {"nodes": [3, 4, 5]}, "type": "symmetry", "normal": normal}]
        self.assert_near(peak(self.solve(pressed(arc(1, 5), 5, supports=supports)), "von_mises"), hoop_stress(5), 2e-3)

    def test_symmetry_written_as_held_motions(self):
        supports = [{"on": {axis: 0}, "fix": [axis, "rotation"]} for axis in "xyz"]
        self.assert_near(
            peak(self.solve(pressed(arc(12, 90), 5, supports=supports)), "von_mises"), hoop_stress(5), 2e-3
        )

    def test_a_corner_near_180_degrees_passes_the_patch_test(self):
        mesh = grid(2, 2, lambda u, v: (0.51, 0.51, 0) if u == v == 0.5 else (2 * u, 2 * v, 0))
        model = pressed(mesh, 0.01, supports=[*mirrors("x", "y"), {"on": {"x": 2}, "fix": ["z"]}])
        model["loads"] = [{"on": {"x": 2}, "line_force": [1, 0, 0]}]
        for order in (2, 3, 4):
            self.assert_near(peak(self.solve(model | {"order": order}), "von_mises"), 100, 1e-8)
        dofs = self.solve(model, verb="check")["dofs"]
        for whole in ({"smooth": False}, {"formulation": "published"}):
            self.assertLess(self.solve(model | whole, verb="check")["dofs"], dofs)

    def test_a_second_order_quadrilateral_with_one_corner_twice(self):
        nodes = [[0, 0, 0], [10, 0, 0], [10, 1, 0], [0, 1, 0], [5, 0, 0], [10, 0.5, 0], [5, 1, 0], [0, 0.5, 0]]
        cells = [[0, 1, 2, 2, 4, 5, 2, 8], [0, 0, 2, 3, 0, 8, 6, 7, 9]]
        mesh = {"nodes": [*nodes, [5, 0.5, 0], [2.5, 0.5, 0]], "cells": cells}
        self.assert_near(lift(self.solve(strip(mesh=mesh))), 10 / 3)


class LikeSecondOrder(CommandTest):
    """Gmsh's second-order mesh has its nodes on the true surface, so it is what smoothing should arrive at."""

    def compare(self, geometry, size, forms, tolerance=0.01, **changes):
        for quadrilaterals in (False, True):
            expected = self.solve(pressed(self.meshed(geometry, size, 2, quadrilaterals), 10) | changes)
            for form in forms:
                result = self.solve(pressed(self.meshed(geometry, size, 1, quadrilaterals, form), 10) | changes)
                self.assertEqual(result["warnings"], [], form)
                for quantity in ("displacement", "von_mises"):
                    self.assert_near(peak(result, quantity), peak(expected, quantity), tolerance)
        return result

    def test_a_head_where_the_curvature_jumps(self):
        self.assertIn(" 0 edges were kept sharp", " ".join(self.compare(HEAD, 400, ("msh41", "bare"))["notes"]))

    def test_a_shallow_fold_between_curved_parts(self):
        self.assertIn(" 6 edges were kept sharp", " ".join(self.compare(CONE, 300, ("msh41", "bare"))["notes"]))

    def test_a_cone_one_cell_long_between_symmetry_planes(self):
        def cone(rows):
            mesh = grid(
                8,
                rows,
                lambda u, v: (
                    (r := 1000 - 100 * v) * math.cos(u * math.pi / 2),
                    r * math.sin(u * math.pi / 2),
                    500 * v,
                ),
            )
            return self.solve(pressed(mesh, 100))

        self.assert_near(peak(cone(1), "displacement"), peak(cone(6), "displacement"), 0.05)

    def test_the_tapering_facets_of_a_cone_are_no_folds(self):
        mesh = grid(
            6,
            6,
            lambda u, v: (1000 * v * math.cos(u * math.pi / 2), 1000 * v * math.sin(u * math.pi / 2), 100 - 100 * v),
        )
        mesh["cells"] = [[node if node % 7 else 0 for node in cell] for cell in mesh["cells"]]
        result = self.solve(pressed(mesh, 10), verb="check")
        self.assertEqual(result["warnings"], [])
        self.assertIn(" 0 edges were kept sharp", " ".join(result["notes"]))

    def test_a_coarse_hole_in_a_tube(self):
        hole = (
            TUBE
            + "Cylinder(5) = {0, 0, 200, 0, 200, 0, 24}; BooleanDifference{Surface{1}; Delete;}{Volume{5}; Delete;}"
        )
        self.compare(hole, 26, ("msh41",), 0.04, supports=[{"on": {"z": 0}, "type": "clamped"}])

    def test_a_torus(self):
        self.compare(TORUS, 200, ("msh41",), 0.02)

    def test_a_tube_of_ten_facets(self):
        self.compare(TUBE, 65, ("msh41", "msh22"), supports=[{"on": {"z": 0}, "type": "clamped"}])


class Folds(CommandTest):
    def roof(self, mesh, **changes):
        supports = [{"on": {"x": 0}, "type": "clamped"}]
        return pressed(mesh, 20, supports=supports, loads=[{"on": "all", "gravity": [0, 0, -9810]}]) | changes

    def test_folds_between_flat_parts_stay(self):
        for size, form in ((400, "bare"), (400, "msh41"), (1500, "msh41")):
            model = self.roof(self.meshed(zigzag(1000, 4000, 3), size, form=form))
            result = self.solve(model, "--vtu", self.folder)
            self.assertEqual((result["order"], result["warnings"]), (3, []))
            self.assertIn("has not moved", " ".join(result["notes"]))
            self.assert_near(peak(result, "displacement"), peak(self.solve(model | {"smooth": False}), "displacement"))
            self.assertEqual(self.solve(model | {"order": 3}, verb="check")["warnings"], [])
            state = vtu.read(self.folder / "model_0000.vtu")
            marked = {round(x[1]) for x, (mark,) in zip(state.points, state.fields["sharp_edge"], strict=True) if mark}
            self.assertEqual(marked, {1000, 2000, 3000})

    def test_a_camber_of_a_fifth_of_a_degree_is_a_fold(self):
        mesh = grid(12, 3, lambda u, v: (6000 * u, 600 * v, 10 - 20 * abs(u - 0.5)))
        result = self.solve(self.roof(mesh), verb="check")
        self.assertEqual(result["order"], 3)
        self.assertIn("has not moved; 3 edges were kept sharp", " ".join(result["notes"]))

    def test_facets_that_are_too_coarse_to_tell(self):
        pleats = self.roof(grid(4, 6, lambda u, v: (4000 * u, 6000 * v, 176 * (round(6 * v) % 2))))
        self.warns(pleats, '"smooth"', verb="check")
        kept = self.solve(pleats | {"smooth": 10}, verb="check")
        self.assertEqual(kept["warnings"], [])
        self.assertIn("has not moved; 20 edges", " ".join(kept["notes"]))

        prism = pressed(arc(5, 180), 100, supports=[*mirrors("y", "z"), {"on": {"nodes": [0]}, "fix": ["x"]}])
        self.warns(prism, '"smooth"', verb="check")
        self.assert_near(peak(self.solve(prism | {"smooth": 40}), "von_mises"), hoop_stress(100), 0.02)

    def test_a_fold_between_parts_too_short_to_show_it(self):
        def reducer(u, v):
            radius = 1000 - 300 * max(0, v - 1 / 3)
            return radius * math.cos(u * math.pi / 2), radius * math.sin(u * math.pi / 2), 1500 * v

        self.warns(pressed(grid(8, 3, reducer), 10), '"smooth"', verb="check")

    def test_flat_cells_among_curved_ones_are_the_user_s_to_decide(self):
        mesh = self.meshed(WALL + revolved("1") + "Mesh.SecondOrderLinear = 1;", 200, 2, form="bare")
        for node in mesh["nodes"]:
            if abs(node[2]) < 1e-6:
                node[:2] = [1000 * x / math.hypot(*node[:2]) for x in node[:2]]
        self.warns(pressed(mesh, 5), '"smooth": true', verb="check")
        self.assert_near(peak(self.solve(pressed(mesh, 5, smooth=True)), "von_mises"), hoop_stress(5), 0.01)


class Choices(CommandTest):
    def test_an_order_or_the_published_formulation_turns_smoothing_off(self):
        model = pressed(arc(12, 90), 5)
        self.assertIn("moved it by at most 2.14", " ".join(self.solve(model, verb="check")["notes"]))
        folded = peak(self.warns(model | {"order": 3}, "too stiff"), "von_mises")
        meant = self.solve(model | {"smooth": False})
        self.assertEqual((meant["order"], meant["warnings"], peak(meant, "von_mises")), (3, [], folded))
        self.assertGreater(folded, 500)
        self.assert_near(peak(self.solve(model | {"order": 4, "smooth": True}), "von_mises"), hoop_stress(5), 2e-3)
        published = self.solve(model | {"formulation": "published"}, verb="check")
        self.assertEqual((published["order"], published["warnings"]), (1, []))
        self.assertEqual(self.solve(example("roof"), verb="check")["order"], 3)
        for wrong in ("yes", -1, 90):
            self.refuses(model | {"smooth": wrong}, "smooth", "angle")

    def test_the_order_drops_only_for_want_of_memory(self):
        model = pressed(self.meshed(OCTANT, 1000), 20)
        needed = self.solve(model, verb="check")["workspace_bytes"]
        self.assertEqual(self.solve(model, "--max-memory", needed, verb="check")["order"], 3)
        result = self.solve(model, "--max-memory", needed - 1)
        self.assertEqual(result["order"], 2)
        self.assertIn("order 2 was chosen for want of memory", result["warnings"][0])
        self.refuses(model | {"order": 3, "smooth": True}, "--max-memory", flags=["--max-memory", needed - 1])

    def test_rounded_coordinates_units_and_the_order_of_the_cells_change_little(self):
        mesh = self.meshed(HEAD, 300, quadrilaterals=True, form="bare")
        expected = peak(self.solve(pressed(mesh, 10)), "von_mises")
        shuffle = random.Random(1)
        cells = [cell[(turn := shuffle.randrange(len(cell))) :] + cell[:turn] for cell in mesh["cells"]]
        shuffle.shuffle(cells)
        nodes = [[float(f"{x / 1000:.6f}") for x in node] for node in mesh["nodes"]]
        result = self.solve(pressed({"nodes": nodes, "cells": cells}, 0.01))
        self.assert_near(peak(result, "von_mises"), expected, 3e-3)


if __name__ == "__main__":
    unittest.main()
