"""The cases and the exact values for the assignment on self-normalised weights."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from autograder.checks.kinds import Integrand, Moments, integral, spread
from autograder.checks.observations import Array

Cases = list[dict[str, Any]]
LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
ACCEPTANCE = 2 * 3 ** (-2 / 3) * math.gamma(1 / 3) / math.exp(LOG_ROOT_TWO_PI + 1 / 6)


def targets(rng: np.random.Generator) -> Cases:
    """Shapes exp(−|x|**power / power), whose constants lie beyond floating point on either side."""

    def case(power: float, scale: float, shift: float) -> dict[str, Any]:
        def weight(x: Array) -> Any:
            return np.exp((x / scale) ** 2 / 2 - np.abs(x) ** power / power)

        def log_q(x: Array) -> Any:
            return -((x / scale) ** 2) / 2 - math.log(scale) - LOG_ROOT_TWO_PI

        w = Moments.of(weight, 0, 9 * scale, density=lambda x: np.exp(log_q(x)))
        truth = shift + math.log(2 * power ** (1 / power - 1) * math.gamma(1 / power))
        return {
            "log_target": Integrand(lambda x: shift - np.abs(x) ** power / power),
            "draw_q": lambda n, rng: rng.normal(0, scale, n),
            "log_q": Integrand(log_q),
            "moments": Moments(truth, w.variance / w.mean**2, w.skewness, w.kurtosis),
            "shift": shift,
            "power": power,
            "scale": scale,
        }

    lows = np.array([[2.5, 1.2, -2], [2, 2, -3000], [3, 1.4, 1000]])
    highs = np.array([[3.5, 1.5, 2], [3, 3, -1000], [4, 2, 3000]])
    return [case(*row) for row in rng.uniform(lows, highs).tolist()]


def mean_log_weight(shift: float, power: float, scale: float) -> float:
    moment: float = (2 * scale**2) ** (power / 2) * math.gamma((power + 1) / 2) / math.sqrt(math.pi)
    return shift - moment / power + 0.5 + math.log(scale) + LOG_ROOT_TWO_PI


def cubic_moment(k: float) -> float:
    return float(3 ** (k / 3) * math.gamma((k + 1) / 3) / math.gamma(1 / 3))


@lru_cache
def by_rejection(k: float) -> Moments:
    """A rejected proposal adds nothing to the error, but uses up one of the n."""
    return Moments.of(lambda x: x**k, 0, 10, density=lambda x: np.exp(-(x**3) / 3)).thinned(ACCEPTANCE)


def times_normal(k: float) -> float:
    return Moments.of(lambda x: x**k, 0, 10, density=lambda x: np.exp(-(x**3) / 3 - x * x / 2)).mean


def with_signed_cube(k: float) -> float:
    def accepted(x: Array) -> Any:
        return np.exp(np.minimum(-x * x / 2, -(x**3) / 3 - 1 / 6))

    # Left of 0, the test begins to accept everything at −1/2.
    return Moments.of(lambda x: np.abs(x) ** k, -10, 10, density=accepted, breaks=[-0.5, 0]).mean


def summary(values: Array, log_weights: Array, error: Callable[..., Any] | None = None) -> tuple[Any, ...]:
    """The four figures, with the standard error that `error` gives from the weights and the deviations."""
    w = special.softmax(log_weights)
    deviations = values - w @ values
    se = error(w, deviations) if error else np.linalg.norm(w * deviations)
    return w @ values, se, 1 / (w @ w), w @ deviations**2 / (w.size * se**2)


def weighted_draws(rng: np.random.Generator, *, shift: float = 0.0, zeros: int = 0) -> Cases:
    cases = []
    for size, sign in ((5 + zeros, 1), (40, -1), (600, 1)):
        values = rng.normal(1, 2, size)
        log_weights = rng.normal(size=size) - values / 4 + sign * shift
        log_weights[rng.permutation(size)[:zeros]] = -np.inf
        cases.append({"values": values, "log_weights": log_weights})
    return cases


def log_mean(log_terms: Array) -> tuple[float, float]:
    n, shares = log_terms.size, special.softmax(log_terms)
    return float(special.logsumexp(log_terms)) - math.log(n), math.sqrt(shares @ shares - 1 / n)


def with_scaled_error(log_terms: Array) -> tuple[float, float]:
    estimate, error = log_mean(log_terms)
    return estimate, error * math.exp(estimate - log_terms.max())


def log_terms(rng: np.random.Generator, *, levels: tuple[float, ...], zeros: float = 0.0) -> Cases:
    """So many terms that the divisor of the variance moves the standard error by only about 1e-5."""
    cases = []
    for level in levels:
        size = int(rng.integers(3000, 4000))
        logs = level * rng.uniform(1, 1.2) - rng.exponential(rng.uniform(3, 10), size)
        # A term far below the rest defeats a shift by the least, the mean or the first.
        logs[0] -= 2 * abs(level)
        cases.append({"log_terms": np.where(rng.random(size) < zeros, -np.inf, logs)})
    return cases


def hill(logs: Array, size: int, *, gap: int = 1) -> tuple[float, float]:
    """The threshold is `gap` places below the least of the tail."""
    descending = np.sort(logs)[::-1]
    k = float(descending[:size].mean() - descending[size - 1 + gap])
    return k, k / math.sqrt(size)


def tails(rng: np.random.Generator, *, shift: float = 0.0, ties: bool = False) -> Cases:
    cases = []
    for size, tail, sign in ((7, 3, 1), (60, 12, -1), (2000, 130, 1)):
        logs = np.sort(rng.uniform(0.2, 0.9) * rng.normal(size=size) ** 2 / 2) + sign * shift
        if ties:
            logs[-tail - 2 : -tail + 1], logs[: size // 4] = logs[-tail - 1], -np.inf
        cases.append({"log_weights": rng.permutation(logs), "tail_size": tail})
    return cases


def priors(rng: np.random.Generator, *, shift: float = 0.0, cut: bool = False) -> Cases:
    """With `cut`, the new prior rules out the lowest third of the draws."""

    def case(size: int, f: Callable[[Any], Any], level: float) -> dict[str, Any]:
        draws = rng.normal(1, 1.2, size)
        centre, scale = rng.uniform([-0.5, 0.8], [0.5, 1.4]).tolist()
        least = np.quantile(draws, 0.33) if cut else -np.inf
        return {
            "f": Integrand(f),
            "draws": draws,
            "log_weights": level - (draws - 1.5) ** 2 / 4,
            "log_old_prior": Integrand(lambda x: -level / 2 - x * x / 8),
            "log_new_prior": Integrand(
                lambda x: level - np.abs(x - centre) / scale + np.where(x < least, -np.inf, 0)
            ),
        }

    return [case(6, special.expit, shift), case(50, np.square, -shift), case(600, np.sin, shift)]


def reweighted(*, kept: int = 1, old: int = -1, new: int = 1, **case: Any) -> tuple[Any, ...]:
    """The three figures, with the weights and the two priors raised to these powers."""
    draws = case["draws"]
    factors = (
        (kept, case["log_weights"]),
        (old, case["log_old_prior"](draws)),
        (new, case["log_new_prior"](draws)),
    )
    logs = np.sum([power * factor for power, factor in factors if power], axis=0)
    # A ruled-out draw has an infinite weight when the ratio is upside down.
    with np.errstate(all="ignore"):
        return summary(case["f"](draws), logs)[:3]


def peaks(rng: np.random.Generator, *, scales: tuple[float, ...]) -> Cases:
    """Skewed, concave log densities, with a known mode and curvature."""

    def case(scale: float) -> dict[str, Any]:
        distance, odds, level, offset = rng.uniform([1.5, 2, -50, -1], [3, 6, 0, 1]).tolist()
        # The tolerance is relative, so near 0 it would ask more of a wide peak than some optimisers give.
        mode = float(rng.choice([-1, 1])) * distance * scale
        chance = odds / (1 + odds)

        def log_target(x: Array) -> Any:
            z = (x - mode) / scale
            bend = np.logaddexp(0, z + math.log(odds)) - chance * z
            return level - z * z / 4 - bend / (2 * chance * (1 - chance))

        start = round(mode + offset * scale, 2)
        return {"log_target": Integrand(log_target), "start": start, "mode": mode, "scale": scale}

    return [case(scale * rng.uniform(1, 1.25)) for scale in scales]


def shores(rng: np.random.Generator) -> Cases:
    """Twelve flashes at well-spread angles, so that the posterior has one clear peak."""
    cases = []
    for case in spread(3, position=(-80, 80), distance=(0.5, 3))(rng):
        angles = np.pi * ((rng.permutation(12) + rng.uniform(0.1, 0.9, 12)) / 12 - 0.5)
        flashes = (case["position"] + case["distance"] * np.tan(angles)).round(2)
        cases.append({**case, "flashes": flashes, "truth": _evidence(flashes, **case)})
    return cases


def _evidence(flashes: Array, position: float, distance: float) -> float:
    def joint(x: Array) -> Any:
        likelihood = np.prod(distance / (np.pi * (distance**2 + (flashes[:, None] - x) ** 2)), axis=0)
        return likelihood * np.exp(-((x / 50) ** 2) / 2 - LOG_ROOT_TWO_PI) / 50

    return math.log(integral(joint, position - 30 * distance, position + 30 * distance, breaks=[position]))


@lru_cache
def voltage(reading: float, low: float = -6.0, prior: float = 1.0) -> Moments:
    """The posterior above `low`, with the prior raised to the power `prior`."""
    return Moments.of(
        lambda v: v,
        low,
        6,
        density=lambda v: np.exp(-prior * (v - 1) ** 2 / 8 - 2 * (reading - v * v) ** 2),
        breaks=[-math.sqrt(reading), 0, math.sqrt(reading)],
    )


def fitted(rng: np.random.Generator, *, shift: float = 0.0) -> Cases:
    """Normal data with a N(0, 1) prior for their mean, where every prediction is known in closed form.

    The draws are a shuffled grid, on which weighted sums equal the integrals to rounding error.
    """
    cases = []
    for size in (3, 6, 15):
        y = rng.normal(rng.normal(), 1.5, size)
        theta = (y.sum() + rng.permutation(np.linspace(-14, 14, 113)) * math.sqrt(size + 1)) / (size + 1)
        log_likelihoods = -((y - theta[:, None]) ** 2) / 2 - LOG_ROOT_TWO_PI
        log_weights = log_likelihoods.sum(axis=1) - theta**2 / 2
        offsets = shift * rng.uniform(-2, -1, size)
        cases.append(
            {
                "log_weights": log_weights - log_weights.max() + rng.uniform(1, 3) - shift,
                "log_likelihoods": log_likelihoods + offsets,
                "held_out": log_normal(y, (y.sum() - y) / size, 1 + 1 / size) + offsets,
                "mean_log": log_normal(y, (y.sum() - y) / size, 1) - 1 / (2 * size) + offsets,
                "in_sample": log_normal(y, y.sum() / (size + 1), 1 + 1 / (size + 1)) + offsets,
            }
        )
    return cases


def log_normal(x: Array, mean: Any, variance: float) -> Any:
    return -((x - mean) ** 2) / (2 * variance) - math.log(variance) / 2 - LOG_ROOT_TWO_PI
