"""The cases and the exact values of the foundations assignment."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from scipy import special

from autograder.checks.kinds import Integrand, Moments
from autograder.checks.observations import Array
from autograder.checks.trial import Case, Cases


def _from_powers(powers: Sequence[float], low: float, high: float) -> Moments:
    """The moments of a term in [low, high], from the means of its first four powers."""
    mean, second, third, fourth = powers
    variance = second - mean**2
    skewness = (third - 3 * mean * second + 2 * mean**3) / variance**1.5
    kurtosis = (fourth - 4 * mean * third + 6 * mean**2 * second - 3 * mean**4) / variance**2 - 3
    return Moments(mean, variance, skewness, kurtosis, max(high - mean, mean - low))


def dice_cases(rng: np.random.Generator) -> list[Case]:
    # Dice made by rounding raise the chance of each of these totals, so their errors cannot cancel.
    # Three dice leave out 9, whose chance is the same with faces 0 to 5.
    totals = {2: (5, 10), 3: (10, 13), 4: (11, 13)}
    return [{"total": int(rng.integers(*span)), "dice": dice} for dice, span in totals.items()]


def dice_chance(total: int, dice: int, faces: Sequence[int] = range(1, 7)) -> float:
    ways = Polynomial(np.bincount(faces)) ** dice
    return float(ways.coef[total : total + 1].sum()) / math.pow(len(faces), dice)


def slope(d: int, rng: np.random.Generator) -> dict[str, Any]:
    """A case whose integrand is exp(c · x) on the cube."""
    c = rng.uniform(0.7, 2.1, d) / math.sqrt(d)

    def f(x: Array) -> Any:
        if x.shape[-1:] != (d,):
            raise ValueError(f"f takes one point in each row, shape (k, {d}), but was given shape {x.shape}")
        return np.exp(x @ c)

    return {"f": Integrand(f, d), "d": d, "c": c}


def slope_moments(c: Array) -> Moments:
    return _from_powers([float(special.exprel(k * c).prod()) for k in range(1, 5)], 1, math.exp(c.sum()))


def slope_grids(*dimensions: int) -> Cases:
    def cases(rng: np.random.Generator) -> list[Case]:
        sides = {d: int(rng.integers(2, 9 if d < 4 else 5)) for d in dimensions}
        return [{**slope(d, rng), "m": m, "size": m**d} for d, m in sides.items()]

    return cases


def slope_on_grid(c: Array, nodes: Array) -> float:
    return float(np.exp(np.outer(c, nodes)).mean(axis=1).prod())


def coin_cases(rng: np.random.Generator) -> list[Case]:
    tosses = [int(rng.integers(*span)) for span in ((9, 11), (7, 9), (4, 7))]
    return [
        {"heads": int(rng.integers(count // 2 + 1, count)), "tosses": count, "power": power}
        for count, power in zip(tosses, (1, 2, 4), strict=True)
    ]


def posterior(heads: int, tosses: int, power: int) -> Moments:
    return Moments.of(lambda t: t**power, density=lambda t: t**heads * (1 - t) ** (tosses - heads))


def coin_moments(heads: int, tosses: int, power: int) -> Moments:
    return posterior(heads, tosses, power).thinned(1 / (tosses + 1))


def harmonic(count: int, power: int = 1) -> float:
    return math.fsum(1 / j**power for j in range(1, count + 1))


def gap_moments(buses: int) -> Moments:
    """The gaps are exponentials over their independent total, and a largest one has these cumulants."""
    gaps = buses + 1
    k1, k2, k3, k4 = (math.factorial(r - 1) * harmonic(gaps, r) for r in range(1, 5))
    largest = k1, k2 + k1**2, k3 + 3 * k2 * k1 + k1**3, k4 + 4 * k3 * k1 + 3 * k2**2 + 6 * k2 * k1**2 + k1**4
    return _from_powers([x / special.poch(gaps, r) for r, x in enumerate(largest, 1)], 1 / gaps, 1)


def unsorted_gap(buses: int, *, signed: bool) -> float:
    """The mean of the longest step from 0 to 1 through unsorted times, to about three decimals."""
    x, limits = (np.arange(64) + 0.5) / 64, (np.arange(128) + 0.5)[:, None] / 128
    steps = x - x[:, None]
    allowed = ((steps if signed else np.abs(steps)) < limits[..., None]) / x.size
    chances = (x < limits) / x.size
    for _ in range(buses - 1):
        chances = np.einsum("ti,tij->tj", chances, allowed)
    return float(1 - (chances * (1 - x < limits)).sum(axis=1).mean())


def crossing_chance(length: float) -> float:
    longer = max(length, 1)
    return 2 / math.pi * (length - math.sqrt(longer**2 - 1) + math.acos(1 / longer))


def _interval(rng: np.random.Generator) -> dict[str, float]:
    return {"a": round(rng.uniform(-1.5, -0.2), 2), "b": round(rng.uniform(1.2, 2.5), 2)}


def _wave(c: float) -> Integrand:
    return Integrand(lambda x: np.exp(x / c) + np.sin(c * x))


def waves(*cells: tuple[int, int], unit: bool = False) -> Cases:
    return lambda rng: [
        {
            "f": _wave(rng.uniform(1, 3)),
            **({"a": 0.0, "b": 1.0} if unit else _interval(rng)),
            "m": int(rng.integers(*span)),
        }
        for span in cells
    ]


def any_interval(rng: np.random.Generator) -> list[Case]:
    """The last case has a width that rounds badly, so that `np.arange(a, b, h)` fails with every seed."""
    cases = waves((1, 2), (2, 9), (9, 30), (30, 60))(rng)
    while True:
        (case,) = waves((5, 60))(rng)
        a, b, m = case["a"], case["b"], case["m"]
        h = (b - a) / m
        if np.arange(a, b, h).size > m and np.arange(a, b + h, h).size > m + 1:
            return [*cases, case]


def five(f: Integrand, a: float, b: float, m: int, middle_share: float = 2 / 3) -> tuple[float, ...]:
    y = (b - a) / m * f(np.linspace(a, b, 2 * m + 1))
    left, right, middle = y[:-1:2].sum(), y[2::2].sum(), y[1::2].sum()
    trapezoid = (left + right) / 2
    return left, right, middle, trapezoid, middle_share * middle + (1 - middle_share) * trapezoid


def five_but(position: int, rule: Callable[[Array, float], Any]) -> Callable[..., list[float]]:
    """The five rules, with one replaced by a function of the heights at the m + 1 ends, and the width."""

    def value(f: Integrand, a: float, b: float, m: int) -> list[float]:
        rules = list(five(f, a, b, m))
        rules[position] = rule(f(np.linspace(a, b, m + 1)), (b - a) / m)
        return rules

    return value


def simpson_on_the_ends(y: Array, h: float) -> float:
    from scipy.integrate import simpson

    return float(simpson(y, dx=h))


def quintics(*cells: tuple[int, int]) -> Cases:
    def cases(rng: np.random.Generator) -> list[Case]:
        return [
            {"f": Integrand(p), "p": p, **_interval(rng), "m": int(rng.integers(*span))}
            for span, p in zip(cells, map(Polynomial, rng.uniform(1, 2, (len(cells), 6))), strict=True)
        ]

    return cases


def change(p: Polynomial, a: float, b: float) -> float:
    return float(p(b) - p(a))


def two_node_result(p: Polynomial, a: float, b: float, m: int) -> float:
    """On a quintic, the rule's error is exactly its leading term."""
    return change(p.integ(), a, b) - ((b - a) / m) ** 4 / 4320 * change(p.deriv(3), a, b)


def nodes_spread_over(width: float, p: Polynomial, a: float, b: float, m: int) -> float:
    """The result when each cell has the nodes that belong to a cell of another width."""
    centres = np.linspace(a, b, 2 * m + 1)[1::2]
    return (b - a) / (m * width) * sum(two_node_result(p, c - width / 2, c + width / 2, 1) for c in centres)
