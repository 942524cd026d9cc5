"""What the benchmarks export is solved by the command, and the values are handed back to them.

With HHJ_WHOLE_SUITE in the environment it takes every case, and not only the quick ones.
"""

import csv
import json
import os
import re
import unittest

from command import BIN, FolderTest, run

PROGRAMS = [name for name in (BIN.parent / "benchmarks.txt").read_text().split() if name != "score"]
CHOICE = [] if "HHJ_WHOLE_SUITE" in os.environ else ["--quick"]


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def write_rows(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0].keys())
        writer.writeheader()
        writer.writerows(rows)
    return path


def value_of(row, result):
    place = row["result"]
    if "cases" in result:
        result = result["cases"][int(row["step"]) - 1 if place.startswith(("steps", "abs")) else -1]
        place = re.sub(r"steps\[\d+\]", "steps[-1]", re.sub(r"P\d+", row["node"], place))
    for key, index in re.findall(r"(\w+)(?:\[(-?\d+)\])?", place.removeprefix("abs")):
        result = result[key][int(index)] if index else result[key]
    value = float(row["factor"]) * result
    return abs(value) if place.startswith("abs") else value


class Scratch(FolderTest):
    def export(self, name, *flags):
        done = run(name, "--export", self.folder / name, *flags)
        self.assertEqual(done.returncode, 0, done.stderr)
        return self.folder / name

    def solved(self, file):
        rows = [row for row in rows_of(file.with_suffix(".csv")) if row["result"]]
        nodes = [f"--node={row['node']}" for row in rows if row["node"] and file.suffix != ".json"]
        done = run("hhjshell", "solve", file, "--json", "-", *nodes)
        self.assertEqual(done.returncode, 0, f"{file.name}: {done.stderr}")
        return [row | {"value": value_of(row, json.loads(done.stdout))} for row in rows]

    def check(self, name, rows, *flags):
        done = run(name, "--results", write_rows(self.folder / "given.csv", rows), *flags)
        failures = [line for line in done.stdout.splitlines() if "FAIL" in line]
        self.assertEqual(done.returncode, 0, "\n".join([*failures, done.stderr]))


class ReadBack(Scratch):
    def read_back(self, extension, *flags):
        count = 0
        for name in PROGRAMS:
            with self.subTest(name):
                rows = [row for file in sorted(self.export(name, *CHOICE).glob(extension)) for row in self.solved(file)]
                if any(row["tolerance"] for row in rows):
                    count += 1
                    self.check(name, rows, *flags)
        return count

    def test_model_files_meet_the_same_references(self):
        self.assertGreaterEqual(self.read_back("*.json"), 36)

    def test_abaqus_decks_meet_the_physical_references(self):
        self.assertGreaterEqual(self.read_back("*.inp", "--within", "0.01"), 32)

    def test_nastran_decks_meet_the_physical_references(self):
        self.assertGreaterEqual(self.read_back("*.bdf", "--within", "0.01"), 31)

    def test_other_elements_and_meshes(self):
        for element, cells in (("S3", 288), ("S4", 144), ("S6", 288), ("S8R", 144)):
            folder = self.export("scordelis_lo", "--filter", "p3", "--element", element, "--refine", "1.5")
            (deck,) = folder.glob("*.inp")
            self.assertIn(f"TYPE={element},", deck.read_text())
            self.assertIn(f"\n1, {cells}, 1\n", deck.read_text())
            for file in (deck, deck.with_suffix(".bdf")):
                self.check("scordelis_lo", self.solved(file), "--within", "0.01")

    def test_distorted_cells_of_eight_nodes_stay_on_their_sphere(self):
        (deck,) = self.export("unstructured", "--filter", "sphere/quadrilaterals/order=2").glob("*.inp")
        self.check("unstructured", self.solved(deck), "--within", "0.01")

    def test_what_is_not_written_is_said(self):
        done = run("cantilever_shear", "--export", self.folder, "--filter", "one_step")
        self.assertIn("no decks: its values are those of the paper's element", done.stdout)
        self.assertEqual({file.suffix for file in self.folder.iterdir()}, {".json", ".csv"})
        for flags, cause in ((("--refine", "1.5"), "whole number"), (("--element", "B31"), "B31")):
            done = run("z_section", "--export", self.folder, *flags)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)
        self.assertEqual(run("z_section", "--export", next(self.folder.iterdir())).returncode, 2)
        self.assertEqual(run("z_section", "--refine", "2").returncode, 2)


class GivenResults(Scratch):
    HEAD = "benchmark,case,quantity,load_factor,value\n"
    ROOF = "scordelis_lo,standard/p3/8x8,sag_A,1,"

    def given(self, text, *flags):
        (self.folder / "given.csv").write_bytes(text.encode())
        return run("scordelis_lo", "--results", self.folder / "given.csv", *flags)

    def test_verdicts(self):
        for value, flags, status in (
            ("0.3005924", (), 0),
            ("0.3024", (), 1),
            ("0.3024", ("--within", "0.01"), 0),
            ("0.304", ("--within", "0.01"), 1),
            ("nan", ("--within", "1"), 1),
        ):
            self.assertEqual(self.given(self.HEAD + self.ROOF + value, *flags).returncode, status, value)

    def test_the_result_holds_what_was_given(self):
        result = json.loads(self.given(self.HEAD + self.ROOF + "0.31", "--json", "-").stdout)
        (check,) = result["checks"]
        self.assertEqual((check["computed"], check["passed"], result["runs"]), (0.31, False, []))

    def test_joined_tables_from_a_spreadsheet(self):
        head = '\ufeffvalue,"load_factor",quantity,case,benchmark,remark\r\n'
        lines = '0.3005924,1.0,sag_A,standard/p3/8x8,scordelis_lo,"a ""b"", and\nc"\r\n,,,,,\r\n1,1,W,x,hypar,\r\n'
        done = self.given(head + lines + head[1:] + ",1,sag_A,standard/p1/8x8,scordelis_lo,\r\n")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("1 of 1 checks", done.stdout)
        self.assertIn("1 of other benchmarks", done.stderr)

    def test_bad_tables_name_the_line_and_the_cause(self):
        good = self.HEAD + self.ROOF + "0.3\n"
        for text, cause in (
            ("", "empty"),
            (self.HEAD, "no line has a value"),
            (good.replace(",", ";"), "line 1: expected names"),
            (good.replace("0.3", "0,3"), "line 2: expected 5 fields"),
            (good.replace("0.3", "0.3 m"), 'line 2: the value "0.3 m"'),
            (good.replace("0.3", '"0.3'), "line 2: a quotation mark"),
            (good.replace("8x8", "9x9"), "line 2: there is no case"),
            (good.replace("sag_A", "sag_a"), 'did you mean "sag_A"'),
            (good.replace(",1,", ",0.5,"), "no reference at the load factor 0.5"),
            (good + self.ROOF + "0.2", "line 3: another value is given in line 2"),
        ):
            done = self.given(text)
            self.assertEqual(done.returncode, 2, text)
            self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    unittest.main()
