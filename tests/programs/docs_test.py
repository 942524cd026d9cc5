"""The docs quote files as they are, and their links lead somewhere."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Docs(unittest.TestCase):
    def test_quoted_code_is_in_the_file_named_above_it(self):
        quoted = set()
        for page in PAGES:
            for name, code in re.findall(r"<!-- from (\S+) -->\n```\w*\n(.*?)```", page.read_text(), re.DOTALL):
                self.assertIn(code, (ROOT / name).read_text(), f"{page.name} quotes {name}")
                quoted.add(Path(name).name)
        self.assertLessEqual(
            {"cantilever.cpp", "cantilever.c", "assembler.cpp", "control_loop.cpp", "sweep.py"}, quoted
        )

    def test_links(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                    anchors = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
                    self.assertIn(anchor, anchors, page.name)


if __name__ == "__main__":
    unittest.main()
