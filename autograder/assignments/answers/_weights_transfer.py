"""Model-written answers to the transfer exercises on self-normalised weights."""

import math
from typing import Any

import numpy as np
from scipy import special, stats

from autograder.assignments.answers._terms import mean_and_error
from autograder.assignments.answers._weights_steps import curvature, figures, log_mean
from autograder.audit.catalogue import right, wrong


def _log_likelihood(flashes: Any, distance: float, x: Any) -> Any:
    return np.log(np.prod(distance / np.pi / (distance**2 + (flashes[:, None] - x) ** 2), axis=0))


def _log_prior(x: Any) -> Any:
    return -x * x / 5000 - math.log(50 * math.sqrt(2 * math.pi))


def _near_the_median(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    """Draws from a t with four degrees of freedom, and their log likelihoods less their log densities."""
    t, scale = rng.standard_t(4, n), distance * math.sqrt(2 / flashes.size)
    x = np.median(flashes) + scale * t
    return x, _log_likelihood(flashes, distance, x) - math.log(3 / (8 * scale)) + 2.5 * np.log1p(t * t / 4)


@right("lighthouse_evidence")
def cauchy_by_inversion(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    t, scale = np.tan(np.pi * rng.random(n)), distance / 3
    x = np.sort(flashes)[5:7].sum() / 2 + scale * t
    gaps = flashes[:, None] - x
    w = np.exp(-x * x / 5000) * (1 + t * t) / (gaps * gaps + distance**2).prod(axis=0)
    constant = (distance / math.pi) ** flashes.size * math.pi * scale / (50 * math.sqrt(2 * math.pi))
    total = w.sum()
    return math.log(constant * total / n), math.sqrt(w @ w / total**2 - 1 / n)


@right("lighthouse_evidence")
def t_at_the_median(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    x, log_w = _near_the_median(flashes, distance, n, rng)
    return log_mean(log_w + _log_prior(x))


@right("lighthouse_evidence")
def t_at_the_mode_from_scipy(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    def log_joint(x: Any) -> Any:
        return _log_likelihood(flashes, distance, x) + _log_prior(x)

    grid = np.median(flashes) + distance * np.linspace(-1, 1, 41)
    mode = grid[log_joint(grid).argmax()]
    scale = curvature(log_joint, mode)[0] ** -0.5
    x = mode + scale * rng.standard_t(5, n)
    return log_mean(log_joint(x) - stats.t.logpdf(x, 5, mode, scale))


@right("lighthouse_evidence", slow=True)
def cauchy_proposal_in_a_loop(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    centre, scale, weights = float(np.median(flashes)), distance / 2, []
    flashes = flashes.tolist()
    for _ in range(n):
        t = rng.standard_cauchy()
        x = centre + scale * t
        likelihood = math.prod(distance / (math.pi * (distance**2 + (y - x) ** 2)) for y in flashes)
        weights.append(likelihood * math.exp(_log_prior(x)) * math.pi * scale * (1 + t * t))
    mean, error = mean_and_error(weights, ddof=0)
    return math.log(mean), error / mean


@wrong("lighthouse_evidence", most=0.3)
def draws_from_the_prior(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    return log_mean(_log_likelihood(flashes, distance, rng.normal(0, 50, n)))


@wrong("lighthouse_evidence", diagnosis="prior missing", most=0)
def likelihood_alone(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    return log_mean(_near_the_median(flashes, distance, n, rng)[1])


@wrong("lighthouse_evidence", diagnosis="constant of the prior missing", most=0)
def shape_of_the_prior(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    x, log_w = _near_the_median(flashes, distance, n, rng)
    return log_mean(log_w - x * x / 5000)


@wrong("lighthouse_evidence", diagnosis="constant of the likelihood missing", most=0)
def pi_dropped(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    return np.add(t_at_the_median(flashes, distance, n, rng), [flashes.size * math.log(math.pi), 0])


@wrong("lighthouse_evidence", diagnosis="scale of the prior missing", most=0)
def prior_not_lowered(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    return np.add(t_at_the_median(flashes, distance, n, rng), [math.log(50), 0])


@wrong("lighthouse_evidence", diagnosis="biased estimate", most=0)
def proposal_not_lowered(flashes: Any, distance: float, n: int, rng: np.random.Generator) -> Any:
    scale = distance * math.sqrt(2 / flashes.size)
    return np.subtract(t_at_the_median(flashes, distance, n, rng), [math.log(scale), 0])


def _log_posterior(v: Any, reading: Any) -> Any:
    return -((v - 1) ** 2) / 8 - 2 * (reading - v * v) ** 2


def _weighted_mean(v: Any, log_w: Any) -> Any:
    return figures(v, special.softmax(log_w))[:2]


def _at_both_peaks(reading: Any, signs: Any, rng: np.random.Generator, share: Any = 0.5) -> Any:
    """Draws from t densities at the peaks that `signs` picks, and the log density of their mixture."""
    peak = math.sqrt(reading)
    v = signs * peak + rng.standard_t(3, signs.size) / (4 * peak)
    right, left = ((3 + 16 * reading * (v - centre) ** 2) ** -2 for centre in (peak, -peak))
    return v, np.log(share * right + (1 - share) * left)


@right("voltage_mean")
def logistic_peaks(reading: Any, n: int, rng: np.random.Generator) -> Any:
    peak = math.sqrt(reading)
    scale = 0.15 / peak
    v = np.where(rng.random(n) < 0.5, peak, -peak) + rng.logistic(0, scale, n)
    # The further peak's density is below rounding error.
    bend = np.cosh((np.abs(v) - peak) / (2 * scale))
    w = np.exp(_log_posterior(v, reading)) * bend * bend
    w /= w.sum()
    estimate = w @ v
    deviations = w * (v - estimate)
    return estimate, math.sqrt(deviations @ deviations)


@right("voltage_mean")
def equal_mixture(reading: Any, n: int, rng: np.random.Generator) -> Any:
    v, log_q = _at_both_peaks(reading, rng.choice([-1, 1], n), rng)
    return _weighted_mean(v, _log_posterior(v, reading) - log_q)


@right("voltage_mean")
def unequal_mixture(reading: Any, n: int, rng: np.random.Generator) -> Any:
    v, log_q = _at_both_peaks(reading, np.where(rng.random(n) < 0.8, 1, -1), rng, 0.8)
    return _weighted_mean(v, _log_posterior(v, reading) - log_q)


@right("voltage_mean")
def each_draw_with_its_mirror_image(reading: Any, n: int, rng: np.random.Generator) -> Any:
    v, log_q = _at_both_peaks(reading, np.ones(n), rng)
    odds = np.logaddexp(_log_posterior(v, reading), _log_posterior(-v, reading))
    return _weighted_mean(v * np.tanh(v / 4), odds - log_q)


@right("voltage_mean", slow=True)
def noise_inverted_in_a_loop(reading: Any, n: int, rng: np.random.Generator) -> Any:
    draws, log_w = [], []
    for _ in range(n):
        v = math.copysign(math.sqrt(abs(rng.normal(reading, 0.5))), rng.random() - 0.5)
        draws.append(v)
        log_w.append(-((v - 1) ** 2) / 8 - math.log(abs(v)))
    return _weighted_mean(np.array(draws), log_w)


@wrong("voltage_mean", diagnosis="a peak is missed", most=0)
def one_peak(reading: Any, n: int, rng: np.random.Generator) -> Any:
    z = rng.standard_normal(n)
    v = math.sqrt(reading) + 0.2 * z
    return _weighted_mean(v, _log_posterior(v, reading) + z * z / 2)


@wrong("voltage_mean", diagnosis="variance too large", most=0.3)
def prior_as_the_proposal(reading: Any, n: int, rng: np.random.Generator) -> Any:
    v = rng.normal(1, 2, n)
    return _weighted_mean(v, -2 * (reading - v * v) ** 2)


@wrong("voltage_mean", diagnosis="peaks weighted equally", most=0)
def prior_left_out(reading: Any, n: int, rng: np.random.Generator) -> Any:
    v, log_q = _at_both_peaks(reading, rng.choice([-1, 1], n), rng)
    return _weighted_mean(v, -2 * (reading - v * v) ** 2 - log_q)


@wrong("voltage_mean", diagnosis="prior counted twice", most=0)
def shares_from_the_prior_left_out_of_the_density(reading: Any, n: int, rng: np.random.Generator) -> Any:
    signs = np.where(rng.random(n) < special.expit(math.sqrt(reading) / 2), 1, -1)
    v, log_q = _at_both_peaks(reading, signs, rng)
    return _weighted_mean(v, _log_posterior(v, reading) - log_q)


@wrong("voltage_mean", diagnosis="biased estimate", most=0)
def fixed_shares_left_out_of_the_density(reading: Any, n: int, rng: np.random.Generator) -> Any:
    v, log_q = _at_both_peaks(reading, np.where(rng.random(n) < 0.6, 1, -1), rng)
    return _weighted_mean(v, _log_posterior(v, reading) - log_q)


@wrong("voltage_mean", most=0.7)
def fixed_halves_treated_as_independent(reading: Any, n: int, rng: np.random.Generator) -> Any:
    v, log_q = _at_both_peaks(reading, np.resize([-1, 1], n), rng)
    return _weighted_mean(v, _log_posterior(v, reading) - log_q)


@right("held_out_scores")
def harmonic_mean(log_weights: Any, log_likelihoods: Any) -> Any:
    return special.logsumexp(log_weights) - special.logsumexp(log_weights[:, None] - log_likelihoods, axis=0)


@right("held_out_scores")
def new_weights_normalised(log_weights: Any, log_likelihoods: Any) -> Any:
    log_w = special.log_softmax(log_weights - log_likelihoods.T, axis=1)
    return np.logaddexp.reduce(log_w + log_likelihoods.T, axis=1)


@right("held_out_scores")
def observations_in_a_loop(log_weights: Any, log_likelihoods: Any) -> Any:
    scores = []
    for column in log_likelihoods.T:
        w = np.exp(log_weights - column - max(log_weights - column))
        scores.append(column.max() + math.log(np.average(np.exp(column - column.max()), weights=w)))
    return scores


@wrong("held_out_scores", diagnosis="observation not left out", most=0)
def full_posterior(log_weights: Any, log_likelihoods: Any) -> Any:
    return special.logsumexp(special.log_softmax(log_weights)[:, None] + log_likelihoods, axis=0)


@wrong("held_out_scores", diagnosis="weights not normalised", most=0)
def weights_taken_to_sum_to_one(log_weights: Any, log_likelihoods: Any) -> Any:
    return -special.logsumexp(log_weights[:, None] - log_likelihoods, axis=0)


@wrong("held_out_scores", diagnosis="mean of the logarithms", most=0)
def mean_log_likelihood(log_weights: Any, log_likelihoods: Any) -> Any:
    return (special.softmax(log_weights[:, None] - log_likelihoods, axis=0) * log_likelihoods).sum(axis=0)


@wrong("held_out_scores", most=0)
def old_weights_ignored(log_weights: Any, log_likelihoods: Any) -> Any:
    return harmonic_mean(np.zeros_like(log_weights), log_likelihoods)


@wrong("held_out_scores", most=0.67)
def likelihoods_underflow(log_weights: Any, log_likelihoods: Any) -> Any:
    return -np.log(special.softmax(log_weights) @ (1 / np.exp(log_likelihoods)))
