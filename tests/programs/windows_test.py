"""The command for Windows, under Wine: what its own code for files and memory does. tools/matrix starts this."""

import json
import os
import shutil
import subprocess
import unittest

from command import BIN, MODELS, FolderTest

COMMAND = BIN.resolve() / "hhjshell.exe"


class Windows(FolderTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(MODELS, self.folder / "Träger 屋根")

    def solve(self, model, *flags, status=0, **variables):
        done = subprocess.run(
            ["wine", COMMAND, "solve", f"Träger 屋根\\{model}", *flags],
            cwd=self.folder,
            env=os.environ | {"LC_ALL": "C.UTF-8"} | variables,
            capture_output=True,
            text=True,
            check=False,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_the_roof_at_each_width_and_on_two_threads(self):
        for vectors, threads in (("sse2", "1"), ("", "1"), ("", "2")):
            result = json.loads(
                self.solve("roof.json", "--json", "-", "--threads", threads, HHJ_VECTORS=vectors).stdout
            )
            self.assertAlmostEqual(result["steps"][0]["probes"]["A"]["displacement"][2], -0.3006, delta=5e-4)

    def test_files_are_written_and_replaced(self):
        for model, key in (("bracket.inp", "cases"), ("cylinder_collapse.json", "collapse_load_factor")):
            self.solve(model, "--json", "résultat.json", "--vtu", "vue", "--plot", "path.svg")
            self.assertIn(key, json.loads((self.folder / "résultat.json").read_text()))
        self.assertTrue((self.folder / "vue" / "cylinder_collapse.pvd").exists())
        self.assertEqual(list(self.folder.rglob(".hhjshell*")), [])

    def test_refusals(self):
        for flags, cause in (
            (("--json", "Träger 屋根/roof.msh"), "would overwrite the input"),
            (("--json", "absent/result.json"), "cannot be written"),
            (("--max-memory", "100K"), "of memory"),
        ):
            self.assertIn(cause, self.solve("roof.json", *flags, status=2).stderr)
        self.assertIn("muparser", self.solve("tank.json", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
