#!/usr/bin/env python3
"""Run the cluster workflow in real Snakemake, and compare its table with an unsharded run.

    workflow.py target/release/sequoia
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


def main() -> None:
    sequoia = str(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        folder = "my structures; $HOME"
        shutil.copytree(SCRIPTS / "data" / "zinc_fingers", work / folder)
        (work / folder / "notes.txt").write_text("not a structure\n")
        subprocess.run(
            [sys.executable, "-m", "snakemake", "--quiet", "all", "--cores", "2",
             "--snakefile", str(SCRIPTS / "cluster" / "Snakefile"),
             "--config", f"structures={folder}", "shards=4", "threads=1", f"sequoia={sequoia}"],
            cwd=work, check=True,
        )
        whole = subprocess.run([sequoia, str(SCRIPTS / "all_vs_all.rhai"), folder],
                               cwd=work, check=True, capture_output=True, text=True).stdout
        joined = (work / "pairs.tsv").read_text()
        if joined != whole or len(joined.splitlines()) != 1 + 15:
            sys.exit(f"the joined shards differ from the whole:\n{joined}\n{whole}")
    print("workflow: 4 shards join to the 15 pairs of an unsharded run")


if __name__ == "__main__":
    main()
