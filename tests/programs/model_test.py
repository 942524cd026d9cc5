"""The model file: every key, and the mistakes that must not pass in silence."""

import json
import unittest

import jsonschema
from command import DOCS, MODELS, STEEL, CommandTest, beside, example, grid, lift, strip


class Keys(CommandTest):
    def test_a_cantilever_has_the_results_of_beam_theory(self):
        result = self.solve(strip(probes={"tip": [10, 0.5, 0], "root": [2, 0.5, 0]}))
        self.assertEqual((result["status"], result["order"], result["warnings"]), ("converged", 3, []))
        (step,) = result["steps"]
        self.assert_near(lift(result), 10 / 3)
        self.assert_near(result["mass"], 2)
        self.assert_near(step["energy"], 5 / 3)
        self.assert_near(step["reaction_force"][2], -step["applied_force"][2])
        self.assert_near(step["reaction_moment"][1], 10)
        self.assert_near(step["probes"]["root"]["moment"][0], 8)
        self.assert_near(step["probes"]["root"]["von_mises"], 4800)
        for line in ("total load", "reactions", "balance"):
            self.assertIn(line, self.launch(strip()).stdout)

    def test_each_selection(self):
        for on in ({"x": 10, "z": 0}, {"box": [[9, -1, -1], [11, 2, 1]]}, {"nodes": [10, 11]}):
            self.assert_near(lift(self.solve(strip(loads=[{"on": on, "line_force": [0, 0, 1]}]))), 10 / 3)
        corner = self.solve(strip(loads=[{"on": {"point": [10, 1, 0]}, "force": [0, 0, 2]}]))
        self.assert_near(corner["steps"][0]["applied_force"][2], 2)
        # Every node of the strip is on its boundary, but the edges across it are not.
        rim = self.solve(strip(loads=[{"on": "boundary", "line_force": [0, 0, 1]}]))
        self.assert_near(rim["steps"][0]["applied_force"][2], 22)

    def test_each_load(self):
        for load in ({"area_force": [0, 0, -2]}, {"pressure": 2}, {"gravity": [0, 0, -10]}):
            self.assert_near(lift(self.solve(strip(order=4, loads=[{"on": "all"} | load]))), -25)
        self.assert_near(lift(self.solve(strip(loads=[{"on": {"x": 10}, "line_moment": [0, -1, 0]}]))), 0.5)

    def test_each_support(self):
        clamp = {"on": {"x": 0}, "fix": ["x", "y", "z", "rotation"]}
        pushed = self.solve(strip(supports=[clamp, {"on": {"x": 10}, "displacement": {"z": 0.1}}], loads=[]))
        self.assert_near(pushed["steps"][0]["energy"], 0.5 * 0.3 * 0.1**2)
        self.assert_near(
            lift(self.solve(strip(supports=[clamp, {"on": {"x": 10}, "rotation": [0, -0.1, 0]}], loads=[]))), 0.5
        )
        # Half of a simply supported beam of twice the length.
        for mirror in ({"on": {"x": 10}}, {"on": {"nodes": [10, 11]}}, {"on": {"x": 10}, "normal": [2, 0, 0]}):
            supports = [{"on": {"x": 0}, "type": "pinned"}, mirror | {"type": "symmetry"}]
            self.assert_near(lift(self.solve(strip(supports=supports))), 10 / 3)

    def test_the_later_section_wins(self):
        thick = STEEL | {"on": {"box": [[0, 0, 0], [4, 1, 0]]}, "thickness": 0.2}
        self.assert_near(lift(self.solve(strip(sections=[STEEL, thick]))), (1000 - 216) / 2400 + 216 / 300)

    def test_report_at_gives_exactly_those_steps(self):
        loads = [{"on": {"x": 10}, "total_force": [0, 0, 4]}]
        result = self.solve(strip(loads=loads, analysis={"type": "nonlinear", "report_at": [0.1, 0.7, 1]}))
        self.assertEqual([step["load_factor"] for step in result["steps"]], [0.1, 0.7, 1])
        self.assert_near(lift(result), 6.6996, 2e-4)

    def test_the_examples_fit_the_schema_and_solve(self):
        schema = json.loads((DOCS / "model.schema.json").read_text())
        for path in MODELS.glob("*.json"):
            jsonschema.validate(json.loads(path.read_text()), schema)
            self.assertEqual(self.solve(example(path.stem))["warnings"], [], path.name)
        self.assert_near(lift(self.solve(example("roof")), "A"), -0.30059, 2e-4)
        self.assertRaises(jsonschema.ValidationError, jsonschema.validate, strip(suports=[]), schema)


class Mistakes(CommandTest):
    def test_an_empty_selection(self):
        self.refuses(strip(supports=[{"on": {"x": 0.01}, "type": "clamped"}]), "supports[0].on", "empty", "node 0")
        self.refuses(strip(loads=[{"on": {"x": 10}, "pressure": 1}]), "loads[0].on", "no whole cell")
        self.refuses(strip(loads=[{"on": {"point": [10, 0, 0]}, "line_force": [0, 0, 1]}]), "no whole edge")
        self.refuses(strip(supports=[{"on": {"nodes": [0]}, "type": "clamped"}]), "no whole edge")
        self.refuses(strip(loads=[{"on": "bondary", "line_force": [0, 0, 1]}]), 'did you mean "boundary"')
        self.refuses(strip(sections=[STEEL | {"on": {"box": [[0, 0, 0], [4, 1, 0]]}}]), "no section", "cell 2")

    def test_an_unknown_key_suggests_the_nearest(self):
        self.refuses(strip(suports=[]), 'did you mean "supports"')
        self.refuses(strip(sections=[STEEL | {"youngs_modulus": 1}]), "sections[0]", 'did you mean "young"')
        self.refuses(strip(analysis={"type": "non-linear"}), 'did you mean "nonlinear"')
        self.refuses(strip(analysis={"type": "linear", "modes": 3}), "analysis.modes")
        self.refuses(strip(loads=[{"on": "all"}]), "no load")

    def test_a_duplicate_key(self):
        self.refuses(
            json.dumps(strip()).replace('"young"', '"thickness": 1, "young"'), "sections[0]", "duplicate", "thickness"
        )

    def test_a_moment_about_the_normal(self):
        self.refuses(strip(loads=[{"on": {"x": 10}, "line_moment": [0, 0, 1]}]), "loads[0]", "about the normal")

    def test_a_rotation_about_an_axis(self):
        self.refuses(strip(supports=[{"on": {"x": 0}, "fix": ["x", "ry"]}]), "supports[0].fix[1]", "about the edge")

    def test_gravity_on_cells_without_a_density(self):
        weightless = {"on": {"box": [[0, 0, 0], [4, 1, 0]]}, "thickness": 0.1, "young": 1.2e6, "poisson": 0}
        model = strip(sections=[STEEL, weightless], loads=[{"on": "all", "gravity": [0, 0, -0.1]}])
        self.warns(model, "2 cells without a density")

    def test_a_quadrilateral_whose_nodes_go_across_it(self):
        model = strip()
        cell = model["mesh"]["cells"][4]
        cell[2], cell[3] = cell[3], cell[2]
        self.refuses(model, "cell 4", "folded")

    def test_a_linear_answer_far_out_of_its_range(self):
        self.warns(strip(loads=[{"on": {"x": 10}, "total_force": [0, 0, 10]}]), "calls for a nonlinear analysis")

    def test_values_of_the_wrong_kind(self):
        self.refuses(strip(order=2.5), "order", "whole number")
        self.refuses(strip(format=2), "format 1")
        self.refuses(strip(sections=[STEEL | {"thickness": "0,1"}]), "sections[0].thickness")
        self.refuses(strip(sections=[STEEL | {"poisson": 0.7}]), "sections[0]", "Poisson")
        self.refuses(strip(probes={"far": [50, 0, 0]}), "probes.far")
        self.refuses(strip(mesh="missing.msh"), "missing.msh")
        self.refuses("[" * 100000, "nested")
        self.refuses(json.dumps(strip()).replace("1200000.0", "1e999"), "1e999")

    def test_a_structure_that_is_free_to_move(self):
        self.refuses(strip(supports=[{"on": {"x": 0}, "type": "pinned"}]), "node 0 at (0, 0, 0)", "rotate about y")
        self.assertEqual(self.launch(strip(supports=[]), verb="check").returncode, 2)

    def test_flipped_cells_under_pressure(self):
        model = strip(loads=[{"on": "all", "pressure": 1}])
        clean = lift(self.solve(model))
        model["mesh"]["cells"][0].reverse()
        result = self.warns(model, "flipped")
        self.assert_near(lift(result), clean)
        half = strip(mesh=grid(4, 1, lambda u, v: (10 * u, v, 0)))
        for cell in half["mesh"]["cells"][:2]:
            cell.reverse()
        self.assert_near(lift(self.solve(half)), 10 / 3)
        self.refuses(half | {"loads": model["loads"]}, "loads[0]", "ambiguous")

    def test_normals_that_flip_across_a_kink(self):
        angle = grid(2, 1, lambda u, v: (min(20 * u, 10), v, max(2 * u - 1, 0)))
        angle["cells"][1].reverse()
        self.warns(strip(mesh=angle, loads=[{"on": "all", "pressure": 0.01}]), "kink")

    def test_plates_that_look_joined(self):
        left, right = (grid(2, 1, lambda u, v, x=x: (x + 5 * u, v, 0)) for x in (0, 5 + 1e-7))
        model = strip(mesh=beside(left, right))
        self.refuses(model, "coincident", "2 separate pieces", "free to move")
        welded = self.solve(model | {"weld": 1e-4})
        self.assertEqual(welded["warnings"], [])
        self.assert_near(lift(welded), 10 / 3, 1e-6)
        self.refuses(model | {"weld": 3}, "weld", "twice")

        finer = grid(2, 2, lambda u, v: (5 + 5 * u, v, 0))
        self.refuses(strip(mesh=beside(left, finer), weld=1e-4, supports=[]), "1 hanging node", "(5, 0.5, 0)")
        stiffener = grid(1, 1, lambda u, v: (1 + 0.5 * u, 0.3, v))
        self.refuses(strip(mesh=beside(strip()["mesh"], stiffener)), "2 hanging nodes")

    def test_results_do_not_change_with_units_axes_or_node_order(self):
        def solved(unit, turn, shift):
            def place(x, y, z):
                return [unit * c for c in ((y, z, x) if turn else (x, y, z))]

            mesh = grid(4, 2, lambda u, v: place(10 * u, min(2 * v, 1), max(0.6 * v - 0.3, 0)))
            mesh["cells"] = [cell[shift:] + cell[:shift] for cell in mesh["cells"]]
            axis = "z" if turn else "x"
            model = strip(
                mesh=mesh,
                sections=[STEEL | {"thickness": 0.1 * unit, "young": 1.2e6 / unit**2}],
                supports=[{"on": {axis: 0}, "type": "clamped"}],
                loads=[{"on": {axis: 10 * unit}, "total_force": [c / unit for c in place(0, 0, 8)]}],
                analysis={"type": "nonlinear"},
                probes={"tip": place(10, 0, 0)},
            )
            return self.solve(model)["steps"][-1]["probes"]["tip"]["displacement"][1 if turn else 2] / unit

        self.assert_near(solved(1e-3, True, 1), solved(1, False, 0), 1e-7)

    def test_the_memory_limit(self):
        self.refuses(strip(), "--max-memory", flags=["--max-memory", "20K"])
        self.refuses(strip(), "--max-memory", flags=["--max-memory", "lots"])
        checked = self.solve(strip(), "--max-memory", "1GiB", verb="check")
        self.assertEqual((checked["status"], checked["steps"]), ("checked", []))
        self.assertEqual(checked["dofs"], self.solve(strip())["dofs"])


if __name__ == "__main__":
    unittest.main()
