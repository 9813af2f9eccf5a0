"""Cases that nearly agree could make a right answer seem to ignore its parameters."""

import numpy as np
import pytest

from autograder.checks import exercise, exercise_names
from autograder.checks.kinds import Sampler, spread

SAMPLERS = [
    spec
    for spec in map(exercise, exercise_names())
    if isinstance(spec, Sampler) and len(spec.cases(np.random.default_rng(0))) > 1
]


def test_two_values_keep_a_fifth_of_their_range_between_them():
    cases, rng = spread(2, a=(0, 10)), np.random.default_rng(0)
    values = np.sort([[case["a"] for case in cases(rng)] for _ in range(500)])
    assert 3.9 < values[:, 0].max() <= 4 < 6 <= values[:, 1].min() < 6.1


@pytest.mark.parametrize("spec", SAMPLERS, ids=lambda spec: spec.name)
def test_some_case_of_a_sampler_differs_from_the_first_by_a_promised_fault(spec):
    rng = np.random.default_rng(0)
    for _ in range(25):
        first, *others = (spec.views(case)[0].law for case in spec.cases(rng))
        assert max(np.abs(law.cdf(first.edges) - first.below).max() for law in others) > 0.01
