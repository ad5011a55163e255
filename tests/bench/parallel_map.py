#!/usr/bin/env python3
"""Time `parallel_map`: its gain on two cores for 2 ms tasks, and its cost for each item.

    parallel_map.py target/release/sequoia

The gain is the wall time of a plain `map` over that of `parallel_map` on two threads, each the best
of seven, so it needs two idle cores. The cost is the CPU time of a whole run over empty tasks, less
that of a run with none. Their closure captures a table of 10,000 maps, and reads one.
"""

import argparse
import resource
import subprocess
import sys

REQUIRED_GAIN = 1.8
ALLOWED_COST_MS = 0.1
TASK_MS = 2.0
TASKS = 500
EMPTY_TASKS = 100_000
WORK = "fn work(steps) { let x = 0.0; for i in 0..steps { x += i * 0.5; } x }"


def run(program: str, code: str) -> tuple[str, float]:
    """What a script prints on two threads, and the CPU seconds that it takes."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [program, "--threads", "2", "-e", code]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return printed, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def wall_seconds(program: str, statement: str) -> float:
    code = f"{WORK} let start = timestamp(); {statement}; print(start.elapsed);"
    return min(float(run(program, code)[0]) for _ in range(7))


def empty_tasks_seconds(program: str, count: int) -> float:
    table = "let table = (0..10000).map(|i| #{ value: i });"
    code = f"{table} parallel_map(0..{count}, |i| table[i % 10000].value);"
    return min(run(program, code)[1] for _ in range(3))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("program")
    program = parser.parse_args().program

    steps = round(TASK_MS / 1000 * 200_000 / wall_seconds(program, "work(200000)"))
    plain, parallel = (
        wall_seconds(program, f"{function}(0..{TASKS}, |i| work({steps}))")
        for function in ("map", "parallel_map")
    )
    extra = empty_tasks_seconds(program, EMPTY_TASKS) - empty_tasks_seconds(program, 0)
    gain, cost = plain / parallel, 1000 * extra / EMPTY_TASKS
    print(f"{TASKS} tasks of {1000 * plain / TASKS:.2f} ms: {gain:.2f} times as fast on two threads")
    print(f"{cost:.4f} ms of CPU time for each empty task")
    return int(gain < REQUIRED_GAIN or cost > ALLOWED_COST_MS)


if __name__ == "__main__":
    sys.exit(main())
