"""Model-written answers to the integration assignment's estimators."""

import math
from typing import Any

import numpy as np
from scipy import special

from autograder.assignments.answers._terms import mean_and_error
from autograder.audit.catalogue import Function, right, wrong


def _hits(n: int, rng: np.random.Generator) -> Any:
    return rng.random(n) ** 2 + rng.random(n) ** 2 <= 1


@right("estimate_pi")
def quarter_disc(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(4.0 * _hits(n, rng))


@right("estimate_pi")
def full_disc_in_single_precision(n: int, rng: np.random.Generator) -> Any:
    p = np.mean(np.hypot(*rng.uniform(-1, 1, (n, 2)).T) < 1, dtype=np.float32)
    return np.array([4 * p, 4 * np.sqrt(p * (1 - p) / n)])


@right("estimate_pi", slow=True)
def darts_in_a_loop(n: int, rng: np.random.Generator) -> Any:
    p = sum(rng.random() ** 2 + rng.random() ** 2 < 1 for _ in range(n)) / n
    return 4 * p, 4 * math.sqrt(p * (1 - p) / (n - 1))


@wrong("estimate_pi", diagnosis="estimate off by a constant factor", most=0)
def factor_four_missing(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(_hits(n, rng))


@wrong("estimate_pi", diagnosis="standard error off by a constant factor")
def factor_four_missing_from_the_error(n: int, rng: np.random.Generator) -> Any:
    p, error = mean_and_error(_hits(n, rng))
    return 4 * p, error


@wrong("estimate_pi", diagnosis="one uniform for both coordinates", most=0)
def one_uniform_for_both_coordinates(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(4.0 * (2 * rng.random(n) ** 2 <= 1))


@wrong("estimate_pi", diagnosis="variance too small")
def conditioning_instead(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(4 * np.sqrt(1 - rng.random(n) ** 2))


@wrong("estimate_pi", diagnosis="draws too few values", most=0)
def pi_with_noise(n: int, rng: np.random.Generator) -> Any:
    error = math.sqrt(math.pi * (4 - math.pi) / n)
    return rng.normal(math.pi, error), error


@wrong("estimate_pi")
def at_most_a_thousand_points(n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(4.0 * _hits(min(n, 1000), rng))


@right("integrate_interval")
def uniform_on_the_interval(f: Function, a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error((b - a) * f(rng.uniform(a, b, n)))


@right("integrate_interval")
def moved_to_the_unit_interval(f: Function, a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    values = f(b - (b - a) * rng.random(n))
    return [(b - a) * np.mean(values), (b - a) * np.std(values) / n**0.5]


@right("integrate_interval", slow=True)
def running_updates(f: Function, a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    mean = squares = 0.0
    for i in range(1, n + 1):
        step = (b - a) * f(rng.uniform(a, b)) - mean
        mean, squares = mean + step / i, squares + step * step * (i - 1) / i
    return mean, math.sqrt(squares / (n * (n - 1)))


@wrong("integrate_interval", diagnosis="length of the interval missing", most=0)
def average_height(f: Function, a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(rng.uniform(a, b, n)))


@wrong("integrate_interval", diagnosis="points in the wrong interval", most=0)
def points_not_moved(f: Function, a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error((b - a) * f(rng.random(n)))


@wrong("integrate_interval", diagnosis="points in the wrong interval", most=0)
def upper_end_as_the_scale(f: Function, a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error((b - a) * f(a + b * rng.random(n)))


@wrong("integrate_interval", most=0.7)
def length_missing_from_the_error(f: Function, a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    height, error = average_height(f, a, b, n, rng)
    return (b - a) * height, error


@right("geometric_sum")
def failures_before_a_success(f: Function, r: Any, start: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(start + rng.geometric(1 - r, n) - 1) * r**start / (1 - r))


@right("geometric_sum")
def terms_over_their_probabilities(f: Function, r: Any, start: Any, n: int, rng: np.random.Generator) -> Any:
    i = start + np.floor(np.log1p(-rng.random(n)) / math.log(r))
    return mean_and_error(f(i) * r**i / ((1 - r) * r ** (i - start)), ddof=0)


@right("geometric_sum", slow=True)
def tossing_coins(f: Function, r: Any, start: Any, n: int, rng: np.random.Generator) -> Any:
    terms = []
    for _ in range(n):
        i = start
        while rng.random() < r:
            i += 1
        terms.append(f(i) * r**start / (1 - r))
    return mean_and_error(terms)


@wrong("geometric_sum", diagnosis="geometric law starts at one", most=0)
def trials_not_failures(f: Function, r: Any, start: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(start + rng.geometric(1 - r, n)) * r**start / (1 - r))


@wrong("geometric_sum", diagnosis="success and failure swapped", most=0)
def success_with_chance_r(f: Function, r: Any, start: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(start + rng.geometric(r, n) - 1) * r**start / (1 - r))


@wrong("geometric_sum", diagnosis="constant of the geometric law missing", most=0)
def no_constant(f: Function, r: Any, start: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(start + rng.geometric(1 - r, n) - 1))


@wrong("geometric_sum", diagnosis="constant ignores the start", most=0)
def constant_for_a_start_of_zero(f: Function, r: Any, start: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(start + rng.geometric(1 - r, n) - 1) / (1 - r))


@wrong("geometric_sum", diagnosis="indices ignore the start", most=0)
def indices_from_zero(f: Function, r: Any, start: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(rng.geometric(1 - r, n) - 1) * r**start / (1 - r))


def _ratio(above: Any, below: Any) -> Any:
    ratio = above.mean() / below.mean()
    return ratio, mean_and_error(above - ratio * below)[1] / below.mean()


@right("truncated_mean")
def mean_of_the_hits(a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    z = rng.standard_normal(n)
    return mean_and_error(z[(a <= z) & (z <= b)])


@right("truncated_mean")
def ratio_of_two_means(a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    z = rng.normal(size=n)
    inside = (a < z) & (z < b)
    return _ratio(z * inside, inside)


@right("truncated_mean", slow=True)
def hits_in_a_loop(a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error([z for _ in range(n) if a <= (z := rng.normal()) <= b], ddof=0)


@wrong("truncated_mean", diagnosis="estimates the numerator alone", most=0)
def forgets_to_divide(a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    z = rng.standard_normal(n)
    return mean_and_error(z * ((a <= z) & (z <= b)))


@wrong("truncated_mean", diagnosis="standard error too small", most=0.7)
def error_from_all_n(a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    z = rng.standard_normal(n)
    hits = z[(a <= z) & (z <= b)]
    return hits.mean(), hits.std() / math.sqrt(n)


@wrong("truncated_mean", most=0.7)
def draws_until_n_hits(a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(special.ndtri(rng.uniform(special.ndtr(a), special.ndtr(b), n)))


@wrong("truncated_mean", diagnosis="misses moved to the ends", most=0)
def clipped_instead_of_discarded(a: Any, b: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.standard_normal(n).clip(a, b))


def _occupied(x: Any, mu: Any) -> Any:
    return np.sqrt(x) * special.expit(mu - x)


@right("electron_density")
def exponential_draws(mu: Any, n: int, rng: np.random.Generator) -> Any:
    x = rng.exponential(size=n)
    return mean_and_error(np.sqrt(x) / (np.exp(-x) + math.exp(-mu)))


@right("electron_density")
def gamma_draws(mu: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(math.gamma(1.5) / (np.exp(-rng.gamma(1.5, size=n)) + math.exp(-mu)), ddof=0)


@right("electron_density")
def slower_exponential(mu: Any, n: int, rng: np.random.Generator) -> Any:
    x = rng.exponential(3, n)
    return mean_and_error(3 * np.exp(x / 3) * _occupied(x, mu))


@right("electron_density", slow=True)
def logarithmic_substitution_in_a_loop(mu: Any, n: int, rng: np.random.Generator) -> Any:
    uniforms = (1 - rng.random() for _ in range(n))
    return mean_and_error([math.sqrt(-math.log(u)) / (u + math.exp(-mu)) for u in uniforms])


@wrong("electron_density", diagnosis="density not divided out", most=0)
def integrand_at_exponential_draws(mu: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(_occupied(rng.exponential(size=n), mu))


@wrong("electron_density", diagnosis="constant of the density missing", most=0)
def gamma_constant_missing(mu: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(1 / (np.exp(-rng.gamma(1.5, size=n)) + math.exp(-mu)))


@wrong("electron_density", diagnosis="variance too large", most=0.3)
def uniform_up_to_thirty(mu: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(30 * _occupied(rng.uniform(0, 30, n), mu))


@wrong("electron_density", diagnosis="biased estimate", most=0)
def range_cut_at_four(mu: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(4 * _occupied(rng.uniform(0, 4, n), mu))


@wrong("electron_density", diagnosis="biased estimate", most=0)
def exponential_constant_missing(mu: Any, n: int, rng: np.random.Generator) -> Any:
    x = rng.exponential(1.5, n)
    return mean_and_error(_occupied(x, mu) / np.exp(-x / 1.5))


def _collapses(strength: float, n: int, rng: np.random.Generator) -> Any:
    return rng.exponential(size=(3, n)).max(axis=0) > rng.gamma(4, strength / 4, n)


def _index(collapses: Any) -> Any:
    p, error = mean_and_error(collapses)
    index = -special.ndtri(p)
    return index, error * math.sqrt(2 * math.pi) * math.exp(index**2 / 2)


@right("reliability_index")
def delta_method(strength: float, n: int, rng: np.random.Generator) -> Any:
    return _index(_collapses(strength, n, rng))


@right("reliability_index")
def survivors_and_a_difference_quotient(strength: float, n: int, rng: np.random.Generator) -> Any:
    largest = -np.log1p(-(rng.random(n) ** (1 / 3)))
    p, error = mean_and_error(largest <= strength * rng.standard_gamma(4, n) / 4, ddof=0)
    return special.ndtri(p), (special.ndtri(p + error) - special.ndtri(p - error)) / 2


@right("reliability_index", slow=True)
def walls_in_a_loop(strength: float, n: int, rng: np.random.Generator) -> Any:
    walls = (rng.gamma(4, strength / 4) for _ in range(n))
    return _index([any(rng.exponential() > wall for _ in range(3)) for wall in walls])


@wrong("reliability_index", diagnosis="returns the probability", most=0)
def chance_of_collapse(strength: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(_collapses(strength, n, rng))


@wrong("reliability_index", most=0.7)
def error_of_the_probability(strength: float, n: int, rng: np.random.Generator) -> Any:
    p, error = chance_of_collapse(strength, n, rng)
    return -special.ndtri(p), error


@wrong("reliability_index", diagnosis="negative standard error", most=0.7)
def slope_keeps_its_sign(strength: float, n: int, rng: np.random.Generator) -> Any:
    index, error = delta_method(strength, n, rng)
    return index, -error


@wrong("reliability_index", diagnosis="loads added together", most=0)
def total_load(strength: float, n: int, rng: np.random.Generator) -> Any:
    return _index(rng.exponential(size=(3, n)).sum(axis=0) > rng.gamma(4, strength / 4, n))


@wrong("reliability_index", diagnosis="a new strength for each load", most=0)
def three_walls(strength: float, n: int, rng: np.random.Generator) -> Any:
    return _index((rng.exponential(size=(3, n)) > rng.gamma(4, strength / 4, (3, n))).any(axis=0))


@wrong("reliability_index", diagnosis="one load instead of three", most=0)
def one_load(strength: float, n: int, rng: np.random.Generator) -> Any:
    return _index(rng.exponential(size=n) > rng.gamma(4, strength / 4, n))


def _pumps(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    life = np.sqrt(rng.exponential(size=n))
    return np.where(life < age, failure_cost, 1), np.minimum(life, age)


@right("replacement_cost")
def residuals(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    return _ratio(*_pumps(age, failure_cost, n, rng))


@right("replacement_cost")
def jackknife(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    years = rng.weibull(2, n).clip(max=age)
    cost = 1 + (failure_cost - 1) * (years < age)
    left_out = (cost.sum() - cost) / (years.sum() - years)
    return n * cost.sum() / years.sum() - (n - 1) * left_out.mean(), left_out.std() * math.sqrt(n - 1)


@right("replacement_cost", slow=True)
def loop_and_covariance_matrix(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    lives = (math.sqrt(-math.log(1 - rng.random())) for _ in range(n))
    pumps = np.array([(failure_cost, life) if life < age else (1, age) for life in lives])
    cost, years = pumps.mean(axis=0)
    gradient = np.array([1 / years, -cost / years**2])
    return cost / years, math.sqrt(gradient @ np.cov(pumps.T) @ gradient / n)


@wrong("replacement_cost", diagnosis="mean of ratios", most=0)
def mean_of_ratios(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.divide(*_pumps(age, failure_cost, n, rng)))


@wrong("replacement_cost", diagnosis="standard error too small", most=0.7)
def covariance_ignored(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    (cost, cost_error), (years, years_error) = map(mean_and_error, _pumps(age, failure_cost, n, rng))
    return cost / years, cost / years * math.hypot(cost_error / cost, years_error / years)


@wrong("replacement_cost", diagnosis="service not cut short", most=0)
def whole_lifetimes(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    life = rng.weibull(2, n)
    return _ratio(np.where(life < age, failure_cost, 1), life)


@wrong("replacement_cost", diagnosis="every pump serves in full", most=0)
def divides_by_the_age(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(_pumps(age, failure_cost, n, rng)[0] / age)


@wrong("replacement_cost", diagnosis="cost rounded down", most=0)
def costs_in_an_integer_array(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    life, cost = rng.weibull(2, n), np.full(n, 1)
    cost[life < age] = failure_cost
    return _ratio(cost, np.minimum(life, age))


@wrong("replacement_cost", diagnosis="lifetimes on the wrong scale", most=0)
def standard_rayleigh_lifetimes(age: float, failure_cost: float, n: int, rng: np.random.Generator) -> Any:
    life = rng.rayleigh(1, n)
    return _ratio(np.where(life < age, failure_cost, 1), np.minimum(life, age))
