"""Rejection sampling."""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np
from scipy import special

from autograder.checks.kinds import Integrand, Law, Mistake, Sampler, View, spread
from autograder.checks.observations import Array
from autograder.checks.trial import Case

_CUBIC_AREA = 2 * 3 ** (-2 / 3) * math.gamma(1 / 3)
_GAMMAS = ("gamma", "standard_gamma", "chisquare")
_TURN = 2 * math.pi
_PEAK = "Print the largest chance of acceptance in a long run: it should come close to 1, and never pass it."


def _roughly(density: Callable[[Array], Any], low: float, high: float) -> Law:
    """The law of a density in any scale, accurate enough to recognise a mistake by."""
    ends = np.linspace(low, high, 4001)
    below = np.append(0, np.cumsum(density((ends[1:] + ends[:-1]) / 2)))
    return Law.continuous(lambda x: np.interp(x, ends, below / below[-1]), low, high)


@lru_cache(maxsize=4)
def _uniform(low: float, high: float) -> Law:
    return Law.continuous(lambda x: np.clip((x - low) / (high - low), 0, 1), low, high)


def _humps(rng: np.random.Generator) -> list[Case]:
    def case(left: int, right: int, slack: float) -> Case:
        """A beta density, moved to [a, b] and scaled so that its greatest value is `peak`."""
        a, b, peak = round(rng.uniform(-1, -0.2), 2), round(rng.uniform(1.5, 3), 2), rng.uniform(2.5, 6)
        scale = peak * (left + right) ** (left + right) / (left**left * right**right)

        def f(x: Array) -> Any:
            t = (x - a) / (b - a)
            return scale * (t * (t > 0)) ** left * ((1 - t) * (t < 1)) ** right

        height = math.ceil(100 * slack * peak) / 100
        return {
            "f": Integrand(f),
            "a": a,
            "b": b,
            "height": height,
            "shapes": (left + 1, right + 1),
            "filled": scale * special.beta(left + 1, right + 1) / height,
        }

    return [case(1, 2, rng.uniform(1.05, 1.2)), case(2, 2, 1), case(3, 1, rng.uniform(1.3, 1.6))]


def _hump_law(a: float, b: float, shapes: tuple[int, int]) -> Law:
    return Law.continuous(lambda x: special.betainc(*shapes, np.clip((x - a) / (b - a), 0, 1)), a, b)


@cache
def _normal() -> Law:
    return Law.continuous(special.ndtr)


@cache
def _cubic() -> Law:
    return Law.continuous(lambda x: (1 + np.sign(x) * special.gammainc(1 / 3, np.abs(x) ** 3 / 3)) / 2)


def _cubic_capped(peak: float, size: Callable[[Array], Any] = np.abs) -> Law:
    """The law of the draws under a normal envelope of this height at 0, which may be too low."""
    return _roughly(lambda x: np.minimum(np.exp(-(size(x) ** 3) / 3), peak * np.exp(-(x**2) / 2)), -6, 6)


def _length(points: Array) -> Any:
    return np.sqrt(np.einsum("...i,...i", points, points))


def _shell(d: int, inner: float) -> Case:
    """Uniform proposals in a cube, kept if they lie between two spheres."""
    radius = Law.continuous(lambda r: np.clip((r**d - inner**d) / (1 - inner**d), 0, 1), inner, 1)
    hint = "Return only points that have passed `inside`. A replacement must be tested too."
    return {
        "draw": lambda k, rng: rng.uniform(-1, 1, (k, d)),
        "inside": Integrand(lambda x: np.abs(_length(x) - (1 + inner) / 2) < (1 - inner) / 2, d),
        "d": d,
        "chance": (math.pi / 4) ** (d / 2) / math.gamma(d / 2 + 1) * (1 - inner**d),
        "views": [
            View("the distance from the origin", _length, radius, hint),
            View("the bearing", lambda x: np.arctan2(x[:, 1], x[:, 0]), _uniform(-math.pi, math.pi)),
        ],
    }


def _slab(low: float, high: float) -> Case:
    """Normal proposals, kept if they lie in an interval."""
    start, chance = special.ndtr(low), special.ndtr(high) - special.ndtr(low)
    law = Law.continuous(lambda z: np.clip((special.ndtr(z) - start) / chance, 0, 1), low, high)
    return {
        "draw": lambda k, rng: rng.standard_normal((k, 1)),
        "inside": Integrand(lambda x: (low < x[..., 0]) & (x[..., 0] < high)),
        "d": 1,
        "chance": chance,
        "views": [View("a truncated normal", lambda x: x[:, 0], law)],
    }


def _sets(rng: np.random.Generator) -> list[Case]:
    return [
        _shell(2, rng.uniform(0.45, 0.55)),
        _slab(rng.uniform(-2, -0.5), rng.uniform(0.5, 1)),
        _shell(3, rng.uniform(0.3, 0.6)),
    ]


def _tube_angle(swing: float, end: float = _TURN) -> Law:
    return Law.continuous(lambda t: np.clip((t + swing * np.sin(t)) / end, 0, 1), 0, end)


def _outside_flattened(swing: float) -> Law:
    """The law of θ when every proposal on the outer half is accepted."""

    def area(t: Any) -> Any:
        return t + swing * (np.sin(np.clip(t, _TURN / 4, 3 * _TURN / 4)) - 1)

    return Law.continuous(lambda t: np.clip(area(t) / area(_TURN), 0, 1), 0, _TURN)


def _wrapped(angle: Array) -> Any:
    # Several times quicker than %.
    return np.maximum(angle - _TURN * np.floor(angle / _TURN), 0)


def _doughnuts(rng: np.random.Generator) -> list[Case]:
    """A thin one and a fat one. Only tube / ring affects the angles, so that is what must differ."""
    thin, fat = spread(1, ring=(2.5, 3), tube=(1, 1.25)), spread(1, ring=(2, 2.5), tube=(1.5, 1.8))
    cases: list[Case] = [*thin(rng), *fat(rng)]
    return cases if rng.random() < 0.5 else cases[::-1]


def _doughnut_views(ring: float, tube: float) -> list[View]:
    hint = "The angle ψ covers a whole turn, and needs a uniform that is used for nothing else."
    return [
        View("θ, the first column", lambda x: _wrapped(x[:, 0]), _tube_angle(tube / ring), _PEAK),
        View("ψ, the second column", lambda x: _wrapped(x[:, 1]), _uniform(0, _TURN), hint),
        View("ψ − θ, modulo 2π", lambda x: _wrapped(x[:, 1] - x[:, 0]), _uniform(0, _TURN), hint),
    ]


def _gamma(shape: float, rate: float = 1.0) -> Law:
    return Law.continuous(lambda x: special.gammainc(shape, rate * x), 0)


def _gamma_touching_at_the_mode(shape: float) -> Law:
    def density(x: Array) -> Any:
        mode = shape - 1
        return np.minimum((x / mode) ** mode * np.exp(mode - x), np.exp((mode - x) / shape))

    return _roughly(density, 0, 30)


def _ranks(s: float) -> Law:
    return Law.integers(lambda k: 1 - special.zeta(s, k + 1) / special.zeta(s), 1)


def _rounded_down(s: float) -> Law:
    return Law.integers(lambda k: 1 - (k + 1) ** (1 - s), 1)


def _ranks_times_proposal(s: float) -> Law:
    k = np.arange(200.0)
    return Law.discrete(k[1:], np.diff(_ranks(s).cdf(k)) * np.diff(_rounded_down(s).cdf(k)))


def _ranks_proposed_by(cdf: Callable[[Array], Any], s: float) -> Law:
    """The law of the draws when the test is right, but the proposals have another CDF."""
    k = np.arange(200.0)
    shift = np.diff(cdf(k[1:]), prepend=0) / np.diff(_rounded_down(s).cdf(k))
    return Law.discrete(k[1:], np.diff(_ranks(s).cdf(k)) * shift)


EXERCISES = [
    Sampler(
        name="sample_under_curve",
        title="Rejection sampling in a box",
        signature="f, a, b, height, n, rng",
        cases=_humps,
        law=lambda a, b, shapes: [
            View.whole(
                _hump_law(a, b, shapes),
                "The points must fill the box, with independent uniforms from a to b and from 0 to `height`.",
            )
        ],
        acceptance=lambda filled: filled,
        mistakes=(
            Mistake(
                "returns the proposals",
                "Your draws are still uniform: the points above the curve have not been removed.",
                law=lambda a, b: _uniform(a, b),
            ),
            Mistake(
                "envelope too low",
                "Your heights run only from 0 to 1, which slices the top off the curve. Use `height`.",
                law=lambda f, a, b: _roughly(lambda x: np.minimum(f(x), 1), a, b),
            ),
            Mistake(
                "keeps the rejected points",
                "You keep the points above the curve. Reverse the inequality.",
                law=lambda f, a, b, height: _roughly(lambda x: height - f(x), a, b),
            ),
            Mistake(
                "proposals on the wrong interval",
                "Your proposals run from a to a + b. The width of the box is b − a, and SciPy's `uniform` "
                "takes a start and a width.",
                law=lambda f, a, b: _roughly(f, a, a + b),
            ),
            Mistake(
                "proposals on the wrong interval",
                "Your proposals run from 0 to 1. They must cover the whole of [a, b].",
                law=lambda f: _roughly(f, 0, 1),
            ),
        ),
    ),
    Sampler(
        name="normal_from_cauchy",
        title="Normal draws from Cauchy proposals",
        law=lambda: [View.whole(_normal(), f"Half of your proposals should lie between −1 and 1. {_PEAK}")],
        acceptance=lambda: math.sqrt(math.e / _TURN),
        forbidden=("normal", "standard_normal", "multivariate_normal"),
        mistakes=(
            Mistake(
                "envelope too low",
                "Your envelope touches the target at 0, where the ratio has a local minimum, and passes "
                "below it on either side. Compare all the stationary points.",
                law=lambda: _roughly(lambda x: np.minimum(np.exp(-(x**2) / 2), 1 / (1 + x**2)), -8, 8),
            ),
            Mistake(
                "constant left out",
                "You accept with probability φ/q, which can exceed 1. Divide it by K.",
                law=lambda: _roughly(
                    lambda x: np.minimum(np.exp(-(x**2) / 2) * math.sqrt(math.pi / 2), 1 / (1 + x**2)), -8, 8
                ),
            ),
            Mistake(
                "proposal density left out",
                "You accept in proportion to the target alone. Divide it by the Cauchy density.",
                law=lambda: _roughly(lambda x: np.exp(-(x**2) / 2) / (1 + x**2), -8, 8),
            ),
            Mistake(
                "proposals are not Cauchy",
                "Your proposals stop at ±tan(1/2). The angle inside the tangent must cover a range of π.",
                law=lambda: _roughly(lambda x: np.exp(-(x**2) / 2), -math.tan(0.5), math.tan(0.5)),
            ),
            Mistake(
                "returns the proposals",
                "Your draws are still Cauchy: the rejected proposals have not been removed.",
                law=lambda: Law.continuous(lambda x: 0.5 + np.arctan(x) / math.pi),
            ),
        ),
    ),
    Sampler(
        name="sample_cubic",
        title="Rejection sampling from exp(−|x|³/3)",
        law=lambda: [View.whole(_cubic(), f"Each proposal needs a fresh uniform and its own test. {_PEAK}")],
        acceptance=lambda: _CUBIC_AREA / (math.sqrt(2 * math.pi) * math.exp(1 / 6)),
        # |X|³/3 has a gamma law, which is how SciPy's `gennorm` draws it with no rejection at all.
        forbidden=_GAMMAS,
        mistakes=(
            Mistake(
                "returns the proposals",
                "Your draws are still N(0, 1): the rejected proposals have not been removed.",
                law=_normal,
            ),
            Mistake(
                "envelope too low",
                "Your draws look as if the envelope passed below the target near ±1. The ratio has only a "
                "local minimum at 0. Divide it by its greatest value, and give each proposal a new uniform.",
                law=lambda: _cubic_capped(1),
            ),
            Mistake(
                "constant left out",
                "Your envelope is far too low, so you accept nearly every proposal. Divide by Kφ, and "
                "remember that the 1/√(2π) in φ puts a factor of √(2π) into K.",
                law=lambda: _cubic_capped(math.exp(1 / 6) / math.sqrt(_TURN)),
            ),
            Mistake(
                "absolute value left out",
                "You keep too many negative proposals. The target has |x|³, not x³.",
                law=lambda: _cubic_capped(math.exp(1 / 6), np.positive),
            ),
            Mistake(
                "proposal density left out",
                "You accept in proportion to the target alone. Divide it by the normal density.",
                law=lambda: _roughly(lambda x: np.exp(-(x**2) / 2 - np.abs(x) ** 3 / 3), -6, 6),
            ),
        ),
    ),
    Sampler(
        name="sample_given",
        title="Draws that are conditioned to lie in a set",
        signature="draw, inside, n, rng",
        cases=_sets,
        law=lambda views: views,
        dimension=lambda d: d,
        acceptance=lambda chance: chance,
        mistakes=(
            Mistake(
                "returns the proposals",
                "Your points still fill the whole square: those outside the set have not been removed.",
                law=lambda: _roughly(
                    lambda r: r * (math.pi / 4 - np.arccos(1 / np.maximum(r, 1))), 0, 2**0.5
                ),
            ),
        ),
    ),
    Sampler(
        name="sample_doughnut",
        title="Uniform points on a doughnut",
        signature="ring, tube, n, rng",
        transfer=True,
        cases=_doughnuts,
        law=_doughnut_views,
        dimension=2,
        acceptance=lambda ring, tube: ring / (ring + tube),
        mistakes=(
            Mistake(
                "uniform angles",
                "Your first column is uniform, which crowds the inside of the doughnut. Either nothing has "
                "been rejected, or your columns are not in the order (θ, ψ).",
                law=lambda: _uniform(0, _TURN),
            ),
            Mistake(
                "inside and outside swapped",
                "Your points favour the inside of the doughnut. θ = 0 is on the outside, which is larger.",
                law=lambda ring, tube: _tube_angle(-tube / ring),
            ),
            Mistake(
                "envelope too low",
                "You accept every proposal on the outer half. Your envelope must reach the target's peak.",
                law=lambda ring, tube: _outside_flattened(tube / ring),
            ),
            Mistake(
                "angle measured from the top",
                "Your points favour the top of the tube. θ is measured from the outer rim.",
                law=lambda ring, tube: Law.continuous(
                    lambda t: np.clip((t + tube / ring * (1 - np.cos(t))) / _TURN, 0, 1), 0, _TURN
                ),
            ),
            Mistake(
                "half of the tube",
                "Your θ stops at π, which covers only the top of the doughnut. It runs to 2π.",
                law=lambda ring, tube: _tube_angle(tube / ring, math.pi),
            ),
        ),
    ),
    Sampler(
        name="gamma_from_exponential",
        title="Gamma draws from exponential proposals",
        signature="shape, n, rng",
        transfer=True,
        cases=spread(3, shape=(1.5, 5)),
        law=lambda shape: [View.whole(_gamma(shape), f"Use the same constants in the test as in K. {_PEAK}")],
        acceptance=lambda shape: math.gamma(shape) * math.exp(shape - 1) / shape**shape,
        forbidden=_GAMMAS,
        mistakes=(
            Mistake(
                "proposal density left out",
                "You accept in proportion to the target alone. Divide it by the proposal's density.",
                law=lambda shape: _gamma(shape, 1 + 1 / shape),
            ),
            Mistake(
                "proposal has the wrong mean",
                "Your proposals have mean 1 / shape. `rng.exponential` takes the mean, not the rate.",
                law=lambda shape: _gamma(shape, shape + 1 - 1 / shape),
            ),
            Mistake(
                "proposal has the wrong mean",
                "Your proposals have mean 1, but your test is for proposals with mean `shape`.",
                law=lambda shape: _gamma(shape, 2 - 1 / shape),
            ),
            Mistake(
                "envelope too low",
                "Your envelope meets the target at the target's peak, and passes below it further out. "
                "Maximise the ratio of the two densities, not the target.",
                law=_gamma_touching_at_the_mode,
            ),
            Mistake(
                "shape off by one",
                "Your draws have a shape that is too large by one. The power of x is shape − 1.",
                law=lambda shape: _gamma(shape + 1),
            ),
            Mistake(
                "returns the proposals",
                "Your draws are still exponential: the rejected proposals have not been removed.",
                law=lambda shape: _gamma(1, 1 / shape),
            ),
        ),
    ),
    Sampler(
        name="sample_word_ranks",
        title="Zipf's law by rejection",
        signature="s, n, rng",
        transfer=True,
        cases=spread(2, s=(2.2, 3)),
        law=lambda s: [View.whole(_ranks(s), f"The test applies to the whole number k, not to Y. {_PEAK}")],
        acceptance=lambda s: special.zeta(s) * (1 - 2 ** (1 - s)),
        forbidden=("zipf",),
        mistakes=(
            Mistake(
                "returns the proposals",
                "Your draws follow the proposal. Its probability q(k) is P(k ≤ Y < k + 1), not the density "
                "of Y at k. If you have that right, check that your constant makes every ratio at most 1.",
                law=_rounded_down,
            ),
            Mistake(
                "proposals rounded the wrong way",
                "You round Y to the nearest whole number, but your test is for Y rounded down.",
                law=lambda s: _ranks_proposed_by(lambda k: 1 - (k + 0.5) ** (1 - s), s),
            ),
            Mistake(
                "proposal has the wrong tail",
                "Your proposals have P(Y > y) = y**-s. Invert the tail that the text gives.",
                law=lambda s: _ranks_proposed_by(_rounded_down(s + 1).cdf, s),
            ),
            Mistake(
                "proposal density left out",
                "You accept in proportion to the target alone. Divide it by the proposal's probability.",
                law=_ranks_times_proposal,
            ),
        ),
    ),
]
