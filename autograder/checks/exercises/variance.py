"""Antithetic and control variates, conditioning and stratification."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from autograder.checks.kinds import (
    Estimator,
    FreeEstimator,
    Integrand,
    Mistake,
    Moments,
    integral,
    plain_monte_carlo,
    spread,
)
from autograder.checks.observations import Array
from autograder.checks.trial import Case

_PLAIN = plain_monte_carlo(lambda plain: plain)
_ALLOCATION = "Revisit optimal allocation. It uses the pilot's standard deviations, not its variances."
_STRATA = "Each stratum adds p² s² / (its count) to the squared standard error, where p is its probability."


def _pooled(remedy: str) -> Mistake:
    hint = f"Your standard error treats all n values as independent draws from one law. {remedy}"
    return Mistake("standard error from pooled values", hint, error=lambda plain, n: math.sqrt(plain / n))


def _curves(rng: np.random.Generator) -> list[Case]:
    a, b, c = rng.uniform([1, 1, 0.45], [3, 3, 0.55])
    curves = (lambda u: np.exp(a * u), lambda u: 1 / (1 + b * u), lambda u: 1 - 3 * (u - c) ** 2)
    return [{"f": Integrand(f), "plain": Moments.of(f).variance} for f in curves]


def _controls(rng: np.random.Generator) -> list[Case]:
    def case(f: Any, h: Any) -> Case:
        y, control = Moments.of(f), Moments.of(h)
        beta = (integral(lambda u: f(u) * h(u)) - y.mean * control.mean) / control.variance
        return {
            "f": Integrand(f),
            "h": h,
            "mean_h": control.mean,
            "mean": y.mean,
            "plain": y.variance,
            "beta": beta,
            "variance_h": control.variance,
        }

    a, b, c = rng.uniform([1.5, 1, 2], [3, 3, 3])
    return [
        case(lambda u: np.exp(a * u), lambda u: 1.0 * u),
        case(lambda u: 1 / (1 + b * u), lambda u: 2 + 3 * u),
        case(lambda u: np.cos(c * u), lambda u: u**2),
    ]


def _with_coefficient(b: float, plain: float, beta: float, variance_h: float) -> float:
    return plain + (b * b - 2 * b * beta) * variance_h


def _with_correlation(plain: float, beta: float, variance_h: float) -> float:
    return _with_coefficient(beta * math.sqrt(variance_h / plain), plain, beta, variance_h)


def _strata(rng: np.random.Generator) -> list[Case]:
    def case(f: Any, edges: list[float], parts: list[int]) -> Case:
        # Shares in 32nds are exact in binary, so every way of rounding n times a share gives the same count.
        shares, p = np.array(parts) / 32, np.diff(edges)
        within = [Moments.of(f, low, high) for low, high in pairwise(edges)]
        means, variances, skewness, kurtosis = np.array(
            [(m.mean, m.variance, m.skewness, m.kurtosis) for m in within]
        ).T
        each = p**2 * variances / shares
        part = each / each.sum()
        return {
            "f": Integrand(f),
            "edges": np.array(edges),
            "shares": shares,
            "means": means,
            "plain": Moments.of(f).variance,
            "proportional": p @ variances,
            "exact": Moments(
                p @ means, each.sum(), skewness @ np.sqrt(part**3 / shares), kurtosis @ (part**2 / shares)
            ),
        }

    a, b, cut = rng.uniform([4, 3, 0.45], [6, 5, 0.55]).round(2).tolist()
    return [
        case(lambda u: np.exp(a * u), [0, cut, 0.9, 1], [4, 4, 24]),
        case(lambda u: 1 / (1 + b * u), [0, 0.1, 0.2, 0.4, cut, 1], [8, 8, 4, 10, 2]),
    ]


def _hypercubes(rng: np.random.Generator) -> list[Case]:
    def case(d: int, link: float) -> Case:
        c = rng.uniform(1, 2, d)

        def f(x: Array) -> Array:
            return np.asarray(np.exp(c * x) @ np.ones(d) + link * (x[..., 0] - 0.5) * (x[..., -1] - 0.5))

        plain = (special.exprel(2 * c) - special.exprel(c) ** 2).sum() + link**2 / 144
        return {"f": Integrand(f, d), "d": d, "c": c, "link": link, "plain": plain}

    # Only an interaction shows whether the coordinates were shuffled independently.
    return [case(1, 0), case(3, 0), case(2, rng.uniform(1, 2))]


def _hypercube_moments(c: Array, link: float, n: int) -> Moments:
    m = n // 10
    in_first_cell = special.exprel(2 * c / m) - special.exprel(c / m) ** 2
    additive = (np.exp(2 * np.outer(np.arange(m) / m, c)) @ in_first_cell).sum() / m**2
    interaction = link**2 / (144 * m) * (1 + (1 - m**-2) ** 2 / (m - 1))
    return Moments(special.exprel(c).sum(), n**3 * (additive + interaction) / 10)


def _with_one_offset(c: Array, n: int) -> float:
    """The variance of the additive part, when all the slices of a coordinate share one uniform."""
    m = n // 10
    in_first_cell = special.exprel(2 * c / m) - special.exprel(c / m) ** 2
    return float(n**3 * (special.exprel(c) / special.exprel(c / m)) ** 2 @ in_first_cell / 10)


def _outage(threshold: float) -> float:
    """In closed form, from the Laplace transform of one neighbour's power."""
    root = math.sqrt(threshold)
    ends = 4 * math.exp(-threshold / 16) - math.exp(-threshold)
    return 1 - ((ends - math.sqrt(math.pi) * root * (math.erf(root) - math.erf(root / 4))) / 3) ** 6


@dataclass
class _Survey(Integrand):
    """Counts the plots that are measured."""

    def __call__(self, district: Any, size: Any, rng: Any) -> Any:  # type: ignore[override]
        if size != int(size):
            raise ValueError(f"the number of plots must be a whole number, not {size}")
        self.points += int(size)
        shape, scale = self.function(district)
        return rng.gamma(shape, scale, int(size))


def _poor_allocation(variance: Any) -> Mistake:
    """The usual slips give variances too alike to tell apart, so one hint names them all."""
    hint = "Your estimates vary as they do when the plots are shared equally, by area alone, or by variance."
    return Mistake("allocation far from optimal", f"{hint} {_ALLOCATION}", variance=variance)


def _forests(rng: np.random.Generator) -> list[Case]:
    def case(old: int) -> Case:
        # With plantations this uneven, sharing equally and sharing by variance both give about twice the cap.
        areas, deviations = rng.uniform(0.6, 1.4, 8), rng.uniform(3.5, 4.5, 8)
        areas[old], deviations[old] = rng.uniform(0.5, 0.7), rng.uniform(130, 170)
        areas /= areas.sum()
        means = rng.uniform(20, 120, 8)
        means[old] = 4 * deviations[old]
        shapes, scales = (means / deviations) ** 2, deviations**2 / means
        return {
            "measure": _Survey(lambda district: (shapes[district], scales[district])),
            "areas": areas,
            "means": means,
            "deviations": deviations,
            "plain": areas @ (deviations**2 + (means - areas @ means) ** 2),
        }

    return [case(old) for old in rng.permutation(8)[:3]]


EXERCISES = [
    Estimator(
        name="antithetic_mean",
        title="Antithetic pairs",
        signature="f, n, rng",
        cases=_curves,
        moments=lambda f: Moments.of(lambda u: (f(u) + f(1 - u)) / 2, bounded=True).costing(2),
        evaluations=1,
        error_hint="The independent terms are the n / 2 pair means, so divide their spread by √(n / 2).",
        mistakes=(_PLAIN, _pooled("Average each pair first, and use the n / 2 pair means.")),
    ),
    Estimator(
        name="control_variate_mean",
        title="A control variate with a fitted coefficient",
        signature="f, h, mean_h, n, rng",
        cases=_controls,
        moments=lambda f, h, mean_h, beta: Moments.of(lambda u: f(u) - beta * (h(u) - mean_h)),
        bias=2,
        evaluations=1,
        variance_hint="The slope is the covariance of f(U) and h(U) over the variance of h(U).",
        error_hint="Take it from the spread of the corrected values, f(U) - β (h(U) - mean_h).",
        mistakes=(
            _PLAIN,
            Mistake(
                "control not centred",
                "You subtract β times the control itself. Subtract β times its miss, h(U) - mean_h.",
                lambda mean, beta, mean_h: mean - beta * mean_h,
            ),
            Mistake(
                "correlation used as the slope",
                "Your β is the correlation. The slope is the covariance over the control's variance.",
                variance=_with_correlation,
            ),
            Mistake(
                "coefficient of the wrong sign",
                "Your correction doubles the error that it should remove. Check the sign of β.",
                variance=lambda plain, beta, variance_h: _with_coefficient(-beta, plain, beta, variance_h),
            ),
            Mistake(
                "coefficient not fitted",
                "Your variance is that of β = 1. Fit β as the covariance over the control's variance.",
                variance=lambda plain, beta, variance_h: _with_coefficient(1, plain, beta, variance_h),
            ),
            Mistake(
                "standard error ignores the control",
                "Your standard error is that of the uncorrected values. Take it from the corrected ones.",
                error=lambda plain, n: math.sqrt(plain / n),
            ),
        ),
    ),
    Estimator(
        name="estimate_pi_conditional",
        title="π with one coordinate integrated out",
        moments=lambda: Moments.of(lambda u: 4 * np.sqrt(1 - u * u), bounded=True),
        estimate_hint="Given U, the chance of a hit is the height of the circle above U. Solve the circle's "
        "equation for it.",
        mistakes=(
            plain_monte_carlo(lambda: math.pi * (4 - math.pi)),
            Mistake(
                "binomial standard error",
                "Your standard error is that of hit or miss. Your values are not zeros and ones, so take it "
                "from their standard deviation.",
                error=lambda n: math.sqrt(math.pi * (4 - math.pi) / n),
            ),
        ),
    ),
    Estimator(
        name="stratified_mean",
        title="Strata with a given allocation",
        signature="f, edges, shares, n, rng",
        cases=_strata,
        moments=lambda exact: exact,
        sizes=(640, 1280),
        evaluations=1,
        error_hint=_STRATA,
        mistakes=(
            _PLAIN,
            Mistake(
                "strata weighted by their draws",
                "You have averaged all the values together. Weight each stratum's mean by its probability.",
                lambda means, shares: means @ shares,
            ),
            Mistake(
                "strata weighted equally",
                "The strata are not equally likely. Weight each one's mean by its width.",
                lambda means: means.mean(),
            ),
            Mistake(
                "allocation ignored",
                "Your variance is that of proportional allocation. Take the counts from `shares`.",
                variance=lambda proportional: proportional,
            ),
        ),
    ),
    Estimator(
        name="latin_hypercube_mean",
        title="One point in each slice",
        signature="f, d, n, rng",
        cases=_hypercubes,
        moments=_hypercube_moments,
        sizes=(100, 1600),
        rate=1.5,
        evaluations=1,
        variance_hint="Use ten hypercubes of n // 10 points, with a fresh uniform for every entry.",
        error_hint="It is the standard deviation of the ten hypercubes' averages over √10.",
        mistakes=(
            plain_monte_carlo(lambda plain, n: plain * n**2),
            Mistake(
                "coordinates not shuffled separately",
                "Your points lie along the cube's diagonal. Give each coordinate its own random order.",
                lambda c, link: special.exprel(c).sum() + link / 12,
            ),
            Mistake(
                # Ten slices for every n give much the same variance, so the hint covers both slips.
                "wrong convergence rate",
                "Your error falls more slowly than n^(-1.5). Check that there are n // 10 slices, and that "
                "every coordinate of every point has a fresh uniform for its place in its slice.",
                variance=lambda c, link, n: _with_one_offset(c, n) + n**2 * link**2 / 144,
            ),
            _pooled("Average each hypercube first, and use the ten averages."),
        ),
    ),
    FreeEstimator(
        name="link_outage",
        title="A radio link among six neighbours",
        signature="threshold, n, rng",
        transfer=True,
        cases=spread(3, threshold=(0.05, 0.2)),
        truth=_outage,
        cap=lambda threshold: threshold**2 / 100,
        bias=2,
        draws=14,
        # A quadratic control fitted to 500 networks reports 0.93 of its true error, which the usual slack
        # admits: a saddlepoint approximation on 40,000 runs puts a false fail near 1e-10. A cubic reports
        # 0.82, too close to a promised fault to admit, so the text warns against elaborate fits.
        estimate_hint="Check the law of the distances, and work out again any mean that you treat as known: "
        "it must be exact, and belong to the very quantity that you simulate.",
        error_hint="Take it from the independent terms that you average, after any correction. The residuals "
        "of an elaborate fit understate the error, so keep a fit simple.",
        variance_hint="Deal with both sources of variance: the fading, and the neighbours' positions.",
        mistakes=(
            plain_monte_carlo(lambda threshold: _outage(threshold) * (1 - _outage(threshold))),
            Mistake(
                "only one source of variance removed",
                "You have removed the noise of the signal's fading, but the neighbours' positions still "
                "contribute too much. A second method must deal with them.",
                variance=lambda threshold: 1 - _outage(2 * threshold) - (1 - _outage(threshold)) ** 2,
            ),
            Mistake(
                "distance drawn uniformly",
                "Your neighbours are too close. R is not uniform: the ring has more area further out.",
                lambda threshold: 1 - integral(lambda r: np.exp(-threshold / r**4), 1, 2) ** 6,
            ),
        ),
    ),
    FreeEstimator(
        name="forest_volume",
        title="A forest survey with a pilot",
        signature="measure, areas, n, rng",
        transfer=True,
        cases=_forests,
        truth=lambda areas, means: areas @ means,
        cap=lambda areas, deviations: 2 * (areas @ deviations) ** 2,
        floor=0.4,
        sizes=(1000,),
        bias=2,
        evaluations=1.02,
        evaluations_hint="Each measured plot counts as one. Take the pilot's 160 plots, and each district's "
        "minimum, out of n before you share the rest, and measure each district's plots only once.",
        variance_hint=_ALLOCATION,
        error_hint=_STRATA,
        mistakes=(
            _PLAIN,
            _poor_allocation(lambda areas, deviations: areas @ deviations**2),
            _poor_allocation(lambda areas, deviations: 8 * areas**2 @ deviations**2),
            Mistake(
                "strata weighted by their draws",
                "You have averaged all the plots together. Weight each district's mean by its area.",
                lambda areas, deviations, means: np.average(means, weights=areas * deviations),
            ),
            Mistake(
                "strata weighted equally",
                "The districts differ in size. Weight each one's mean by its share of the area.",
                lambda means: means.mean(),
            ),
        ),
    ),
]
