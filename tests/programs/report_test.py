"""The report's page, and the comparison of two runs."""

import json
import os
import subprocess
import sys
import unittest

from command import BIN, ROOT, FolderTest

HOSTILE = '<script>alert("$x$")</script>'


class Report(FolderTest):
    def setUp(self):
        super().setUp()
        (self.folder / "results").mkdir()
        self.file = self.folder / "results" / "cantilever_shear.json"
        subprocess.run([BIN / "cantilever_shear", "--json", self.file], capture_output=True, check=True)
        self.result = json.loads(self.file.read_text())

    def python(self, *arguments):
        environment = os.environ | {"PYTHONPATH": str(ROOT / "tools"), "MPLCONFIGDIR": str(self.folder)}
        return subprocess.run(
            [sys.executable, "-B", "-m", *arguments], env=environment, capture_output=True, text=True, check=False
        )

    def compare(self, *flags):
        other = self.folder / "other.json"
        other.write_text(json.dumps(self.result))
        return self.python(
            "reporting.compare",
            "--compare",
            self.folder / "results",
            other,
            "--page",
            self.folder / "page.html",
            *flags,
        ).returncode

    def test_a_comparison_fails_beyond_its_tolerance(self):
        self.assertEqual(self.compare(), 0)
        self.result["checks"][7]["computed"] *= 1 + 1e-8
        self.assertEqual(self.compare(), 1)
        self.assertEqual(self.compare("--tolerance", "1e-7"), 0)
        self.result["checks"][7]["computed"] = None
        self.assertEqual(self.compare("--tolerance", "1"), 1)
        self.result["checks"] = []
        self.assertEqual(self.compare(), 1)
        self.result["format"] = 2
        self.assertEqual(self.compare(), 2)

    def test_a_comparison_shows_the_scores(self):
        file = self.folder / "results" / "score.json"
        subprocess.run([BIN / "score", "--repeat", "1", "--json", file], capture_output=True, check=True)
        self.result = json.loads(file.read_text())
        self.result["score"]["speed"] /= 4
        self.assertEqual(self.compare(), 0)
        self.assertIn("B is 0.25 times as fast as A", (self.folder / "page.html").read_text())

    def test_the_page_stands_alone_and_names_stay_text(self):
        self.result["environment"]["cpu"] = HOSTILE
        for check in self.result["checks"]:
            check["source"] = HOSTILE
            check["quantity"] = check["quantity"].replace("-U", HOSTILE)
        self.assertEqual(self.compare(), 0)
        self.file.write_text(json.dumps(self.result))
        (self.folder / "release").mkdir()
        (self.folder / "release" / "bin").symlink_to(BIN)
        done = self.python("reporting.page", self.folder)
        self.assertEqual(done.returncode, 0, done.stderr)
        page = (self.folder / "report" / "index.html").read_text()
        self.assertIn("40 of 40", page)
        self.assertEqual((page.count("src="), page.count('src="data:')), (3, 3))
        for text in (page, (self.folder / "page.html").read_text()):
            self.assertNotIn("<script", text)
            self.assertIn("&lt;script", text)


if __name__ == "__main__":
    unittest.main()
