"""The counts that a sampler's tests rest on, against the plain way of getting them."""

import numpy as np
import pytest
from scipy import stats

from autograder.checks import independence
from autograder.checks.laws import Law
from autograder.checks.tallies import tally

DISTRIBUTIONS = [
    stats.norm(),
    stats.norm(1e6, 1e-2),
    stats.cauchy(),
    stats.beta(0.5, 0.5),
    stats.pareto(0.5),
    stats.poisson(3),
]


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_counts_equal_those_from_sorting_even_at_the_edges(distribution):
    law = Law.of(distribution)
    beside = [np.nextafter(law.edges, side) for side in (-np.inf, np.inf)]
    wild = [-np.inf, -1e308, 1e308, np.inf, np.nan]
    x = np.concatenate([distribution.rvs(20_000, random_state=1), law.edges, *beside, wild])
    with np.errstate(all="ignore"):
        counts = tally(x, law)
    np.testing.assert_array_equal(counts[:-2], np.searchsorted(np.sort(x), law.edges, "right"))


def test_common_repeats_are_counted_in_full():
    rng = np.random.default_rng(0)
    x = rng.normal(size=90_000)
    law = Law.of(stats.norm())
    assert tally(x, law)[-1] == 0
    x[:3_000] = x[-3_000:]
    assert tally(x, law)[-1] == 3_000 > independence.most_repeats(law, x.size)


@pytest.mark.parametrize("lag", range(1, 6))
def test_a_lags_table_counts_disjoint_pairs_that_far_apart(lag):
    x = np.random.default_rng(0).random(1_003)
    law = Law.of(stats.uniform())
    quarter = np.searchsorted(law.edges[law.quartiles], x)
    expected = np.zeros((4, 4))
    for i in range(x.size - x.size % (2 * lag)):
        if i // lag % 2 == 0:
            expected[quarter[i], quarter[i + lag]] += 1
    np.testing.assert_array_equal(independence.pair_tables(x, law)[lag - 1], expected.ravel())
    assert independence.pair_totals(x.size)[lag - 1] == expected.sum()
