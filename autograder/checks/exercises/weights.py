"""Unknown constants and self-normalised weights."""

import math
from functools import partial

import numpy as np
from scipy import special

from autograder.checks.exercises import _weights_exact as exact
from autograder.checks.kinds import Deterministic, Estimator, FreeEstimator, Mistake, Part, spread

_BATCHES = "If you use batches, pool them for the estimate: a mean of their results keeps each one's bias."

EXERCISES = [
    FreeEstimator(
        name="cubic_second_moment",
        title="E X² under exp(−|x|³/3), by self-normalised weights",
        truth=3 ** (2 / 3) / math.gamma(1 / 3),
        cap=2.0,
        variance_hint="Choose a proposal about as wide as the target, with tails that are no lighter.",
        estimate_hint="Check that the target has |x|³/3, that the weights divide by the very density that "
        "you drew from, and that you average x². The proposal must reach the whole target, tails included. "
        + _BATCHES,
        error_hint="A self-normalised estimate is a ratio: centre the values first, and square the weights.",
        # No proposal takes n × variance below (E|X² − E X²|)², which is about 0.47.
        floor=0.1,
        bias=2.5,
        mistakes=(
            Mistake(
                "weights not normalised",
                "You average w·x² without dividing by the average weight, so the target's unknown constant "
                "is still in your estimate.",
                value=lambda: 2.0,
            ),
            Mistake(
                "weights missing",
                "You are estimating 1, the second moment of N(0, 1): the weights have no effect.",
                value=lambda: 1.0,
            ),
            Mistake(
                "not divided by the proposal",
                "You weight normal draws by the target alone. Divide it by the density that you drew from.",
                value=lambda: exact.times_normal(2),
            ),
        ),
    ),
    Estimator(
        name="cubic_moment_rejection",
        title="Moments of exp(−|x|³/3), by rejection",
        signature="k, n, rng",
        cases=spread(k=(1, 3)),
        moments=exact.by_rejection,
        variance_hint="You may be accepting too few of the proposals: about 87% should pass. Check that the "
        "envelope is K times the normal density, with its 1/√(2π), and that you make n proposals.",
        estimate_hint="Check the test of acceptance. Its chance is the target over K times the normal "
        "density, which is 1 at |x| = 1 and less elsewhere.",
        error_hint="The estimate is a mean of the accepted draws alone, and n counts the proposals.",
        mistakes=(
            Mistake(
                "rejections counted as zeros",
                "You divide the sum over the accepted draws by n. Divide it by the number accepted.",
                value=lambda k: exact.ACCEPTANCE * exact.cubic_moment(k),
            ),
            Mistake(
                "nothing is rejected",
                "You are estimating the moment of N(0, 1). Average the accepted draws alone.",
                value=lambda k: 2 ** (k / 2) * math.gamma((k + 1) / 2) / math.sqrt(math.pi),
            ),
            Mistake(
                "proposal left out of the test",
                "You accept with probability exp(−|x|³/3). Divide that by the envelope, K times the "
                "proposal.",
                value=exact.times_normal,
            ),
            Mistake(
                "absolute value missing",
                "You accept nearly every negative proposal. The target has |x|³, not x³.",
                value=exact.with_signed_cube,
            ),
        ),
    ),
    Deterministic(
        name="log_average",
        title="An average and its error, in logarithms",
        signature="log_terms",
        expected=exact.log_mean,
        parts=(
            Part(
                "Terms of moderate size",
                partial(exact.log_terms, levels=(-4, 2, 6)),
                hint="Position 0 is the logarithm of the mean of the terms: if you take L out, add it back. "
                "Position 1 is the terms' standard deviation, divided by their mean and by √n.",
            ),
            Part(
                "Terms, or their squares, that cannot be stored",
                partial(exact.log_terms, levels=(-450, -4000, 2000)),
                hint="Subtract the largest logarithm before you exponentiate, for the error as well as for "
                "the mean, and never form exp(L).",
            ),
            Part(
                "Some terms of zero",
                partial(exact.log_terms, levels=(-20, 3), zeros=0.5),
                hint="A logarithm of −inf is a term of 0. It counts among the n, in the mean and in the "
                "standard deviation.",
            ),
        ),
        rtol=0,
        atol=1e-4,
        mistakes=(
            Mistake(
                "sum instead of mean",
                "Your estimate is too large by log n: it is the logarithm of the sum of the terms.",
                value=lambda log_terms: exact.log_mean(log_terms + math.log(log_terms.size)),
            ),
            Mistake(
                "largest term not restored",
                "You take the largest logarithm out, and never add it back.",
                value=lambda log_terms: exact.log_mean(log_terms - log_terms.max()),
            ),
            Mistake(
                "error not made relative",
                "You return the standard error of the scaled mean. For that of its logarithm, divide by the "
                "scaled mean.",
                value=exact.with_scaled_error,
            ),
            Mistake(
                "zeros dropped",
                "You leave out the entries of −inf. They are terms of 0, and count among the n.",
                value=lambda log_terms: exact.log_mean(log_terms[np.isfinite(log_terms)]),
            ),
        ),
    ),
    Estimator(
        name="log_constant",
        title="The logarithm of a normalising constant",
        signature="log_target, draw_q, log_q, n, rng",
        cases=exact.targets,
        error_hint="The error of a logarithm is a relative error: that of the mean weight, over that mean.",
        moments=lambda moments: moments,
        bias=1,
        mistakes=(
            Mistake(
                "mean of the logarithms",
                "You average the log weights. Average the weights, and take the logarithm last.",
                value=exact.mean_log_weight,
            ),
            Mistake(
                "sum instead of mean",
                "Your estimate is too large by log n: it is the logarithm of the sum of the weights.",
                value=lambda moments, n: moments.mean + math.log(n),
            ),
        ),
    ),
    Deterministic(
        name="weighted_summary",
        title="A weighted mean, its error and its diagnostics",
        signature="values, log_weights",
        expected=lambda values, log_weights: exact.summary(values, log_weights),
        parts=(
            Part(
                "Moderate log weights",
                exact.weighted_draws,
                weight=2,
                hint="Positions 0 to 3 are the estimate, the standard error, the ESS and the RNE. All four "
                "use weights that sum to one.",
            ),
            Part(
                "Log weights in the thousands",
                partial(exact.weighted_draws, shift=3000),
                hint="Subtract the largest log weight before you exponentiate.",
            ),
            Part(
                "Some weights of zero",
                partial(exact.weighted_draws, zeros=3),
                hint="A log weight of −inf is a weight of 0. Its draw still counts among the n.",
            ),
        ),
        rtol=1e-6,
        mistakes=(
            Mistake(
                "weights not squared in the error",
                "Your standard error is the weighted standard deviation over √n. Square the weights instead.",
                value=lambda values, log_weights: exact.summary(
                    values, log_weights, lambda w, d: np.sqrt(w @ d**2 / w.size)
                ),
            ),
            Mistake(
                "error taken from the ESS",
                "Your standard error is the weighted standard deviation over √ESS, which is only a "
                "rough guide.",
                value=lambda values, log_weights: exact.summary(
                    values, log_weights, lambda w, d: np.sqrt(w @ d**2 * (w @ w))
                ),
            ),
            Mistake(
                "ESS as a fraction",
                "You return ESS / n. The effective sample size is a number of draws, from 1 to n.",
                value=lambda values, log_weights: np.divide(
                    exact.summary(values, log_weights), [1, 1, values.size, 1]
                ),
            ),
        ),
    ),
    Deterministic(
        name="pareto_tail_shape",
        title="Pareto k, by Hill's estimator",
        signature="log_weights, tail_size",
        expected=lambda log_weights, tail_size: exact.hill(log_weights, tail_size),
        parts=(
            Part(
                "Moderate log weights",
                exact.tails,
                weight=2,
                hint="Position 0 is k: sort the log weights, and average the amounts by which the M largest "
                "exceed the next. They are logarithms already. Position 1 is k / √M.",
            ),
            Part(
                "Log weights in the thousands",
                partial(exact.tails, shift=3000),
                hint="Only differences of log weights are needed, so do not exponentiate them.",
            ),
            Part(
                "Ties, and weights of zero",
                partial(exact.tails, ties=True),
                hint="Take the tail by position in the sorted list, not by comparison with the threshold. A "
                "weight that ties with the threshold has an excess of 0, and still counts among the M.",
            ),
        ),
        rtol=1e-6,
        mistakes=(
            Mistake(
                "threshold inside the tail",
                "Your threshold is the least of the M largest log weights. It should be the next one down.",
                value=lambda log_weights, tail_size: exact.hill(log_weights, tail_size, gap=0),
            ),
            Mistake(
                "threshold counted in the mean",
                "You average M + 1 excesses, one of which is the threshold's own 0. Leave that one out.",
                value=lambda log_weights, tail_size: np.multiply(
                    exact.hill(log_weights, tail_size), tail_size / (tail_size + 1)
                ),
            ),
            Mistake(
                "error from all the draws",
                "You divide k by √n. Only the M weights of the tail go into the average.",
                value=lambda log_weights, tail_size: np.multiply(
                    exact.hill(log_weights, tail_size), [1, math.sqrt(tail_size / log_weights.size)]
                ),
            ),
        ),
    ),
    Deterministic(
        name="laplace_fit",
        title="Laplace's approximation",
        signature="log_target, start",
        expected=lambda mode, scale: (mode, scale),
        parts=(
            Part(
                "Peaks of moderate width",
                partial(exact.peaks, scales=(0.5, 1.5, 2.5)),
                weight=2,
                hint="Position 0 is the mode and position 1 the scale. Take the second difference of the log "
                "target, at the mode and not at the start. An optimiser's own estimate of the curvature is "
                "too rough.",
            ),
            Part(
                "A narrow peak and a wide one",
                partial(exact.peaks, scales=(0.1, 8)),
                hint="The step of a second difference must be small beside the peak's width, but not so "
                "small that rounding takes over. Try 0.001.",
            ),
        ),
        rtol=0.01,
        atol=0.002,
        mistakes=(
            Mistake(
                "variance instead of scale",
                "You return 1/H, the variance. The scale is its square root.",
                value=lambda mode, scale: (mode, scale**2),
            ),
            Mistake(
                "curvature not inverted",
                "You return √H. A sharper peak has a larger H and a smaller scale, 1/√H.",
                value=lambda mode, scale: (mode, 1 / scale),
            ),
            Mistake(
                "curvature halved",
                "Your H is half what it should be. Divide the second difference by the square of the step, "
                "with no factor of 2.",
                value=lambda mode, scale: (mode, scale * math.sqrt(2)),
            ),
        ),
    ),
    Deterministic(
        name="mean_under_new_prior",
        title="Another prior, by reweighting",
        signature="f, draws, log_weights, log_old_prior, log_new_prior",
        expected=exact.reweighted,
        parts=(
            Part(
                "Moderate logarithms",
                exact.priors,
                weight=2,
                hint="Positions 0 to 2 are the estimate, the standard error and the ESS. All three use the "
                "new weights, scaled to sum to one, and the first two use the values of f. The priors "
                "take the draws themselves.",
            ),
            Part(
                "Logarithms in the thousands",
                partial(exact.priors, shift=2000),
                hint="Combine the three logarithms first, and subtract the largest result before you "
                "exponentiate.",
            ),
            Part(
                "A new prior that rules out some draws",
                partial(exact.priors, cut=True),
                hint="A log prior of −inf gives its draw a weight of 0.",
            ),
        ),
        rtol=1e-6,
        mistakes=(
            Mistake(
                "old prior not removed",
                "You multiply the weights by the new prior, but the old one is still in them. Divide it out.",
                value=partial(exact.reweighted, old=0),
            ),
            Mistake(
                "old weights ignored",
                "You weight by the ratio of the priors alone. The draws represent the old posterior only "
                "together with their weights, so multiply those by the ratio.",
                value=partial(exact.reweighted, kept=0),
            ),
            Mistake(
                "ratio upside down",
                "You multiply by the old prior over the new. The prior that you want goes on top.",
                value=partial(exact.reweighted, old=1, new=-1),
            ),
            Mistake(
                "integrand not applied",
                "You are estimating the mean of θ itself. Apply f to the draws.",
                value=lambda **case: exact.reweighted(**{**case, "f": np.asarray}),
            ),
        ),
    ),
    FreeEstimator(
        name="lighthouse_evidence",
        title="The evidence for a model",
        signature="flashes, distance, n, rng",
        transfer=True,
        cases=exact.shores,
        variance_hint="Find the centre and the width of the posterior's peak, and match your proposal "
        "to them.",
        estimate_hint="A missing factor shifts a log evidence by its logarithm. If you draw centre + scale × "
        "T, the proposal's density is that of T divided by the scale. Check its other "
        "constants too, and that it sits on the peak. " + _BATCHES,
        error_hint="The error of a logarithm is a relative error: that of the mean weight, over that mean.",
        truth=lambda truth: truth,
        cap=1.0,
        bias=3,
        draws=8,
        mistakes=(
            Mistake(
                "constant of the likelihood missing",
                "Your likelihood lacks the factor 1/π for each flash. In an evidence, no constant cancels.",
                value=lambda truth, flashes: truth + flashes.size * math.log(math.pi),
            ),
            Mistake(
                "prior missing",
                "You integrate the likelihood alone. The evidence includes the prior density.",
                value=lambda truth, position: truth - exact.log_normal(position, 0, 50**2),
            ),
            Mistake(
                "constant of the prior missing",
                "Your prior density lacks its constant. In an evidence, no constant cancels.",
                value=lambda truth: truth + math.log(50) + exact.LOG_ROOT_TWO_PI,
            ),
            Mistake(
                "scale of the prior missing",
                "Your estimate is too large by log 50. The prior is a standard normal stretched by 50, so "
                "its height is divided by 50.",
                value=lambda truth: truth + math.log(50),
            ),
            Mistake(
                "distance missing from the likelihood",
                "Your likelihood lacks the factor d for each flash. In an evidence, no constant cancels.",
                value=lambda truth, flashes, distance: truth - flashes.size * math.log(distance),
            ),
            Mistake(
                "sum instead of mean",
                "Your estimate is too large by log n: it is the logarithm of the sum of the weights.",
                value=lambda truth, n: truth + math.log(n),
            ),
        ),
    ),
    FreeEstimator(
        name="voltage_mean",
        title="A posterior with two peaks",
        signature="reading, n, rng",
        transfer=True,
        cases=spread(reading=(6, 16)),
        variance_hint="Most of your draws carry almost no weight. Put them close to the two peaks.",
        estimate_hint="The weights must divide by the density of the whole mixture, in which each peak has "
        "the same share, and the same scale, as in your draws. Check the prior too. " + _BATCHES,
        error_hint="Use the error of a self-normalised estimate. It assumes independent draws from one "
        "density, so it is too large if you fix how many draws go to each peak.",
        truth=lambda reading: exact.voltage(reading).mean,
        cap=lambda reading: 2 * exact.voltage(reading).variance,
        bias=3,
        draws=8,
        mistakes=(
            Mistake(
                "a peak is missed",
                "You are estimating the mean of the positive peak alone. Your proposal never "
                "reaches the other.",
                value=lambda reading: exact.voltage(reading, low=0).mean,
            ),
            Mistake(
                "peaks weighted equally",
                "Your two peaks carry equal weight. Only the prior tells them apart: is it in your weights, "
                "and are these normalised over both peaks together?",
                value=lambda: 0.0,
            ),
            Mistake(
                "variance taken for the scale",
                "Your prior has standard deviation 4. It is N(1, 2²), with standard deviation 2.",
                value=lambda reading: exact.voltage(reading, prior=0.25).mean,
            ),
            Mistake(
                "prior counted twice",
                "You favour the positive peak as if the prior counted twice. If you send more draws to that "
                "peak, the density in your weights must have the same shares. If not, check that your prior "
                "has variance 4.",
                value=lambda reading: exact.voltage(reading, prior=2).mean,
            ),
        ),
    ),
    Deterministic(
        name="held_out_scores",
        title="Leaving out one observation, by weights",
        signature="log_weights, log_likelihoods",
        transfer=True,
        expected=lambda held_out: held_out,
        parts=(
            Part(
                "Moderate logarithms",
                exact.fitted,
                weight=2,
                hint="The draws carry weights already. Ask which further factor takes the full posterior to "
                "the one without observation j, and remember that its constant is unknown.",
            ),
            Part(
                "Logarithms in the thousands",
                partial(exact.fitted, shift=2000),
                hint="Stay in logarithms throughout: these likelihoods and weights underflow.",
            ),
        ),
        rtol=1e-7,
        atol=1e-6,
        mistakes=(
            Mistake(
                "observation not left out",
                "You predict each observation from the full posterior, which has already seen it.",
                value=lambda in_sample: in_sample,
            ),
            Mistake(
                "mean of the logarithms",
                "You average the log likelihoods. The score is the logarithm of an average likelihood.",
                value=lambda mean_log: mean_log,
            ),
            Mistake(
                "logarithm missing",
                "You return the predictive densities. Return their logarithms.",
                value=lambda held_out: np.exp(held_out),
            ),
            Mistake(
                "wrong sign",
                "You return minus the scores. A surprising observation should get a low one.",
                value=lambda held_out: -held_out,
            ),
            Mistake(
                "weights not normalised",
                "Your scores depend on the total of the weights, which is arbitrary.",
                value=lambda held_out, log_weights: held_out - special.logsumexp(log_weights),
            ),
        ),
    ),
]
