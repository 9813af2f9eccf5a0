"""Naming the likely cause when an estimator fails a criterion. Each function gives (diagnosis, hint)."""

import math
from collections.abc import Sequence

import numpy as np

from autograder.checks.mistakes import Mistake
from autograder.checks.parameters import apply
from autograder.checks.replicates import Replicates

BIAS_ADVICE = "Check the formula for one term, and the law of your draws."
_FACTORS = {"2": 2.0, "4": 4.0, "π": math.pi, "√(2π)": math.sqrt(2 * math.pi)}


def of_estimate(runs: Replicates, mistakes: Sequence[Mistake]) -> tuple[str, str]:
    """Why the estimates are off centre."""
    means = runs.runs[..., 0].mean(axis=1)
    # The spread of the errors would round to 0 for estimates that are tiny beside the true value.
    scaled = np.clip(runs.runs[..., 0] / runs.units[:, None], -1e60, 1e60)
    noise = 4.5 * runs.units * scaled.std(axis=1, ddof=1) / math.sqrt(runs.each)

    def near(values: object) -> bool:
        guess = np.asarray(values, dtype=float)
        close = np.abs(means - guess) <= noise + 1e-3 * np.abs(guess)
        return bool(close.all() and np.nansum(((guess - runs.truths) / noise) ** 2) > 2)

    for mistake in mistakes:
        if mistake.value and near([apply(mistake.value, {**s.case, "n": s.n}) for s in runs.settings]):
            return mistake.diagnosis, mistake.hint
    if (np.abs(runs.runs[..., 1].mean(axis=1) - runs.truths) < runs.units).all():
        return "pair in the wrong order", "You return the standard error first. The estimate comes first."
    if near(1 - runs.truths):
        return "estimates the complement", "You are estimating 1 minus the quantity. Check the inequality."
    if near(-runs.truths):
        return "wrong sign", "Your estimate has the wrong sign."
    if near(runs.n * runs.truths):
        return "sum instead of mean", "Your estimate is n times too large: take the mean, not the sum."
    for name, factor in _FACTORS.items():
        for word, guess in (("large", runs.truths * factor), ("small", runs.truths / factor)):
            # Wild estimates are near every guess.
            if near(guess) and (noise < np.abs(guess) / 4).all():
                hint = (
                    f"Your estimate is too {word} by a factor of {name}. Check the areas and the constants."
                )
                return "estimate off by a constant factor", hint
    worst = int(np.abs(runs.errors.mean(axis=1)).argmax())
    mean, truth = means[worst], runs.truths[worst]
    digits = next((k + 1 for k in range(5, 15) if f"{mean:.{k}g}" != f"{truth:.{k}g}"), 6)
    hint = (
        f"Your estimates are too {'high' if mean > truth else 'low'}: they average "
        f"{mean:.{digits}g}{runs.settings[worst].where}, where the true value is {truth:.{digits}g}, "
        f"and chance does not explain the gap. {BIAS_ADVICE}"
    )
    return "biased estimate", hint


def of_wild_estimates(runs: Replicates) -> tuple[str, str]:
    """What to say of estimates too scattered to be centred anywhere."""
    worst = int(runs.variances.argmax())
    estimates, where = runs.runs[worst, :, 0], runs.settings[worst].where
    hint = (
        f"Your estimates range from {estimates.min():.3g} to {estimates.max():.3g}{where}, where the true "
        f"value is {runs.truths[worst]:.3g}. Some terms must be huge. If you use weights, check that each is "
        "the target's density over the proposal's, and not the other way up."
    )
    return "wild estimates", hint


def of_variance(
    runs: Replicates, failed: Replicates, high: bool, rate: float, mistakes: Sequence[Mistake]
) -> tuple[str, str]:
    """Why the estimates vary too much (if `high`) or too little."""
    # Half or twice the draws is always possible, and a named mistake must not fit much worse than that.
    miscount = abs(abs(np.log(runs.variance)) - math.log(2))
    tolerance = min(4 * math.sqrt(2 / runs.freedom(equal=True)), miscount + 0.25)
    for mistake in mistakes:
        if mistake.variance:
            guess = [
                apply(mistake.variance, {**s.case, "n": s.n}) / s.n ** (2 * rate) / s.unit**2
                for s in runs.settings
            ]
            if abs(np.log(np.mean(runs.variances / guess))) < tolerance:
                doubt = " If that is not the cause, check that you use exactly n independent draws."
                return mistake.diagnosis, mistake.hint + doubt * bool(miscount < 0.3)
    small, large = runs.n == runs.n.min(), runs.n == runs.n.max()
    if runs.n.max() >= 4 * runs.n.min():
        growth = runs.variances[large].mean() / runs.variances[small].mean()
        if not 1 / 2.5 < growth < 2.5:
            seen = rate - np.log(growth) / (2 * np.log(runs.n.max() / runs.n.min()))
            hint = f"Your error falls like n^({-seen:.1f}), where the method asked for gives n^({-rate:g})."
            return "wrong convergence rate", hint
    if high:
        hint = (
            f"Your estimates vary too much{failed.where}. Check that you use the method asked for, and that "
            "every one of the n draws counts and is independent of the others."
        )
        return "variance too large", hint
    hint = (
        f"Your estimates vary less than the method asked for can with n draws{failed.where}. Use that "
        "method, with exactly n independent draws."
    )
    return "variance too small", hint


def of_standard_error(
    runs: Replicates, failed: Replicates, ratio: float, mistakes: Sequence[Mistake], *, known: bool
) -> tuple[str, str]:
    """Why the standard error is `ratio` times what it should be. `known` says that the variance is."""
    if not runs.runs[..., 1].any():
        return "standard error is zero", "Your standard error is always 0. Estimate it from the same draws."
    truth = runs.units * (1 if known else np.sqrt(runs.variances))
    reported, root = np.sqrt(np.mean(runs.runs[..., 1] ** 2, axis=1)), np.sqrt(runs.n)
    factor = "standard error off by a constant factor"
    # The closest match comes first.
    if np.allclose(reported / truth, 1.96, rtol=0.01, atol=0) and known:
        hint = "Your standard error is 1.96 times too large: you return the half-width of a 95% interval."
        return factor, hint
    for mistake in mistakes:
        if mistake.error:
            claimed = [apply(mistake.error, {**s.case, "n": s.n}) for s in runs.settings]
            if np.allclose(reported, claimed, rtol=0.1, atol=0):
                return mistake.diagnosis, mistake.hint
    with np.errstate(invalid="ignore"):
        binomial = np.sqrt(runs.runs[..., 0] * (1 - runs.runs[..., 0]) / runs.n[:, None])
    if np.allclose(runs.runs[..., 1], binomial, rtol=0.005, atol=0):
        hint = (
            "You use √(p(1 − p)/n), which is right only for an average of independent zeros and ones. Take "
            "the standard deviation of the terms that you really average."
        )
        return "binomial standard error", hint
    variance = "You returned a variance, not a standard error. Take the square root of (variance / n)."
    scaled = "Any constant that multiplies the estimate multiplies its standard error too."
    pairs = "Divide by the square root of the number of independent terms; a pair counts as one."
    guesses = [
        (
            truth * root,
            "standard deviation instead of standard error",
            "Your standard error is √n too large: it is the standard deviation of one term. Divide it by √n.",
        ),
        (
            truth / root,
            "standard error divided by n",
            "Your standard error is √n too small: divide the standard deviation by √n, not by n.",
        ),
        *((truth**2 * power, "variance instead of standard error", variance) for power in (1, root, runs.n)),
        *((truth * k, factor, f"Your standard error is {k} times too large. {scaled}") for k in (2, 4)),
        *((truth / k, factor, f"Your standard error is {k} times too small. {scaled}") for k in (2, 4)),
        (truth * math.sqrt(2), factor, f"Your standard error is about √2 too large. {pairs}"),
        (truth / math.sqrt(2), factor, f"Your standard error is about √2 too small. {pairs}"),
    ]
    misfits = [np.abs(np.log(reported / guess)).mean() for guess, _, _ in guesses]
    best = int(np.argmin(np.nan_to_num(misfits, nan=np.inf)))
    # A factor near 1 is easily matched by chance, so it must match closely.
    if misfits[best] < (0.03 if 0.4 < ratio < 2.5 else 0.25):
        return guesses[best][1:]
    word = "large" if ratio > 1 else "small"
    hint = (
        f"Your standard error is too {word}: {ratio:.3g} times what it should be{failed.where}. Compute it "
        "from the very terms that you average; a ratio needs the delta method."
    )
    if known and abs(np.log(runs.variance) - np.log(runs.claim)) < abs(np.log(runs.variance)):
        hint += " If its formula is right, check that you use the method asked for, with exactly n draws."
    return f"standard error too {word}", hint
