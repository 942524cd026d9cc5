"""From the buckling modes to the collapse load, as an engineer runs it."""

import csv
import math
import unittest
from xml.etree import ElementTree

from command import STEEL, CommandTest, example, grid, lift, mirrors, steel, strip

EULER = math.pi**2 / 4


def column(load, **analysis):
    return strip(loads=[{"on": {"x": 10}, "total_force": [-load * EULER, 0, 0]}], analysis=analysis)


def becks_column(**analysis):
    """The pressure on a stiff end plate turns with the tip. The load factor 1 is E I / L² = 1."""
    mesh = grid(8, 1, lambda u, v: (10 * u, v, 0))
    mesh["nodes"] += [[10, y, z] for z in (0.1, -0.1) for y in (0, 1)]
    mesh["cells"] += [[16, 17, 19, 18], [20, 21, 17, 16]]
    return strip(
        mesh=mesh,
        sections=[STEEL, STEEL | {"on": {"x": 10}, "young": 1e9}],
        loads=[{"on": {"x": 10}, "pressure": 5}],
        analysis=analysis,
    )


class Modes(CommandTest):
    def test_a_load_that_is_not_conservative(self):
        self.warns(becks_column(type="buckling", modes=2), "not conservative")
        result = self.warns(becks_column(type="nonlinear", path="stable", report_at=[15]), "doubtful")
        self.assertEqual({point["doubtful"] for point in result["critical_points"]}, {True})
        self.assertLess(abs(lift(result)), 1e-9)
        self.assertNotIn("collapse_load_factor", result)

    def test_a_load_that_only_bends(self):
        self.warns(strip(analysis={"type": "buckling", "modes": 2}), "mean little or nothing")
        self.assertEqual(self.solve(column(1, type="buckling", modes=2))["warnings"], [])

    def test_negative_factors_name_the_remedy(self):
        self.warns(column(-1, type="buckling", modes=2), '"sign": "positive"')
        result = self.warns(column(-1, type="buckling", modes=2, sign="positive"), "only 0 of the 2")
        self.assertEqual(result.get("buckling_factors", []), [])


class Collapse(CommandTest):
    def test_the_limit_load_of_a_roof_by_each_way(self):
        whole = self.solve(example("hinged_roof"))
        limit = whole["critical_points"][0]["load_factor"]
        for analysis in ({"type": "nonlinear"}, {"type": "arc_length"}, {"type": "nonlinear", "path": "stable"}):
            result = self.solve(example("hinged_roof", analysis=analysis | {"stop": "limit"}))
            self.assertEqual((result["status"], result["stopped"], result["warnings"]), ("converged", True, []))
            self.assert_near(result["collapse_load_factor"], limit, 2e-3)
            self.assert_near(result["steps"][-1]["load_factor"], limit, 0.02)

    def test_a_stop_at_a_displacement(self):
        for kind in ("nonlinear", "arc_length"):
            imperfection = [{"mode": 1, "amplitude": -0.01}, {"mode": 2, "amplitude": 0}]
            stop = {"probe": "tip", "displacement": 0.09}
            result = self.solve(column(2, type=kind, imperfection=imperfection, stop=stop))
            self.assert_near(lift(result), -0.09, 2e-3)
            self.assert_near(result["steps"][-1]["load_factor"], 0.9 / 2, 1e-3)
            self.assert_near(result["buckling_factors"][0], 0.5, 1e-4)

    def test_a_stop_that_is_never_reached(self):
        result = self.warns(column(0.5, type="nonlinear", stop="limit"), "before any limit point")
        self.assertFalse(result.get("stopped"))

    def test_the_knock_down_of_a_cylinder(self):
        """Koiter's laws: the loss goes with the imperfection to the power 1/2 or 2/3."""
        model = example("cylinder_collapse")
        losses = []
        for amplitude in (0.01, 0.04):
            model["analysis"]["imperfection"] = {"mode": 1, "amplitude": amplitude}
            result = self.solve(model)
            self.assert_near(
                result["collapse_load_factor"] / result["buckling_factors"][0], result["knock_down_factor"]
            )
            losses.append(1 - result["knock_down_factor"])
        self.assertTrue(0.4 < math.log(losses[1] / losses[0], 4) < 0.7, losses)

    def test_an_airbag_inflates(self):
        """A quarter of one face. A round foil balloon rises by 0.457 of its flat radius, and this lies between two."""
        side = 424.264
        model = {
            "format": 1,
            "mesh": self.meshed(f"Rectangle(1) = {{0, 0, 0, {side}, {side}}};", side / 4),
            "sections": [steel(0.6, young=588, poisson=0.4)],
            "supports": [*mirrors("x", "y"), {"on": {"x": side}, "fix": ["z"]}, {"on": {"y": side}, "fix": ["z"]}],
            "loads": [{"on": "all", "pressure": -0.005}],
            "analysis": {"type": "nonlinear", "path": "stable"},
            "probes": {"tip": [0, 0, 0]},
        }
        result = self.solve(model)
        self.assertTrue(all(step["stable"] for step in result["steps"]))
        self.assertTrue(1 < lift(result) / (0.457 * side) < math.sqrt(2), lift(result))

    def test_bad_requests(self):
        self.refuses(column(1, type="nonlinear", stop={"probe": "top", "displacement": 1}), "analysis.stop.probe")
        self.refuses(
            column(1, type="nonlinear", stop={"probe": "tip", "displacement": 0}), "analysis.stop.displacement"
        )
        self.refuses(
            column(1, type="nonlinear", imperfection={"mode": 0, "amplitude": 1}), "analysis.imperfection.mode"
        )
        self.refuses(column(-1, type="nonlinear", imperfection={"mode": 1, "amplitude": 1}), "positive factor")
        self.refuses(column(1, type="linear", path="stable"), "analysis.path")
        self.refuses(column(1, type="buckling"), "--plot", flags=("--plot", self.folder / "path.svg"))


class Plots(CommandTest):
    def draw(self, model):
        result = self.solve(model, "--plot", self.folder / "path.svg", "--csv", self.folder / "path.csv")
        with (self.folder / "path.csv").open(newline="") as file:
            return result, list(csv.DictReader(file)), ElementTree.parse(self.folder / "path.svg").getroot()

    def test_the_table_has_every_step_and_the_picture_dashes_the_unstable_ones(self):
        result, rows, picture = self.draw(example("hinged_roof"))
        probe = next(iter(result["steps"][0]["probes"]))
        for row, step in zip(rows[1:], result["steps"], strict=True):
            self.assertEqual(float(row["load_factor"]), step["load_factor"])
            self.assertEqual(float(row[f"probe {probe} displacement z"]), step["probes"][probe]["displacement"][2])
        self.assertTrue(any("stroke-dasharray" in item.attrib for item in picture.iter()))

    def test_a_driven_support_has_its_reaction_and_names_stay_text(self):
        name = '=1+<b>"&,'
        supports = [{"on": {"x": 0}, "type": "clamped"}, {"name": name, "on": {"x": 10}, "displacement": {"z": 0.01}}]
        _, rows, picture = self.draw(
            strip(supports=supports, loads=[], probes={name: [5, 0, 0]}, analysis={"type": "nonlinear"})
        )
        self.assertFalse([key for key in rows[0] if key.startswith("=")])
        (force,) = (float(value) for key, value in rows[-1].items() if name in key and key.endswith(" force z"))
        self.assert_near(force, 0.003, 1e-4)
        self.assertIn(name, "".join(picture.itertext()))


if __name__ == "__main__":
    unittest.main()
