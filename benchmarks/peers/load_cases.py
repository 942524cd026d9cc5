"""Ten linear cases that share one factorisation, against one of them."""

import json
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from large_models import make_dome, solve
from ratios import Ratio, median_ratio, repeated, require_close

CASES = 10


def time_both(programs: Path, folder: Path) -> list[float]:
    return [solve(programs, folder, file).seconds for file in ("one.json", "ten.json")]


def cases(programs: Path) -> Iterator[Ratio]:
    for cells in (500, 3000, 10000, 30000):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            model = json.loads((folder / make_dome(folder, cells)).read_text())
            del model["loads"]
            loads = [[{"on": "all", "gravity": [index, 0, -1]}] for index in range(CASES)]
            for file, count in (("one.json", 1), ("ten.json", CASES)):
                (folder / file).write_text(json.dumps(model | {"cases": [{"loads": own} for own in loads[:count]]}))
            rounds = repeated(partial(time_both, programs, folder), 20)
            result = json.loads((folder / "result.json").read_text())
            for index, case in enumerate(result["cases"][1:], 1):
                require_close("hhjshell", -case["steps"][0]["reaction_force"][0], index * result["mass"], 1e-6)
            title = f"time of {CASES} cases over one, {result['dofs']} dofs, {result['solver']}"
            yield replace(median_ratio(title, [(ten, one) for one, ten in rounds], 2), at_most=True)
