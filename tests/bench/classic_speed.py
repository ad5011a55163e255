#!/usr/bin/env python3
"""Time the classic commands beside Opal and parasail. Needs `pip install pyopal parasail`.

    classic_speed.py target/release/sequoia DATA

DATA holds families/PF00155.ref.fa and structures/*.pdb.gz. Commands are timed inside a Rhai
script, so start-up and reading are left out. Every figure is the best of several rounds, and a
peer's rounds alternate with ours, so that both meet the same load. The status is 1 if a target is
missed.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import parasail
import pyopal

FAMILY = "families/PF00155.ref.fa"
PAIR_LENGTHS = (296, 321)
CHAINS = ("structures/1uxi_B.pdb.gz", "structures/2x0r_B.pdb.gz")

# The default GPEN and EPEN in BLOSUM62's own units, as near as whole numbers come.
GAP_OPEN, GAP_EXTEND = 21, 1
SHUFFLES = 4096
ALIGNS = 1000


@dataclass
class Run:
    seconds: float
    # The system counts this script's own memory too, so a small figure is only an upper bound.
    megabytes: float


@dataclass
class Bench:
    binary: Path
    work: Path
    rounds: int
    missed: bool = False

    def run(self, setup: str, work: str, threads: int = 1) -> Run:
        script = f"{setup}\nlet began = timestamp();\n{work}\nprint(began.elapsed);"
        command = [str(self.binary), "--threads", str(threads), "-q", "-e", script]
        with subprocess.Popen(command, cwd=self.work, stdout=subprocess.PIPE, text=True) as child:
            assert child.stdout is not None
            output = child.stdout.read()
            _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"this script failed:\n{script}")
        unit = 1 if sys.platform == "darwin" else 1024
        return Run(float(output.split()[-1]), usage.ru_maxrss * unit / 1e6)

    def timer(self, setup: str, work: str, threads: int = 1) -> Callable[[], float]:
        return lambda: self.run(setup, work, threads).seconds

    def race(self, *timers: Callable[[], float]) -> list[float]:
        rounds = [[timer() for timer in timers] for _ in range(self.rounds)]
        return [min(times) for times in zip(*rounds)]

    def reads(self, **registers: list[str]) -> str:
        """Writes the rows to files, and gives the Rhai that reads them into those registers."""
        lines = []
        for register, rows in registers.items():
            descriptor, path = tempfile.mkstemp(".fa", dir=self.work)
            with open(descriptor, "w") as file:
                file.writelines(f">s{index}\n{row}\n" for index, row in enumerate(rows))
            lines.append(f'read("{register}", "{Path(path).name}");')
        return "\n".join(lines)

    def report(self, work: str, figure: str, target: str = "", met: bool = True) -> None:
        self.missed |= not met
        print(f"| {work} | {figure} | {target}{'' if met else ' (MISSED)'} |", flush=True)


def timed(work: Callable[[], object], times: int = 1) -> Callable[[], float]:
    def timer() -> float:
        began = time.perf_counter()
        for _ in range(times):
            work()
        return time.perf_counter() - began

    return timer


def race_shuffles(bench: Bench, first: str, second: str) -> None:
    setup, work = bench.reads(seq1=[first], seq2=[second]), f"random({SHUFFLES});"
    draws = random.Random(1)
    database = pyopal.Database(["".join(draws.sample(second, len(second))) for _ in range(SHUFFLES)])
    aligner = pyopal.Aligner("BLOSUM62", gap_open=GAP_OPEN, gap_extend=GAP_EXTEND)
    opal = timed(lambda: aligner.align(first, database, mode="score", algorithm="ov"))
    one, two, peer = bench.race(bench.timer(setup, work), bench.timer(setup, work, 2), opal)
    cells = SHUFFLES * len(first) * len(second) / 1e9
    bench.report(
        f"RANDOM, {len(first)} x {len(second)}",
        f"{cells / one:.1f} billion cells/s; Opal {cells / peer:.1f}; {peer / one:.2f} x",
        "1 x",
        one <= peer,
    )
    bench.report("RANDOM on two threads", f"{one / two:.2f} x one thread", "1.8 x", one >= 1.8 * two)


def race_traceback(bench: Bench, first: str, second: str) -> None:
    setup = bench.reads(seq1=[first], seq2=[second])
    profile = parasail.profile_create_16(first, parasail.blosum62)
    ours, peer = bench.race(
        bench.timer(setup, f"for i in 0..{ALIGNS} {{ align(); }}"),
        timed(lambda: parasail.sg_trace_scan_profile_16(profile, second, GAP_OPEN, GAP_EXTEND), ALIGNS),
    )
    cells = ALIGNS * len(first) * len(second) / 1e9
    bench.report(
        "ALIGN of that pair in a loop",
        f"{cells / ours:.2f} billion cells/s; parasail {cells / peer:.2f}; {peer / ours:.2f} x",
        "0.5 x",
        ours <= 2 * peer,
    )


def time_optimize_and_overlay(bench: Bench, family: list[str], data: Path) -> None:
    chains = "".join(f'read("struct{n}", "{data / path}");\n' for n, path in enumerate(CHAINS, 1))
    optimize, overlay = bench.race(
        bench.timer(bench.reads(align=family), "optimize();"),
        bench.timer(f"{chains}align();", "overlay();"),
    )
    bench.report(f"OPTIMIZE, {len(family)} rows", f"{optimize * 1e3:.1f} ms", "100 ms", optimize < 0.1)
    bench.report("OVERLAY, two chains of 300", f"{overlay * 1e3:.2f} ms", "3 ms", overlay < 0.003)


def time_growth(bench: Bench, family: list[str], sequences: list[str]) -> None:
    def pair(length: int) -> str:
        first, second = ("".join(order)[:length] for order in (sequences, sequences[::-1]))
        return bench.reads(seq1=[first], seq2=[second])

    titin = bench.run(pair(35_000), "align();")
    bench.report(
        "ALIGN, 35,000 x 35,000",
        f"{titin.seconds:.2f} s, {titin.megabytes:.0f} MB",
        "10 s, 1000 MB",
        titin.seconds < 10 and titin.megabytes < 1000,
    )
    long = pair(3000)
    cases = [("3,000 x 3,000", long, call) for call in ("tabulate()", "align()", "random(100)")]
    for count in (len(family), 10 * len(family), 10_000):
        rows = [family[index % len(family)] for index in range(count)]
        both, one = bench.reads(seq1=rows, seq2=rows), bench.reads(align=rows)
        cases += [(f"{count:,} rows on each side", both, call) for call in ("align()", "random(100)")]
        calls = ("optimize()", "align.sp_score", "weight()", "consensus()", "split(1)")
        cases += [(f"{count:,} rows", one, call) for call in calls]
    for size, setup, call in cases:
        seconds = bench.run(setup, f"{call};").seconds
        bench.report(f"`{call}`, {size}", f"{seconds * 1e3:.1f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sequoia", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("--rounds", type=int, default=15)
    parser.add_argument("--no-growth", action="store_true", help="leave out the large inputs")
    args = parser.parse_args()

    records = (args.data / FAMILY).read_text().split(">")[1:]
    family = ["".join(record.splitlines()[1:]).upper().replace(".", "-") for record in records]
    sequences = [row.replace("-", "") for row in family]
    first, second = (next(s for s in sequences if len(s) == length) for length in PAIR_LENGTHS)

    print("| Work | Measured | Target |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(args.sequoia.resolve(), Path(folder), args.rounds)
        race_shuffles(bench, first, second)
        race_traceback(bench, first, second)
        time_optimize_and_overlay(bench, family, args.data.resolve())
        if not args.no_growth:
            time_growth(bench, family, sequences)
    sys.exit(bench.missed)


if __name__ == "__main__":
    main()
