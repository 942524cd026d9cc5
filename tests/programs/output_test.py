"""What `hhjshell solve` writes, for each type of analysis and after a failure."""

import json
import math
import signal
import subprocess
import time
import unittest
from xml.etree import ElementTree

from command import HHJSHELL, STEEL, CommandTest, example, grid, lift, strip, vtu


class Files(CommandTest):
    def test_a_series_of_high_order_cells_with_named_fields(self):
        analysis = {"type": "nonlinear", "report_at": [0.5, 1]}
        result = self.solve(strip(analysis=analysis), "--vtu", self.folder / "new" / "folder")
        first, last = (vtu.read(path) for path in vtu.series(self.folder / "new" / "folder" / "model.pvd"))
        self.assertEqual((first.values["load_factor"], set(last.types)), (0.5, {70}))
        names = {"displacement", "normal", "membrane_force", "moment", "stress_top", "stress_bottom", "von_mises"}
        self.assertEqual(set(last.fields), names | {"principal_top", "principal_bottom", "shear_force"})
        self.assert_near(max(u[2] for u in last.fields["displacement"]), lift(result), 1e-7)

    def test_stresses_are_not_averaged_across_a_kink(self):
        angle = grid(2, 1, lambda u, v: (min(20 * u, 10), v, max(2 * u - 1, 0)))
        self.solve(strip(mesh=angle, loads=[{"on": {"z": 1}, "line_force": [1, 0, 0]}]), "--vtu", self.folder)
        state = vtu.read(self.folder / "model_0000.vtu")
        moments = [
            m for x, m in zip(state.points, state.fields["moment"], strict=True) if math.dist(x, (10, 0, 0)) < 1e-9
        ]
        self.assertEqual([[round(c, 6) for c in m[:3]] for m in moments], [[-1, 0, 0], [0, 0, -1]])

    def test_names_stay_text(self):
        name = 'a<b>&"c'
        (self.folder / f"{name}.json").write_text(json.dumps(strip(probes={name: [10, 0, 0]})))
        command = [HHJSHELL, "solve", self.folder / f"{name}.json", "--vtu", self.folder, "--json", "-"]
        self.assertIn(
            name, json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["steps"][0]["probes"]
        )
        self.assertEqual(
            ElementTree.parse(self.folder / f"{name}.pvd").find(".//DataSet").get("file"), f"{name}_0000.vtu"
        )

    def test_an_output_that_cannot_be_written_is_refused_before_solving(self):
        self.refuses(strip(), "cannot be written", flags=["--json", self.folder / "no" / "result.json"])
        self.refuses(strip(), "overwrite", flags=["--json", self.folder / "model.json"])
        self.refuses(strip(), "cannot be created", flags=["--vtu", self.folder / "model.json" / "x"])

    def test_an_interrupted_run_keeps_its_converged_steps(self):
        model = self.write(strip(analysis={"type": "nonlinear", "report_at": [i / 1e4 for i in range(1, 50000)]}))
        result = self.folder / "result.json"
        with subprocess.Popen(
            [HHJSHELL, "solve", model, "--vtu", self.folder, "--json", result],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as process:
            while not (self.folder / "model_0002.vtu").exists() and process.poll() is None:
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
        written = json.loads(result.read_text())
        self.assertEqual((process.returncode, written["status"]), (3, "interrupted"))
        self.assertEqual(len(written["steps"]), len(vtu.series(self.folder / "model.pvd")))
        self.assertGreaterEqual(len(written["steps"]), 3)
        self.assertEqual(list(self.folder.glob(".*")), [])

    def test_a_failed_run_says_what_held(self):
        # Compressed, this material carries at most E A / √27, and flat it cannot buckle.
        model = strip(
            mesh=grid(1, 1, lambda u, v: (10 * u, v, 0)), order=1, analysis={"type": "nonlinear", "report_at": [0.1, 1]}
        )
        model["supports"].append({"on": "all", "fix": ["y", "z", "rotation"]})
        result = self.solve(model | {"loads": [{"on": {"x": 10}, "total_force": [-1.2e5, 0, 0]}]}, status=3)
        self.assertEqual((result["status"], [step["load_factor"] for step in result["steps"]]), ("failed", [0.1]))
        self.assertIn("last load factor that held", result["message"])
        self.assertIn("cell 0", result["message"])
        self.assert_near(result["last_stable_load_factor"], 1 / math.sqrt(27), 1e-3)
        self.assertFalse(result["last_converged"]["stable"])


class Stability(CommandTest):
    def test_arc_length_reports_the_limit_points(self):
        result = self.solve(example("hinged_roof"))
        self.assertEqual([point["type"] for point in result["critical_points"]], ["limit", "limit"])
        self.assert_near(result["critical_points"][0]["load_factor"], 0.1953, 0.01)
        self.assert_near(result["critical_points"][1]["load_factor"], -0.1288, 0.01)
        self.assertEqual({step["stable"] for step in result["steps"]}, {True, False})
        self.assertEqual(result["steps"][-1]["load_factor"], 1)

    def test_load_control_passes_a_limit_point_and_warns(self):
        result = self.warns(example("hinged_roof", analysis={"type": "nonlinear", "report_at": [1]}), "snapped")
        self.assert_near(lift(result, "centre"), lift(self.solve(example("hinged_roof")), "centre"), 1e-7)

    def test_a_bifurcation_is_bracketed(self):
        euler = math.pi**2 * 100 / 400
        result = self.warns(
            strip(loads=[{"on": {"x": 10}, "total_force": [-4, 0, 0]}], analysis={"type": "nonlinear"}), "bifurcation"
        )
        low, high = result["critical_points"][0]["bracket"]
        self.assertTrue(low < euler / 4 * 1.0001 and euler / 4 < high < 1.01 * low)
        self.assertFalse(result["steps"][-1]["stable"])

    def test_buckling_and_vibration_with_their_shapes(self):
        column = strip(loads=[{"on": {"x": 10}, "total_force": [-1, 0, 0]}], analysis={"type": "buckling", "modes": 2})
        factors = self.solve(column, "--vtu", self.folder)["buckling_factors"]
        self.assert_near(factors[0], math.pi**2 / 4, 1e-4)
        shapes = [vtu.read(path) for path in vtu.series(self.folder / "model_modes.pvd")]
        self.assertEqual([shape.values["buckling_factor"] for shape in shapes], factors)
        for x, u in zip(shapes[0].points, shapes[0].fields["displacement"], strict=True):
            self.assertAlmostEqual(u[2], 1 - math.cos(math.pi * x[0] / 20), 4)

        beam = 1.8751**2 / (2 * math.pi) * math.sqrt(100 / (0.2 * 1e4))
        self.assert_near(
            self.warns(column | {"analysis": {"type": "vibration"}}, "preload")["frequencies"][0], beam, 1e-4
        )
        softened = self.solve(column | {"analysis": {"type": "vibration", "preload": 2}})
        self.assertLess(softened["frequencies"][0], 0.5 * beam)
        bare = {key: value for key, value in STEEL.items() if key != "density"}
        self.refuses(strip(sections=[bare], analysis={"type": "vibration"}), "density")


if __name__ == "__main__":
    unittest.main()
