"""Ties, springs, masses, cuts and cases through the command, on Gmsh's default meshes."""

import math
import unittest

from command import STEEL, CommandTest, beside, example, grid, lift, revolved, steel, strip

TUBE = "Circle(1) = {0, 0, 0, 50}; Extrude{0, 0, 200}{Curve{1};}"
TIP = {"x": 10}


def last(result):
    return result["steps"][-1]


def push(force):
    return [{"on": TIP, "total_force": force}]


class Ties(CommandTest):
    def tube(self, quadrilaterals=False, **changes):
        return {
            "format": 1,
            "mesh": self.meshed(TUBE, 25, quadrilaterals=quadrilaterals),
            "sections": [steel(1)],
            "supports": [{"on": {"z": 0}, "type": "clamped"}],
            "probes": {"rim": [50, 0, 200]},
        } | changes

    def test_a_moment_on_a_curved_rim_twists_and_bends_a_tube(self):
        twist = 1e6 * 200 / (210000 / 2.6 * 2 * math.pi * 50**3)
        for quadrilaterals in (False, True):
            step = last(self.solve(self.tube(quadrilaterals, loads=[{"on": {"z": 200}, "moment": [0, 0, 1e6]}])))
            self.assert_vector(step["probes"]["rim"]["displacement"], [0, 50 * twist, 0], 5e-3)
        result = self.solve(self.tube(loads=[{"on": {"z": 200}, "moment": [0, -1e6, 0]}]))
        self.assert_near(lift(result, "rim"), 1e6 * 200 / (210000 * math.pi * 50**2), 0.01)
        self.assert_vector(last(result)["reaction_moment"], [0, 1e6, 0])

    def test_a_hinged_tie_leaves_its_edge_free_to_turn(self):
        model = strip(ties=[{"name": "end", "type": "hinged", "on": TIP}], loads=[])
        model["supports"] += [{"on": {"tie": "end"}, "fix": ["rotation"], "displacement": {"z": 1}}]
        self.assert_near(last(self.solve(model))["reactions"]["1"]["force"][2], 3 * 100 / 10**3, 1e-6)
        model["ties"][0]["type"] = "rigid"
        self.assert_near(last(self.solve(model))["reactions"]["1"]["force"][2], 12 * 100 / 10**3, 1e-6)

    def test_a_point_on_its_own_hangs_on_a_spring(self):
        bob = {"tie": "bob"}
        model = strip(
            sections=[STEEL | {"density": 1e-9}],
            ties=[
                {"name": "end", "type": "rigid", "on": TIP},
                {"name": "bob", "type": "rigid", "point": [10, 0.5, -1]},
            ],
            springs=[{"on": bob, "to": {"tie": "end"}, "stiffness": 0.6}],
            masses=[{"on": bob, "mass": 2}],
            loads=[],
            analysis={"type": "vibration", "modes": 1},
        )
        held = model | {"supports": model["supports"] + [{"on": bob, "fix": ["x", "y", "rotation"]}]}
        self.assert_near(self.solve(held)["frequencies"][0], math.sqrt(0.2 / 2) / math.tau, 1e-6)
        held |= {"analysis": {"type": "linear"}, "loads": [{"on": "all", "gravity": [0, 0, -1]}]}
        self.assert_near(last(self.solve(held))["ties"]["bob"]["displacement"][2], -2 / 0.2, 1e-6)
        self.refuses(held | {"supports": model["supports"]}, "ties[1]", "free to move or to rotate")

    def test_a_point_on_its_own_may_be_in_a_long_equation(self):
        mean = {"tie": "mean"}
        terms = [{"on": {"nodes": [node]}, "displacement": [0, 0, 1]} for node in [10, 11] * 5]
        model = strip(
            ties=[{"name": "mean", "type": "rigid", "point": [0, 0, 5]}],
            equations=[{"terms": [*terms, {"on": mean, "displacement": [0, 0, -10]}]}],
            loads=[{"on": mean, "force": [0, 0, 1]}],
        )
        model["supports"] += [{"on": mean, "fix": ["x", "y", "rotation"]}]
        self.assert_near(last(self.solve(model))["ties"]["mean"]["displacement"][2], 10 / 3, 1e-3)

    def test_a_rigid_end_is_driven_about_one_axis(self):
        model = self.tube(ties=[{"name": "end", "type": "rigid", "on": {"z": 200}}], analysis={"type": "nonlinear"})
        model["supports"].append({"name": "drive", "on": {"tie": "end"}, "rotation": {"z": 1e-3}})
        step = last(self.solve(model))
        self.assert_vector(step["ties"]["end"]["rotation"], [0, 0, 1e-3], 1e-3)
        self.assert_near(step["reactions"]["drive"]["moment"][2], 1e-3 * 210000 / 2.6 * 2 * math.pi * 50**3 / 200, 5e-3)

    def test_supports_in_cylindrical_axes_leave_a_tube_free_to_swell(self):
        supports = [{"on": {"z": 0}, "cylinder": {"axis": [0, 0, 1]}, "fix": ["tangential", "axial"]}]
        model = self.tube(supports=supports, loads=[{"on": "all", "pressure": 2, "from": [0, 0, 100]}])
        self.assert_near(last(self.solve(model))["probes"]["rim"]["displacement"][0], 2 * 50**2 / 210000, 0.01)
        model["loads"][0]["from"] = [500, 0, 100]
        self.assert_near(last(self.solve(model))["probes"]["rim"]["displacement"][0], -2 * 50**2 / 210000, 0.01)

    def test_the_flanged_pipe_has_the_forces_of_statics_at_its_weld(self):
        torque, weight, pressure, modes = self.solve(example("flanged_pipe"))["cases"]
        self.assert_vector(last(torque)["cuts"]["weld"]["moment"], [0, 0, 2e6])
        pipe, flange = 7.85e-9 * 2 * math.pi * 50 * 3 * 150, 7.85e-9 * math.pi * (90**2 - 50**2) * 10
        weld = last(weight)["cuts"]["weld"]
        self.assert_vector(weld["force"], [-9810 * (0.02 + pipe + flange), 0, 0], 1e-3)
        self.assert_vector(weld["moment"], [0, -9810 * (0.02 * 250 + pipe * 75 + flange * 150), 0], 1e-3)
        self.assertLess(math.hypot(*last(pressure)["cuts"]["weld"]["force"]), 1e-3 * 4 * math.pi * 50**2)
        self.assert_near(modes["frequencies"][0], modes["frequencies"][1], 1e-2)

    def test_moments_on_one_edge_add_up_on_a_thin_strip(self):
        loads = [{"on": TIP, "moment": [0, -1e-6 * share, 0]} for share in (1, 2, 3)]
        self.assert_near(lift(self.solve(strip(sections=[STEEL | {"thickness": 1e-3}], loads=loads))), 3, 1e-5)

    def test_a_tie_at_a_plane_of_symmetry_needs_a_support_of_its_own(self):
        model = strip(ties=[{"name": "end", "type": "rigid", "on": TIP, "point": [10, 0, 0]}])
        model["supports"].append({"on": {"y": 0}, "type": "symmetry"})
        self.warns(model, "symmetry")
        model["supports"].append({"on": {"tie": "end"}, "type": "symmetry", "normal": [0, 1, 0]})
        result = self.solve(model)
        self.assertNotIn("symmetry", " ".join(result["warnings"]))
        self.assert_near(lift(result), 10 / 3, 1e-6)

    def test_mistakes_are_named(self):
        tie = {"name": "end", "type": "rigid", "on": TIP}
        self.refuses(strip(ties=[tie], loads=[{"on": {"tie": "ned"}, "force": [0, 0, 1]}]), "loads[0].on", "end")
        self.refuses(strip(ties=[tie], loads=[{"on": {"tie": "end"}, "pressure": 1}]), "loads[0]")
        self.refuses(strip(ties=[tie | {"on": {"point": [10, 0, 0]}}]), "ties[0]")
        self.refuses(strip(springs=[{"on": TIP, "stiffness": [0, 0, -1]}]), "springs[0]")
        self.refuses(strip(masses=[{"on": TIP, "mass": -1}]), "masses[0]")


class Loads(CommandTest):
    def test_a_water_tank_has_the_base_moment_of_a_long_cylinder(self):
        beta = (3 * 0.96) ** 0.25 / math.sqrt(9 * 0.25)
        moment = (1 - 1 / (8 * beta)) * 9810 * 9 * 8 * 0.25 / math.sqrt(12 * 0.96)
        wall = "Point(1) = {9, 0, 0}; Point(2) = {9, 0, 8}; Line(1) = {1, 2};" + revolved("1")
        other = example("tank", mesh=self.meshed(wall, 1, order=2, quadrilaterals=True))
        other["sections"][0]["on"] = other["loads"][0]["on"] = "all"
        for model in (example("tank"), other):
            step = last(self.solve(model))
            base = step["probes"]["base"]
            self.assert_near(base["moment"][2] * base["normal"][0], moment, 0.01)
            self.assert_vector(step["applied_force"], [9810 * 32 * 9, 9810 * 32 * 9, 0], 1e-3)

    def test_a_support_acts_along_any_direction(self):
        model = strip(loads=[])
        model["supports"].append({"on": TIP, "direction": [3, 0, 4], "displacement": 0.8})
        self.assert_near(lift(self.solve(model)), 1, 1e-4)

    def test_a_line_moment_may_vary(self):
        step = last(self.solve(strip(loads=[{"on": TIP, "line_moment": [0, "2 * y", 0]}])))
        self.assert_vector(step["reaction_moment"], [0, -1, 0])


class Links(CommandTest):
    def halves(self, **changes):
        parts = [grid(3, 1, lambda u, v, start=start: (start + 5 * u, v, 0)) for start in (0, 5)]
        return strip(mesh=beside(*parts), **changes)

    def test_joins_are_rigid_or_hinged(self):
        self.assert_near(lift(self.solve(self.halves(joins=[{"on": {"x": 5}}]))), 10 / 3)
        hinged = self.halves(joins=[{"on": {"x": 5}, "type": "hinged"}])
        self.refuses(hinged, "free")
        hinged["supports"].append({"on": TIP, "type": "clamped"})
        hinged |= {"loads": [{"on": {"nodes": [6, 7]}, "total_force": [0, 0, 2]}], "probes": {"tip": [5, 0.5, 0]}}
        self.assert_near(lift(self.solve(hinged)), 125 / 300, 1e-6)

    def test_contradictory_equations_are_both_named(self):
        def lifted(value):
            return {"terms": [{"on": {"point": [10, 0, 0]}, "displacement": [0, 0, 1]}], "value": value}

        self.assert_near(lift(self.solve(strip(equations=[lifted(1)] * 2, probes={"tip": [10, 0, 0]}))), 1)
        self.refuses(strip(equations=[lifted(1), lifted(2)]), "equations[0]", "equations[1]")

    def test_equations_at_the_corners_hold_all_along_an_edge(self):
        def follows(a, b):
            terms = [
                {"on": {"nodes": [a]}, "displacement": [1, 0, 0]},
                {"on": {"nodes": [b]}, "displacement": [-1, 0, 0]},
            ]
            return {"terms": terms, "value": 0.01}

        step = last(self.solve(strip(loads=[], equations=[follows(10, 0), follows(11, 1)])))
        self.assert_near(step["energy"], 0.5 * 1.2e6 * 1e-6, 1e-6)

    def test_a_cut_through_a_cone_knows_its_sides(self):
        lines = "Point(1) = {9, 0, 0}; Point(2) = {6, 0, 1}; Point(3) = {3, 0, 2}; Line(1) = {1, 2}; Line(2) = {2, 3};"
        points = {"on_lower": [8.1, 0, 0.3], "below": [0, 0, 0], "on_upper": [0, 4.5, 1.5], "above": [20, 20, 1.5]}
        model = {
            "format": 1,
            "mesh": self.meshed(lines + revolved("1, 2"), 2),
            "sections": [STEEL],
            "supports": [{"on": {"z": 0}, "type": "clamped"}],
            "loads": [{"on": {"z": 2}, "total_force": [0, 0, -1]}],
            "cuts": {name: {"on": {"z": 1}, "from": point} for name, point in points.items()},
        }
        for cut, sign in zip(last(self.solve(model))["cuts"].values(), (1, 1, -1, -1), strict=True):
            self.assert_vector(cut["force"], [0, 0, sign])

    def test_a_plate_on_a_bed_sinks_evenly_and_is_free_only_in_its_plane(self):
        model = {
            "format": 1,
            "mesh": self.meshed("Disk(1) = {0, 0, 0, 3};", 1),
            "sections": [STEEL],
            "springs": [{"name": "soil", "on": "all", "stiffness": 50}],
            "loads": [{"on": "all", "pressure": 2, "from": [0, 0, 1]}],
            "probes": {"tip": [1, 1, 0]},
        }
        self.refuses(model, "free")
        model["springs"].append({"on": "boundary", "stiffness": [1, 1, 0]})
        result = self.solve(model)
        self.assert_near(lift(result), -2 / 50, 1e-6)
        self.assert_near(last(result)["springs"]["soil"]["force"][2], 18 * math.pi, 1e-3)


class Cases(CommandTest):
    def test_a_later_case_is_as_exact_as_one_alone(self):
        """Its refinement is left out for the thick wall, and must not be for the thin one."""
        loads = [[{"on": {"x": 10}, "total_force": force}] for force in ([1, 0, 0], [0, 1, 0], [0, 0, 1])]
        for thickness in (0.1, 1e-4):
            model = strip(mesh=grid(40, 2, lambda u, v: (10 * u, 0.6 * v, 0.8 * v)), probes={"tip": [10, 0, 0]})
            model |= {"sections": [STEEL | {"thickness": thickness}], "loads": []}
            together = self.solve(model | {"cases": [{"loads": own} for own in loads]})
            for own, case in zip(loads, together["cases"], strict=True):
                (later,), (alone,) = case["steps"], self.solve(model | {"loads": own})["steps"]
                self.assertAlmostEqual(later["energy"] / alone["energy"], 1, delta=1e-8)
                self.assertAlmostEqual(later["peak"]["displacement"] / alone["peak"]["displacement"], 1, delta=1e-8)
                for key in ("reaction_force", "reaction_moment"):
                    for a, b in zip(later[key], alone[key], strict=True):
                        self.assertAlmostEqual(a, b, delta=1e-4)

    def test_linear_cases_add_their_loads_to_the_common_ones(self):
        prop = [*strip()["supports"], {"on": TIP, "displacement": {"z": 0.5}}]
        cases = [{"loads": push([0, 0, 1])}, {"name": "prop", "supports": prop}, {}, {"loads": push([0, 0, -3])}]
        result = self.solve(strip(cases=cases), "--vtu", self.folder / "out")
        for case, expected in zip(result["cases"], (20 / 3, 0.5, 10 / 3, -20 / 3), strict=True):
            self.assert_near(lift(case), expected)
        self.assertEqual(result["cases"][1]["name"], "prop")
        self.assertEqual(len(list((self.folder / "out").glob("*.pvd"))), 4)

    def test_a_case_goes_on_from_the_last(self):
        nonlinear = {"type": "nonlinear"}
        together = last(self.solve(strip(loads=push([-1, 0, 2]), analysis=nonlinear)))["probes"]["tip"]["displacement"]
        cases = [{"loads": push([0, 0, 2])}, {"continues": True, "loads": push([-1, 0, 0])}]
        for supports in ({}, {"supports": [*strip()["supports"], {"on": TIP, "fix": ["y"]}]}):
            result = self.solve(strip(loads=[], analysis=nonlinear, cases=[cases[0], cases[1] | supports]))
            self.assert_vector(last(result["cases"][1])["probes"]["tip"]["displacement"], together, 1e-5)

    def test_a_return_to_rest_draws_no_warning_about_its_round_off(self):
        there = {"loads": [{"on": "all", "area_force": [0, 0, -1e-3]}]}
        back = {"continues": True, "loads": [{"on": "all", "area_force": [0, 0, 1e-3]}]}
        for kind in ("linear", "nonlinear"):
            model = strip(mesh=self.meshed(TUBE, 40), sections=[steel(2)], analysis={"type": kind}, probes={})
            model |= {"supports": [{"on": {"z": 0}, "type": "clamped"}], "loads": [], "cases": [there, back]}
            loaded, unloaded = self.solve(model, "--verify")["cases"]
            self.assertIn("accuracy", loaded)
            self.assertNotIn("accuracy", unloaded)
            self.assertEqual(unloaded["warnings"], [])
            self.assertIn("back at rest", " ".join(unloaded["notes"]))

    def test_buckling_scales_one_load_while_another_is_held(self):
        buckling = {"continues": True, "loads": push([-0.5, 0, 0]), "analysis": {"type": "buckling", "modes": 1}}
        for first in ("linear", "nonlinear"):
            cases = [{"loads": push([-1, 0, 0]), "analysis": {"type": first}}, buckling]
            factor = self.solve(strip(loads=[], cases=cases))["cases"][1]["buckling_factors"][0]
            self.assert_near(factor, (math.pi**2 / 4 - 1) / 0.5, 1e-3)

    def test_a_case_that_continues_keeps_the_buckled_state_and_the_imperfection(self):
        first = {"loads": push([-3, 0, 0]), "analysis": {"type": "nonlinear", "path": "stable"}}
        more = {"continues": True, "loads": push([-0.75 * math.pi**2 / 2 + 3, 0, 0])}
        self.refuses(strip(loads=[], cases=[first, more]), "cases[1]", "nonlinear")
        result = self.solve(strip(loads=[], cases=[first, more | {"analysis": {"type": "nonlinear"}}]))
        self.assert_near(abs(lift(result["cases"][1])), 7.8858, 1e-3)  # the elastica at 1.5 times Euler's load

        imperfect = {"type": "nonlinear", "imperfection": {"mode": 1, "amplitude": 0.01}}
        quarter = {"loads": push([-(math.pi**2) / 16, 0, 0])}
        result = self.solve(strip(loads=[], analysis=imperfect, cases=[quarter, quarter | {"continues": True}]))
        self.assert_near(abs(lift(result["cases"][1])), 0.01, 0.01)

    def test_a_case_has_equations_of_its_own(self):
        def lifted(value, **changes):
            terms = [{"on": {"tie": "end"}, "displacement": [0, 0, 1]}]
            return {"equations": [{"terms": terms, "value": value}]} | changes

        model = strip(ties=[{"name": "end", "type": "rigid", "on": TIP}])
        cases = [lifted(0.1), {}, lifted(0.2), lifted(0.3, continues=True), {"continues": True}]
        results = self.solve(model | {"cases": cases})["cases"]
        for case, expected in zip(results, (0.1, 10 / 3, 0.2, 0.3, 0.3), strict=True):
            self.assert_near(lift(case), expected, 1e-6)
        self.refuses(model | {"cases": [{}, lifted(0.1, continues=True)]}, "cases[1]", "not their terms")

    def test_heat_may_come_in_a_case_alone(self):
        cases = [{}, {"loads": [{"on": "all", "temperature": 10}]}]
        result = self.solve(strip(sections=[STEEL | {"expansion": 1e-5}], cases=cases))
        self.assert_near(last(result["cases"][1])["probes"]["tip"]["displacement"][0], 1e-3, 0.02)

    def test_a_failed_case_loses_no_other(self):
        cases = [{}, {"name": "loose", "supports": []}, {"continues": True}, {}]
        result = self.solve(strip(cases=cases), status=3)
        self.assertEqual([case["status"] for case in result["cases"]], ["converged", "failed", "failed", "converged"])
        self.assertIn("loose", result["message"])
        self.assert_near(lift(result["cases"][0]), 10 / 3)
        self.assert_near(lift(result["cases"][3]), 10 / 3)


if __name__ == "__main__":
    unittest.main()
