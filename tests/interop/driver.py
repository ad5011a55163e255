"""Runs Rhai in the sequoia binary, for the checks of the file formats."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any


class Refused(Exception):
    """The binary ended with an error; the argument is its message."""


def literal(value: object) -> str:
    """A Rhai string."""
    return json.dumps(str(value), ensure_ascii=False)


def evaluate(binary: Path, setup: str, expression: str) -> Any:
    """The value of an expression after some statements."""
    script = f"{setup}\nprint(to_json(#{{ value: {expression} }}));"
    done = subprocess.run([binary, "-q", "-e", script], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise Refused(done.stderr)
    return json.loads(done.stdout)["value"]


def rows(binary: Path, path: Path) -> list[tuple[str, str]]:
    """The name and text of each row of a file."""
    setup = (
        f"let all = []; for row in sequences({literal(path)}) {{ all.push([row.name, row.text]); }}"
    )
    return [(name, text) for name, text in evaluate(binary, setup, "all")]


def in_pymol(code: str) -> Any:
    """The `result` that some Python leaves, run inside PyMOL with its `cmd`."""
    with tempfile.NamedTemporaryFile("w", suffix=".py") as probe:
        probe.write(f"import json\nfrom pymol import cmd\n{code}\nprint('RESULT', json.dumps(result))")
        probe.flush()
        # Debian's launcher takes the first python3 on PATH, which may not have PyMOL.
        command = ["/usr/bin/python3", "-m", "pymol", "-cqk", probe.name]
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    if "RESULT" not in output:
        raise RuntimeError(f"PyMOL gave no result:\n{output}")
    return json.loads(output.split("RESULT")[1].splitlines()[0])


def structure_files(words: list[str]) -> list[Path]:
    """The files named, and the PDB and mmCIF files of the folders named."""
    paths = [path for word in map(Path, words) for path in sorted(word.glob("*")) or [word]]
    return [path for path in paths if {".pdb", ".ent", ".cif"} & set(path.suffixes)]


def finish(checked: int, faults: list[str]) -> int:
    """Prints the outcome and gives the exit status."""
    for fault in faults:
        print(fault)
    print(f"{checked} checks, {len(faults)} failed")
    return 1 if faults or not checked else 0
