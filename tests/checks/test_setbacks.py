"""A fault in a later part of a deterministic exercise costs that part alone."""

import math

import numpy as np
import pytest

from autograder.checks import BadObservations, check, decode, encode, judge, observe
from autograder.checks.kinds import Deterministic, Part

SOFTPLUS = Deterministic(
    name="softplus",
    title="log(1 + exp(x))",
    signature="x",
    expected=lambda x: np.logaddexp(0, x),
    parts=(
        Part("Ordinary", lambda rng: [{"x": rng.random()}], 2),
        Part("Large", lambda rng: [{"x": 1000 + rng.random()}], hint="Take the largest term out."),
        Part("Negative", lambda rng: [{"x": -rng.random()}]),
    ),
)


def overflowing(x):
    return math.log1p(math.exp(x))


def half_written(x):
    if x > 10:
        raise NotImplementedError
    return overflowing(x)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (overflowing, "return math.log1p(math.exp(x))"),
        (lambda x: np.log1p(np.exp(x)), "NaN or infinity"),
        (lambda x: overflowing(x) if x < 10 else None, "returned None"),
        (half_written, "NotImplementedError"),
    ],
)
def test_the_other_parts_keep_their_marks_across_processes(answer, words):
    report = judge(SOFTPLUS, decode(encode(observe(SOFTPLUS, answer, 1))), 1)
    assert [criterion.passed for criterion in report.criteria] == [True, False, True]
    assert report.fraction == 0.75
    assert words in report.message
    assert "Take the largest term out." in report.message


def test_a_fault_in_the_first_part_earns_nothing():
    report = check(SOFTPLUS, lambda x: 1 / 0, seed=1)
    assert (report.status, report.fraction) == ("error", 0)


def test_using_the_books_package_in_one_part_earns_nothing():
    def answer(x):
        return overflowing(x) if x < 10 else __import__("mcsolutions")

    report = check(SOFTPLUS, answer, seed=1)
    assert (report.fraction, report.diagnoses) == (0, ("uses mcsolutions",))


@pytest.mark.parametrize("key", ["part 0, case 0", "part 2, case 0", "part 9, case 0"])
def test_a_setback_that_observe_cannot_have_made_is_refused(key):
    observations = observe(SOFTPLUS, overflowing, 1)
    observations.setbacks[key] = observations.setbacks["part 1, case 0"]
    with pytest.raises(BadObservations):
        judge(SOFTPLUS, observations, 1)


@pytest.mark.parametrize("setbacks", [b"[]", b"null", b'{"a": 1}', b'{"a": ["no such cause", ""]}'])
def test_malformed_setbacks_are_refused(setbacks):
    data = encode(observe(SOFTPLUS, lambda x: np.logaddexp(0, x), 1))
    with pytest.raises(BadObservations):
        decode(data.replace(b'"setbacks": {}', b'"setbacks": ' + setbacks))
