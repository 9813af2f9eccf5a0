"""Plain Monte Carlo, probabilities and ratios."""

import math

import numpy as np
from scipy import special

from autograder.checks.bounds import dkw
from autograder.checks.exercises import _integration_exact as exact
from autograder.checks.kinds import (
    Deterministic,
    Estimator,
    FreeEstimator,
    Mistake,
    Moments,
    Part,
    integral,
    spread,
)

_REPORT = (
    "Positions 0, 1 and 2 are the count, the mean and the standard error, which is √(S / (n(n − 1))). "
    "S is a sum of squared deviations, not a variance."
)
_DIVISOR = (
    "Your sample variance has the divisor n. A report uses n − 1, so that its error is √(S / (n(n − 1)))."
)
_ROUNDING = "Squares of such large values lose the spread in their rounding."

EXERCISES = [
    Estimator(
        name="estimate_pi",
        title="π by hit or miss",
        moments=lambda: Moments.hits(math.pi / 4, scale=4),
        variance_hint="Throw all n points. Each needs two uniforms of its own, so that makes 2n in all.",
        mistakes=(
            Mistake(
                "estimate off by a constant factor",
                "You are estimating π/4, the chance of a hit. Multiply it, and its standard error, by 4.",
                value=lambda: math.pi / 4,
            ),
            Mistake(
                "counts the misses",
                "You are estimating 4 − π: you count the points outside the disc.",
                value=lambda: 4 - math.pi,
            ),
            Mistake(
                "one uniform for both coordinates",
                "Your points lie on the diagonal. Draw x and y separately.",
                value=lambda: math.sqrt(8),
            ),
        ),
    ),
    Estimator(
        name="integrate_interval",
        title="An integral over an interval",
        signature="f, a, b, n, rng",
        cases=exact.intervals,
        error_hint="The factor b − a multiplies the standard error as well as the estimate.",
        moments=lambda f, a, b: Moments.of(lambda x: (b - a) * f(x), a, b, bounded=True),
        mistakes=(
            Mistake(
                "length of the interval missing",
                "You are estimating the average height of f. Multiply it, and its standard error, by b − a.",
                value=lambda f, a, b: integral(f, a, b) / (b - a),
            ),
            Mistake(
                "divides by the length",
                "You multiply by the uniform density 1/(b − a), where you should divide by it.",
                value=lambda f, a, b: integral(f, a, b) / (b - a) ** 2,
            ),
            Mistake(
                "points in the wrong interval",
                "Your points lie in [0, 1]. Move them to [a, b] before you evaluate f.",
                value=lambda f, a, b: (b - a) * integral(f),
            ),
            Mistake(
                "points in the wrong interval",
                "Your points lie in [0, b − a]. Add a to them.",
                value=lambda f, a, b: integral(f, 0, b - a),
            ),
            Mistake(
                "points in the wrong interval",
                "Your points lie between a and a + b. SciPy's `uniform` takes a start and a length, b − a.",
                value=lambda f, a, b: (b - a) * integral(lambda u: f(a + b * u)),
            ),
        ),
    ),
    Deterministic(
        name="update_report",
        title="A running mean and its standard error",
        signature="report, batch",
        expected=lambda whole: exact.summary(whole),
        rtol=1e-5,
        parts=(
            Part(
                "Ordinary batches",
                exact.updates((5, 3, 0), (40, 100, -10), (1000, 20, 0)),
                weight=2,
                hint=f"{_REPORT} Recover S from the old standard error, merge, and then convert back.",
            ),
            Part(
                "The first batch, and a batch of one",
                exact.updates((0, 6, 0), (7, 1, 0)),
                hint="An empty past and a single value both have S = 0. Find the batch's S as a sum of "
                "squared deviations, since the sample variance of one value is 0/0.",
            ),
            Part(
                "A mean far larger than the spread",
                exact.updates((50, 30, 1e8), (400, 200, -1e9), (20, 100, 1e9)),
                weight=2,
                hint=f"{_ROUNDING} Subtract a mean first, and square afterwards.",
            ),
        ),
        mistakes=(
            Mistake(
                "spread between the batches missing",
                "You add the two values of S, but each is about its own mean. Add the term in δ² too.",
                value=exact.within_batches,
            ),
            Mistake("divisor n", _DIVISOR, value=lambda whole: exact.summary(whole, ddof=0)),
            Mistake(
                "standard deviation instead of standard error",
                "You return the standard deviation of one term. Divide it by the square root of the count.",
                value=lambda whole: (whole.size, whole.mean(), whole.std(ddof=1)),
            ),
        ),
    ),
    Estimator(
        name="geometric_sum",
        title="An infinite series through a geometric law",
        signature="f, r, start, n, rng",
        cases=exact.series,
        error_hint="The constant in front multiplies the standard error as well as the estimate.",
        moments=lambda f, r, start: exact.scaled(exact.geometric(f, r, start), r**start / (1 - r)),
        mistakes=(
            Mistake(
                "geometric law starts at one",
                "Your indices begin at start + 1. NumPy and SciPy count the trials, from 1, not the "
                "failures.",
                value=lambda f, r, start: exact.geometric(f, r, start + 1).mean * r**start / (1 - r),
            ),
            Mistake(
                "constant of the geometric law missing",
                "You are estimating E f(start + G) alone. Which constant turns its probabilities into r^i?",
                value=lambda f, r, start: exact.geometric(f, r, start).mean,
            ),
            Mistake(
                "constant ignores the start",
                "Your constant is right only for start = 0. The first term of the sum carries r^start.",
                value=lambda f, r, start: exact.geometric(f, r, start).mean / (1 - r),
            ),
            Mistake(
                "indices ignore the start",
                "You evaluate f at G. The sum begins at `start`, so evaluate it at start + G.",
                value=lambda f, r, start: exact.geometric(f, r, 0).mean * r**start / (1 - r),
            ),
            Mistake(
                "success and failure swapped",
                "Your probabilities fall like (1 − r)^i. Each trial must succeed with probability 1 − r.",
                value=lambda f, r, start: exact.geometric(f, 1 - r, start).mean * r**start / (1 - r),
            ),
        ),
    ),
    Deterministic(
        name="cdf_interval",
        title="The empirical CDF with Wilson's interval",
        signature="sample, t, z",
        expected=lambda sample, t, z: exact.wilson(np.sum(sample <= t), sample.size, z),
        parts=(
            Part(
                "Samples without ties",
                lambda rng: exact.thresholds(rng, exact.normal_samples(rng), [0.3, -0.6, 1.5]),
                weight=2,
                hint="Positions 0, 1 and 2 are the estimate and the lower and upper ends of "
                "Wilson's interval. Put each end into the inequality: the two sides should be equal.",
            ),
            Part(
                "Values equal to t",
                lambda rng: exact.thresholds(rng, exact.dice(rng), [2.0, 5.0]),
                hint="Every value equal to t counts as a hit.",
            ),
            Part(
                "No hits, and no misses",
                lambda rng: exact.thresholds(rng, exact.normal_samples(rng), [-20.0, 20.0, -20.0]),
                hint="Wilson's formula needs no special case: its interval keeps a positive length.",
            ),
        ),
        rtol=1e-6,
        atol=1e-8,
        mistakes=(
            Mistake(
                "usual interval instead of Wilson's",
                "That is the estimate plus or minus z standard errors. Wilson's has another centre "
                "and width.",
                value=exact.usual,
            ),
            Mistake(
                "interval centred on the estimate",
                "Your width is right, but Wilson's interval is not centred on the estimate. Its centre lies "
                "nearer to 1/2.",
                value=exact.centred_on_the_share,
            ),
            Mistake(
                "strict inequality",
                "You count the values below t. Those equal to t count too.",
                value=lambda sample, t, z: exact.wilson(np.sum(sample < t), sample.size, z),
            ),
            Mistake(
                "estimates the complement",
                "You count the values above t. The CDF counts those at or below it.",
                value=lambda sample, t, z: exact.wilson(np.sum(sample > t), sample.size, z),
            ),
            Mistake(
                "ignores a parameter",
                "You use 1.96 whatever the value of `z`.",
                value=lambda sample, t: exact.wilson(np.sum(sample <= t), sample.size, 1.96),
            ),
        ),
    ),
    Deterministic(
        name="cdf_band",
        title="The Dvoretzky–Kiefer–Wolfowitz band",
        signature="sample, points, alpha",
        expected=lambda sample, points, alpha: exact.band(sample, points, dkw(sample.size, alpha)),
        rtol=1e-6,
        atol=1e-6,
        parts=(
            Part(
                "Points in the middle",
                exact.middle_points,
                weight=2,
                hint="The positions run through `lower` and then `upper`, each in the order of `points`. "
                "Neither input comes sorted. Check that 2 exp(−2nε²) equals alpha, with n the sample's size.",
            ),
            Part(
                "Points in the tails",
                exact.outer_points,
                hint="A CDF lies between 0 and 1, so cut both edges off there.",
            ),
            Part("Points equal to a draw", exact.tied_points, hint="Every value equal to a point counts."),
        ),
        mistakes=(
            Mistake(
                "one-sided bound",
                "Your ε lacks the 2 in front of the exponential. The band can be left on either side.",
                value=lambda sample, points, alpha: exact.band(sample, points, dkw(sample.size, 2 * alpha)),
            ),
            Mistake(
                "level taken for alpha",
                "You treat `alpha` as the coverage. It is the chance of a miss: 0.05 for a 95% band.",
                value=lambda sample, points, alpha: exact.band(sample, points, dkw(sample.size, 1 - alpha)),
            ),
            Mistake(
                "n counts the points",
                "Your ε uses the number of points. The band narrows with the size of the sample.",
                value=lambda sample, points, alpha: exact.band(sample, points, dkw(points.size, alpha)),
            ),
            Mistake(
                "strict inequality",
                'Values equal to a point count too. With `np.searchsorted`, that needs `side="right"`.',
                value=lambda sample, points, alpha: exact.band(
                    sample, points, dkw(sample.size, alpha), "left"
                ),
            ),
        ),
    ),
    Estimator(
        name="truncated_mean",
        title="A conditional mean as a ratio",
        signature="a, b, n, rng",
        cases=spread(a=(-2, 0), b=(1, 3)),
        moments=exact.truncated,
        error_hint="The estimate is a mean of the hits alone, so their number goes under the square root. "
        "And n counts all the draws: do not go on until you have n hits. If you use the general formula "
        "for a ratio, keep the covariance of its two parts.",
        mistakes=(
            Mistake(
                "estimates the numerator alone",
                "You divide the sum of the hits by n. Divide it by the number of hits.",
                value=lambda a, b: exact.truncated(a, b).mean * exact.between(a, b),
            ),
            Mistake(
                "misses moved to the ends",
                "You move the draws outside [a, b] to its ends. Conditioning discards them.",
                value=lambda a, b: (
                    exact.truncated(a, b).mean * exact.between(a, b)
                    + a * special.ndtr(a)
                    + b * special.ndtr(-b)
                ),
            ),
            Mistake(
                "n counts the hits",
                "Your estimates vary like means of n hits. Here n counts all the draws, hits and misses.",
                variance=lambda a, b: exact.truncated(a, b).variance * exact.between(a, b),
            ),
        ),
    ),
    Deterministic(
        name="withdraw_report",
        title="Taking a faulty batch out of a total",
        signature="total, faulty",
        transfer=True,
        expected=lambda sound: exact.summary(sound),
        rtol=1e-5,
        parts=(
            Part(
                "Ordinary reports",
                exact.withdrawals((6, 3, 0), (30, 50, -10), (900, 100, 0)),
                weight=2,
                hint=f"{_REPORT} Merging your result with `faulty` must give back `total`. Which two means "
                "does that merge compare, and which two counts does it use?",
            ),
            Part(
                "A mean far larger than the spread",
                exact.withdrawals((60, 20, 1e8), (300, 100, -1e8), (500, 40, 1e8)),
                hint=f"{_ROUNDING} Square only differences between means.",
            ),
        ),
        mistakes=(Mistake("divisor n", _DIVISOR, value=lambda sound: exact.summary(sound, ddof=0)),),
    ),
    FreeEstimator(
        name="electron_density",
        title="An integral over an infinite range",
        signature="mu, n, rng",
        transfer=True,
        cases=spread(mu=(-2, 1)),
        truth=exact.fermi,
        variance_hint="Draw from a density that falls as the integrand does, so that the integrand divided "
        "by the density is nearly flat.",
        estimate_hint="Divide the integrand by the whole density of your draws, with its constant, and check "
        "whether your sampler takes a rate or a scale. The draws must be able to reach every x > 0.",
        error_hint="Compute it from the same terms that you average, constants included.",
        cap=lambda mu: exact.fermi(mu) ** 2,
        draws=8,
        mistakes=(
            Mistake(
                "density not divided out",
                "You average the integrand itself over exponential draws. That estimates the integral of the "
                "integrand times their density.",
                value=lambda mu: integral(lambda x: np.sqrt(x) * special.expit(mu - x) * np.exp(-x), 0, 60),
            ),
            Mistake(
                "constant of the density missing",
                "Your estimate is too large by the factor 1/Γ(3/2). A density includes its constant.",
                value=lambda mu: exact.fermi(mu) / math.gamma(1.5),
            ),
        ),
    ),
    Estimator(
        name="reliability_index",
        title="A function of a probability",
        signature="strength, n, rng",
        transfer=True,
        cases=spread(strength=(2.5, 4.5)),
        moments=exact.index,
        error_hint="The index is a function of the share that collapse. Carry the share's error through "
        "that function by the delta method; take care over the slope of an inverse function.",
        bias=1.5,
        mistakes=(
            Mistake(
                "returns the probability",
                "You are estimating the chance of a collapse. Convert it, and its error, to the index.",
                value=exact.collapse,
            ),
            Mistake(
                "scale taken for the mean",
                "Your wall is four times too strong. The mean of a gamma law is its shape times its scale.",
                value=lambda strength: -special.ndtri(exact.collapse(4 * strength)),
            ),
            Mistake(
                "one load instead of three",
                "Your wall meets only one load. It collapses if any of the three exceeds its strength.",
                value=lambda strength: -special.ndtri((1 + strength / 4) ** -4),
            ),
            Mistake(
                "loads added together",
                "You compare the total of the three loads with the strength. The wall meets one at a time.",
                value=lambda strength: -special.ndtri(special.betainc(4, 3, 4 / (4 + strength))),
            ),
            Mistake(
                "a new strength for each load",
                "You draw a new strength for each load. One wall keeps the same strength for all three.",
                value=lambda strength: special.ndtri((1 - (1 + strength / 4) ** -4) ** 3),
            ),
        ),
    ),
    Estimator(
        name="replacement_cost",
        title="A long-run cost as a ratio",
        signature="age, failure_cost, n, rng",
        transfer=True,
        cases=spread(age=(0.3, 1.5), failure_cost=(3, 10)),
        moments=exact.upkeep,
        error_hint="Both averages are random, and they come from the same pumps. Use the delta method for "
        "a ratio, which allows for their covariance.",
        # The bias is at most the coefficient of variation of the time in service.
        bias=0.5,
        estimate_hint="Test your lifetimes alone: a share exp(−t²) should exceed t. Then check one pump's "
        "cost, which is 1 or `failure_cost` and never their sum.",
        mistakes=(
            Mistake(
                "cost rounded down",
                "You round `failure_cost` down. An array of integers does that to whatever is put in it.",
                value=lambda age, failure_cost: exact.renewal_rate(age, math.floor(failure_cost)),
            ),
            Mistake(
                "lifetimes on the wrong scale",
                "Your lifetimes have P(T > t) = exp(−t²/2), so they are too long by the factor √2.",
                value=lambda age, failure_cost: exact.renewal_rate(age, failure_cost, math.sqrt(2)),
            ),
            Mistake(
                "mean of ratios",
                "You average each pump's own cost per year, which gives short lives too much say. A ratio of "
                "means is not a mean of ratios.",
                value=lambda age, failure_cost: (
                    failure_cost * math.sqrt(math.pi) * math.erf(age) + math.exp(-age * age) / age
                ),
            ),
            Mistake(
                "estimates the numerator alone",
                "You are estimating the cost of one pump. The question asks for the cost per year.",
                value=exact.cycle_cost,
            ),
            Mistake(
                "service not cut short",
                "You divide by the whole lifetimes. A pump that is replaced early serves only until then.",
                value=lambda age, failure_cost: exact.cycle_cost(age, failure_cost) / math.gamma(1.5),
            ),
            Mistake(
                "every pump serves in full",
                "You divide by `age`. A pump that fails serves only until it fails.",
                value=lambda age, failure_cost: exact.cycle_cost(age, failure_cost) / age,
            ),
        ),
    ),
]
