"""Cases and exact laws for the sampling assignment's samplers."""

import math
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy import special

from autograder.checks.kinds import Law, View
from autograder.checks.observations import Array
from autograder.checks.trial import Case


def tables(rng: np.random.Generator) -> list[Case]:
    def table(weights: Array) -> Case:
        values = (rng.choice(60, weights.size, replace=False) - 20.5) / 2
        return {"values": values, "probabilities": weights / weights.sum()}

    heads = rng.uniform(0.15, 0.4)
    return [
        table(rng.permutation(6) + rng.uniform(0.5, 1.5, 6)),
        {"values": np.array([0.0, 1.0]), "probabilities": np.array([1 - heads, heads])},
        table(rng.permutation(12).astype(float)),
    ]


def table_views(values: Array, probabilities: Array) -> list[View]:
    hint = "Compare one uniform for each draw with the running totals of the probabilities."
    return [View.whole(Law.discrete(values, probabilities), hint)]


def mixtures(rng: np.random.Generator) -> list[Case]:
    ranges = [((0.6, 0.8), (2, 5)), ((1, 1), (0.2, 0.6)), ((0, 0), (1, 2)), ((0.1, 0.4), (0.2, 0.6))]
    return [{"weight": round(rng.uniform(*w), 3), "rate": round(rng.uniform(*r), 3)} for w, r in ranges]


def mixture(weight: float, rate: float, lowest_angle: float = -math.pi / 2) -> Law:
    def cdf(x: Array) -> Any:
        cauchy = np.maximum(np.arctan(x) - lowest_angle, 0) / (math.pi / 2 - lowest_angle)
        return (1 - weight) * cauchy - weight * np.expm1(-rate * np.maximum(x, 0))

    return Law.continuous(cdf, 0 if weight == 1 else -math.inf)


def mixture_views(weight: float, rate: float) -> list[View]:
    hint = "Choose one law for each draw, with a uniform of its own. Do not average draws from the two."
    return [View.whole(mixture(weight, rate), hint if 0 < weight < 1 else "")]


def _stretched(law: Law, scale: float, shift: float = 0.0) -> Law:
    """The law of shift + scale * X, which needs no new search for quantiles."""
    return replace(
        law,
        cdf=lambda x: law.cdf((x - shift) / scale),
        edges=shift + scale * law.edges,
        possible=lambda x: law.possible((x - shift) / scale),
    )


@cache
def _unit_beta(a: float, b: float) -> Law:
    return Law.continuous(lambda x: special.betainc(a, b, np.clip(x, 0, 1)), 0, 1)


def beta(a: float, b: float, top: float = 1.0) -> Law:
    return _unit_beta(a, b) if top == 1 else _stretched(_unit_beta(a, b), top)


def beta33_views() -> list[View]:
    hint = (
        "A median needs five uniforms, and each sum three exponentials. If you use rejection, the envelope "
        "must reach the density's peak of 15/8."
    )
    return [View.whole(beta(3, 3), hint)]


def normal_vectors(rng: np.random.Generator) -> list[Case]:
    def case(d: int, rho: float) -> Case:
        scales, apart = rng.uniform(1.2, 3, d), np.abs(np.subtract.outer(range(d), range(d)))
        return {"mean": np.round(rng.uniform(1, 4, d), 2), "cov": np.outer(scales, scales) * rho**apart}

    return [case(d, sign * rng.uniform(0.5, 0.8)) for d, sign in ((3, 1), (2, -1), (4, 1))]


@cache
def _standard_normal() -> Law:
    return Law.continuous(special.ndtr)


@cache
def _squared_length(d: int) -> Law:
    return Law.continuous(lambda r: special.chdtr(d, r), 0)


def normal(mean: float, variance: float) -> Law:
    return replace(_stretched(_standard_normal(), math.sqrt(variance), mean), possible=np.isfinite)


def normal_views(mean: Array, cov: Array) -> list[View]:
    whiten, d = np.linalg.inv(np.linalg.cholesky(cov)), mean.size

    def squared_distance(x: Array) -> Any:
        # NumPy is several times quicker along a long row than across many short ones.
        z = whiten @ x.T
        z -= (whiten @ mean)[:, None]
        return np.einsum("ij,ij->j", z, z)

    hint = (
        "Check how the coordinates are related. Use all of `cov`, not only its diagonal, and start from "
        "independent normals: one Box–Muller radius serves only one pair."
    )
    return [
        View("the first coordinate", lambda x: x[:, 0], normal(mean[0], cov[0, 0])),
        View("the sum of the coordinates", lambda x: x @ np.ones(d), normal(mean.sum(), cov.sum()), hint),
        View("the last coordinate", lambda x: x[:, -1], normal(mean[-1], cov[-1, -1])),
        View(
            "the squared distance from the mean, in the scale of cov",
            squared_distance,
            _squared_length(d),
            hint,
        ),
    ]


def lifetime(age: float, doubling: float, shift: float = 0.0) -> Law:
    """The law of the years left, plus `shift`."""

    def cdf(t: Array) -> Any:
        risk = 1e-4 * doubling / math.log(2) * 2 ** (age / doubling)
        return -np.expm1(-risk * (2 ** (np.maximum(t - shift, 0) / doubling) - 1))

    return Law.continuous(cdf, shift)


def lifetime_views(age: float, doubling: float) -> list[View]:
    hint = "Test your algebra: put one of your draws into P(T > t), and you should get back its U or 1 − U."
    return [View.whole(lifetime(age, doubling), hint)]


def shrunken_lifetime(age: float, doubling: float) -> Law:
    return _stretched(lifetime(age, doubling), math.log(2))


def cone_views(radius: float, height: float) -> list[View]:
    def from_axis(p: Array) -> Any:
        return np.sqrt(p[:, 0] ** 2 + p[:, 1] ** 2)

    def outwards(p: Array) -> Any:
        return from_axis(p) / radius + p[:, 2] / height

    def turns(p: Array) -> Any:
        return np.arctan2(-p[:, 1], -p[:, 0]) * (0.5 / math.pi) + 0.5

    def twisted(p: Array) -> Any:
        # Uniform, like the bearing itself, unless the bearing shares a uniform with another coordinate.
        angle = turns(p) + outwards(p) + p[:, 2] / height
        return angle - np.floor(angle)

    in_slice = (
        "A point must be uniform in the disc at its own height. Its distance from the centre is not uniform: "
        "think of areas. Its x and y share one distance and one bearing."
    )
    fresh = "The height, the distance and the bearing each need a uniform of their own."
    return [
        View("the height z", lambda p: p[:, 2], beta(1, 3, height)),
        View("the distance r from the axis", from_axis, beta(2, 2, radius), in_slice),
        View("r/radius + z/height, which is 1 on the sloping surface", outwards, beta(3, 1), fresh),
        View("the bearing, in turns", turns, beta(1, 1), "The bearing must cover a whole turn, of 2π."),
        View("the bearing plus a twist that depends on r and z", twisted, beta(1, 1), fresh),
    ]
