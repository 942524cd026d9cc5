"""The flags, JSON and exit statuses of the benchmark programs."""

import json
import math
import statistics
import unittest

from command import ROOT, FolderTest, run

REFERENCE = ROOT / "reference_data"


def result(name, *flags):
    return json.loads(run(name, "--json", "-", *flags).stdout)


class BenchmarkPrograms(FolderTest):
    def setUp(self):
        super().setUp()
        self.reference = json.loads((REFERENCE / "cantilever_shear.json").read_text())

    def with_reference(self, text=None):
        path = self.folder / "reference.json"
        path.write_text(text or json.dumps(self.reference))
        return run("cantilever_shear", "--reference", path)

    def test_the_built_in_reference_is_the_file(self):
        from_file = result("cantilever_shear", "--reference", REFERENCE / "cantilever_shear.json")
        self.assertTrue(from_file["passed"])
        self.assertEqual(len(from_file["checks"]), len(self.reference["rows"]))
        self.assertEqual(from_file["checks"], result("cantilever_shear")["checks"])

    def test_a_moved_reference_is_a_mismatch(self):
        self.reference["rows"][3]["reference"] += 0.002
        self.assertEqual(self.with_reference().returncode, 1)

    def test_a_row_that_nothing_computes_is_a_mismatch(self):
        self.reference["rows"].append(self.reference["rows"][0] | {"case": "published/p1/17x1"})
        self.assertEqual(self.with_reference().returncode, 1)

    def test_what_a_file_has_no_row_for_is_shown_without_a_verdict(self):
        dropped = self.reference["rows"].pop(5)
        done = self.with_reference()
        self.assertEqual(done.returncode, 0)
        self.assertIn("no row", done.stdout)
        (shown,) = result("cantilever_shear", "--reference", self.folder / "reference.json")["shown"]
        self.assertEqual((shown["case"], shown["quantity"]), (dropped["case"], dropped["quantity"]))
        self.assertAlmostEqual(shown["computed"], dropped["reference"], delta=dropped["tolerance"])
        self.assertNotIn("passed", shown)

    def test_a_file_that_checks_nothing_is_a_mismatch(self):
        self.reference["rows"] = [row for row in self.reference["rows"] if "p3" in row["case"]]
        self.with_reference()
        flags = ["--reference", self.folder / "reference.json", "--filter", "p1"]
        self.assertEqual(run("cantilever_shear", *flags).returncode, 1)

    def test_the_order_of_convergence_is_checked_if_its_series_has_run(self):
        self.assertEqual(run("cantilever_shear", "--filter", "64x1").returncode, 0)
        (row,) = (row for row in self.reference["rows"] if row["quantity"] == "order")
        row["reference"] = 3
        self.assertEqual(self.with_reference().returncode, 1)

    def test_a_bad_reference_file_names_the_place(self):
        self.reference["rows"][2]["tolerance"] = "small"
        self.assertIn("rows[2].tolerance", self.with_reference().stderr)
        for text in ("{", '{"format": 2}', '{"format": 1, "benchmark": "hemisphere", "rows": []}'):
            self.assertEqual(self.with_reference(text).returncode, 2)

    def test_bad_usage(self):
        for flags in (
            ["--filter", "nothing"],
            ["--threads", 0],
            ["--repeat", "x"],
            ["--what"],
            ["--reference", "/none"],
        ):
            self.assertEqual(run("cantilever_shear", *flags).returncode, 2, flags)
        self.assertEqual(run("cantilever_shear", "--json", self.folder / "no" / "folder.json").returncode, 2)

    def test_list_filter_and_quick(self):
        names = run("twisted_beam", "--list").stdout.split()
        self.assertEqual(len(names), len(set(names)))
        self.assertLess(set(run("twisted_beam", "--list", "--quick").stdout.split()), set(names))
        runs = result("twisted_beam", "--filter", "p1/2x12")["runs"]
        self.assertEqual([r["case"] for r in runs], [name for name in names if "p1/2x12" in name])

    def test_checks_are_the_same_for_any_threads_and_repeats(self):
        def checks(*flags):
            return run("hemisphere", "--quick", "--json", "-", *flags).stdout.split('"runs"')[0]

        self.assertIn('"computed"', checks())
        self.assertEqual(checks(), checks("--threads", 3, "--repeat", 2))

    def test_the_value_not_reproduced_is_shown_as_such(self):
        flags = ["--filter", "published/p1/h=1/load=1"]
        self.assertIn("0.110 is not reproduced", run("hemisphere", *flags).stdout)
        (check,) = result("hemisphere", *flags)["checks"]
        self.assertEqual((check["printed"], check["not_reproduced"]), ("0.110", True))

    def test_all_163_printed_values_are_in_the_reference(self):
        files = [path for path in REFERENCE.glob("*.json") if path.stem != "score"]
        rows = [row for path in files for row in json.loads(path.read_text())["rows"]]
        printed = [row for row in rows if "printed" in row]
        self.assertEqual(len(printed), 163)
        self.assertEqual(sum(float(row["printed"]) != row["reference"] for row in printed), 1)

    def test_automatic_steps_stay_within_a_quarter_above_their_known_iterations(self):
        for name, case, known in (
            ("cantilever_shear", "published/p1/16x1/one_step", 7),
            ("cantilever_moment", "published/p1/16x1/one_step", 19),
            ("cantilever_moment", "standard/p3/16x1/one_step", 44),
            ("twisted_beam", "2x12", 5),
            ("slit_annulus", "published/p1/10x80", 6),
            ("slit_annulus", "standard/p3/4x32/sze", 75),
            ("hemisphere", "published/p3/h=2/load=50", 5),
        ):
            most = max(r["iterations"] for r in result(name, "--filter", case)["runs"])
            self.assertLessEqual(most, 1.25 * known, case)

    def test_the_score_is_as_defined_and_its_set_stays(self):
        defined = {
            "published/p1/cantilever_shear": ("published/p1/16x1/one_step", 1.20, 144),
            "standard/p1/cantilever_moment": ("standard/p1/16x1", 1.20, 80),
            "published/p1/twisted_beam": ("published/p1/2x12/t=0.32/load=1e3/width", 1.41, 168),
            "standard/p1/t_section": ("standard/p1/8x1", 0.897, 216),
        }
        scored = result("score", "--repeat", 3)
        self.assertEqual({r["case"]: r["dofs"] for r in scored["runs"]}, {case: d[2] for case, d in defined.items()})
        logarithms = [math.log(defined[r["case"]][1] / r["seconds"]) for r in scored["runs"]]
        self.assertAlmostEqual(math.log(scored["score"]["speed"]), statistics.mean(logarithms), places=9)
        self.assertAlmostEqual(math.log(scored["score"]["spread"]), statistics.pstdev(logarithms), places=9)
        for case, (source, *_) in defined.items():
            theirs = result(case.split("/")[-1], "--filter", source)["checks"]
            ours = [check | {"case": source} for check in scored["checks"] if check["case"] == case]
            self.assertEqual(ours, theirs)
        self.assertNotIn("score", result("score", "--filter", "cantilever", "--repeat", 1))

    def test_vtu_files_are_written(self):
        self.assertEqual(run("cantilever_moment", "--filter", "p3/16x1", "--vtu", self.folder / "out").returncode, 0)
        self.assertEqual(len(list(self.folder.glob("out/*.vtu"))), 5)
        self.assertEqual(len(list(self.folder.glob("out/*.pvd"))), 2)


if __name__ == "__main__":
    unittest.main()
