"""Cases and exact results for the sampling assignment's exercises on generators."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import special

from autograder.checks.observations import Array
from autograder.checks.trial import Case, Cases


def states(a: int, c: int, m: int, seed: int, n: int) -> list[int]:
    x = [seed]
    for _ in range(n):
        x.append((a * x[-1] + c) % m)
    return x[1:]


def _generator(m: int, rng: np.random.Generator) -> dict[str, int]:
    a, c, seed = (int(value) for value in rng.integers(2, m, 3))
    return {"a": a, "c": c, "m": m, "seed": seed}


def small_generators(rng: np.random.Generator) -> list[Case]:
    return [
        {"a": 5, "c": 3, "m": 17, "seed": 7, "n": 4},
        *({**_generator(m, rng), "n": n} for m, n in ((31, 40), (256, 300), (10_007, 1))),
    ]


def large_generators(rng: np.random.Generator) -> list[Case]:
    return [
        {"a": 16807, "c": 0, "m": 2**31 - 1, "seed": int(rng.integers(1, 2**30)), "n": 200},
        *({**_generator(m, rng), "n": 50} for m in (2**48, int(rng.integers(2**49, 2**50)) | 1)),
    ]


def intercepts(*primes: int) -> Cases:
    """Three states of a secret generator for each modulus. Unless the first two differ, many would fit."""

    def case(m: int, rng: np.random.Generator) -> Case:
        while True:
            secret = _generator(m, rng)
            x1, x2 = states(**secret, n=2)
            if x1 != secret["seed"]:
                return {**secret, "x0": secret["seed"], "x1": x1, "x2": x2}

    return lambda rng: [case(m, rng) for m in primes]


def chi_squared(counts: Any) -> tuple[float, float]:
    """The statistic and the p-value for counts that should be even."""
    statistic = float(counts.size * counts.var() / counts.mean())
    return statistic, float(special.chdtrc(counts.size - 1, statistic))


def cell_counts(u: Array, d: int, bins: int, step: int = 0) -> Any:
    """How many tuples lie in each cell, if one starts at every `step` values. By default none overlap."""
    tuples = np.lib.stride_tricks.sliding_window_view(u, d)[:: step or d]
    return np.bincount((bins * tuples).astype(int) @ bins ** np.arange(d), minlength=bins**d)


def sequences(*shapes: tuple[int, int, int], top: float = 1.0) -> Cases:
    """Uniform values below `top`, for each (length, d, bins)."""
    return lambda rng: [{"u": top * rng.random(size), "d": d, "bins": bins} for size, d, bins in shapes]


def sparse_sequences(rng: np.random.Generator) -> list[Case]:
    """The last cell is always empty, and so are others."""
    return [*sequences((12, 1, 5), top=0.55)(rng), *sequences((80, 2, 6), (240, 3, 4), top=0.75)(rng)]


def streams(seed: int, workers: int, turns: Any) -> Array:
    return dealt(np.random.SeedSequence(seed).spawn(workers), turns)


def dealt(seeds: Sequence[Any], turns: Any) -> Array:
    """The draws when worker k has a generator made from `seeds[k]`."""
    draws = np.empty(turns.size)
    for worker, seed in enumerate(seeds):
        draws[turns == worker] = np.random.default_rng(seed).random(np.count_nonzero(turns == worker))
    return draws


def respawned(seed: int, workers: int, turns: Any) -> Array:
    """The draws when one parent spawns a new set of children at every turn."""
    children = np.random.SeedSequence(seed).spawn(workers * turns.size)
    return dealt(children, workers * np.arange(turns.size) + turns)


def rotas(rng: np.random.Generator) -> list[Case]:
    return [
        {"seed": int(rng.integers(1, 10**6)), "workers": workers, "turns": np.arange(size) % workers}
        for workers, size in ((2, 6), (3, 9), (8, 40))
    ]


def races(rng: np.random.Generator) -> list[Case]:
    """One seed serves twice, to expose generators that are kept between calls."""
    seed = int(rng.integers(1, 2**62))
    return [
        {"seed": seed, "workers": 4, "turns": np.array([3, 1, 1, 3, 0, 1])},
        {"seed": seed, "workers": 4, "turns": rng.integers(4, size=30)},
        {"seed": 0, "workers": 12, "turns": rng.integers(2, 10, 30)},
    ]


def arrangements(*shapes: tuple[int, int], spare: int = 0, absent: int = 0) -> Cases:
    """Sequences built to order from hidden counts, for each (d, typical count).

    Each ends with `spare` more values, and lacks its first and last `absent` orderings.
    """

    def case(d: int, typical: int, rng: np.random.Generator) -> Case:
        orderings = np.array(list(itertools.permutations(range(d))))
        counts = 1 + rng.poisson(typical, len(orderings))
        counts[1] = counts[2] + 2  # Perfectly even counts would give 0 by many wrong formulas.
        counts[:absent] = counts[counts.size - absent :] = 0
        ranks = rng.permutation(np.repeat(orderings, counts, axis=0))
        tuples = np.take_along_axis(np.sort(rng.random(ranks.shape)), ranks, axis=1)
        return {"u": np.append(tuples, rng.random(spare)), "d": d, "counts": counts}

    return lambda rng: [case(d, typical, rng) for d, typical in shapes]


def extra_freedom(counts: Any) -> tuple[float, float]:
    statistic, _ = chi_squared(counts)
    return statistic, float(special.chdtrc(counts.size, statistic))


def lower_tail(counts: Any) -> tuple[float, float]:
    statistic, p_value = chi_squared(counts)
    return statistic, 1 - p_value
