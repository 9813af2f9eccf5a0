"""The cases and the exact values for the importance sampling assignment."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from autograder.checks.kinds import Integrand, Moments, integral, spread

Cases = list[dict[str, Any]]
Curve = Callable[[Any], Any]


def envelopes(rng: np.random.Generator) -> Cases:
    """Each f is its envelope times a chance of acceptance, and no K is near 1."""

    def case(chance: Curve, q: Curve, draw_q: Callable[..., Any], bound: float) -> dict[str, Any]:
        f = Integrand(lambda x: bound * q(x) * chance(x))
        return {"f": f, "draw_q": draw_q, "q": Integrand(q), "K": bound, "chance": chance}

    c = rng.uniform(0.5, 2)
    small, large = rng.uniform([0.3, 2], [0.6, 4]).round(2).tolist()
    return [
        case(
            lambda x: np.exp(-x / (2 * c)),
            lambda x: 2 * x * np.exp(-x * x),
            lambda n, rng: np.sqrt(rng.standard_exponential(n)),
            small,
        ),
        case(lambda x: 1 / (1 + c * x), lambda x: np.exp(-x), lambda n, rng: rng.exponential(size=n), large),
    ]


def area(f: Curve) -> float:
    return integral(f, 0, 50)


def area_below(f: Curve, q: Curve, envelope: Curve) -> float:
    """The chance of acceptance under a wrong envelope. It has a kink, so the midpoint rule is used."""
    x = np.arange(0.001, 20, 0.002)
    return float(0.002 * q(x) @ np.minimum(f(x) / envelope(x), 1))


def _log_normal(mean: float, scale: float) -> Integrand:
    return Integrand(lambda x: -(((x - mean) / scale) ** 2) / 2 - math.log(scale * math.sqrt(2 * math.pi)))


def proposals(rng: np.random.Generator) -> Cases:
    """A tail from a proposal that covers half the target, a moment, and an integrand of both signs."""
    a, rate, mean, scale = rng.uniform([1, 0.6, 0.5, 1.5], [2, 0.9, 1.5, 2]).tolist()
    exponential = {
        "draw_q": lambda n, rng: rng.exponential(1 / rate, n),
        "log_q": Integrand(lambda x: math.log(rate) - rate * x),
        "ends": (0, 60),
    }
    normal = {
        "draw_q": lambda n, rng: rng.normal(0, scale, n),
        "log_q": _log_normal(0, scale),
        "ends": (-20, 20),
    }
    return [
        {"f": Integrand(lambda x: 1.0 * (x > a)), "log_p": _log_normal(0, 1), **exponential, "jump": a},
        {"f": Integrand(np.square), "log_p": _log_normal(mean, 1), **normal, "jump": 0},
        {"f": Integrand(np.cos), "log_p": Integrand(lambda x: -x), **exponential, "jump": 0},
    ]


def under_q(term: Curve, case: dict[str, Any]) -> Moments:
    return Moments.of(term, *case["ends"], density=lambda x: np.exp(case["log_q"](x)), breaks=[case["jump"]])


def weighted(weight: Callable[[Any, Any], Any], case: dict[str, Any]) -> Moments:
    """The moments of f times a function of the two log densities."""
    return under_q(lambda x: case["f"](x) * weight(case["log_p"](x), case["log_q"](x)), case)


def importance(**case: Any) -> Moments:
    return weighted(lambda log_p, log_q: np.exp(log_p - log_q), case)


def self_normalised(**case: Any) -> float:
    return importance(**case).mean / integral(lambda x: np.exp(case["log_p"](x)), *case["ends"])


def rescaled(**case: Any) -> float:
    low, high = case["ends"]
    x = np.linspace(low, high, 2001)
    return importance(**case).mean / math.exp(np.max(case["log_p"](x) - case["log_q"](x)))


def retentions(rng: np.random.Generator) -> Cases:
    return [
        {"sigma": case["sigma"], "retention": round(math.exp(case["sigma"] * case["a"]), 3)}
        for case in spread(sigma=(0.3, 1), a=(3.01, 5.99))(rng)
    ]


def beyond(sigma: float, retention: float) -> float:
    return float(special.ndtr(-math.log(retention) / sigma))


def excess(sigma: float, retention: float) -> float:
    whole = math.exp(sigma**2 / 2) * float(special.ndtr(sigma - math.log(retention) / sigma))
    return whole - retention * beyond(sigma, retention)


@lru_cache
def rainfall(rate: float, level: float) -> float:
    k = np.arange(1, 120)
    return float(np.exp(k * math.log(rate) - rate - special.gammaln(k + 1)) @ special.gammaincc(k, level))


def reserves(rng: np.random.Generator) -> Cases:
    """Two low values, where the overlap of the two routes matters, and a high one."""
    return [{"a": a} for a in rng.uniform([10, 15, 200], [15, 25, 10_000]).round(1).tolist()]


def pareto_pair(a: float) -> float:
    return 2 / a + 2 * math.log(a - 1) / a**2


def two_claims(a: float) -> Moments:
    mean = pareto_pair(a)
    variance = 8 * (a - 1 + math.log(a - 1)) / a**3 - mean**2
    # The skewness and the bound are upper limits over the range of a, and the excess kurtosis is negative.
    return Moments(mean, variance, skewness=1, bound=2 * math.sqrt(variance))


def hit_variance(p: float) -> float:
    return p * (1 - p)


@lru_cache
def cauchy(a: float) -> Moments:
    return Moments.of(lambda u: a / (math.pi * (a * a + u * u)), bounded=True)


def from_lomax(a: float, start: float, scale: float) -> float:
    """The mean Cauchy weight at start + scale * rng.pareto(1)."""
    return integral(lambda u: 1 - 1 / (1 + (start + scale * u / (1 - u + 1e-16)) ** 2)) / (math.pi * a)


def with_rate(a: float, rate: float) -> float:
    """The mean weight for a + Exp(1), when the overshoot is drawn with another rate."""
    peak = a + rate - 1
    return rate * math.exp(-a * a / 2) * float(special.erfcx(peak / math.sqrt(2))) / 2


@lru_cache
def shifted(a: float) -> Moments:
    return Moments.of(
        lambda y: np.exp(y - (a + y) ** 2 / 2) / math.sqrt(2 * math.pi),
        0,
        math.inf,
        density=lambda y: np.exp(-y),
        bounded=True,
    )


@lru_cache
def tilted(a: float) -> Moments:
    return Moments.of(
        lambda z: np.where(z > 0, np.exp(-a * np.abs(z) - a * a / 2), 0),
        -math.inf,
        math.inf,
        density=lambda z: np.exp(-z * z / 2),
        bounded=True,
    )
