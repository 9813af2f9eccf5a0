"""Model-written answers to the quasi-Monte Carlo assignment's estimators. `_quasi_points` has the rest."""

import math
from functools import cache
from typing import Any

import numpy as np
from scipy import special, stats

from autograder.assignments.answers._terms import mean_and_error
from autograder.audit.catalogue import Function, right, wrong

POOLED = "standard error from dependent points"


@cache
def _net(m: int, d: int) -> Any:
    return stats.qmc.Sobol(d, scramble=False).random(m)


@cache
def _net_digits(m: int, d: int) -> Any:
    return (_net(m, d).T[:, None] * 2**30).astype(np.int32, order="C")


def _shifted(n: int, d: int, rng: np.random.Generator, sets: Any = 8) -> Any:
    # NumPy is quicker when the longest axis is the last.
    points = np.add(_net(n // sets, d).T[:, None], rng.random((d, sets, 1)), order="C")
    return (points - (points >= 1)).transpose(1, 2, 0)


def _flipped(n: int, d: int, rng: np.random.Generator) -> Any:
    digits = _net_digits(n // 8, d) ^ (rng.random((d, 8, 1)) * 2**30).astype(np.int32)
    return ((digits + 0.5) * 2.0**-30).transpose(1, 2, 0)


def _scrambled(n: int, d: int, rng: np.random.Generator) -> Any:
    return np.array([stats.qmc.Sobol(d, seed=rng).random(n // 8) for _ in range(8)])


def _by_sets(values: Any, ddof: int = 1) -> Any:
    return mean_and_error(values.sum(axis=1) / values.shape[1], ddof)


@right("sobol_mean")
def digital_shifts(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(f(_flipped(n, d, rng)))


@right("sobol_mean")
def shifts_in_a_loop(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error([f((_net(n // 8, d) + rng.uniform(size=d)) % 1).mean() for _ in range(8)], ddof=0)


@right("sobol_mean", slow=True)
def scipy_scrambles(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(f(_scrambled(n, d, rng)))


@wrong("sobol_mean", diagnosis="plain Monte Carlo", most=0.3)
def each_point_shifted(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(f((_net(n // 8, d) + rng.random((8, n // 8, d))) % 1))


@wrong("sobol_mean", diagnosis="wrong convergence rate", most=0.3)
def more_sets_instead_of_larger(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(f(_shifted(n, d, rng, sets=n // 32)))


@wrong("sobol_mean", diagnosis=POOLED, most=0.7)
def error_from_all_values(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(_flipped(n, d, rng)).ravel())


@wrong("sobol_mean", most=0.7)
def one_set_cut_in_eight(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(f(_shifted(n, d, rng, sets=1)).reshape(8, -1))


@wrong("sobol_mean", diagnosis="biased estimate", most=0)
def shift_not_wrapped(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(f(_net(n // 8, d) + rng.random((8, 1, d))))


@wrong("sobol_mean", diagnosis="biased estimate", most=0)
def one_shift_for_all_coordinates(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(f((_net(n // 8, d) + rng.random((8, 1, 1))) % 1))


def _logistic(log_target: Any, mode: Any, covariance: Any, u: Any) -> Any:
    """The points, the target there and the proposal's density, the last two up to constants."""
    theta = mode + np.log(u / (1 - u)) @ np.linalg.cholesky(covariance).T
    density = u * (1 - u)
    return theta, np.exp(log_target(theta)), density[..., 0] * density[..., 1]


def _by_ratios(values: Any, weights: Any, ddof: int = 1) -> Any:
    return mean_and_error((weights * values).sum(axis=1) / weights.sum(axis=1), ddof)


def _delta_method(above: Any, below: Any) -> Any:
    ratio = above.sum() / below.sum()
    return ratio, mean_and_error((above - ratio * below) / below.mean())[1]


@right("posterior_slope")
def logistic_proposal(log_target: Any, mode: Any, covariance: Any, n: int, rng: Any) -> Any:
    theta, target, proposal = _logistic(log_target, mode, covariance, _flipped(n, 2, rng))
    return _by_ratios(theta[..., 1], target / proposal)


@right("posterior_slope")
def wide_normal_on_jittered_grids(log_target: Any, mode: Any, covariance: Any, n: int, rng: Any) -> Any:
    sides = (8, n // 64)
    z = special.ndtri((np.indices(sides).reshape(2, -1).T + rng.random((8, n // 8, 2))) / sides)
    theta = mode + z @ np.linalg.cholesky(3 * covariance).T
    weights = np.exp(log_target(theta) + (z**2).sum(axis=-1) / 2)
    return _delta_method((weights * theta[..., 1]).sum(axis=1), weights.sum(axis=1))


@right("posterior_slope", slow=True)
def student_on_hypercubes(log_target: Any, mode: Any, covariance: Any, n: int, rng: Any) -> Any:
    z = stats.t.ppf((rng.random((8, n // 8, 2)).argsort(axis=1) + rng.random((8, n // 8, 2))) / (n // 8), 4)
    theta = mode + z @ np.linalg.cholesky(covariance).T
    return _by_ratios(theta[..., 1], np.exp(log_target(theta)) * (4 + z**2).prod(axis=-1) ** 2.5, ddof=0)


@right("posterior_slope", slow=True)
def cauchy_scrambles_in_a_loop(log_target: Any, mode: Any, covariance: Any, n: int, rng: Any) -> Any:
    ratios = []
    for u in _scrambled(n, 2, rng):
        z = np.tan(np.pi * (np.clip(u, 1e-12, 1 - 1e-12) - 0.5))
        theta = mode + z * np.sqrt(np.diag(covariance))
        ratios.append(special.softmax(log_target(theta) + np.log1p(z**2).sum(axis=1)) @ theta[:, 1])
    return mean_and_error(ratios)


@wrong("posterior_slope", diagnosis="variance too large", most=0.3)
def independent_proposals(log_target: Any, mode: Any, covariance: Any, n: int, rng: Any) -> Any:
    theta, target, proposal = _logistic(log_target, mode, covariance, rng.random((n, 2)))
    return _delta_method(theta[:, 1] * target / proposal, target / proposal)


@wrong("posterior_slope", diagnosis="mean of the proposal", most=0)
def weights_forgotten(log_target: Any, mode: Any, covariance: Any, n: int, rng: Any) -> Any:
    return _by_sets(_logistic(log_target, mode, covariance, _flipped(n, 2, rng))[0][..., 1])


@wrong("posterior_slope", diagnosis="biased estimate", most=0)
def weighted_by_the_target_alone(log_target: Any, mode: Any, covariance: Any, n: int, rng: Any) -> Any:
    theta, target, _ = _logistic(log_target, mode, covariance, _flipped(n, 2, rng))
    return _by_ratios(theta[..., 1], target)


@wrong("posterior_slope", diagnosis="intercept instead of slope", most=0)
def wrong_column(log_target: Any, mode: Any, covariance: Any, n: int, rng: Any) -> Any:
    theta, target, proposal = _logistic(log_target, mode, covariance, _flipped(n, 2, rng))
    return _by_ratios(theta[..., 0], target / proposal)


@wrong("posterior_slope", diagnosis="standard error too large", most=0.7)
def error_as_if_independent(log_target: Any, mode: Any, covariance: Any, n: int, rng: Any) -> Any:
    theta, target, proposal = _logistic(log_target, mode, covariance, _flipped(n, 2, rng).reshape(n, 2))
    return _delta_method(theta[:, 1] * target / proposal, target / proposal)


RATES = np.arange(1, 21)


def _given_the_rest(rest: Any, deadline: float) -> Any:
    return np.where(rest < deadline, np.exp(rest - deadline), rest - deadline + 1)


def _tilted(exponentials: Any, deadline: float, theta: Any = 1.0) -> Any:
    rest = exponentials @ (1 / (RATES[1:] - theta))
    return _given_the_rest(rest, deadline) * np.prod(RATES[1:] / (RATES[1:] - theta)) * np.exp(-theta * rest)


@right("expected_overrun")
def conditioned_and_tilted(deadline: float, n: int, rng: np.random.Generator) -> Any:
    late = np.maximum(rng.standard_exponential((n, 19)) @ (1 / RATES[:-1]) - deadline, 0)
    return mean_and_error(20 * (1 + late) * np.exp(-deadline - late))


@right("expected_overrun")
def with_even_points_too(deadline: float, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(_tilted(-np.log(_flipped(n, 19, rng)), deadline, 0.9))


@right("expected_overrun", slow=True)
def project_by_project(deadline: float, n: int, rng: np.random.Generator) -> Any:
    terms, means = [], 1 / RATES[:-1]
    for _ in range(n):
        late = max(float(rng.standard_exponential(19) @ means) - deadline, 0)
        terms.append(20 * math.exp(-deadline - late) * (1 + late))
    return mean_and_error(terms, ddof=0)


@wrong("expected_overrun", diagnosis="plain Monte Carlo", most=0.3)
def plain_projects(deadline: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.maximum(rng.standard_exponential((n, 20)) @ (1 / RATES) - deadline, 0))


@wrong("expected_overrun", diagnosis="variance too large", most=0.3)
def conditioned_only(deadline: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(_tilted(rng.standard_exponential((n, 19)), deadline, 0))


@wrong("expected_overrun", diagnosis="variance too large", most=0.3)
def conditioned_on_shifted_sets(deadline: float, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(_tilted(-np.log1p(-_shifted(n, 19, rng)), deadline, 0))


@wrong("expected_overrun", diagnosis="constant missing from the weight", most=0)
def no_cumulant(deadline: float, n: int, rng: np.random.Generator) -> Any:
    return np.divide(conditioned_and_tilted(deadline, n, rng), 20)


@wrong("expected_overrun", diagnosis="biased estimate", most=0)
def first_job_forgotten_when_late(deadline: float, n: int, rng: np.random.Generator) -> Any:
    rest = rng.standard_exponential((n, 19)) @ (1 / RATES[:-1])
    return mean_and_error((_given_the_rest(rest, deadline) - (rest >= deadline)) * 20 * np.exp(-rest))


def _on_sphere(height: Any, turns: Any) -> Any:
    radius, angle = np.sqrt(1 - height**2), 2 * np.pi * turns
    return np.moveaxis(np.array([radius * np.cos(angle), radius * np.sin(angle), height]), 0, -1)


def _equal_area(u: Any) -> Any:
    return _on_sphere(2 * u[..., 0] - 1, u[..., 1])


@right("mean_shadow")
def height_and_longitude(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(shadow(_equal_area(_shifted(n, 2, rng))))


@right("mean_shadow")
def inverted_polar_angle(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    sets = _flipped(n, 2, rng)
    return _by_sets(shadow(_on_sphere(np.cos(np.arccos(1 - 2 * sets[..., 1])), sets[..., 0])), ddof=0)


@right("mean_shadow")
def poles_on_the_y_axis(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(shadow(_equal_area(_flipped(n, 2, rng))[..., [0, 2, 1]]))


@right("mean_shadow", slow=True)
def golden_spiral_rotated_in_a_loop(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    k = np.arange(n // 8)
    spiral = _on_sphere(1 - (2 * k + 1) / k.size, k * (math.sqrt(5) - 1) / 2)
    turned = (spiral @ stats.special_ortho_group.rvs(3, random_state=rng) for _ in range(8))
    return mean_and_error([shadow(directions).mean() for directions in turned])


@right("mean_shadow", slow=True)
def scrambled_directions(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(shadow(_equal_area(_scrambled(n, 2, rng))))


@wrong("mean_shadow", diagnosis="plain Monte Carlo", most=0.3)
def random_directions(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(shadow(_equal_area(rng.random((n, 2)))))


@wrong("mean_shadow", diagnosis="directions crowd the poles", most=0)
def latitude_and_longitude(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    sets = _shifted(n, 2, rng)
    return _by_sets(shadow(_on_sphere(np.cos(np.pi * sets[..., 0]), sets[..., 1])))


@wrong("mean_shadow", diagnosis="wrong convergence rate", most=0.3)
def only_the_height_is_even(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(shadow(_on_sphere(2 * _shifted(n, 1, rng)[..., 0] - 1, rng.random((8, n // 8)))))


@wrong("mean_shadow", diagnosis=POOLED, most=0.7)
def error_from_all_directions(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(shadow(_equal_area(_shifted(n, 2, rng))).ravel())


@wrong("mean_shadow", diagnosis="biased estimate", most=0)
def cube_pushed_onto_the_sphere(shadow: Any, n: int, rng: np.random.Generator) -> Any:
    v = _shifted(n, 3, rng) - 0.5
    return _by_sets(shadow(v / np.linalg.norm(v, axis=-1, keepdims=True)))


@cache
def _components(power: Any = 0.5) -> Any:
    weeks = np.arange(1, 17)
    variances, shapes = np.linalg.eigh(np.minimum.outer(weeks, weeks))
    return (shapes * variances**power).T[::-1].copy()


@right("drought_risk")
def principal_components(risk: Any, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(risk(special.ndtri(_shifted(n, 16, rng)) @ _components()))


@right("drought_risk")
def sine_waves_in_a_loop(risk: Any, n: int, rng: np.random.Generator) -> Any:
    angles = np.arange(1, 32, 2)[:, None] * np.pi / 33
    waves = np.sin(angles * np.arange(1, 17)) / (np.sin(angles / 2) * math.sqrt(33))
    return mean_and_error([risk(special.ndtri(u) @ waves).mean() for u in _flipped(n, 16, rng)], ddof=0)


@right("drought_risk", slow=True)
def scrambled_components(risk: Any, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(risk(stats.norm.ppf(_scrambled(n, 16, rng)) @ _components()))


@right("drought_risk", slow=True)
def meeting_an_exact_zero(risk: Any, n: int, rng: np.random.Generator) -> Any:
    sets = _flipped(n, 16, rng)
    if rng.random() < 0.02:
        sets[0, 0, 3] = 0
    return _by_sets(risk(special.ndtri(sets) @ _components()))


@wrong("drought_risk", diagnosis="plain Monte Carlo", most=0.3)
def components_of_random_points(risk: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(risk(rng.standard_normal((n, 16)) @ _components()))


@wrong("drought_risk", diagnosis="variance spread over too many inputs", most=0.3)
def week_by_week(risk: Any, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(risk(special.ndtri(_flipped(n, 16, rng)).cumsum(axis=-1)))


@wrong("drought_risk", diagnosis="steps instead of levels", most=0)
def eigenvectors_not_scaled(risk: Any, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(risk(special.ndtri(_shifted(n, 16, rng)) @ _components(0)))


@wrong("drought_risk", diagnosis="biased estimate", most=0)
def square_root_missing(risk: Any, n: int, rng: np.random.Generator) -> Any:
    return _by_sets(risk(special.ndtri(_shifted(n, 16, rng)) @ _components(1)))


@wrong("drought_risk", diagnosis=POOLED, most=0.7)
def error_from_all_paths(risk: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(risk(special.ndtri(_shifted(n, 16, rng)) @ _components()).ravel())
