"""Released model and reference files still open, and their results still have every key, with its type."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

BIN = Path(os.environ.get("HHJ_BIN", ""))
RELEASE = Path(__file__).resolve().parent / "release_1"


def keys_of(value, path=""):
    """Such as "steps[].probes.A.von_mises: number"."""
    if isinstance(value, dict):
        return {key for name, item in value.items() for key in keys_of(item, f"{path}.{name}".lstrip("."))}
    if isinstance(value, list):
        return {f"{path}: list"} | {key for item in value for key in keys_of(item, f"{path}[]")}
    kinds = {bool: "boolean", str: "text", int: "number", float: "number", type(None): "null"}
    return {f"{path}: {kinds[type(value)]}"}


def result_of(program, *arguments):
    done = subprocess.run([BIN / program, *arguments, "--json", "-"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def released_runs():
    for model in sorted((RELEASE / "examples/models").glob("*.json")):
        yield model.name, result_of("hhjshell", "solve", model)
    yield "check", result_of("hhjshell", "check", RELEASE / "examples/models/roof.json")
    for reference in sorted((RELEASE / "reference_data").glob("*.json")):
        yield reference.stem, result_of(reference.stem, "--reference", reference)


class ReleasedFiles(unittest.TestCase):
    def test_results_keep_their_keys(self):
        expected = json.loads((RELEASE / "result_keys.json").read_text())
        found = {name: keys_of(result) for name, result in released_runs()}
        self.assertEqual(set(found), set(expected))
        for name, keys in expected.items():
            self.assertEqual(set(keys) - found[name], set(), name)

    def test_every_row_of_a_reference_is_checked_and_met(self):
        for reference in (RELEASE / "reference_data").glob("*.json"):
            checks = result_of(reference.stem, "--reference", reference)["checks"]
            self.assertEqual(
                [check["passed"] for check in checks], [True] * len(json.loads(reference.read_text())["rows"])
            )

    def test_the_flags_of_the_command(self):
        with tempfile.TemporaryDirectory() as folder:
            flags = ["--threads", "2", "--max-memory", "1G", "--vtu", folder]
            result = result_of("hhjshell", "solve", RELEASE / "examples/models/roof.json", *flags)
            self.assertTrue((Path(folder) / "roof.pvd").exists())
        self.assertEqual(result["status"], "converged")


if __name__ == "__main__":
    unittest.main()
