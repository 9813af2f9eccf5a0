"""Cases and exact results for the integration assignment."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from scipy import special

from autograder.checks.kinds import Integrand, Moments, integral
from autograder.checks.observations import Array
from autograder.checks.trial import Case, Cases


def intervals(rng: np.random.Generator) -> list[Case]:
    """No interval starts at 0 or has length 1, so that neither can be assumed."""
    c = rng.uniform(0.5, 1.5)
    functions = (lambda x: np.exp(-c * x), lambda x: np.cos(c * x) + x, lambda x: np.exp(-c * x * x))
    starts = rng.uniform([1.5, -3, 0.2], [2.5, -2, 0.6]).round(2)
    lengths = rng.uniform([1.5, 3.5, 0.3], [2.5, 4.5, 0.7]).round(2)
    return [
        {"f": Integrand(f), "a": float(a), "b": float(a + length)}
        for f, a, length in zip(functions, starts, lengths, strict=True)
    ]


def series(rng: np.random.Generator) -> list[Case]:
    c = rng.uniform(1.5, 3)
    functions = (lambda i: (i * i + c) ** -2, lambda i: 1 / (i + c), lambda i: np.sqrt(i + c))
    ratios = rng.uniform([0.15, 0.6, 0.3], [0.3, 0.8, 0.4]).round(2)
    return [
        {"f": Integrand(f), "r": float(r), "start": start}
        for start, (f, r) in enumerate(zip(functions, ratios, strict=True))
    ]


def geometric(f: Integrand, r: float, start: int) -> Moments:
    """The moments of f(start + G), where P(G = i) is proportional to r**i."""
    i = np.arange(400)
    return Moments.discrete(f(start + i), r**i)


def scaled(moments: Moments, factor: float) -> Moments:
    return Moments(factor * moments.mean, factor**2 * moments.variance, moments.skewness, moments.kurtosis)


def wilson(hits: Any, n: int, z: float) -> tuple[float, float, float]:
    centre, reach = hits + z * z / 2, z * math.sqrt(hits * (n - hits) / n + z * z / 4)
    return hits / n, (centre - reach) / (n + z * z), (centre + reach) / (n + z * z)


def usual(sample: Array, t: float, z: float) -> tuple[float, float, float]:
    share = float(np.mean(sample <= t))
    reach = z * math.sqrt(share * (1 - share) / sample.size)
    return share, share - reach, share + reach


def thresholds(rng: np.random.Generator, samples: list[Array], points: list[float]) -> list[Case]:
    return [
        {"sample": sample, "t": t, "z": round(rng.uniform(1, 3), 2)}
        for sample, t in zip(samples, points, strict=True)
    ]


def normal_samples(rng: np.random.Generator) -> list[Array]:
    return [rng.standard_normal(size) for size in (8, 50, 400)]


def dice(rng: np.random.Generator) -> list[Array]:
    return [rng.permutation(np.append(rng.integers(1, 7, size), [2, 5])).astype(float) for size in (6, 60)]


def between(a: float, b: float) -> float:
    return float(special.ndtr(b) - special.ndtr(a))


@lru_cache
def truncated(a: float, b: float) -> Moments:
    def inside(z: Array) -> Any:
        return (a < z) & (z < b)

    return Moments.ratio(
        lambda z: z * inside(z), inside, -12, 12, density=lambda z: np.exp(-z * z / 2), breaks=[a, b]
    )


@lru_cache
def fermi(mu: float) -> float:
    return integral(lambda x: np.sqrt(x) * special.expit(mu - x), 0, math.inf)


def collapse(strength: float) -> float:
    return sum(c * (1 + k * strength / 4) ** -4 for k, c in ((1, 3), (2, -3), (3, 1)))


@lru_cache
def index(strength: float, n: int) -> Moments:
    """The law of the whole estimate, by summing over the binomial counts, restated for one unit of n."""
    p, k = collapse(strength), np.arange(1, n)
    log_mass = k * special.logit(p) - special.gammaln(k + 1) - special.gammaln(n - k + 1)
    whole = Moments.discrete(-special.ndtri(k / n), np.exp(log_mass - log_mass.max())).costing(n)
    # Overstating the kurtosis raises n to about 1,000, where the bias allowed for hides less.
    return Moments(-special.ndtri(p), whole.variance, whole.skewness, max(whole.kurtosis, 45))


@lru_cache
def upkeep(age: float, failure_cost: float) -> Moments:
    """In closed form, by incomplete gamma functions."""
    years = math.gamma(1.5) * math.erf(age)
    value, j = cycle_cost(age, failure_cost) / years, np.arange(5)
    partial = (-value) ** j * special.gamma(1 + j / 2) * special.gammainc(1 + j / 2, age * age)
    second, third, fourth = (
        float(special.binom(k, j) * failure_cost ** (k - j + 0.0) @ partial)
        + math.exp(-age * age) * (1 - value * age) ** k
        for k in (2, 3, 4)
    )
    return Moments(value, second / years**2, third / second**1.5, fourth / second**2 - 3)


def cycle_cost(age: float, failure_cost: float) -> float:
    return failure_cost - (failure_cost - 1) * math.exp(-age * age)


def renewal_rate(age: float, failure_cost: float, scale: float = 1.0) -> float:
    """The cost per year, if every lifetime is multiplied by `scale`."""
    return upkeep(age / scale, failure_cost).mean / scale


def summary(values: Array, ddof: int = 1) -> tuple[int, float, float]:
    """(count, mean, standard error), or zeros for no values."""
    if not values.size:
        return 0, 0.0, 0.0
    return values.size, float(values.mean()), float(values.std(ddof=ddof) / math.sqrt(values.size))


def _two_batches(rng: np.random.Generator, first: int, second: int, offset: float) -> tuple[Array, Array]:
    """Their means differ enough that the spread between them matters."""
    centre = offset + rng.uniform(1, 3)
    return rng.normal(centre, 1, first), rng.normal(centre + rng.uniform(1.5, 2.5), 1.5, second)


def updates(*shapes: tuple[int, int, float]) -> Cases:
    """A hidden past and a new batch, for each (size of the past, size of the batch, offset)."""

    def case(past: Array, batch: Array) -> Case:
        return {"report": summary(past), "batch": batch, "past": past, "whole": np.append(past, batch)}

    return lambda rng: [case(*_two_batches(rng, *shape)) for shape in shapes]


def within_batches(past: Array, batch: Array, whole: Array) -> tuple[int, float, float]:
    """The update without the term for the distance between the two means."""
    squares = sum(part.size * part.var() for part in (past, batch) if part.size)
    return whole.size, whole.mean(), math.sqrt(squares / (whole.size * (whole.size - 1)))


def withdrawals(*shapes: tuple[int, int, float]) -> Cases:
    """Reports on hidden terms, for each (number of sound terms, number of faulty ones, offset)."""

    def case(sound: Array, faulty: Array) -> Case:
        return {"total": summary(np.append(sound, faulty)), "faulty": summary(faulty), "sound": sound}

    return lambda rng: [case(*_two_batches(rng, *shape)) for shape in shapes]


def band(sample: Array, points: Array, reach: float, side: Literal["left", "right"] = "right") -> Any:
    heights = np.searchsorted(np.sort(sample), points, side) / sample.size
    return np.maximum(heights - reach, 0), np.minimum(heights + reach, 1)


def _bands(rng: np.random.Generator, pairs: Iterable[tuple[Array, Array]]) -> list[Case]:
    return [
        {"sample": sample, "points": rng.permutation(points), "alpha": round(rng.uniform(0.01, 0.2), 3)}
        for sample, points in pairs
    ]


def middle_points(rng: np.random.Generator) -> list[Case]:
    """Points between the draws, where the band reaches neither 0 nor 1."""
    samples = [rng.standard_normal(size) for size in (40, 100, 400)]
    return _bands(rng, ((x, np.quantile(x, rng.uniform(0.3, 0.7, 5))) for x in samples))


def tied_points(rng: np.random.Generator) -> list[Case]:
    """Throws of a die, even enough that the band again reaches neither 0 nor 1."""
    throws = [np.append(np.arange(60) % 6, rng.integers(6, size=extra)) + 1.0 for extra in (3, 10)]
    return _bands(rng, ((rng.permutation(x), np.array([2, 3, 3.5, 4])) for x in throws))


def outer_points(rng: np.random.Generator) -> list[Case]:
    return _bands(rng, ((x, np.array([-20, -1.8, 1.8, 20])) for x in normal_samples(rng)))


def centred_on_the_share(sample: Array, t: float, z: float) -> tuple[float, float, float]:
    share, low, high = wilson(np.sum(sample <= t), sample.size, z)
    return share, share - (high - low) / 2, share + (high - low) / 2
