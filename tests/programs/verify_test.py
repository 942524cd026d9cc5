"""The estimates of --verify, against the true errors of problems with known answers."""

import math
import unittest

from command import CommandTest, example, grid, mirrors, peak, revolved, steel, strip, vtu

STIFFNESS = 210000 * 10**3 / (12 * (1 - 0.3**2))


class Estimates(CommandTest):
    def assert_covers(self, estimate, value, exact):
        """The estimate must not be under the true error, nor useless beside it. A peak can be nearly right by luck."""
        error = abs(value / exact - 1)
        self.assertGreater(estimate, error - 1e-5)
        self.assertLess(estimate, max(20 * error, 0.03))

    def check(self, model, displacement, von_mises):
        result = self.solve({"format": 1} | model, "--verify")
        self.assertNotIn("singular_at", result["accuracy"])
        for quantity, exact in (("displacement", displacement), ("von_mises", von_mises)):
            with self.subTest(quantity=quantity, dofs=result["dofs"], order=result["order"]):
                self.assert_covers(result["accuracy"][quantity], peak(result, quantity), exact)

    def test_a_clamped_disc(self):
        for size, order in ((400, 3), (100, 3), (200, 1), (200, 2), (400, 4)):
            model = {
                "mesh": self.meshed("Disk(1) = {0, 0, 0, 500};", size),
                "order": order,
                "smooth": True,
                "sections": [steel(10)],
                "supports": [{"on": "boundary", "type": "clamped"}],
                "loads": [{"on": "all", "pressure": 0.01}],
            }
            self.check(model, 0.01 * 500**4 / (64 * STIFFNESS), 0.75 * 0.01 * 50**2 * math.sqrt(1 - 0.3 + 0.3**2))

    def test_a_sphere(self):
        octant = "Sphere(1) = {0, 0, 0, 10000, 0, Pi / 2, Pi / 2}; Delete{Volume{1};} Recursive Delete{Surface{2:4};}"
        for size, quadrilaterals, thickness in (
            (4000, False, 20),
            (2500, True, 2),
            (2500, False, 100),
            (1000, True, 20),
        ):
            model = {
                "mesh": self.meshed(octant, size, quadrilaterals=quadrilaterals),
                "sections": [steel(thickness)],
                "supports": mirrors("x", "y", "z"),
                "loads": [{"on": "all", "pressure": 0.02 * thickness}],
            }
            self.check(model, 100 * 10000 * 0.7 / 210000, 100)

    def test_the_edge_of_a_clamped_tube_is_unresolved_and_not_singular(self):
        tube = "Point(1) = {1000, 0, 0}; Point(2) = {1000, 0, 800}; Line(1) = {1, 2};" + revolved("1")
        for size in (400, 200, 70):
            model = {
                "mesh": self.meshed(tube, size),
                "sections": [steel(10)],
                "supports": [*mirrors("x", "y"), {"on": {"z": 0}, "type": "clamped"}],
                "loads": [{"on": "all", "pressure": 1}],
            }
            # The clamp's moment is p / 2β², and its hoop stress is Poisson's ratio times the axial one.
            self.check(model, 1e5 / 210000 * (1 + math.exp(-math.pi)), 300 / math.sqrt(3 * 0.91) * math.sqrt(0.79))

    def test_buckling_factors_and_frequencies(self):
        for cells, order in ((2, 3), (3, 2), (8, 1), (6, 3)):
            plate = {
                "format": 1,
                "mesh": grid(cells, cells, lambda u, v: (1000 * u, 1000 * v, 0)),
                "order": order,
                "sections": [steel(10)],
                "supports": [
                    {"on": "boundary", "fix": ["z"]},
                    {"on": {"x": 0}, "fix": ["x"]},
                    {"on": {"point": [0, 0, 0]}, "fix": ["y"]},
                ],
            }
            pushed = {
                "loads": [{"on": {"x": 1000}, "line_force": [-1, 0, 0]}],
                "analysis": {"type": "buckling", "modes": 2},
            }
            unit = math.pi**2 * STIFFNESS / 1000**2
            ringing = {"analysis": {"type": "vibration", "modes": 2}}
            base = math.pi / 2 / 1000**2 * math.sqrt(STIFFNESS / 7.85e-8)
            for changes, key, exact in (
                (pushed, "buckling_factors", (4 * unit, 6.25 * unit)),
                (ringing, "frequencies", (2 * base, 5 * base)),
            ):
                result = self.solve(plate | changes, "--verify", "--vtu", self.folder)
                for triple in zip(result["accuracy"][key], result[key], exact, strict=True):
                    self.assert_covers(*triple)
                self.assertEqual(len(vtu.read(self.folder / "model_modes_0000.vtu").cell_fields["error"]), cells**2)

    def test_a_limit_load(self):
        result = self.solve(example("hinged_roof"), "--verify")
        self.assertLess(result["accuracy"]["critical_load"], 0.02)
        self.assertLess(result["accuracy"]["displacement"], 0.02)


class Singularities(CommandTest):
    def singular(self, model, place):
        for order in (2, 3, 4):
            done = self.solve({"format": 1, "order": order} | model, "--verify", "--vtu", self.folder)
            self.assertLess(math.dist(done["accuracy"]["singular_at"], place), 1e-6)
            self.assertIn("singular", " ".join(done["warnings"]))
        state = vtu.read(self.folder / "model_0000.vtu")
        errors = state.cell_fields["error"]
        cell = errors.index(max(errors))
        points = state.points[state.offsets[cell - 1] if cell else 0 : state.offsets[cell]]
        self.assertLess(min(math.dist(point, place) for point in points), 1e-6)

    def test_a_point_load(self):
        model = {
            "mesh": grid(4, 4, lambda u, v: (1000 * u, 1000 * v, 0)),
            "sections": [steel(10)],
            "supports": [{"on": "boundary", "type": "pinned"}],
            "loads": [{"on": {"point": [500, 500, 0]}, "force": [0, 0, 100]}],
        }
        self.singular(model, (500, 500, 0))

    def test_a_re_entrant_corner(self):
        angle = """Rectangle(1) = {0, 0, 0, 200, 200}; Rectangle(2) = {100, 100, 0, 200, 200};
            BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}"""
        model = {
            "mesh": self.meshed(angle, 40),
            "sections": [steel(10)],
            "supports": [*mirrors("x", "y"), {"on": "boundary", "fix": ["z"]}],
            "loads": [{"on": {"x": 200}, "line_force": [100, 0, 0]}],
        }
        self.singular(model, (100, 100, 0))

    def test_a_corner_that_is_not_the_peak_does_not_spoil_its_estimate(self):
        plate = strip(
            mesh=grid(12, 12, lambda u, v: (10 * u, 10 * v, 0)),
            sections=[steel(0.1)],
            loads=[{"on": "all", "pressure": 1e-5}],
        )
        result = self.solve(plate, "--verify")
        self.assertEqual(result["warnings"], [])
        self.assertLess(result["accuracy"]["von_mises"], 0.05)


class Reporting(CommandTest):
    def test_one_plain_line_and_the_same_results(self):
        lines = [line for line in self.launch(strip(), "--verify").stdout.splitlines() if "accuracy" in line]
        self.assertEqual(len(lines), 1)
        self.assertIn("displacements within", lines[0])
        self.assertEqual(self.solve(strip(), "--verify")["steps"], self.solve(strip())["steps"])

    def test_without_the_memory_for_a_higher_order_a_lower_one_serves(self):
        needed = self.solve(strip(), verb="check")["workspace_bytes"]
        self.assertEqual(self.solve(strip(), "--verify", "--max-memory", needed)["accuracy"]["compared_order"], 2)
        needed = self.solve(strip(order=1), verb="check")["workspace_bytes"]
        result = self.solve(strip(order=1), "--verify", "--max-memory", needed)
        self.assertNotIn("accuracy", result)
        self.assertIn("could not be verified", result["warnings"][0])


if __name__ == "__main__":
    unittest.main()
