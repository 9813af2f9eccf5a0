"""The sampling assignment's exercises on generators: building, testing and seeding them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from autograder.checks.exercises import _sampling_sequences as exact
from autograder.checks.kinds import Deterministic, Mistake, Part

_RESULTS = (
    "Positions 0 and 1 are the statistic and the p-value. If only the p-value is wrong, check your degrees "
    "of freedom."
)
_FREEDOM = "The counts have a fixed total, so k of them have only k − 1 degrees of freedom."
_TAIL = "Your p-value is the chance of a smaller statistic. It should be the chance of a larger one."


def _of_cells(result: Callable[[Any], Any]) -> Callable[..., Any]:
    return lambda u, d, bins: result(exact.cell_counts(u, d, bins))


GENERATORS = [
    Deterministic(
        name="congruential_states",
        title="A linear congruential generator",
        signature="a, c, m, seed, n",
        expected=exact.states,
        rtol=0,
        atol=0,
        parts=(
            Part(
                "Right for small moduli", exact.small_generators, hint="Each state is (a * previous + c) % m."
            ),
            Part(
                "Exact for large moduli",
                exact.large_generators,
                hint="The product a * x is too large for a float or a NumPy integer. Keep the state in a "
                "Python int, and do not read it back from an array.",
            ),
        ),
        mistakes=(
            Mistake(
                "starts with the seed",
                "Your list starts with the seed. It should start with the state after it.",
                value=lambda a, c, m, seed, n: [seed, *exact.states(a, c, m, seed, n - 1)],
            ),
            Mistake(
                "returns the uniforms",
                "You divide by m. Return the whole-number states themselves.",
                value=lambda a, c, m, seed, n: np.divide(exact.states(a, c, m, seed, n), m),
            ),
            Mistake(
                "state never updated",
                "Every value is computed from the seed. Compute each from the one before.",
                value=lambda a, c, m, seed, n: exact.states(a, c, m, seed, 1) * n,
            ),
        ),
    ),
    Deterministic(
        name="serial_chi_squared",
        title="A test of uniformity and of serial dependence",
        signature="u, d, bins",
        expected=_of_cells(exact.chi_squared),
        rtol=1e-6,
        atol=1e-8,
        parts=(
            Part(
                "Single values",
                exact.sequences((60, 1, 3), (200, 1, 10), (500, 1, 16)),
                hint=f"{_RESULTS} Divide each squared difference by the expected count, without rounding it.",
            ),
            Part(
                "Pairs and triples",
                exact.sequences((160, 2, 2), (601, 2, 4), (1502, 3, 3)),
                weight=2,
                hint=f"{_RESULTS} There are bins**d cells, and each expects an equal share of the tuples, "
                "not of the values. Drop the values left over at the end.",
            ),
            Part(
                "Empty cells",
                exact.sparse_sequences,
                hint="An empty cell counts too. `np.unique` and `Counter` leave such cells out, and "
                "`np.bincount` needs `minlength`.",
            ),
        ),
        mistakes=(
            Mistake("one degree of freedom too many", _FREEDOM, value=_of_cells(exact.extra_freedom)),
            Mistake("wrong tail", _TAIL, value=_of_cells(exact.lower_tail)),
            Mistake(
                "cells fitted to the data",
                "Your cells run from the least value to the greatest. Give the histogram the range (0, 1).",
                value=lambda u, d, bins: exact.chi_squared(
                    np.histogramdd(u[: u.size // d * d].reshape(-1, d), bins)[0]
                ),
            ),
            Mistake(
                "last tuple left out",
                "You leave out the last complete tuple. Check where your loop or slice stops.",
                value=lambda u, d, bins: exact.chi_squared(exact.cell_counts(u[:-1], d, bins)),
            ),
            Mistake(
                "overlapping tuples",
                "Your tuples overlap, which makes them dependent. Each value belongs to one tuple at most.",
                value=lambda u, d, bins: exact.chi_squared(exact.cell_counts(u, d, bins, step=1)),
            ),
            Mistake(
                "tuples of distant values",
                "You cut the sequence into d long pieces. A tuple is d successive values: shape (-1, d).",
                value=lambda u, d, bins: exact.chi_squared(
                    exact.cell_counts(u[: u.size // d * d].reshape(d, -1).T.ravel(), d, bins)
                ),
            ),
        ),
    ),
    Deterministic(
        name="worker_draws",
        title="A repeatable stream for each worker",
        signature="seed, workers, turns",
        expected=exact.streams,
        rtol=1e-6,
        parts=(
            Part(
                "Workers who take turns in order",
                exact.rotas,
                hint="Make one parent from `seed`, and call its `spawn` once for all the workers. At each "
                "turn, take the next unused `random()` from that worker's child. Workers count from 0.",
            ),
            Part(
                "Any order, any seed",
                exact.races,
                hint="Worker k has child k, even if some workers never draw. Return the draws in the order "
                "of the turns. Every call starts afresh from its seed, which may be 0.",
            ),
        ),
        mistakes=(
            Mistake(
                "one shared generator",
                "Your workers share one generator, so what each gets depends on the others. Spawn children.",
                value=lambda seed, turns: exact.dealt([seed], 0 * turns),
            ),
            Mistake(
                "same seed for every worker",
                "Every worker has the same seed, so they all make the same draws. Spawn children.",
                value=lambda seed, workers, turns: exact.dealt([seed] * workers, turns),
            ),
            Mistake(
                "consecutive seeds",
                "You give worker k the seed `seed + k`. The run with the next seed would then repeat all but "
                "one of these streams. Spawn children.",
                value=lambda seed, workers, turns: exact.dealt(range(seed, seed + workers), turns),
            ),
            Mistake(
                "seeded again at every turn",
                "Each worker repeats its first draw. Make the generators once, before the loop.",
                value=lambda seed, workers, turns: exact.streams(seed, workers, np.arange(workers))[turns],
            ),
            Mistake(
                "spawned again at every turn",
                "Each call of `spawn` makes new children. Spawn once, before the loop, and keep them.",
                value=exact.respawned,
            ),
        ),
    ),
    Deterministic(
        name="recover_generator",
        title="A generator's parameters from three of its states",
        signature="x0, x1, x2, m",
        transfer=True,
        expected=lambda a, c: (a, c),
        rtol=0,
        atol=0,
        parts=(
            Part(
                "Right for small moduli",
                exact.intercepts(17, 31, 101, 251, 1009),
                hint="Return (a, c), each from 0 to m − 1, and test that they lead from x0 to x1 to x2. "
                "Neither / nor // divides modulo m, and a negative difference must keep its sign.",
            ),
            Part(
                "Right for large moduli",
                exact.intercepts(65_537, 2**31 - 1, 10**12 + 39, 10**15 + 37),
                hint="Floats and NumPy integers cannot hold these products. Use Python ints throughout.",
            ),
        ),
        mistakes=(
            Mistake(
                "parameters swapped", "You return (c, a). The order is (a, c).", value=lambda a, c: (c, a)
            ),
        ),
    ),
    Deterministic(
        name="ordering_chi_squared",
        title="A test of the order in which values come",
        signature="u, d",
        transfer=True,
        expected=exact.chi_squared,
        rtol=1e-6,
        atol=1e-8,
        parts=(
            Part(
                "Triples",
                exact.arrangements((3, 5), (3, 12), (3, 40)),
                weight=2,
                hint=f"{_RESULTS} Tuples hold successive values and do not overlap, and the last complete "
                "one counts too. Keep one count for each possible ordering, and no others. Two tuples are "
                "counted together only if all their values rank alike: the ups and downs alone do not settle "
                "that.",
            ),
            Part(
                "Longer tuples, and values left over",
                exact.arrangements((4, 8), (5, 5), spare=2),
                hint="How many orderings have d values? Each needs a count of its own, and expects an equal "
                "share of the complete tuples.",
            ),
            Part(
                "Orderings that never occur",
                exact.arrangements((3, 3), (4, 3), absent=1),
                hint="An ordering that never occurs is evidence too. It has a term in the statistic, and "
                "counts towards the degrees of freedom.",
            ),
        ),
        mistakes=(
            Mistake("one degree of freedom too many", _FREEDOM, value=exact.extra_freedom),
            Mistake("wrong tail", _TAIL, value=exact.lower_tail),
        ),
    ),
]
