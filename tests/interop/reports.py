"""Checks reports in the programs that read them: Chromium, an XML parser and PyMOL.

Usage: python3 tests/interop/reports.py BINARY
"""

import json
import random
import re
import subprocess
import sys
import tempfile
import time
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from chromium import PATIENCE_SECONDS, Tab, browser

DATA = Path(__file__).resolve().parents[2] / "scripts" / "data"
SVG = "{http://www.w3.org/2000/svg}"
HOSTILE_FILE = "<img>\"';print(6*7);$1\\{{data}}&\n#.pdb"
HOSTILE_TITLE = "</script><script>alert(1)</script><!-- \"'; $1 \\"

# Runs inside PyMOL after a report: for each object, the C-alphas that it shows, in file order.
PYMOL_PROBE = """
import json
from pymol import cmd
objects = []
for name in cmd.get_object_list():
    shown = f"%{name} and name CA and alt ''+A and rep cartoon"
    space = {"atoms": [], "core": set(cmd.identify(f"{shown} and %core"))}
    cmd.iterate(shown, "atoms.append((rank, color, ID in core, cartoon or ss))", space=space)
    objects.append([atom[1:] for atom in sorted(space["atoms"])])
print("PROBE", json.dumps(objects))
"""


def write_reports(binary: Path, folder: Path, name: str, lines: list[str], kinds: str) -> list[str]:
    """Runs the lines and then REPORT for each kind. Returns the rows of ALIGN."""
    reports = [f"report {name}.{kind}" for kind in kinds.split()]
    script = "\n".join([*lines, *reports, f"write align {name}.fa"])
    subprocess.run([binary, "-q", "-e", script], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    records = re.split(r"^>.*\n", (folder / f"{name}.fa").read_text(), flags=re.MULTILINE)
    return [record.replace("\n", "") for record in records[1:]]


def overlay_lines(first: Path, second: Path) -> list[str]:
    reads = [
        f'read("struct{n}", {json.dumps(str(path))});' for n, path in ((1, first), (2, second))
    ]
    return [*reads, "overlay auto"]


def renumbered(source: Path) -> str:
    """The atoms under a blank chain, numbered from -20 to 79 over and over, with insertion codes."""
    places: dict[str, int] = {}
    lines = []
    for line in source.read_text().splitlines():
        if line.startswith("ATOM"):
            place = places.setdefault(line[21:27], len(places))
            number, code = (place // 2) % 100 - 20, " A"[place % 2]
            lines.append(f"{line[:21]} {number:4}{code}{line[27:]}\n")
    return "".join(lines)


def large_family() -> str:
    draw = random.Random(1)
    letters = "ACDEFGHIKLMNPQRSTVWY-"
    parent = draw.choices(letters, k=300)
    rows = (
        "".join(draw.choice([old, old, *draw.sample(letters, 1)]) for old in parent)
        for _ in range(1000)
    )
    return "".join(f">{n}{HOSTILE_TITLE} number{n}\n{row}\n" for n, row in enumerate(rows))


def pictures(tab: Tab, views: str) -> Any:
    """Once the view has come to rest, since it is drawn more plainly while it moves."""
    tab.evaluate("new Promise((done) => setTimeout(done, REST_MILLISECONDS + 1))")
    return tab.evaluate(
        f"{views.split()}.map((id) => document.querySelector(`#${{id}} canvas`).toDataURL())"
    )


def readout(tab: Tab) -> str:
    return str(tab.evaluate("document.getElementById('readout').textContent"))


def check_linked_views(tab: Tab, page: Path, rows: list[str]) -> None:
    views = "alignment plot traces"
    tab.open(page)
    at_rest = pictures(tab, views)
    tab.mouse("mouseMoved", tab.point_in("alignment", 0.5, 0.07))
    lit = re.match(r"Column (\d+) ", readout(tab))
    assert lit, f"pointing at a column of {page.name} gave: {readout(tab)}"
    for view, before, after in zip(views.split(), at_rest, pictures(tab, views), strict=True):
        assert before != after, f"pointing at a column lit nothing in the {view}"
    in_core = all(row[int(lit[1]) - 1].isupper() for row in rows)
    assert ("Equivalent yes" in readout(tab)) == in_core, readout(tab)
    tab.mouse("mouseMoved", {"x": 1, "y": 1})
    assert pictures(tab, views) == at_rest, "the light stayed on"


def check_gestures(tab: Tab) -> None:
    seen = pictures(tab, "traces")

    def require_change(gesture: str) -> None:
        tab.mouse("mouseMoved", {"x": 1, "y": 1})
        [picture] = pictures(tab, "traces")
        assert picture not in seen, f"{gesture} did nothing"
        seen.append(picture)

    start, middle, end = (tab.point_in("traces", across, 0.5) for across in (0.3, 0.5, 0.7))
    tab.mouse("mousePressed", start, button="left", buttons=1)
    tab.mouse("mouseMoved", end, button="left", buttons=1)
    tab.mouse("mouseReleased", end, button="left")
    require_change("dragging")
    tab.mouse("mouseWheel", middle, deltaX=0, deltaY=-100)
    require_change("the wheel")
    for event, fingers in [("Start", [start, middle]), ("Move", [start, end]), ("End", [])]:
        points = [{**finger, "id": number} for number, finger in enumerate(fingers)]
        tab.call("Input.dispatchTouchEvent", type=f"touch{event}", touchPoints=points)
    require_change("pinching")
    tab.evaluate("document.getElementById('traces').focus()")
    tab.press("ArrowUp")
    require_change("an arrow key")
    tab.press("0")
    assert pictures(tab, "traces") == seen[:1], "0 did not reset the view"
    tab.evaluate("document.querySelector('#members tbody tr:last-child').click()")
    require_change("showing one member")
    for choice in range(1, tab.evaluate("document.getElementById('colour-by').length")):
        tab.evaluate(
            f"Object.assign(document.getElementById('colour-by'), {{selectedIndex: {choice}}})"
            ".dispatchEvent(new Event('change'))"
        )
        require_change(f"colouring {choice}")


def check_family_tools(tab: Tab) -> None:
    seen = pictures(tab, "alignment")
    for box in ("by-tree", "without-gappy"):
        tab.evaluate(f"document.getElementById('{box}').click()")
        [picture] = pictures(tab, "alignment")
        assert picture not in seen, f"{box} did nothing"
        seen.append(picture)
    tab.evaluate("document.querySelector('#members th:nth-child(4)').click()")
    scores = tab.evaluate("[...document.querySelectorAll('#members td:nth-child(4)')].map((it) => it.textContent)")
    assert len(scores) > 2 and scores == sorted(scores), scores


def check_saved_picture(tab: Tab, folder: Path) -> None:
    tab.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
    tab.evaluate("document.getElementById('save').click()")
    for _ in range(PATIENCE_SECONDS * 10):
        if saved := list(folder.glob("*.png")):
            assert saved[0].read_bytes().startswith(b"\x89PNG")
            return
        time.sleep(0.1)
    raise AssertionError("no picture was saved")


def check_hits(tab: Tab, page: Path) -> None:
    """Each hit opens its own overlay, and an odd name stays text."""
    tab.open(page)
    targets = tab.evaluate("[...document.querySelectorAll('td:nth-child(2)')].map((it) => it.textContent)")
    assert len(targets) == 2 and any("<img>" in target for target in targets), targets
    for place, target in enumerate(targets):
        title = tab.evaluate(f"""new Promise((done) => {{
            const frame = document.querySelector('iframe');
            frame.onload = () => done(frame.contentDocument.querySelector('#members tr:last-child td').textContent);
            document.querySelectorAll('tbody tr')[{place}].click();
        }})""")
        assert title[:8] == target[:8], (title, target)


def check_large_page(tab: Tab, page: Path) -> None:
    tab.open(page, width=380, height=700, scheme="dark")
    assert tab.evaluate("document.documentElement.scrollWidth") <= 380, "the page overflows"
    assert tab.evaluate("document.querySelector('#alignment canvas').height") <= 700
    tab.evaluate("document.getElementById('find').focus()")
    tab.call("Input.insertText", text="number998")
    tab.evaluate("document.getElementById('alignment').focus()")
    tab.press("ArrowDown")
    tab.press("End")
    assert readout(tab).startswith(f"Column 300 999{HOSTILE_TITLE} number999 "), readout(tab)
    assert tab.evaluate("document.getElementById('alignment').scrollTop") > 10_000


def check_figure(path: Path, rows: list[str]) -> str:
    """Requires that the figure spells the rows, and returns all its text."""
    root = ElementTree.parse(path).getroot()
    pieces = ["".join(g.itertext()) for g in root.iter(f"{SVG}g") if g.get("class") == "row"]
    assert ["".join(pieces[n :: len(rows)]) for n in range(len(rows))] == rows, path.name
    return "".join(root.itertext())


def run_pymol(folder: Path, reports: list[str]) -> list[Any]:
    """The probe's findings after each script, which is run from another folder."""
    probe = folder / "probe.py"
    probe.write_text(PYMOL_PROBE)
    steps = [
        word for name in reports for word in (folder / f"{name}.pml", probe, "-d", "reinitialize")
    ]
    # Debian's launcher takes the first python3 on PATH, which may not be the one that has PyMOL.
    for launcher in (["pymol"], ["/usr/bin/python3", "-m", "pymol"]):
        done = subprocess.run(
            [*launcher, "-cqk", *steps], cwd="/", capture_output=True, text=True, check=False
        )
        if done.stdout:
            break
    output = done.stdout + done.stderr
    assert not re.search(r"Error|Traceback|^42$", output, re.MULTILINE), output
    return [json.loads(found) for found in re.findall(r"^PROBE (.*)", output, re.MULTILINE)]


def check_pymol(folder: Path, reports: dict[str, list[str]]) -> None:
    """The core must be exactly the columns that are all upper case."""
    for (name, rows), found in zip(reports.items(), run_pymol(folder, list(reports)), strict=True):
        core = [all(map(str.isupper, column)) for column in zip(*rows, strict=True)]
        assert any(core) and not all(core), name
        for row, atoms in zip(rows, found, strict=True):
            expected = [inside for letter, inside in zip(row, core, strict=True) if letter != "-"]
            assert [inside for _, inside, _ in atoms] == expected, f"the core selection of {name}"
            strong = atoms[expected.index(True)][0]
            assert [colour == strong for colour, _, _ in atoms] == expected, f"the colours of {name}"


def check_pymol_parts(binary: Path, folder: Path) -> None:
    """Each side of a cut has one colour, and the hits, which are only C-alphas, have their strands."""
    alphas = [line for line in renumbered(DATA / "trypsin.pdb").splitlines(True) if " CA " in line]
    turned = alphas[100:] + alphas[:100]
    numbered = (f"{line[:22]}{number:4} {line[27:]}" for number, line in enumerate(turned, 1))
    (folder / "turned.pdb").write_text("".join(numbered))
    reads = overlay_lines(DATA / "trypsin.pdb", folder / "turned.pdb")[:2]
    write_reports(binary, folder, "cut", [*reads, "overlay permuted"], "pml")
    (fixed, mobile), hits = run_pymol(folder, ["cut", "hits"])
    for atoms, sides in [(fixed, [100, len(alphas) - 100]), (mobile, [len(alphas) - 100, 100])]:
        assert [len(list(run)) for _, run in groupby(atom[0] for atom in atoms)] == sides
    assert len(hits) == 3, len(hits)
    for atoms in hits:
        assert sum(kind == "S" for _, _, kind in atoms) > len(atoms) / 5


def check(binary: Path, folder: Path) -> None:
    odd = folder / HOSTILE_FILE
    odd.write_text(renumbered(DATA / "protease_sgt.pdb"))
    (folder / "family.fa").write_text(large_family())
    fingers = json.dumps(sorted(map(str, (DATA / "zinc_fingers").glob("*.pdb"))))
    overlays = {
        name: write_reports(binary, folder, name, lines, "html svg pml")
        for name, lines in {
            "pair": overlay_lines(DATA / "trypsin.pdb", DATA / "elastase.pdb"),
            "odd": overlay_lines(odd, DATA / "trypsin.pdb"),
            "fingers": [f"overlay_all({fingers});"],
        }.items()
    }
    aligning = [f'read("seq1", {json.dumps(str(DATA / "proteases.fa"))});', "align all"]
    proteases = write_reports(binary, folder, "proteases", aligning, "html svg")
    write_reports(binary, folder, "large", ["read align family.fa"], "html")
    targets = json.dumps([str(odd), str(DATA / "elastase.pdb")])
    searching = f"""build_index({targets}, "two.index");
        let hits = search({json.dumps(str(DATA / "trypsin.pdb"))}, "two.index");
        report(hits, "hits.html");
        report(hits, "hits.pml");"""
    subprocess.run([binary, "-q", "-e", searching], cwd=folder, check=True)

    texts = {name: check_figure(folder / f"{name}.svg", rows) for name, rows in overlays.items()}
    assert HOSTILE_FILE[:20] in texts["odd"]
    assert "confidence" in check_figure(folder / "proteases.svg", proteases)
    check_pymol(folder, overlays)
    check_pymol_parts(binary, folder)
    with browser(folder / "profile") as tab:
        for name, rows in overlays.items():
            check_linked_views(tab, folder / f"{name}.html", rows)
        check_gestures(tab)
        check_family_tools(tab)
        check_saved_picture(tab, folder)
        check_hits(tab, folder / "hits.html")
        tab.open(folder / "proteases.html")
        tab.mouse("mouseMoved", tab.point_in("plot", 0.5, 0.5))
        assert "Confidence" in readout(tab), readout(tab)
        check_large_page(tab, folder / "large.html")
        assert not tab.problems, tab.problems


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        check(Path(sys.argv[1]).resolve(), Path(folder))
    print("reports: the pages, the figures and the PyMOL scripts are right")


if __name__ == "__main__":
    main()
