"""The choice of a solver, and what large models need of the command."""

import json
import os
import pty
import resource
import signal
import subprocess
import unittest

from command import HHJSHELL, CommandTest, example, grid, lift, run, steel, strip, vtu


def plate(cells, **changes):
    """A square cantilever without Poisson's effect, whose edge rises by P L³ / 3 E I = 1."""
    return {
        "format": 1,
        "mesh": grid(cells, cells, lambda u, v: (100 * u, 100 * v, 0)),
        "order": 3,
        "sections": [steel(1, poisson=0)],
        "supports": [{"on": {"x": 0}, "type": "clamped"}],
        "loads": [{"on": {"x": 100}, "total_force": [0, 0, 5.25]}],
        "analysis": {"type": "linear"},
        "probes": {"tip": [100, 50, 0]},
    } | changes


def limited_to(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


class Choice(CommandTest):
    def test_small_and_narrow_models_keep_the_skyline_and_wide_ones_leave_it(self):
        narrow = strip(mesh=grid(2000, 4, lambda u, v: (10 * u, v, 0)), order=3)
        for model, solver in ((strip(), "skyline"), (narrow, "skyline"), (plate(100), "mumps")):
            self.assertEqual(self.solve(model, verb="check")["solver"], solver)
            self.assertIn(f"solver {solver}", self.launch(model, verb="check").stdout)

    def test_the_flag_overrides_and_both_give_the_closed_form(self):
        for solver in ("skyline", "mumps"):
            result = self.solve(plate(8), "--solver", solver)
            self.assertEqual(result["solver"], solver)
            self.assert_near(lift(result), 1, 1e-8)
        self.refuses(strip(), "--solver", flags=["--solver", "pardiso"])

    def test_memory_decides_when_only_one_fits(self):
        model = plate(100)
        need = {s: self.solve(model, "--solver", s, verb="check")["workspace_bytes"] for s in ("skyline", "mumps")}
        self.assertLess(need["mumps"], need["skyline"] / 2)
        self.assertEqual(self.solve(model, "--max-memory", need["mumps"], verb="check")["solver"], "mumps")
        self.refuses(model, "--solver mumps", flags=["--solver", "skyline", "--max-memory", need["mumps"]])
        self.refuses(model, "--max-memory", flags=["--max-memory", need["mumps"] - 1])

    def test_check_takes_little_of_the_memory_that_it_reports(self):
        command = [
            HHJSHELL,
            "check",
            self.write(plate(160)),
            "--solver",
            "skyline",
            "--max-memory",
            "1T",
            "--json",
            "-",
        ]
        done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limited_to(900), check=True)
        self.assertGreater(json.loads(done.stdout)["workspace_bytes"], 8 << 30)

    def test_a_build_without_mumps_solves_and_names_the_remedy(self):
        def solve(model, *flags):
            return run("hhjshell_without_mumps", "solve", self.write(model), *flags)

        self.assert_near(lift(json.loads(solve(plate(8), "--json", "-").stdout)), 1, 1e-8)
        for done in (solve(plate(100), "--max-memory", "1G"), solve(strip(), "--solver", "mumps")):
            self.assertEqual((done.returncode, "libmumps-seq-dev" in done.stderr), (2, True), done.stderr)

    def test_the_examples_agree(self):
        for name in ("roof", "hinged_roof", "stiffened_panel", "stiffened_panel_buckling"):
            a, b = (self.solve(example(name), "--solver", solver) for solver in ("skyline", "mumps"))
            self.assertEqual([p["type"] for p in a["critical_points"]], [p["type"] for p in b["critical_points"]])
            self.assertEqual(len(a["buckling_factors"]), len(b["buckling_factors"]))
            for x, y in zip(a["buckling_factors"], b["buckling_factors"], strict=True):
                self.assert_near(x, y, 1e-7)
            for x, y in zip(a["steps"][-1:], b["steps"][-1:], strict=True):
                self.assert_near(x["energy"], y["energy"], 1e-7)

    def test_a_model_that_is_held_everywhere_has_nothing_to_factorise(self):
        result = self.solve(strip(supports=[{"on": "all", "type": "clamped"}]), "--solver", "mumps")
        self.assertEqual((result["dofs"], lift(result)), (0, 0))


class LongRuns(CommandTest):
    def test_running_out_of_memory_is_said_so(self):
        command = [HHJSHELL, "solve", self.write(plate(110)), "--solver", "mumps", "--max-memory", "1T"]
        for megabytes in (300, 500, 750):
            done = subprocess.run(
                command, capture_output=True, text=True, preexec_fn=limited_to(megabytes), timeout=120
            )
            self.assertEqual((done.returncode, "out of memory" in done.stderr), (3, True), done.stderr)

    def test_a_long_search_shows_progress_and_heeds_ctrl_c(self):
        model = self.write(plate(70, loads=[], analysis={"type": "vibration", "modes": 300}))
        terminal, its_end = pty.openpty()
        command = [HHJSHELL, "solve", model, "--json", self.folder / "result.json", "--max-memory", "1T"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=its_end) as process:
            os.close(its_end)
            shown = b""
            while b"finding the modes" not in shown:
                shown += os.read(terminal, 256)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(20), 3)
        os.close(terminal)
        result = json.loads((self.folder / "result.json").read_text())
        self.assertEqual((result["status"], result["frequencies"]), ("interrupted", []))

    def test_large_files_for_paraview_are_compressed(self):
        model = strip(mesh=grid(3200, 2, lambda u, v: (1000 * u, v, 0)), order=3, probes={})
        model["loads"] = [{"on": {"x": 1000}, "total_force": [1200, 0, 0]}]
        self.solve(model, "--vtu", self.folder)
        path = self.folder / "model_0000.vtu"
        state = vtu.read(path)
        self.assertEqual(len(state.points), 102400)
        self.assertLess(path.stat().st_size, 150 * len(state.points))
        for point, u, stress in zip(state.points, state.fields["displacement"], state.fields["von_mises"], strict=True):
            self.assertLess(abs(u[0] - point[0] / 100) + abs(stress[0] / 12000 - 1), 1e-6)


if __name__ == "__main__":
    unittest.main()
