"""Indexes and searches in shards, and joins the hits, on any cluster that Snakemake drives.

    snakemake -s scripts/cluster/search.smk --cores 8 --config queries=QUERIES structures=FOLDER shards=16

QUERIES is a file or a folder. FOLDER holds structure files or tar archives, at any depth; the shards'
indexes are kept for the next search. For shards that exist already, give indexes=PATTERN instead.
Further settings: output (hits.tsv), work (the folder of shards), top (100), evalue (10), threads for
each shard (4), sequoia (the program).
"""

import csv
import glob
import re
from collections import defaultdict
from pathlib import Path

if "queries" not in config or ("structures" in config) == ("indexes" in config):
    raise WorkflowError("give --config queries=QUERIES, and either structures=FOLDER or indexes=PATTERN")

OUTPUT = str(config.get("output", "hits.tsv"))
WORK = str(config.get("work", "search.shards"))
TOP = int(config.get("top", 100))
THREADS = int(config.get("threads", 4))
SEQUOIA = str(config.get("sequoia", "sequoia"))
STRUCTURE_NAME = re.compile(r"[^.].*\.((pdb\d*|ent|cif|mmcif|bcif|gro|tar)(\.gz)?|tgz)", re.IGNORECASE)


def structures_in(folder):
    return sorted(str(path) for path in Path(folder).rglob("*") if STRUCTURE_NAME.fullmatch(path.name) and path.is_file())


QUERIES = structures_in(str(config["queries"])) or [str(config["queries"])]
if "indexes" in config:
    STRUCTURES, INDEXES = [], sorted(glob.glob(str(config["indexes"])))
else:
    STRUCTURES = structures_in(str(config["structures"]))
    count = min(int(config.get("shards", 16)), len(STRUCTURES))
    INDEXES = [f"{WORK}/{number}-of-{count}.index" for number in range(count)]
if not INDEXES:
    raise WorkflowError("there is nothing to search in " + str(config.get("structures", config.get("indexes"))))


def share(wildcards):
    number, count = int(wildcards.number), len(INDEXES)
    return STRUCTURES[len(STRUCTURES) * number // count : len(STRUCTURES) * (number + 1) // count]


def write_list(file, names):
    Path(file).write_text("".join(f"{name}\n" for name in names), encoding="utf-8")


wildcard_constraints:
    number=r"\d+",


localrules:
    join,
    list_queries,
    count_entries,


# Every shard's E-values are those of the whole, so joining is only sorting. Queries go by name.
rule join:
    input:
        [f"{OUTPUT}.parts/{number}.tsv" for number in range(len(INDEXES))],
    output:
        OUTPUT,
    run:
        best = defaultdict(list)
        for name in input:
            with open(name, encoding="utf-8", newline="") as part:
                header, *rows = csv.reader(part, delimiter="\t")
            for row in rows:
                best[row[0]].append(row)
            for hits in best.values():
                hits.sort(key=lambda row: (-float(row[header.index("score")]), row[1]))
                del hits[TOP:]
        with open(output[0], "w", encoding="utf-8", newline="") as joined:
            table = csv.writer(joined, delimiter="\t", lineterminator="\n")
            table.writerows([header, *(row for query in sorted(best) for row in best[query])])


rule list_queries:
    input:
        QUERIES,
    output:
        f"{OUTPUT}.parts/queries.txt",
    run:
        write_list(output[0], input)


if STRUCTURES:

    rule list_shard:
        localrule: True
        input:
            share,
        output:
            f"{WORK}/{{number}}-of-{len(INDEXES)}.txt",
        run:
            write_list(output[0], input)

    rule index:
        input:
            f"{WORK}/{{number}}-of-{len(INDEXES)}.txt",
        output:
            f"{WORK}/{{number}}-of-{len(INDEXES)}.index",
        log:
            f"{WORK}/{{number}}-of-{len(INDEXES)}.log",
        threads: THREADS
        params:
            sequoia=SEQUOIA,
        shell:
            "{params.sequoia:q} index --threads {threads} -- {output:q} @{input:q} > {log:q} 2>&1"


rule count_entries:
    input:
        INDEXES,
    output:
        f"{OUTPUT}.parts/entries.txt",
    params:
        sequoia=SEQUOIA,
        script="print(sum(ARGS.map(|file| index_entries(file))));",
    shell:
        "{params.sequoia:q} -e {params.script:q} -- {input:q} > {output:q}"


rule search:
    input:
        index=lambda wildcards: INDEXES[int(wildcards.number)],
        queries=f"{OUTPUT}.parts/queries.txt",
        entries=f"{OUTPUT}.parts/entries.txt",
    output:
        f"{OUTPUT}.parts/{{number}}.tsv",
    log:
        f"{OUTPUT}.parts/{{number}}.log",
    threads: THREADS
    params:
        sequoia=SEQUOIA,
        top=TOP,
        evalue=float(config.get("evalue", 10)),
    shell:
        "{params.sequoia:q} search --threads {threads} --top {params.top} --evalue {params.evalue} "
        "--entries $(cat {input.entries:q}) -- @{input.queries:q} {input[0]:q} > {output:q} 2> {log:q}"
