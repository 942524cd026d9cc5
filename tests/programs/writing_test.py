"""Writing destroys no input, log or mode, and a write that fails is an error."""

import json
import os
import stat
import subprocess
import unittest
from xml.etree import ElementTree

from command import HHJSHELL, CommandTest, strip

DECK = "*NODE\n1, 0, 0, 0\n2, 10, 0, 0\n3, 10, 1, 0\n4, 0, 1, 0\n*INCLUDE, INPUT=cells.inp\n"
CELLS = "*ELEMENT, TYPE=S4\n1, 1, 2, 3, 4\n"


class Writing(CommandTest):
    def shell(self, line):
        self.write(strip())
        command = ["bash", "-c", f'"$0" solve model.json {line}', HHJSHELL]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)

    def test_no_input_is_overwritten_under_any_name(self):
        (self.folder / "deck.inp").write_text(DECK)
        (self.folder / "cells.inp").write_text(CELLS)
        (self.folder / "link.json").symlink_to("cells.inp")
        model = strip(mesh="deck.inp")
        for name in ("deck.inp", "cells.inp", "link.json"):
            self.refuses(model, "overwrite", flags=["--json", self.folder / name])
        self.refuses(model, "overwrite", flags=["--vtu", self.folder, "--json", self.folder / "model.pvd"])
        (self.folder / "model_0000.vtu").symlink_to("deck.inp")
        self.refuses(model, "overwrite", flags=["--vtu", self.folder])
        self.assertEqual([(self.folder / name).read_text() for name in ("deck.inp", "cells.inp")], [DECK, CELLS])

    def test_a_log_is_appended_to(self):
        log = self.folder / "log"
        for line in ("--json /dev/stdout >> log", "--json /dev/fd/3 3>> log", "--json log >> log"):
            log.write_text("earlier\n")
            self.assertEqual(self.shell(line).returncode, 0)
            first, rest = log.read_text().split("\n", 1)
            self.assertEqual((first, json.loads(rest)["status"]), ("earlier", "converged"))

    def test_a_mode_and_a_link_are_kept(self):
        result = self.folder / "result.json"
        (self.folder / "latest.json").symlink_to("result.json")
        self.shell("--json latest.json")
        for mode in (0o600, 0o664):
            result.write_text("")
            result.chmod(mode)
            self.shell("--json latest.json")
            self.assertEqual(json.loads(result.read_text())["status"], "converged")
            self.assertEqual(stat.S_IMODE(result.stat().st_mode), mode)
        self.assertTrue((self.folder / "latest.json").is_symlink())

    def test_a_full_disk_is_an_error(self):
        for line in ("> /dev/full", "--json - > /dev/full", "--json /dev/full", "--help > /dev/full"):
            done = self.shell(line)
            self.assertEqual(done.returncode, 2, line)
            self.assertIn("cannot be written", done.stderr)

    def test_a_name_that_is_not_utf_8(self):
        for name in (b"tr\xe4ger", b"bell\x07", "träger 板".encode()):
            model = os.fsencode(self.folder) + b"/" + name + b".json"
            with open(model, "w") as file:
                json.dump(strip(), file)
            subprocess.run([HHJSHELL, "solve", model, "--vtu", self.folder], capture_output=True, check=True)
            with open(model.replace(b".json", b".pvd"), "rb") as file:
                listed = ElementTree.parse(file).find(".//DataSet").get("file")
            self.assertTrue(os.path.exists(os.fsencode(self.folder) + b"/" + listed.encode()))


if __name__ == "__main__":
    unittest.main()
