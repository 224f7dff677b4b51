import os

import pytest

from ebmt_tsc import EbmtError
from ebmt_tsc.parallel.shards import map_shards, shards_of


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_come_in_order(jobs):
    shards = shards_of(range(100), 7)
    assert list(map_shards(sum, iter(shards), jobs)) == list(map(sum, shards))


def test_an_error_in_the_input_follows_the_results_before_it():
    def shards():
        yield [1, 2]
        raise EbmtError("bad line")

    results = map_shards(sum, shards(), 2)
    assert next(results) == 3
    with pytest.raises(EbmtError, match="bad line"):
        next(results)


def test_a_dead_worker_is_reported():
    with pytest.raises(EbmtError, match="worker process died"):
        list(map_shards(os._exit, [1, 1], 2))
