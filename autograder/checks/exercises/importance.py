"""Importance sampling and rare events."""

import math

import numpy as np
from scipy import special

from autograder.checks.exercises import _importance_exact as exact
from autograder.checks.kinds import Estimator, FreeEstimator, Mistake, Moments, plain_monte_carlo, spread

_PLAIN_NORMAL = plain_monte_carlo(lambda a: exact.hit_variance(special.ndtr(-a)))

EXERCISES = [
    Estimator(
        name="cauchy_tail",
        title="The Cauchy tail from the density a/x²",
        signature="a, n, rng",
        cases=spread(a=(1, 20)),
        moments=exact.cauchy,
        estimate_hint="Check that every draw exceeds a, and that half of them exceed 2a. Each term is the "
        "Cauchy density over a/x², at the draw.",
        error_hint="Compute it from the n weights that you average.",
        mistakes=(
            plain_monte_carlo(lambda a: exact.hit_variance(math.atan(1 / a) / math.pi)),
            Mistake(
                "weight does not match the proposal",
                "Your weights divide by 2/x², but the proposal's density is a/x².",
                value=lambda a: a / 2 * math.atan(1 / a) / math.pi,
            ),
            Mistake(
                "draws start at zero",
                "Your draws start at 0, not at a. NumPy's `pareto` gives a Pareto variable minus 1.",
                value=lambda a: exact.from_lomax(a, 0, a),
            ),
            Mistake(
                "draws shifted instead of scaled",
                "Your draws start at a, but do not have the density a/x². That is the density 1/x² on x > 1 "
                "stretched by a, not moved along to a.",
                value=lambda a: exact.from_lomax(a, a, 1),
            ),
        ),
    ),
    Estimator(
        name="normal_tail_shifted",
        title="The normal tail from a shifted exponential",
        signature="a, n, rng",
        cases=spread(a=(2, 8)),
        moments=exact.shifted,
        estimate_hint="Each term is the normal density at the draw y, divided by the proposal's density "
        "exp(−(y − a)). Check too that y − a has mean 1.",
        error_hint="Compute it from the n weights. The formula p(1 − p)/n holds only for terms of 0 and 1.",
        mistakes=(
            _PLAIN_NORMAL,
            Mistake(
                "another proposal",
                "Your estimates vary like those from N(a, 1). This exercise asks for a + Exp(1).",
                variance=lambda a: exact.tilted(a).variance,
            ),
            Mistake(
                "weight does not match the proposal",
                "Your weights divide by exp(−x), but the density of a + Exp(1) is exp(−(x − a)).",
                value=lambda a: math.exp(a) * special.ndtr(-a),
            ),
            Mistake(
                "draws have another rate",
                "Your weights are for a + Exp(1), but you draw the exponential with rate a.",
                value=lambda a: exact.with_rate(a, a),
            ),
            Mistake(
                "draws have another rate",
                "Your weights are for a + Exp(1), but you draw the exponential with mean a. The first "
                "argument of `rng.exponential` is its mean, not its starting point.",
                value=lambda a: exact.with_rate(a, 1 / a),
            ),
        ),
    ),
    Estimator(
        name="normal_tail_tilted",
        title="The normal tail by exponential tilting",
        signature="a, n, rng",
        cases=spread(a=(2, 8)),
        moments=exact.tilted,
        estimate_hint="A draw y below a gives 0. One above a gives the N(0, 1) density over the N(a, 1) "
        "density at y, which is less than exp(−a²/2).",
        error_hint="Compute it from all n weighted terms, with a zero for each draw below a.",
        mistakes=(
            _PLAIN_NORMAL,
            Mistake(
                "another proposal",
                "Your estimates vary like those from a proposal that starts at a, such as a + Exp(1). This "
                "exercise asks for N(a, 1), with half its draws below a.",
                variance=lambda a: exact.shifted(a).variance,
            ),
            Mistake(
                "weights missing",
                "You are estimating 1/2, the chance that N(a, 1) exceeds a. Weight each draw by the ratio of "
                "the two densities.",
                value=lambda: 0.5,
            ),
            Mistake(
                "averages the hits alone",
                "Your estimate is twice too large. Draws below a count as zeros: divide by n, not by the "
                "number of hits.",
                value=lambda a: 2 * special.ndtr(-a),
            ),
            Mistake(
                "constant of the weight has the wrong sign",
                "Your estimate is too small by the factor exp(a²). Expand (y − a)² again, and watch the "
                "sign of a²/2 in the weight.",
                value=lambda a: math.exp(-a * a) * special.ndtr(-a),
            ),
            Mistake(
                "constant of the weight missing",
                "Your estimate is too small by the factor exp(a²/2). The weight keeps the a² from (y − a)².",
                value=lambda a: math.exp(-a * a / 2) * special.ndtr(-a),
            ),
        ),
    ),
    Estimator(
        name="area_by_rejection",
        title="An integral by rejection",
        signature="f, draw_q, q, K, n, rng",
        cases=exact.envelopes,
        error_hint="Each term is K or 0, so K multiplies the standard error as well as the estimate.",
        moments=lambda f, K: Moments.hits(exact.area(f) / K, scale=K),
        mistakes=(
            Mistake(
                "returns the acceptance rate",
                "You are estimating I/K, the chance of acceptance. Multiply it, and its standard "
                "error, by K.",
                value=lambda f, K: exact.area(f) / K,
            ),
            Mistake(
                "counts the misses",
                "You are estimating K − I, the area between the curve and its envelope.",
                value=lambda f, K: K - exact.area(f),
            ),
            Mistake(
                "proposal left out of the envelope",
                "You compare f(X) with U K. The envelope's height at X is K q(X).",
                value=lambda f, q, K: K * exact.area_below(f, q, lambda x: K),
            ),
            Mistake(
                "constant left out of the envelope",
                "You compare f(X) with U q(X). The envelope's height at X is K q(X).",
                value=lambda f, q, K: K * exact.area_below(f, q, q),
            ),
            Mistake(
                "weights instead of rejection",
                "Your estimates vary like averages of f/q. That is the better method, and comes next; this "
                "exercise asks you to count accepted points.",
                variance=lambda chance, q, K: Moments.of(chance, 0, 50, density=q).variance * K * K,
            ),
        ),
    ),
    Estimator(
        name="importance_estimate",
        title="Importance sampling from any proposal",
        signature="f, log_p, draw_q, log_q, n, rng",
        cases=exact.proposals,
        moments=exact.importance,
        estimate_hint="Each term is f times exp(log p − log q), at one and the same draw: the target goes on "
        "top.",
        error_hint="Compute it from the products of f and the weight, zeros included.",
        mistakes=(
            Mistake(
                "weights missing",
                "You are estimating the mean of f under the proposal. Multiply each value by its weight p/q.",
                value=lambda **case: exact.under_q(case["f"], case).mean,
            ),
            Mistake(
                "log weights used as weights",
                "You multiply f by log p − log q. Take the exponential of that difference first.",
                value=lambda **case: exact.weighted(np.subtract, case).mean,
            ),
            Mistake(
                "ratio of the logarithms",
                "You divide log p by log q. The weight p/q is the exponential of their difference.",
                value=lambda **case: exact.weighted(np.divide, case).mean,
            ),
            Mistake(
                "not divided by the proposal",
                "Your weights are not p/q. The density that you drew from goes underneath.",
                value=lambda **case: exact.weighted(lambda log_p, log_q: np.exp(log_p), case).mean,
            ),
            Mistake(
                "divides by the sum of the weights",
                "You divide by the sum of the weights, which goes wrong when q covers only part of "
                "the target. Both densities are known in full here, so divide by n.",
                value=exact.self_normalised,
            ),
            Mistake(
                "largest weight not restored",
                "You take the largest log weight out, and never put it back. Nothing cancels it here.",
                value=exact.rescaled,
            ),
        ),
    ),
    FreeEstimator(
        name="excess_loss",
        title="The mean of a rare payment",
        signature="sigma, retention, n, rng",
        transfer=True,
        cases=exact.retentions,
        truth=exact.excess,
        variance_hint="For which values of Z is there a payment? Aim your draws just beyond that point, "
        "which moves with both arguments.",
        estimate_hint="Check that the weight divides by the density that you drew from, constant included, "
        "and that your draws reach every Z that gives a payment.",
        error_hint="Compute it from all n weighted payments, zeros included.",
        cap=lambda sigma, retention: 5 * exact.excess(sigma, retention) ** 2,
        draws=8,
        mistakes=(
            Mistake(
                "returns the probability",
                "You are estimating the chance of a payment. Its size matters too.",
                value=exact.beyond,
            ),
            Mistake(
                "retention not subtracted",
                "You pay the whole of each large loss. The reinsurer pays only the part above the retention.",
                value=lambda sigma, retention: (
                    exact.excess(sigma, retention) + retention * exact.beyond(sigma, retention)
                ),
            ),
            Mistake(
                "averages the hits alone",
                "Your estimate is twice too large. A draw with no payment is a zero, and counts among the n.",
                value=lambda sigma, retention: 2 * exact.excess(sigma, retention),
            ),
        ),
    ),
    FreeEstimator(
        name="wet_season_tail",
        title="The tail of a sum with a random number of terms",
        signature="rate, level, n, rng",
        transfer=True,
        cases=spread(rate=(4, 8), level=(30, 45)),
        truth=exact.rainfall,
        variance_hint="A very wet season has both more storms and heavier ones. Change both laws, "
        "so that the mean total is near the level.",
        estimate_hint="The weight must undo exactly the changes that you made, to the number of storms and "
        "to their depths. If it does, your proposal may seldom give the seasons that matter: "
        "these have both more storms and heavier ones.",
        error_hint="Compute it from all n weighted terms, zeros included.",
        cap=lambda rate, level: 20 * exact.rainfall(rate, level) ** 2,
        mistakes=(
            Mistake(
                "too few storms",
                "Your estimates are far too low, as if no season had more storms than usual. Their number "
                "is random, and your proposal must make large numbers common.",
                value=lambda rate, level: special.gammaincc(rate, level),
            ),
            Mistake(
                "cumulant function is off",
                "Your estimate is too large by the factor exp(rate). Every cumulant function is 0 at θ = 0: "
                "is yours?",
                value=lambda rate, level: math.exp(rate) * exact.rainfall(rate, level),
            ),
        ),
    ),
    Estimator(
        name="two_claims_tail",
        title="A heavy-tailed sum, from a mixture",
        signature="a, n, rng",
        transfer=True,
        cases=exact.reserves,
        moments=exact.two_claims,
        error_hint="Compute it from all n weighted terms, zeros included.",
        mistakes=(
            plain_monte_carlo(lambda a: exact.hit_variance(exact.pareto_pair(a))),
            Mistake(
                "weight uses one component",
                "Your estimate is about half the answer. The weight must use the density of the whole "
                "mixture, whichever component supplied the draw.",
                value=lambda a: exact.pareto_pair(a) / 2 + 2 / a**2,
            ),
            Mistake(
                "coin left out of the density",
                "Your estimate is half the answer. In the mixture's density, each component is multiplied by "
                "the chance that the coin picks it.",
                value=lambda a: exact.pareto_pair(a) / 2,
            ),
            Mistake(
                "forced beyond a",
                "You are estimating the chance that one claim alone exceeds a. Check the threshold in "
                "step 2, and that the event concerns the total.",
                value=lambda a: 2 / a - 1 / a**2,
            ),
            Mistake(
                "overlap counted twice",
                "Your estimate is too large by the chance that both claims exceed a/2. Either component "
                "could have supplied such a pair: what is the mixture's density there?",
                value=lambda a: exact.pareto_pair(a) + 4 / a**2,
            ),
        ),
    ),
]
