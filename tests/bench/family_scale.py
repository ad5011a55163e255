#!/usr/bin/env python3
"""Time ALIGN FAMILY on large families, and ALIGN ALL and MERGE on long sequences.

    family_scale.py target/release/sequoia

The inputs are simulated, and the times are CPU seconds on one thread. Structures descend from the
example proteases by substitutions, deletions and noise, to about 25% identity with each other.
"""

import argparse
import random
import resource
import subprocess
import tempfile
from pathlib import Path

DATA = Path(__file__).parents[2] / "scripts" / "data"
CODES = "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL"
LETTERS = dict(zip(CODES.split(), "ARNDCQEGHILKMFPSTWYV"))


def protein(length: int) -> str:
    return "".join(random.choices(list(LETTERS.values()), k=length))


def descendant(ancestor: str, substitutions: float, gaps: float) -> str:
    """The two rates are for each residue."""
    letters, place = [], 0
    while place < len(ancestor):
        if random.random() < gaps / 2:
            letters.append(protein(random.randint(1, 8)))
        letters.append(protein(1) if random.random() < substitutions else ancestor[place])
        place += 1 + (random.randint(1, 8) if random.random() < gaps / 2 else 0)
    return "".join(letters)


def write_sequences(path: Path, sequences: list[str]) -> None:
    path.write_text("".join(f">{path.stem}{n}\n{text}\n" for n, text in enumerate(sequences)))


def write_structures(folder: Path, count: int, traces: list[list[str]]) -> None:
    folder.mkdir()
    for number in range(count):
        lines = random.choice(traces)[:]
        for _ in range(4):
            start = random.randrange(len(lines))
            del lines[start : start + random.randint(1, 8)]
        with (folder / f"s{number}.pdb").open("w") as out:
            for line in lines:
                name = random.choice(list(LETTERS)) if random.random() < 0.4 else line[17:20]
                moved = (float(line[k : k + 8]) + random.gauss(0, 0.4) for k in (30, 38, 46))
                print(f"{line[:17]}{name}{line[20:30]}", *(f"{x:8.3f}" for x in moved), sep="", file=out)


def write_inputs(work: Path) -> dict[str, str]:
    """Gives the commands to time, by their titles."""
    random.seed(1)
    texts = ((DATA / f"{name}.pdb").read_text() for name in ("trypsin", "elastase", "protease_sgt"))
    traces = [[a for a in text.splitlines() if a[:4] + a[12:16] == "ATOM CA "] for text in texts]
    for count in (20, 250, 1000):
        write_structures(work / f"structures{count}", count, traces)
    proteases = ["".join(LETTERS.get(line[17:20], "X") for line in trace) for trace in traces]
    many = [descendant(random.choice(proteases), 0.3, 0.02) for _ in range(5000)]
    write_sequences(work / "many.fa", many)
    ancestor = protein(5000)
    write_sequences(work / "near.fa", [descendant(ancestor, 0.2, 0.01) for _ in range(20)])
    write_sequences(work / "far.fa", [descendant(ancestor, 0.42, 0.024) for _ in range(20)])
    ancestor = protein(35000)
    for name in "ab":
        write_sequences(work / f"{name}.fa", [descendant(ancestor, 0.3, 0.016)])
    return {
        "250 structures": "align family structures250",
        "1,000 structures": "align family structures1000",
        "20 structures and 5,000 sequences": "align family structures20 many.fa",
        "20 sequences of 5,000, about 65% identical": "read seq1 near.fa\nalign all",
        "20 sequences of 5,000, about 35% identical": "read seq1 far.fa\nalign all",
        "2 sequences of 35,000, about 50% identical": "read seq1 a.fa\nread seq2 b.fa\nmerge",
    }


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sequoia", type=Path)
    binary = parser.parse_args().sequoia.resolve()
    with tempfile.TemporaryDirectory() as folder:
        for title, script in write_inputs(Path(folder)).items():
            before = cpu_seconds()
            command = [str(binary), "--threads", "1", "-e", script]
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
            print(f"{title:45}{cpu_seconds() - before:7.2f} s", flush=True)


if __name__ == "__main__":
    main()
