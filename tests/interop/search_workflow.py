#!/usr/bin/env python3
"""Run the sharded search in real Snakemake, and compare its table with an unsharded search.

    search_workflow.py target/release/sequoia
"""

import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


def main() -> None:
    sequoia = str(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as name:
        work, folder, queries = Path(name), "my structures; $HOME", "my queries"
        shutil.copytree(SCRIPTS / "data" / "zinc_fingers", work / folder / "fingers")
        with tarfile.open(work / folder / "proteases.tar", "w") as archive:
            for path in sorted((SCRIPTS / "data").glob("*.pdb")):
                archive.add(path, path.name)
        (work / queries).mkdir()
        for query in ("trypsin.pdb", "zinc_fingers/zf_1znf.pdb"):
            shutil.copy(SCRIPTS / "data" / query, work / queries)
        whole = subprocess.run([sequoia, "search", "--top", "3", "--evalue", "1", queries, folder],
                               cwd=work, check=True, capture_output=True, text=True).stdout
        for output, shards in (("built.tsv", f"structures={folder}"), ("given.tsv", "indexes=search.shards/*.index")):
            subprocess.run(
                [sys.executable, "-m", "snakemake", "--quiet", "all", "--cores", "2",
                 "--snakefile", str(SCRIPTS / "cluster" / "search.smk"),
                 "--config", f"queries={queries}", shards, "shards=3", "top=3", "evalue=1", "threads=1",
                 f"output={output}", f"sequoia={sequoia}"],
                cwd=work, check=True,
            )
            joined = (work / output).read_text()
            if joined != whole or len(joined.splitlines()) != 1 + 6:
                sys.exit(f"the joined shards differ from the whole:\n{joined}\n{whole}")
    print("search workflow: 3 shards join to the hits and E-values of the whole")


if __name__ == "__main__":
    main()
