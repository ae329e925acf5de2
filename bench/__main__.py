"""Measures glpkbasis against its peers, prints the tables and draws the chart."""

import argparse
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from time import perf_counter

from threadpoolctl import threadpool_limits

from bench import chart, markdown, report, store, toolchain
from bench.accuracy import WrongAnswerError
from bench.inputs import Inputs
from bench.parts import PARTS

PAGE = toolchain.ROOT / "docs" / "performance.md"
CHART = "performance.png"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    folder = {"type": Path, "metavar": "FOLDER"}
    parser.add_argument(
        "--lps", **folder, help="MPS files to record simplex runs from (default: generated LPs)"
    )
    parser.add_argument("--traces", **folder, help="simplex runs recorded earlier")
    parser.add_argument("--matrices", **folder, help="Matrix Market files (default: generated matrices)")
    parser.add_argument("--grids", **folder, help="MATPOWER cases (default: generated grids)")
    parser.add_argument("--untuned", **folder, help="more LPs, matrices and cases, which are reported apart")
    parser.add_argument(
        "--results", **folder, default=toolchain.BUILD / "results", help="where results are kept"
    )
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--only", action="append", choices=PARTS, metavar="PART", help=f"repeatable: {', '.join(PARTS)}"
    )
    which.add_argument("--redraw", action="store_true", help="measure nothing; report the kept results")
    parser.add_argument("--write-docs", action="store_true", help="put the summary and the chart into docs/")
    return parser


def _measure(names: Sequence[str], inputs: Inputs, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        begin = perf_counter()
        with threadpool_limits(1):
            store.save(folder, name, PARTS[name].measure(inputs))
        print(f"measured {name} in {perf_counter() - begin:.0f} s", file=sys.stderr)


def _report(shown: Sequence[str], folder: Path, write_docs: bool) -> None:
    """Prints the tables of the parts shown. The chart and the docs get all parts that have results."""
    records = {name: record for name in PARTS if (record := store.load(folder, name))}
    if not records:
        raise ValueError(f"{folder} has no results")
    for title, text in report.sections({name: records[name] for name in shown if name in records}).items():
        print(f"## {title}\n\n{text}\n")
    if lines := [each for each in report.comparisons(records) if not each.growth]:
        chart.draw(folder / CHART, records["simplex"].results if "simplex" in records else None, lines)
        print(f"The chart is {folder / CHART}.")
    if write_docs:
        if missing := [name for name in PARTS if name not in records]:
            raise ValueError(f"the docs need the results of {', '.join(missing)} too")
        markdown.rewrite(
            PAGE, {name: text for name, text in report.sections(records).items() if name not in PARTS}
        )
        shutil.copyfile(folder / CHART, PAGE.with_name(CHART))


def main(arguments: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(arguments)
    names = args.only or list(PARTS)
    try:
        folders = args.lps, args.traces, args.matrices, args.grids, args.untuned
        for folder in folders:
            if folder and not folder.is_dir():
                raise ValueError(f"{folder} is not a folder")
        if not args.redraw:
            _measure(names, Inputs(args.results / "traces", *folders), args.results)
        _report(names, args.results, args.write_docs)
    except (OSError, ValueError, WrongAnswerError, subprocess.CalledProcessError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
