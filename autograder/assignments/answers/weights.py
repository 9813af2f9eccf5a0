"""Model-written answers to the core exercises on self-normalised weights."""

import math
from typing import Any

import numpy as np
from scipy import optimize, special

from autograder.assignments.answers._terms import mean_and_error
from autograder.assignments.answers._weights_steps import curvature, figures, log_mean
from autograder.audit.catalogue import Function, right, wrong


def _weights(x: Any, log_proposal: Any) -> Any:
    return np.exp(-np.abs(x) * x * x / 3 - log_proposal)


def _self_normalised(x: Any, log_proposal: Any) -> Any:
    w = _weights(x, log_proposal)
    w /= w.sum()
    estimate = w @ x**2
    return estimate, math.sqrt(w**2 @ (x**2 - estimate) ** 2)


def _from_normal(scale: Any, n: int, rng: np.random.Generator) -> Any:
    z = rng.standard_normal(n)
    return _self_normalised(scale * z, -z * z / 2)


@right("cubic_second_moment")
def standard_normal(n: int, rng: np.random.Generator) -> Any:
    return _from_normal(1, n, rng)


@right("cubic_second_moment")
def narrow_normal_near_the_cap(n: int, rng: np.random.Generator) -> Any:
    return _from_normal(0.72, n, rng)


@right("cubic_second_moment")
def wide_uniform_near_the_cap(n: int, rng: np.random.Generator) -> Any:
    return _self_normalised(rng.uniform(-7, 7, n), 0)


@right("cubic_second_moment")
def cauchy_with_the_jackknife(n: int, rng: np.random.Generator) -> Any:
    x = rng.standard_t(1, n)
    w = _weights(x, -np.log1p(x * x))
    left_out = (w @ x**2 - w * x**2) / (w.sum() - w)
    return w @ x**2 / w.sum(), left_out.std() * math.sqrt(n - 1)


@right("cubic_second_moment")
def laplace_with_ten_batches(n: int, rng: np.random.Generator) -> Any:
    x = rng.laplace(size=n).reshape(10, -1)
    w = _weights(x, -np.abs(x))
    return np.average(x**2, weights=w), mean_and_error(np.average(x**2, weights=w, axis=1), ddof=0)[1]


@right("cubic_second_moment", slow=True)
def weights_in_a_loop(n: int, rng: np.random.Generator) -> Any:
    draws = [rng.normal() for _ in range(n)]
    weighted = [(math.exp(x * x / 2 - abs(x) ** 3 / 3), x * x) for x in draws]
    total = sum(w for w, _ in weighted)
    estimate = sum(w * h for w, h in weighted) / total
    return estimate, math.sqrt(sum((w * (h - estimate)) ** 2 for w, h in weighted)) / total


@wrong("cubic_second_moment", diagnosis="weights not normalised", most=0)
def weights_not_normalised(n: int, rng: np.random.Generator) -> Any:
    x = rng.standard_normal(n)
    return mean_and_error(x * x * _weights(x, -x * x / 2) * math.sqrt(2 * math.pi))


@wrong("cubic_second_moment", diagnosis="not divided by the proposal", most=0)
def proposal_left_out_of_the_weights(n: int, rng: np.random.Generator) -> Any:
    return _self_normalised(rng.standard_normal(n), 0)


@wrong("cubic_second_moment", diagnosis="biased estimate", most=0)
def proposal_misses_the_tails(n: int, rng: np.random.Generator) -> Any:
    return _self_normalised(rng.uniform(-2, 2, n), 0)


@wrong("cubic_second_moment", diagnosis="variance too large", most=0.3)
def proposal_far_too_wide(n: int, rng: np.random.Generator) -> Any:
    return _from_normal(15, n, rng)


@wrong("cubic_second_moment", diagnosis="standard error too large")
def error_ignores_the_weights(n: int, rng: np.random.Generator) -> Any:
    x = rng.standard_normal(n)
    return _self_normalised(x, -x * x / 2)[0], mean_and_error(x * x)[1]


def _trials(n: int, rng: np.random.Generator) -> Any:
    x = np.abs(rng.standard_normal(n))
    return x, rng.random(n) < _weights(x, 1 / 6 - x * x / 2)


@right("cubic_moment_rejection")
def mean_of_the_accepted(k: Any, n: int, rng: np.random.Generator) -> Any:
    x, accepted = _trials(n, rng)
    return mean_and_error(x[accepted] ** k)


@right("cubic_moment_rejection")
def ratio_with_the_test_in_logs(k: Any, n: int, rng: np.random.Generator) -> Any:
    x = np.abs(rng.normal(size=n))
    accepted = rng.exponential(size=n) > x**3 / 3 - x**2 / 2 + 1 / 6
    estimate = np.average(x**k, weights=accepted)
    return estimate, mean_and_error(accepted * (x**k - estimate), ddof=0)[1] / accepted.mean()


@right("cubic_moment_rejection", slow=True)
def trials_in_a_loop(k: Any, n: int, rng: np.random.Generator) -> Any:
    draws = (abs(rng.normal()) for _ in range(n))
    return mean_and_error([x**k for x in draws if rng.random() < math.exp(x * x / 2 - x**3 / 3 - 1 / 6)])


@wrong("cubic_moment_rejection", diagnosis="rejections counted as zeros", most=0)
def divides_by_n(k: Any, n: int, rng: np.random.Generator) -> Any:
    x, accepted = _trials(n, rng)
    return mean_and_error(accepted * x**k)


@wrong("cubic_moment_rejection", diagnosis="absolute value missing", most=0)
def signed_cube(k: Any, n: int, rng: np.random.Generator) -> Any:
    x = rng.standard_normal(n)
    return mean_and_error(np.abs(x[rng.random(n) < np.exp(x * x * (1 / 2 - x / 3) - 1 / 6)]) ** k)


@wrong("cubic_moment_rejection", diagnosis="nothing is rejected", most=0)
def averages_every_proposal(k: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(_trials(n, rng)[0] ** k)


@wrong("cubic_moment_rejection", diagnosis="proposal left out of the test", most=0)
def accepts_by_the_target_alone(k: Any, n: int, rng: np.random.Generator) -> Any:
    x = np.abs(rng.standard_normal(n))
    return mean_and_error(x[rng.random(n) < _weights(x, 0)] ** k)


@wrong("cubic_moment_rejection", diagnosis="biased estimate", most=0)
def envelope_too_low(k: Any, n: int, rng: np.random.Generator) -> Any:
    x = np.abs(rng.standard_normal(n))
    return mean_and_error(x[rng.random(n) < _weights(x, -math.log(2 * math.pi) / 2 - x * x / 2)] ** k)


@right("log_average")
def scaled_by_the_largest(log_terms: Any) -> Any:
    return log_mean(log_terms)


@right("log_average")
def two_log_sums(log_terms: Any) -> Any:
    first, second = (special.logsumexp(power * log_terms, b=1 / log_terms.size) for power in (1, 2))
    return first, math.sqrt(math.expm1(second - 2 * first) / log_terms.size)


@right("log_average")
def terms_in_a_list(log_terms: Any) -> Any:
    top, n = max(log_terms), len(log_terms)
    terms = [math.exp(each - top) for each in log_terms]
    mean = math.fsum(terms) / n
    return [top + math.log(mean), math.sqrt(sum((y / mean - 1) ** 2 for y in terms) / (n * (n - 1)))]


@wrong("log_average", diagnosis="sum instead of mean", most=0)
def log_sum(log_terms: Any) -> Any:
    return special.logsumexp(log_terms), log_mean(log_terms)[1]


@wrong("log_average", diagnosis="largest term not restored", most=0)
def largest_not_added_back(log_terms: Any) -> Any:
    return log_mean(log_terms - log_terms.max())


@wrong("log_average", diagnosis="error not made relative", most=0)
def error_of_the_scaled_mean(log_terms: Any) -> Any:
    return log_mean(log_terms)[0], mean_and_error(np.exp(log_terms - log_terms.max()))[1]


@wrong("log_average", diagnosis="zeros dropped", most=0.67)
def finite_terms_alone(log_terms: Any) -> Any:
    return log_mean(log_terms[np.isfinite(log_terms)])


@wrong("log_average", most=0.67)
def no_scaling(log_terms: Any) -> Any:
    mean, error = mean_and_error(np.exp(log_terms))
    return np.log(mean), error / mean


def _log_weights(log_target: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator) -> Any:
    x = draw_q(n, rng)
    return log_target(x) - log_q(x)


@right("log_constant")
def largest_taken_out(
    log_target: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    return log_mean(_log_weights(log_target, draw_q, log_q, n, rng))


@right("log_constant")
def error_from_the_effective_sample_size(
    log_target: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    log_w = _log_weights(log_target, draw_q, log_q, n, rng)
    total = np.logaddexp.reduce(log_w)
    return total - math.log(n), math.sqrt(np.exp(2 * (log_w - total)).sum() - 1 / n)


@right("log_constant", slow=True)
def log_weights_in_a_loop(
    log_target: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    return log_mean(np.array([log_target(x) - log_q(x) for x in draw_q(n, rng)]))


@wrong("log_constant", diagnosis="mean of the logarithms", most=0)
def mean_log_weight(
    log_target: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    return mean_and_error(_log_weights(log_target, draw_q, log_q, n, rng))


@wrong("log_constant", diagnosis="sum instead of mean", most=0)
def log_of_the_sum(
    log_target: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    return log_mean(_log_weights(log_target, draw_q, log_q, n, rng) + math.log(n))


@wrong("log_constant", most=0)
def exponentiates_first(
    log_target: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    mean, error = mean_and_error(np.exp(_log_weights(log_target, draw_q, log_q, n, rng)))
    return np.log(mean), error / mean


@wrong("log_constant", most=0.7)
def error_not_made_relative(
    log_target: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    log_w = _log_weights(log_target, draw_q, log_q, n, rng)
    return log_mean(log_w)[0], mean_and_error(np.exp(log_w - log_w.max()))[1]


@right("weighted_summary")
def softmax(values: Any, log_weights: Any) -> Any:
    return figures(values, special.softmax(log_weights))


@right("weighted_summary")
def unnormalised_sums(values: Any, log_weights: Any) -> Any:
    w = np.exp(log_weights - log_weights.max())
    mean = np.average(values, weights=w)
    variance = np.mean((w * (values - mean)) ** 2) / w.mean() ** 2
    efficiency = np.cov(values, aweights=w, ddof=0) / variance
    return np.array([mean, math.sqrt(variance / w.size), w.sum() ** 2 / (w**2).sum(), efficiency])


@right("weighted_summary")
def sums_in_loops(values: Any, log_weights: Any) -> Any:
    top = max(log_weights)
    total = sum(math.exp(each - top) for each in log_weights)
    pairs = [(math.exp(each - top) / total, value) for each, value in zip(log_weights, values, strict=True)]
    mean = sum(w * value for w, value in pairs)
    squared_error = sum((w * (value - mean)) ** 2 for w, value in pairs)
    variance = sum(w * (value - mean) ** 2 for w, value in pairs)
    return [mean, squared_error**0.5, 1 / sum(w * w for w, _ in pairs), variance / squared_error / len(pairs)]


@wrong("weighted_summary", diagnosis="weights not squared in the error", most=0)
def weighted_deviation_over_root_n(values: Any, log_weights: Any) -> Any:
    return figures(values, special.softmax(log_weights), lambda w, squares: w @ squares / w.size)


@wrong("weighted_summary", diagnosis="error taken from the ESS", most=0)
def weighted_deviation_over_root_ess(values: Any, log_weights: Any) -> Any:
    return figures(values, special.softmax(log_weights), lambda w, squares: w @ squares * (w @ w))


@wrong("weighted_summary", diagnosis="ESS as a fraction", most=0)
def effective_fraction(values: Any, log_weights: Any) -> Any:
    return np.divide(softmax(values, log_weights), [1, 1, values.size, 1])


@wrong("weighted_summary", most=0.75)
def weights_overflow(values: Any, log_weights: Any) -> Any:
    return figures(values, np.exp(log_weights) / np.exp(log_weights).sum())


@wrong("weighted_summary", most=0.75)
def zero_weights_dropped(values: Any, log_weights: Any) -> Any:
    return softmax(values[np.isfinite(log_weights)], log_weights[np.isfinite(log_weights)])


def _with_error(excesses: Any, count: int) -> Any:
    return np.mean(excesses), np.mean(excesses) / math.sqrt(count)


@right("pareto_tail_shape")
def sorted_in_place(log_weights: Any, tail_size: int) -> Any:
    log_weights.sort()
    return _with_error(log_weights[-tail_size:] - log_weights[-tail_size - 1], tail_size)


@right("pareto_tail_shape")
def positive_parts_of_the_excesses(log_weights: Any, tail_size: int) -> Any:
    threshold = np.partition(log_weights, -tail_size - 1)[-tail_size - 1]
    return np.maximum(log_weights - threshold, 0).sum() / tail_size ** np.array([1, 1.5])


@right("pareto_tail_shape")
def spacings_in_a_loop(log_weights: Any, tail_size: int) -> Any:
    logs = sorted(log_weights, reverse=True)
    return _with_error([j * (logs[j - 1] - logs[j]) for j in range(1, tail_size + 1)], tail_size)


@wrong("pareto_tail_shape", diagnosis="threshold inside the tail", most=0)
def threshold_one_too_high(log_weights: Any, tail_size: int) -> Any:
    tail = np.sort(log_weights)[-tail_size:]
    return _with_error(tail - tail[0], tail_size)


@wrong("pareto_tail_shape", diagnosis="threshold counted in the mean", most=0)
def threshold_averaged_too(log_weights: Any, tail_size: int) -> Any:
    tail = np.sort(log_weights)[-tail_size - 1 :]
    return _with_error(tail - tail[0], tail_size)


@wrong("pareto_tail_shape", diagnosis="error from all the draws", most=0)
def error_over_root_n(log_weights: Any, tail_size: int) -> Any:
    return _with_error(sorted_in_place(log_weights, tail_size)[0], log_weights.size)


@wrong("pareto_tail_shape", most=0.75)
def tail_by_comparison(log_weights: Any, tail_size: int) -> Any:
    threshold = np.sort(log_weights)[-tail_size - 1]
    return _with_error(log_weights[log_weights > threshold] - threshold, tail_size)


@right("mean_under_new_prior")
def summary_of_new_weights(f: Function, draws: Any, log_weights: Any, old: Function, new: Function) -> Any:
    return softmax(f(draws), log_weights + new(draws) - old(draws))[:3]


@right("mean_under_new_prior")
def ruled_out_draws_dropped(f: Function, draws: Any, log_weights: Any, old: Function, new: Function) -> Any:
    log_weights -= old(draws) - new(draws)
    kept = np.isfinite(log_weights)
    return unnormalised_sums(f(draws[kept]), log_weights[kept])[:3]


@right("mean_under_new_prior")
def priors_in_a_loop(f: Function, draws: Any, log_weights: Any, old: Function, new: Function) -> Any:
    logs = [each + new(x) - old(x) for x, each in zip(draws, log_weights, strict=True)]
    return sums_in_loops([f(x) for x in draws], logs)[:3]


@wrong("mean_under_new_prior", diagnosis="old prior not removed", most=0)
def both_priors(f: Function, draws: Any, log_weights: Any, old: Function, new: Function) -> Any:
    return softmax(f(draws), log_weights + new(draws))[:3]


@wrong("mean_under_new_prior", diagnosis="old weights ignored", most=0)
def ratio_alone(f: Function, draws: Any, log_weights: Any, old: Function, new: Function) -> Any:
    return softmax(f(draws), new(draws) - old(draws))[:3]


@wrong("mean_under_new_prior", diagnosis="ratio upside down", most=0)
def priors_swapped(f: Function, draws: Any, log_weights: Any, old: Function, new: Function) -> Any:
    return summary_of_new_weights(f, draws, log_weights, new, old)


@wrong("mean_under_new_prior", diagnosis="integrand not applied", most=0)
def mean_of_the_draws(f: Function, draws: Any, log_weights: Any, old: Function, new: Function) -> Any:
    return summary_of_new_weights(np.asarray, draws, log_weights, old, new)


@right("laplace_fit")
def brent(log_target: Function, start: Any) -> Any:
    mode = optimize.minimize_scalar(lambda x: -log_target(x), bracket=(start, start + 0.1)).x
    return mode, curvature(log_target, mode) ** -0.5


@right("laplace_fit")
def default_minimiser_and_arrays(log_target: Function, start: Any) -> Any:
    mode = optimize.minimize(lambda x: -log_target(x), start).x
    return mode, 1 / np.sqrt(curvature(log_target, mode, 1e-4))


@right("laplace_fit")
def newton_in_a_loop(log_target: Function, start: Any) -> Any:
    x = start
    for _ in range(50):
        x += (log_target(x + 0.01) - log_target(x - 0.01)) / 0.02 / curvature(log_target, x, 0.01)
    return [x, 1 / math.sqrt(curvature(log_target, x, 0.01))]


@wrong("laplace_fit", diagnosis="variance instead of scale", most=0)
def root_forgotten(log_target: Function, start: Any) -> Any:
    return np.power(brent(log_target, start), [1, 2])


@wrong("laplace_fit", diagnosis="curvature not inverted", most=0)
def root_of_the_curvature(log_target: Function, start: Any) -> Any:
    return np.power(brent(log_target, start), [1, -1])


@wrong("laplace_fit")
def curvature_at_the_start(log_target: Function, start: Any) -> Any:
    return brent(log_target, start)[0], curvature(log_target, start) ** -0.5


@wrong("laplace_fit", most=0)
def curvature_of_the_density(log_target: Function, start: Any) -> Any:
    mode = brent(log_target, start)[0]
    return mode, curvature(lambda x: np.exp(log_target(x)), mode) ** -0.5
