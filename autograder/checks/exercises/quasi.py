"""Quasi-Monte Carlo, and choosing a method.

SciPy's linear scrambles are mostly excellent and now and then no better than a digital shift. Each cap on
randomised sets is therefore well above the variance under a shift, where those rare sets cannot breach it.
"""

import math
from functools import lru_cache, partial
from typing import Any

import numpy as np
from scipy import special

from autograder.checks.exercises._quasi_posterior import posteriors
from autograder.checks.kinds import (
    Deterministic,
    FreeEstimator,
    Integrand,
    Mistake,
    Part,
    integral,
    plain_monte_carlo,
    spread,
)
from autograder.checks.observations import Array
from autograder.checks.trial import Case


def _digits(n: int, base: int, places: int) -> Any:
    return np.arange(n)[:, None] // base ** np.arange(places) % base


def _halton(n: int, bases: list[int], first: int = 0) -> Array:
    columns = [_digits(n + first, b, 11)[first:] @ float(b) ** -np.arange(1, 12) for b in bases]
    return np.column_stack(columns)


def _one_base(rng: np.random.Generator) -> list[Case]:
    return [{"n": int(rng.integers(5, 9)) * b, "bases": [b]} for b in (2, 3, int(rng.integers(4, 11)))]


def _several_bases(rng: np.random.Generator) -> list[Case]:
    # One more than a power of the base is where a count of digits by logarithms falls short.
    sizes = (int(rng.integers(20, 60)), 1, 244, 257)
    return [{"n": n, "bases": [3, *rng.permutation([2, 5, 7, 11, 13])[:3].tolist()]} for n in sizes]


def _digital(matrices: Any, base: int, n: int) -> Array:
    places = matrices.shape[-1]
    mixed = np.einsum("jrk,ik->ijr", matrices, _digits(n, base, places)) % base
    return np.asarray(mixed @ float(base) ** -np.arange(1, places + 1))


def _matrices(shapes: list[tuple[int, int, int]], rng: np.random.Generator) -> list[Case]:
    cases: list[Case] = []
    for base, d, m in shapes:
        matrices = rng.integers(base, size=(d, m, m))
        matrices[0, 0, 1], matrices[0, 1, 0], matrices[0, 0, 0] = 1, 0, base - 1
        cases.append({"matrices": matrices, "base": base, "n": base**m - int(rng.integers(3))})
    return cases


def _local(points: Array, inside: Any = np.less_equal) -> Array:
    """The local discrepancy of each box that could be the worst: closed, or open with `np.less`."""
    sides = [np.append(column, 1) for column in points.T]
    within = [1.0 * inside(column, side[:, None]) for column, side in zip(points.T, sides, strict=True)]
    if len(sides) == 1:
        return np.asarray(within[0].mean(axis=1) - sides[0])
    return np.asarray(within[0] @ within[1].T / len(points) - np.outer(*sides))


def _clouds(d: int, rng: np.random.Generator) -> list[Case]:
    # Points pushed towards 0 make a closed box the worst, and points pushed towards 1 an open one.
    powers = ((3, 2.0), (4, 0.4), (12, 1.0), (20, 2.0), (25, 0.5), (30, 1.0))
    cases = [{"points": rng.random((n, d)) ** power} for n, power in powers]
    # With every first coordinate large, the worst box is a strip whose other side is at 1.
    return [*cases, {"points": 1 - rng.random((6, d)) * [0.1, 0.9][:d]}]


def _ties(rng: np.random.Generator) -> list[Case]:
    shapes = ((1, 1), (1, 2), (9, 1), (9, 2), (20, 2), (30, 2))
    return [{"points": rng.integers(low, 5, size=shape) / 5} for shape in shapes for low in (0, 2)]


def _growths(rng: np.random.Generator) -> list[Case]:
    def case(c: Array) -> Case:
        mean = float(special.exprel(c).prod())
        variance = float(special.exprel(2 * c).prod()) - mean**2
        return {"f": Integrand(lambda x: np.exp(x @ c), c.size), "d": c.size, "mean": mean, "plain": variance}

    return [case(rng.uniform(0.9, 1.1, len(c)) * c) for c in ([1.4, 1.2], [1.4, -1.0, 0.6])]


@lru_cache(64)
def _overrun(deadline: float, power: int = 1) -> float:
    def beyond(t: Array) -> Array:
        return np.asarray(power * (t - deadline) ** (power - 1) * (1 - (1 - np.exp(-t)) ** 20))

    return integral(beyond, deadline, deadline + 40)


def _crystals(rng: np.random.Generator) -> list[Case]:
    def case() -> Case:
        # The rows are perpendicular to a box's faces, and their lengths are the faces' areas.
        areas = rng.uniform(1, 4) * rng.uniform([1, 0.25, 0.1], [1, 0.35, 0.2])
        tilt = np.array([[0.2], [0.2], [1.0]]) * np.column_stack(
            [rng.uniform(0.7, 1, 3), rng.normal(size=(3, 2))]
        )
        faces = areas[:, None] * np.linalg.qr(tilt)[0].T

        def shadow(directions: Array) -> Array:
            if directions.shape[-1:] == (3,):
                projections = faces @ directions.reshape(-1, 3).T
                # The faces are perpendicular, so the projections also give each direction's length.
                if not np.abs(areas**-2 @ projections**2 - 1).max() > 1e-5:
                    return np.asarray(np.abs(projections).sum(axis=0)).reshape(directions.shape[:-1])
            raise ValueError("each direction must be a row (x, y, z) of length 1")

        # Cauchy: a convex body's mean shadow is a quarter of its surface.
        mean = areas.sum() / 2
        square = areas @ areas / 3 + (areas.sum() ** 2 - areas @ areas) * 2 / (3 * math.pi)
        return {"shadow": Integrand(shadow, 3), "mean": mean, "plain": square - mean**2}

    return [case(), case()]


def _by_angles(shadow: Integrand) -> float:
    a, b = np.meshgrid(*[(np.arange(64) + 0.5) * math.pi / 64] * 2)
    return float(
        shadow(np.stack([np.sin(a) * np.cos(2 * b), np.sin(a) * np.sin(2 * b), np.cos(a)], -1)).mean()
    )


def _reservoirs(rng: np.random.Generator) -> list[Case]:
    weeks = np.arange(1, 17)

    def case(level: float) -> Case:
        weights = rng.uniform(0.8, 1.2, 16) * weeks / weeks.sum()
        width = rng.uniform(0.9, 1.1)
        variance = weights @ np.minimum.outer(weeks, weeks) @ weights
        z = level / math.sqrt(width**2 + variance)
        mean = special.ndtr(z)
        square = mean - 2 * special.owens_t(z, width / math.sqrt(width**2 + 2 * variance))

        def risk(paths: Array) -> Any:
            values = special.ndtr((level - paths @ weights) / width)
            # SciPy's points have 30 bits, so up to a few checks in a hundred meet a coordinate of exactly 0.
            # It inverts to an infinite path, which must not cost a right answer its marks.
            return np.nan_to_num(values, nan=0.5) if 0 < np.isnan(values).sum() <= 2 else values

        return {
            "risk": Integrand(risk, 16),
            "mean": float(mean),
            "plain": float(square - mean**2),
            "unsummed": float(special.ndtr(level / math.sqrt(width**2 + weights @ weights))),
        }

    return [case(rng.uniform(-2.2, -1.8)), case(rng.uniform(-1.4, -1))]


# Room for float32. A wrong last digit moves a point by at least 1 part in 3,000.
_SINGLE_PRECISION = 1e-5
_RANDOM_POINTS = Mistake(
    "plain Monte Carlo",
    "Your estimates vary as much as those from independent random points, so your error falls only like "
    "n^(-0.5). Use low-discrepancy points, and randomise each set as a whole.",
    variance=lambda plain, n: plain * n,
)
_SETS = (
    "Randomise each of the eight sets independently, and average it. The standard error is the standard "
    "deviation of those eight averages over √8."
)
_POOLED = Mistake(
    "standard error from dependent points",
    "Your standard error is the one that independent points would have. Points within a set are dependent: "
    "average each set, and take the standard error from those averages.",
    error=lambda plain, n: math.sqrt(plain / n),
)

EXERCISES = [
    Deterministic(
        name="halton_points",
        title="Van der Corput and Halton points",
        signature="n, bases",
        expected=lambda n, bases: _halton(n, bases),
        rtol=_SINGLE_PRECISION,
        parts=(
            Part(
                "One base",
                _one_base,
                hint="Write the index in the base given. Its last digit becomes the point's first.",
            ),
            Part("Several bases", _several_bases, hint="Use the bases given, and every digit of the index."),
        ),
        mistakes=(
            Mistake(
                "starts from index one",
                "Your points start from index 1. Start from 0, which gives the origin.",
                lambda n, bases: _halton(n, bases, first=1),
            ),
            Mistake(
                "digits one place too high",
                "Your points are b times too large: the index's last digit is worth 1/b, not 1.",
                lambda n, bases: _halton(n, bases) * bases,
            ),
        ),
    ),
    Deterministic(
        name="digital_points",
        title="Faure and Sobol' points from their matrices",
        signature="matrices, base, n",
        expected=_digital,
        rtol=_SINGLE_PRECISION,
        parts=(
            Part(
                "Base 2",
                partial(_matrices, [(2, 1, 3), (2, 2, 4), (2, 4, 6)]),
                hint="Put the index's last digit at the top of the column, and reduce the product modulo 2.",
            ),
            Part(
                "Other bases",
                partial(_matrices, [(3, 3, 3), (5, 2, 3), (7, 4, 2)]),
                hint="Use `base` for the digits, for the remainder and for the place values.",
            ),
        ),
        mistakes=(
            Mistake(
                "matrices transposed",
                "You have used each matrix's transpose. The matrix multiplies a column of digits.",
                lambda matrices, base, n: _digital(matrices.transpose(0, 2, 1), base, n),
            ),
            Mistake(
                "digits in the wrong order",
                "Your column of digits is upside down. Its top entry is a_0, the index's last digit.",
                lambda matrices, base, n: _digital(matrices[..., ::-1], base, n),
            ),
            Mistake(
                "digits not reduced",
                "Your sums carry. Reduce each new digit modulo the base before you form the point.",
                lambda matrices, base, n: np.einsum(
                    "jrk,ik,r->ij",
                    matrices,
                    _digits(n, base, len(matrices[0])),
                    float(base) ** -np.arange(1, len(matrices[0]) + 1),
                ),
            ),
        ),
    ),
    Deterministic(
        name="exact_discrepancy",
        title="The star discrepancy on the line and in the square",
        signature="points",
        expected=lambda points: max(_local(points).max(), -_local(points, np.less).min()),
        # Stopping "just short" of a point by subtracting a tiny number is a right method.
        rtol=1e-5,
        parts=(
            Part(
                "On the line",
                partial(_clouds, 1),
                2,
                "You want the largest gap, not an average. Look just before each point, and at it.",
            ),
            Part(
                "In the square",
                partial(_clouds, 2),
                2,
                "A corner may take its two coordinates from different points, and either of them may be 1.",
            ),
            Part("Tied coordinates", _ties, 1, "Points on a far side of a box enter or leave it together."),
        ),
        mistakes=(
            Mistake(
                "closed boxes only",
                "A box can also stop just short of a point. Count with < as well as with ≤.",
                lambda points: np.abs(_local(points)).max(),
            ),
            Mistake(
                "one-sided discrepancy",
                "You find only boxes with too many points. A box with too few counts as well.",
                lambda points: _local(points).max(),
            ),
        ),
    ),
    FreeEstimator(
        name="sobol_mean",
        title="Randomised Sobol' points, with an error bar",
        signature="f, d, n, rng",
        cases=_growths,
        truth=lambda mean: mean,
        cap=lambda plain: 100 * plain,
        sizes=(512, 4096),
        rate=1,
        evaluations=1,
        estimate_hint="Each point must be uniform on the cube. A shift needs its own random number for each "
        "coordinate, and must wrap round so that no point leaves the cube.",
        variance_hint="Use whole Sobol' sets of n // 8 points, with one shift or scramble for each set.",
        error_hint=_SETS,
        mistakes=(_RANDOM_POINTS, _POOLED),
    ),
    FreeEstimator(
        name="posterior_slope",
        title="The posterior mean of a slope",
        signature="log_target, mode, covariance, n, rng",
        cases=posteriors,
        truth=lambda means: means[1],
        cap=lambda covariance: covariance[1, 1] / 4,
        sizes=(512,),
        bias=2,
        evaluations=1,
        estimate_hint="Each weight is the target over the density of the proposal that you really drew "
        "from, which must cover the whole posterior: stretch it by a square root of `covariance`, not by "
        "that matrix itself. Divide by the sum of the weights, not by their number.",
        variance_hint="Fit the proposal to `mode` and `covariance`, with tails heavier than a normal's, and "
        "drive it with evenly spread points. Antithetic pairs alone are not enough. If you do all that, try "
        "a wider proposal, or fewer degrees of freedom.",
        error_hint="Points within a set are dependent, and the denominator is random too. Form the ratio in "
        "each of eight independent sets, and divide the standard deviation of those ratios by √8.",
        mistakes=(
            Mistake(
                "mean of the proposal",
                "Your estimates centre on the mode, as your proposal does. The posterior is skewed, so its "
                "mean lies elsewhere: weight each point by the target over the proposal's density.",
                lambda mode: mode[1],
            ),
            Mistake(
                "intercept instead of slope",
                "You are estimating the intercept a. The slope b is in column 1.",
                lambda means: means[0],
            ),
        ),
    ),
    FreeEstimator(
        name="expected_overrun",
        title="The overrun of twenty jobs",
        signature="deadline, n, rng",
        cases=spread(3, deadline=(4, 5.5)),
        truth=lambda deadline: _overrun(deadline),
        cap=lambda deadline: _overrun(deadline) ** 2 / 8,
        sizes=(512,),
        bias=2,
        draws=40,
        estimate_hint="If you integrate a job out, the formula changes once the others alone miss the "
        "deadline: check both cases. If you tilt, the weight must match the rates that you drew with.",
        variance_hint="The variance has two sources: the long first job, and how seldom a run is late. Aim a "
        "method at each. Evenly spread points alone do too little about the second.",
        mistakes=(
            plain_monte_carlo(lambda deadline: _overrun(deadline, 2) - _overrun(deadline) ** 2),
            Mistake(
                "constant missing from the weight",
                "Your estimate is 20 times too small. The weight is exp(κ(θ) - θR), not exp(-θR) alone.",
                lambda deadline: _overrun(deadline) / 20,
            ),
        ),
    ),
    FreeEstimator(
        name="mean_shadow",
        title="The mean shadow of a tumbling crystal",
        signature="shadow, n, rng",
        transfer=True,
        cases=_crystals,
        truth=lambda mean: mean,
        # With the poles on the x or y axis, a digital shift has n² Var / σ² below 50 from n = 512 to 2,048,
        # but about 90 at 256 and 170 at 4,096.
        cap=lambda plain: 100 * plain,
        sizes=(512, 2048),
        rate=1,
        evaluations=1,
        estimate_hint="Your directions may favour some parts of the sphere. Equal areas of the square must "
        "map to equal areas of the sphere, which pushing a cube's points outwards does not achieve.",
        variance_hint="Make each direction a smooth function of one two-dimensional Sobol' point.",
        error_hint=_SETS,
        mistakes=(
            _RANDOM_POINTS,
            _POOLED,
            Mistake(
                "directions crowd the poles",
                "Your latitude is uniform, so your directions crowd round the poles. Equal areas of the "
                "sphere must be equally likely.",
                _by_angles,
            ),
        ),
    ),
    FreeEstimator(
        name="drought_risk",
        title="A reservoir over sixteen weeks",
        signature="risk, n, rng",
        transfer=True,
        cases=_reservoirs,
        truth=lambda mean: mean,
        cap=lambda plain: plain / 25,
        sizes=(512,),
        evaluations=1,
        estimate_hint="Your paths may have the wrong covariances. Check numerically that A times its "
        "transpose is C, and that each path is A times a column of standard normals.",
        variance_hint="Use Sobol' points, and let their first coordinate explain as much as it can.",
        error_hint=_SETS,
        mistakes=(
            plain_monte_carlo(lambda plain: plain),
            _POOLED,
            Mistake(
                "variance spread over too many inputs",
                "You gain little over random points, as when each coordinate drives one week's change. "
                "Let the first coordinate move the whole path.",
                variance=lambda plain: plain / 4,
            ),
            Mistake(
                "steps instead of levels",
                "Your levels are independent, each with variance 1. Check that A times its transpose is C.",
                lambda unsummed: unsummed,
            ),
        ),
    ),
]
