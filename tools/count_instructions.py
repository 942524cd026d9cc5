"""Counts the instructions of a few fixed cases with callgrind. Start it through tools/instructions."""

import argparse
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

# Between them: both shapes and formulations, follower loads, a junction, and every kind of analysis.
CASES = [
    "slit_annulus/published/p1/10x80",
    "slit_annulus/standard/p3/2x16",
    "hemisphere/published/p3/h=2/load=50",
    "cantilever_moment/published/p1/16x1/one_step",
    "t_section/standard/p1/16x1",
    "scordelis_lo/standard/p3/8x8",
    "hinged_roof/standard/p3/2x2/t=12.7",
    "plate_buckling/standard/p3/8x8",
]

Counts = dict[str, int]


def count(programs: Path, case: str) -> Counts:
    """From binding the analysis to its last result, without the program's start and its output."""
    benchmark, name = case.split("/", 1)
    # Valgrind has no AVX-512, and is a hundred times slower on fused multiply-adds than on SSE2.
    width = {"HHJ_VECTORS": "sse2"} if platform.machine() == "x86_64" else {}
    with tempfile.TemporaryDirectory() as folder:
        profile = Path(folder) / "profile"
        tool = [
            "valgrind",
            "--tool=callgrind",
            f"--callgrind-out-file={profile}",
            "--toggle-collect=hhj::bench::run_case*",
        ]
        command = [*tool, str(programs / benchmark), "--filter", name, "--json", "-"]
        done = subprocess.run(command, env=os.environ | width, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(f"{case} failed:\n{done.stderr}")
        (total,) = re.findall(r"^totals: (\d+)", profile.read_text(), re.MULTILINE)
    (run,) = json.loads(done.stdout)["runs"]
    return {"instructions": int(total), "workspace_bytes": run["workspace_bytes"]}


def read_counts(path: Path) -> dict[str, Counts]:
    try:
        saved = json.loads(path.read_text())["cases"]
        return {case: {key: int(saved[case][key]) for key in ("instructions", "workspace_bytes")} for case in CASES}
    except (OSError, ValueError, KeyError, TypeError) as error:
        print(f"{path}: not a file of counts from --save: {error!r}", file=sys.stderr)
        raise SystemExit(2) from error


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/instructions", description=__doc__)
    parser.add_argument("programs", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--save", type=Path, metavar="FILE", help="write the counts")
    parser.add_argument("--against", type=Path, metavar="FILE", help="compare with counts that were saved")
    parser.add_argument("--tolerance", type=float, default=0.02, help="the growth that is allowed; by default 0.02")
    args = parser.parse_args()
    before = read_counts(args.against) if args.against else {}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        counts = dict(zip(CASES, pool.map(partial(count, args.programs), CASES), strict=True))

    grown = False
    print(f"{'case':48}{'instructions':>16}{'':9}{'workspace bytes':>16}")
    for case, values in counts.items():
        line = f"{case:48}"
        for key, value in values.items():
            growth = value / before[case][key] - 1 if before else 0
            grown = grown or growth > args.tolerance
            line += f"{value:16,}{f'{growth:+.2%}' if before else '':>9}"
        print(line.rstrip())
    if args.save:
        args.save.write_text(json.dumps({"format": 1, "cases": counts}, indent=1) + "\n")
    return 1 if grown else 0


if __name__ == "__main__":
    sys.exit(main())
