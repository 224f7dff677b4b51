"""Treelet retrieval at the size of Cromieres and Kurohashi's experiment, and on Tatoeba."""

from __future__ import annotations

import resource
import time
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from benchmarks.measure import print_table
from benchmarks.synthetic import LexicalisedModel
from benchmarks.systems import DATA, TATOEBA, built
from ebmt_tsc import EbmtError
from ebmt_tsc.concordance.queries import dependency_query
from ebmt_tsc.formats.penn import read_trees
from ebmt_tsc.parallel.shards import map_shards
from ebmt_tsc.store.model import open_model
from ebmt_tsc.store.treelets.database import (
    Postings,
    TreeDatabase,
    inverted_index,
    path_to_root_array,
)
from ebmt_tsc.store.treelets.query import Arc, Query, Test
from ebmt_tsc.store.treelets.retrieval import find_treelets

TREES = 2_900_000
_QUERIES = 200
_HEADER = [
    "trees",
    "queries",
    "nodes a query",
    "maximal treelets",
    "inverted index, ms",
    "path-to-root array, ms",
    "median with it, ms",
    "refused",
]


def retrieval() -> None:
    """Print the time to list all maximal treelets with exact counts, and the indexes' costs."""
    # In a process of its own, so that the peak memory is this build's.
    (rows, costs), _ = map_shards(_synthetic, [TREES, 0], 2)
    store = open_model(built("tatoeba-prepared").model).store
    database = store.index.dependencies
    trees = [tree for _, tree in read_trees(TATOEBA / "prepared" / "test.trees")]
    for name, flexible in (("test", False), ("test, flexible", True)):
        queries = [
            dependency_query(store, tree, flexible=flexible).query
            for tree in trees[: 2000 // (1 + 9 * flexible)]
        ]
        rows.append(["Tatoeba", name, *_timings(database, queries)])
    print_table("Retrieval", _HEADER, rows)
    print(f"\nSynthetic: {costs}\nTatoeba: {len(database.label)} nodes; {_sizes(database)}")


def _synthetic(count: int) -> tuple[list[list[object]], str]:
    if not count:
        return [], ""
    rng = np.random.default_rng(1)
    model = LexicalisedModel([tree for _, tree in read_trees(DATA / "treebank-en" / "train.trees")])
    label, up = model.sample(count, rng)
    seconds = [time.perf_counter()]
    inverted = inverted_index(label)
    seconds.append(time.perf_counter())
    database = TreeDatabase(label, up, inverted, path_to_root_array(label, up))
    seconds.append(time.perf_counter())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    unseen = model.sample(100_000, rng)
    sets = {
        "unseen, 12 to 70 nodes": _queries(*unseen, 12, 70),
        "unseen, 70 nodes": _queries(*unseen, 70, 70)[:40],
        "in the database, 70 nodes": _queries(label[:2_000_000], up[:2_000_000], 70, 70)[:40],
    }
    rows = [
        [f"{count:,} synthetic", name, *_timings(database, queries)]
        for name, queries in sets.items()
    ]
    built_in = " and ".join(f"{b - a:.0f} s" for a, b in pairwise(seconds))
    return (
        rows,
        f"{len(label)} nodes; {_sizes(database)}; built in {built_in}, peak {peak:.0f} MB",
    )


def _queries(label: np.ndarray, up: np.ndarray, least: int, most: int) -> list[Query]:
    spans = [
        (a, b) for a, b in pairwise(np.flatnonzero(up == 0).tolist()) if least <= b - a <= most
    ]
    return [
        Query(
            tuple(map(Test, label[a:b].tolist())),
            tuple(Arc(n - distance, n) for n, distance in enumerate(up[a:b].tolist()) if distance),
        )
        for a, b in spans[:_QUERIES]
    ]


def _timings(database: TreeDatabase, queries: Sequence[Query]) -> list[str]:
    seeds = replace(database, paths=Postings()), replace(database, inverted=Postings())
    seconds, counts = np.zeros((2, len(queries))), []
    for n, query in enumerate(queries):
        answers = []
        for row in (n % 2, 1 - n % 2):  # each goes first half of the time, on cold caches
            started = time.perf_counter()
            try:
                answers.append(list(find_treelets(seeds[row], query)))
            except EbmtError:
                answers.append(None)
            seconds[row, n] = time.perf_counter() - started
        if answers[0] != answers[1]:
            raise SystemExit("the two seeds disagree")
        counts += [] if answers[0] is None else [len(answers[0])]
    nodes = np.mean([len(query.tests) for query in queries])
    milliseconds = [*1000 * seconds.mean(axis=1), 1000 * np.median(seconds[1])]
    figures = [f"{value:.1f}" for value in (nodes, np.mean(counts), *milliseconds)]
    return [*figures, f"{len(queries) - len(counts)} of {len(queries)}"]


def _sizes(database: TreeDatabase) -> str:
    trees = database.label.nbytes + database.up.nbytes
    each = [
        (trees + i.start.nbytes + i.nodes.nbytes) / len(database.label)
        for i in (database.inverted, database.paths)
    ]
    return f"with the trees, {each[0]:.2f} and {each[1]:.2f} bytes a node (inverted, array)"
