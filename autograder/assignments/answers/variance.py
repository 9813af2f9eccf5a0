"""Model-written answers to the variance reduction assignment."""

import math
from typing import Any

import numpy as np
from scipy import stats

from autograder.assignments.answers._terms import mean_and_error
from autograder.audit.catalogue import Function, right, wrong

POOLED = "standard error from pooled values"


@right("antithetic_mean")
def pair_means(f: Function, n: int, rng: np.random.Generator) -> Any:
    u = rng.random(n // 2)
    return mean_and_error((f(u) + f(1 - u)) / 2)


@right("antithetic_mean")
def through_the_covariance(f: Function, n: int, rng: np.random.Generator) -> Any:
    v = rng.uniform(0, 1, n // 2) - 0.5
    values = f(0.5 + np.array([v, -v]))
    return values.mean(), math.sqrt(np.cov(values).sum() / (2 * n))


@right("antithetic_mean", slow=True)
def pairs_in_a_loop(f: Function, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error([(f(u) + f(1 - u)) / 2 for u in rng.random(n // 2)], ddof=0)


@wrong("antithetic_mean", diagnosis="plain Monte Carlo", most=0.3)
def partner_drawn_afresh(f: Function, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error((f(rng.random(n // 2)) + f(1 - rng.random(n // 2))) / 2)


@wrong("antithetic_mean", diagnosis=POOLED, most=0.7)
def pairs_pooled(f: Function, n: int, rng: np.random.Generator) -> Any:
    u = rng.random(n // 2)
    return mean_and_error(f(np.concatenate([u, 1 - u])))


@wrong("antithetic_mean", diagnosis="evaluates the integrand too often", most=0)
def n_pairs(f: Function, n: int, rng: np.random.Generator) -> Any:
    return pair_means(f, 2 * n, rng)


@wrong("antithetic_mean", diagnosis="standard error off by a constant factor", most=0.7)
def pair_counted_as_two(f: Function, n: int, rng: np.random.Generator) -> Any:
    return np.divide(pair_means(f, n, rng), [1, math.sqrt(2)])


def _fitted(y: Any, control: Any) -> Any:
    centred = control - control.sum() / control.size
    return centred @ y / (centred @ centred)


def _outputs(f: Function, h: Function, n: int, rng: np.random.Generator) -> Any:
    u = rng.random(n)
    return f(u), h(u)


@right("control_variate_mean")
def corrected_terms(f: Function, h: Function, mean_h: Any, n: int, rng: np.random.Generator) -> Any:
    y, control = _outputs(f, h, n, rng)
    return mean_and_error(y - _fitted(y, control) * (control - mean_h))


@right("control_variate_mean")
def regression_intercept(f: Function, h: Function, mean_h: Any, n: int, rng: np.random.Generator) -> Any:
    y, control = _outputs(f, h, n, rng)
    line = stats.linregress(control - mean_h, y)
    return line.intercept, line.intercept_stderr


@right("control_variate_mean", slow=True)
def outputs_in_a_loop(f: Function, h: Function, mean_h: Any, n: int, rng: np.random.Generator) -> Any:
    y, control = np.array([(f(u), h(u)) for u in rng.uniform(size=n).tolist()]).T
    beta = np.cov(y, control)[0, 1] / np.var(control)
    unexplained = 1 - np.corrcoef(y, control)[0, 1] ** 2
    return y.mean() - beta * (control.mean() - mean_h), math.sqrt(unexplained * y.var() / n)


@wrong("control_variate_mean", diagnosis="plain Monte Carlo", most=0.3)
def centred_at_the_sample_mean(
    f: Function, h: Function, mean_h: Any, n: int, rng: np.random.Generator
) -> Any:
    y, control = _outputs(f, h, n, rng)
    return mean_and_error(y - _fitted(y, control) * (control - control.mean()))


@wrong("control_variate_mean", diagnosis="control not centred", most=0)
def mean_not_subtracted(f: Function, h: Function, mean_h: Any, n: int, rng: np.random.Generator) -> Any:
    return corrected_terms(f, h, 0, n, rng)


@wrong("control_variate_mean", diagnosis="coefficient of the wrong sign", most=0.3)
def correction_added(f: Function, h: Function, mean_h: Any, n: int, rng: np.random.Generator) -> Any:
    y, control = _outputs(f, h, n, rng)
    return mean_and_error(y + _fitted(y, control) * (control - mean_h))


@wrong("control_variate_mean", diagnosis="correlation used as the slope", most=0.3)
def correlation_for_beta(f: Function, h: Function, mean_h: Any, n: int, rng: np.random.Generator) -> Any:
    y, control = _outputs(f, h, n, rng)
    return mean_and_error(y - np.corrcoef(y, control)[0, 1] * (control - mean_h))


@wrong("control_variate_mean", diagnosis="coefficient not fitted", most=0.3)
def coefficient_of_one(f: Function, h: Function, mean_h: Any, n: int, rng: np.random.Generator) -> Any:
    y, control = _outputs(f, h, n, rng)
    return mean_and_error(y - control + mean_h)


@wrong("control_variate_mean", diagnosis="standard error ignores the control", most=0.7)
def error_of_the_raw_values(f: Function, h: Function, mean_h: Any, n: int, rng: np.random.Generator) -> Any:
    y, control = _outputs(f, h, n, rng)
    return y.mean() - _fitted(y, control) * (control.mean() - mean_h), mean_and_error(y)[1]


def _heights(x: Any) -> Any:
    return np.sqrt(1 - x * x)


@right("estimate_pi_conditional")
def quarter_circle(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(4 * _heights(rng.random(n)))


@right("estimate_pi_conditional")
def chords_of_the_full_disc(n: int, rng: np.random.Generator) -> Any:
    chords = 2 * _heights(stats.uniform.rvs(-1, 2, size=n, random_state=rng))
    return [2 * chords.mean(), 2 * chords.std() / np.sqrt(n)]


@right("estimate_pi_conditional", slow=True)
def heights_in_a_loop(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error([4 * math.sqrt(1 - rng.random() ** 2) for _ in range(n)], ddof=0)


@wrong("estimate_pi_conditional", diagnosis="plain Monte Carlo", most=0.3)
def hit_or_miss(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(4.0 * (rng.random(n) < _heights(rng.random(n))))


@wrong("estimate_pi_conditional", diagnosis="biased estimate", most=0)
def square_root_missing(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(4 * (1 - rng.random(n) ** 2))


@wrong("estimate_pi_conditional", diagnosis="binomial standard error")
def binomial_standard_error(n: int, rng: np.random.Generator) -> Any:
    p = _heights(rng.random(n)).mean()
    return 4 * p, 4 * math.sqrt(p * (1 - p) / n)


@wrong("estimate_pi_conditional", diagnosis="returns a constant", most=0)
def midpoint_grid(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(4 * _heights((np.arange(n) + 0.5) / n))


def _in_strata(f: Function, edges: Any, shares: Any, n: int, rng: np.random.Generator) -> Any:
    return [f(rng.uniform(edges[k], edges[k + 1], round(n * share))) for k, share in enumerate(shares)]


def _combined(samples: Any, p: Any, ddof: int = 1) -> Any:
    counts, values = np.array([len(sample) for sample in samples]), np.concatenate(samples)
    starts = counts.cumsum() - counts
    means = np.add.reduceat(values, starts) / counts
    variances = np.add.reduceat((values - means.repeat(counts)) ** 2, starts) / (counts - ddof)
    return p @ means, math.sqrt(p**2 @ (variances / counts))


@right("stratified_mean")
def stratum_by_stratum(f: Function, edges: Any, shares: Any, n: int, rng: np.random.Generator) -> Any:
    return _combined(_in_strata(f, edges, shares, n, rng), np.diff(edges))


@right("stratified_mean")
def all_strata_at_once(f: Function, edges: Any, shares: Any, n: int, rng: np.random.Generator) -> Any:
    p, counts = np.diff(edges), (n * shares).astype(int)
    k = np.repeat(np.arange(p.size), counts)
    y = f(edges[k] + p[k] * rng.random(k.size))
    means = np.bincount(k, y) / counts
    return p @ means, math.sqrt((p / counts) ** 2 @ np.bincount(k, (y - means[k]) ** 2))


@right("stratified_mean", slow=True)
def draws_in_a_loop(f: Function, edges: Any, shares: Any, n: int, rng: np.random.Generator) -> Any:
    estimate = variance = 0
    for low, high, share in zip(edges[:-1], edges[1:], shares, strict=True):
        values = [(high - low) * f(low + (high - low) * rng.random()) for _ in range(math.ceil(n * share))]
        estimate, variance = estimate + np.mean(values), variance + np.var(values, ddof=1) / len(values)
    return estimate, math.sqrt(variance)


@wrong("stratified_mean", diagnosis="plain Monte Carlo", most=0.3)
def no_strata(f: Function, edges: Any, shares: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(rng.random(n)))


@wrong("stratified_mean", diagnosis="strata weighted by their draws", most=0)
def strata_pooled(f: Function, edges: Any, shares: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.concatenate(_in_strata(f, edges, shares, n, rng)))


@wrong("stratified_mean", diagnosis="strata weighted equally", most=0)
def mean_of_means(f: Function, edges: Any, shares: Any, n: int, rng: np.random.Generator) -> Any:
    return _combined(_in_strata(f, edges, shares, n, rng), np.full(shares.size, 1 / shares.size))


@wrong("stratified_mean", diagnosis="allocation ignored", most=0.3)
def always_proportional(f: Function, edges: Any, shares: Any, n: int, rng: np.random.Generator) -> Any:
    return stratum_by_stratum(f, edges, np.floor(n * np.diff(edges)) / n, n, rng)


@wrong("stratified_mean", diagnosis="standard error too large", most=0.7)
def probabilities_not_squared(f: Function, edges: Any, shares: Any, n: int, rng: np.random.Generator) -> Any:
    samples, p = _in_strata(f, edges, shares, n, rng), np.diff(edges)
    return _combined(samples, p)[0], _combined(samples, np.sqrt(p))[1]


def _slices(d: int, n: int, rng: np.random.Generator, copies: int = 10) -> Any:
    return rng.permuted(np.broadcast_to(np.arange(n // copies)[:, None], (copies, n // copies, d)), axis=1)


def _hypercubes(d: int, n: int, rng: np.random.Generator, copies: int = 10) -> Any:
    slices = _slices(d, n, rng, copies)
    return (slices + rng.random(slices.shape)) / (n // copies)


@right("latin_hypercube_mean")
def ten_at_once(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(_hypercubes(d, n, rng)).mean(axis=1))


@right("latin_hypercube_mean", slow=True)
def columns_in_a_loop(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    m, means = n // 10, []
    for _ in range(10):
        means.append(f(np.column_stack([(rng.permutation(m) + rng.random(m)) / m for _ in range(d)])).mean())
    return mean_and_error(means, ddof=0)


@right("latin_hypercube_mean", slow=True)
def scipy_hypercubes(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    design = stats.qmc.LatinHypercube(d, seed=rng)
    return mean_and_error([f(design.random(n // 10)).mean() for _ in range(10)])


@wrong("latin_hypercube_mean", diagnosis="plain Monte Carlo", most=0.3)
def slices_drawn_with_replacement(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f((rng.integers(n // 10, size=(n, d)) + rng.random((n, d))) / (n // 10)))


@wrong("latin_hypercube_mean", diagnosis="wrong convergence rate", most=0.3)
def always_ten_slices(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(_hypercubes(d, n, rng, copies=n // 10)).mean(axis=1))


@wrong("latin_hypercube_mean", diagnosis="wrong convergence rate", most=0.3)
def one_offset_for_all_slices(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f((_slices(d, n, rng) + rng.random((10, 1, d))) / (n // 10)).mean(axis=1))


@wrong("latin_hypercube_mean", diagnosis="coordinates not shuffled separately", most=0)
def rows_shuffled_whole(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f((_slices(1, n, rng) + rng.random((10, n // 10, d))) / (n // 10)).mean(axis=1))


@wrong("latin_hypercube_mean", diagnosis=POOLED, most=0.7)
def hypercubes_pooled(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(_hypercubes(d, n, rng)).ravel())


def _interference(u: Any) -> Any:
    return (1 / (u + 1 / 3) ** 2) @ np.full(6, 1 / 9)


def _controlled_outage(total: Any, threshold: float, mean: Any = 1.5) -> Any:
    chance = -np.expm1(-threshold * total)
    return mean_and_error(chance - _fitted(chance, total) * (total - mean))


@right("link_outage")
def conditioned_and_controlled(threshold: float, n: int, rng: np.random.Generator) -> Any:
    return _controlled_outage(_interference(rng.random((n, 6))), threshold)


@right("link_outage")
def conditioned_on_hypercubes(threshold: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(-np.expm1(-threshold * _interference(_hypercubes(6, n, rng))).mean(axis=1))


@right("link_outage")
def one_neighbour_to_the_sixth(threshold: float, n: int, rng: np.random.Generator) -> Any:
    power = rng.uniform(1, 4, 6 * n) ** -2
    clear = np.exp(-threshold * power)
    mean, error = mean_and_error(clear - _fitted(clear, power) * (power - 0.25))
    return 1 - mean**6, 6 * mean**5 * error


@right("link_outage")
def quadratic_control(threshold: float, n: int, rng: np.random.Generator) -> Any:
    total = _interference(rng.random((n, 6)))
    # One neighbour's power has mean 1/4 and variance 3/64.
    design = np.array([np.ones(n), total - 1.5, (total - 1.5) ** 2 - 6 * 3 / 64])
    chance = -np.expm1(-threshold * total)
    fit = np.linalg.solve(design @ design.T, design @ chance)
    return fit[0], (chance - fit @ design).std() / math.sqrt(n)


@right("link_outage", slow=True)
def tangent_in_a_loop(threshold: float, n: int, rng: np.random.Generator) -> Any:
    slope, terms = threshold * math.exp(-1.5 * threshold), []
    for _ in range(n):
        total = sum(math.sqrt(square) ** -4 for square in rng.uniform(1, 4, 6).tolist())
        terms.append(1 - math.exp(-threshold * total) - slope * (total - 1.5))
    return mean_and_error(terms, ddof=0)


@wrong("link_outage", diagnosis="plain Monte Carlo", most=0.3)
def outages_counted(threshold: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.exponential(size=n) < threshold * _interference(rng.random((n, 6))))


@wrong("link_outage", diagnosis="only one source of variance removed", most=0.3)
def conditioned_only(threshold: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(-np.expm1(-threshold * _interference(rng.random((n, 6)))))


@wrong("link_outage", diagnosis="variance too large", most=0.3)
def conditioned_and_mirrored(threshold: float, n: int, rng: np.random.Generator) -> Any:
    u = rng.random((n, 6))
    return mean_and_error(-np.expm1(-threshold * _interference(np.array([u, 1 - u]))).mean(axis=0))


@wrong("link_outage", diagnosis="distance drawn uniformly", most=0)
def uniform_distances(threshold: float, n: int, rng: np.random.Generator) -> Any:
    return _controlled_outage((rng.uniform(1, 2, (n, 6)) ** -4).sum(axis=1), threshold, 1.75)


@wrong("link_outage", diagnosis="biased estimate", most=0)
def control_at_the_mean_distance(threshold: float, n: int, rng: np.random.Generator) -> Any:
    return _controlled_outage(_interference(rng.random((n, 6))), threshold, 6 / 2.5**2)


def _surveyed(measure: Function, counts: Any, rng: np.random.Generator) -> Any:
    return [measure(k, count, rng) for k, count in enumerate(np.asarray(counts).tolist())]


def _counts(weights: Any, total: Any) -> Any:
    return np.maximum(2, total * weights / weights.sum()).astype(int)


def _after_a_pilot(
    measure: Function, areas: Any, n: int, rng: np.random.Generator, weights: Any = np.multiply
) -> Any:
    deviations = np.std(_surveyed(measure, [20] * 8, rng), axis=1, ddof=1)
    return _surveyed(measure, _counts(weights(areas, deviations), n - 160), rng)


@right("forest_volume")
def pilot_discarded(measure: Function, areas: Any, n: int, rng: np.random.Generator) -> Any:
    return _combined(_after_a_pilot(measure, areas, n, rng), areas)


@right("forest_volume")
def pilot_kept(measure: Function, areas: Any, n: int, rng: np.random.Generator) -> Any:
    pilot = _surveyed(measure, [20] * 8, rng)
    more = _surveyed(measure, np.ceil((n - 160) * (w := areas * np.std(pilot, axis=1)) / w.sum()), rng)
    return _combined([np.concatenate(both) for both in zip(pilot, more, strict=True)], areas, ddof=0)


@right("forest_volume", slow=True)
def insured_plot_by_plot(measure: Function, areas: Any, n: int, rng: np.random.Generator) -> Any:
    weights = areas * [np.std([measure(k, 1, rng)[0] for _ in range(20)], ddof=1) for k in range(8)]
    counts = np.round((n - 160) * (0.9 * weights / weights.sum() + 0.1 * areas)).astype(int)
    return _combined([[measure(k, 1, rng)[0] for _ in range(counts[k])] for k in range(8)], areas)


@wrong("forest_volume", diagnosis="plain Monte Carlo", most=0.3)
def plots_anywhere(measure: Function, areas: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.concatenate(_surveyed(measure, rng.multinomial(n, areas), rng)))


@wrong("forest_volume", diagnosis="allocation far from optimal", most=0.3)
def plots_by_area(measure: Function, areas: Any, n: int, rng: np.random.Generator) -> Any:
    return _combined(_surveyed(measure, _counts(areas, n), rng), areas)


@wrong("forest_volume", diagnosis="evaluates the integrand too often", most=0)
def pilot_not_paid_for(measure: Function, areas: Any, n: int, rng: np.random.Generator) -> Any:
    return pilot_discarded(measure, areas, n + 160, rng)


@wrong("forest_volume", diagnosis="strata weighted by their draws", most=0)
def plots_pooled(measure: Function, areas: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.concatenate(_after_a_pilot(measure, areas, n, rng)))


@wrong("forest_volume", diagnosis="allocation far from optimal", most=0.3)
def shared_by_variance(measure: Function, areas: Any, n: int, rng: np.random.Generator) -> Any:
    return _combined(_after_a_pilot(measure, areas, n, rng, lambda p, s: p * s**2), areas)
