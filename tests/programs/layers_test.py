"""Includes point one way, as docs/architecture.md says."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CORE = ROOT / "lib/core/src"
IO = ROOT / "lib/io/src"


def documented(heading):
    """For each folder in a table of the page, those that it is said to use."""
    table = (ROOT / "docs/architecture.md").read_text().split(f"| in `{heading}` |")[1].split("\n\n")[0]
    rows = [line.split("|") for line in table.splitlines()[2:]]
    return {row[1].strip(" `"): set(re.findall(r"`(\w+)`", row[3])) for row in rows}


def includes(folder):
    return {name for path in folder.rglob("*.?pp") for name in re.findall(r'#include "(.*)"', path.read_text())}


def folders_used(folder, library):
    return {name.split("/")[0] for name in includes(folder) if (library / name).exists()} - {folder.name}


def reached(name, seen):
    """The core's private headers that one of them brings in."""
    if name not in seen and (CORE / name).exists():
        seen.add(name)
        for other in re.findall(r'#include "(.*)"', (CORE / name).read_text()):
            reached(other, seen)
    return seen


class Layers(unittest.TestCase):
    def test_each_folder_uses_what_the_page_says_and_nothing_above_it(self):
        for library, everywhere in ((CORE, {"support"}), (IO, {"base"})):
            table = documented(library.relative_to(ROOT))
            self.assertEqual(set(table), {path.name for path in library.iterdir() if path.is_dir()})
            for position, (name, said) in enumerate(table.items()):
                used = folders_used(library / name, library)
                self.assertEqual(used - everywhere, said, name)
                self.assertLessEqual(used, set(list(table)[position + 1 :]), name)

    def test_the_core_includes_nothing_of_the_other_libraries(self):
        for name in includes(CORE):
            self.assertTrue((CORE / name).exists() or (ROOT / "lib/core/include" / name).exists(), name)

    def test_modes_see_the_core_through_one_header(self):
        private = {name for name in includes(ROOT / "lib/modes") if (CORE / name).exists()}
        self.assertEqual(private, {"analysis/operators.hpp"})

    def test_vector_lanes_stay_out_of_what_has_no_use_for_them(self):
        names = ["analysis/analysis.cpp", "analysis/operators.hpp", "c/interface.cpp", "linear/linear_solver.hpp"]
        names += [f"{folder}/{path.name}" for folder in ("mesh", "basis") for path in (CORE / folder).iterdir()]
        names += [f"path/{path.name}" for path in (CORE / "path").iterdir() if path.stem != "system_newton"]
        for name in names:
            self.assertNotIn("support/lanes.hpp", reached(name, set()), name)

    def test_all_that_sees_the_lanes_has_a_namespace_for_each_width(self):
        once = {"element/element.cpp", "support/width_fixed.cpp", "support/width_x86.cpp"}
        for path in CORE.glob("*/*.?pp"):
            name = str(path.relative_to(CORE))
            wide = "support/lanes.hpp" in reached(name, set()) and name not in once
            self.assertEqual(bool(re.search("HHJ_WIDE|<this_width>", path.read_text())), wide, name)


if __name__ == "__main__":
    unittest.main()
