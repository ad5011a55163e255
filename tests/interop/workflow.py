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


def run_workflow(sequoia: str, work: Path, folder: str, *flags: str) -> None:
    subprocess.run(
        [sys.executable, "-m", "snakemake", "--quiet", "all", "--cores", "2", *flags,
         "--snakefile", str(SCRIPTS / "cluster" / "Snakefile"),
         "--config", f"structures={folder}", "shards=4", "threads=1", f"sequoia={sequoia}"],
        cwd=work, check=True,
    )


def require_whole(sequoia: str, work: Path, folder: str, table: Path) -> None:
    whole = subprocess.run([sequoia, str(SCRIPTS / "all_vs_all.rhai"), folder],
                           cwd=work, check=True, capture_output=True, text=True).stdout
    joined = table.read_text()
    if joined != whole or len(joined.splitlines()) != 1 + 15:
        sys.exit(f"the joined shards differ from the whole:\n{joined}\n{whole}")


def main() -> None:
    sequoia = str(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as name:
        work, store = Path(name) / "work", Path(name) / "store"
        folder = "my structures; $HOME"
        for place in (work / folder, work / "fingers", store / "fingers"):
            shutil.copytree(SCRIPTS / "data" / "zinc_fingers", place)
        (work / folder / "notes.txt").write_text("not a structure\n")
        run_workflow(sequoia, work, folder)
        require_whole(sequoia, work, folder, work / "pairs.tsv")

        run_workflow(sequoia, work, "fingers", "--default-storage-provider", "fs",
                     "--default-storage-prefix", str(store),
                     "--shared-fs-usage", "persistence", "software-deployment", "sources", "source-cache")
        require_whole(sequoia, work, "fingers", store / "pairs.tsv")
    print("workflow: 4 shards join to the 15 pairs of an unsharded run, under a storage provider too")


if __name__ == "__main__":
    main()
