#!/usr/bin/env python3
"""Time a report's page in headless Chromium: its opening, and a frame while the view turns.

    page.py PAGE.html...

Each figure is the median of five.
"""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "interop"))
from chromium import Tab, browser

REPEATS = 5
TURNING = """(async () => {
    const [start, frames] = [performance.now(), 20];
    for (let frame = 0; frame < frames; frame++) {
        element("traces").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
        await new Promise(requestAnimationFrame);
    }
    return (performance.now() - start) / frames;
})()"""


def opening_seconds(tab: Tab, page: Path) -> float:
    start = time.perf_counter()
    tab.open(page)
    tab.evaluate("0")
    return time.perf_counter() - start


def frame_milliseconds(tab: Tab) -> float:
    return median(float(tab.evaluate(TURNING)) for _ in range(REPEATS))


def main() -> None:
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as own, browser(Path(own)) as tab:
        for page in map(Path, sys.argv[1:]):
            seconds = median(opening_seconds(tab, page) for _ in range(REPEATS))
            print(f"{page}: opens in {seconds:.2f} s")
            if tab.evaluate("hasStructures"):
                print(f"  a frame takes {frame_milliseconds(tab):.0f} ms")
                tab.evaluate("element('all').checked || element('all').click()")
                print(f"  with all members, {frame_milliseconds(tab):.0f} ms")


if __name__ == "__main__":
    main()
