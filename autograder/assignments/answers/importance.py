"""Model-written answers to the importance sampling assignment."""

import math
import statistics
from typing import Any

import numpy as np
from scipy import special, stats

from autograder.assignments.answers._terms import mean_and_error
from autograder.audit.catalogue import Function, right, wrong

ROOT_TWO_PI = math.sqrt(2 * math.pi)


@right("cauchy_tail")
def inversion(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = a / (1 - rng.random(n))
    return mean_and_error(x * x / (a * np.pi * (1 + x * x)))


@right("cauchy_tail")
def pareto_from_scipy(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = stats.pareto.rvs(1, scale=a, size=n, random_state=rng)
    return mean_and_error(stats.cauchy.pdf(x) * x**2 / a, ddof=0)


@right("cauchy_tail", slow=True)
def substitution_in_a_loop(a: Any, n: int, rng: np.random.Generator) -> Any:
    terms = [a / (math.pi * (a * a + rng.random() ** 2)) for _ in range(n)]
    return statistics.fmean(terms), np.std(terms) / math.sqrt(n)


@wrong("cauchy_tail", diagnosis="plain Monte Carlo", most=0.3)
def plain_cauchy_draws(a: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.standard_cauchy(n) > a)


@wrong("cauchy_tail", diagnosis="weight does not match the proposal", most=0)
def weight_for_a_equal_to_two(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = a / (1 - rng.random(n))
    return mean_and_error(x * x / (2 * np.pi * (1 + x * x)))


@wrong("cauchy_tail", diagnosis="estimate off by a constant factor", most=0)
def pi_missing(a: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(a / (a * a + rng.random(n) ** 2))


@wrong("cauchy_tail", diagnosis="draws start at zero", most=0)
def numpy_pareto_starts_at_zero(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = a * rng.pareto(1, n)
    return mean_and_error(x * x / (a * np.pi * (1 + x * x)))


@wrong("cauchy_tail", diagnosis="draws shifted instead of scaled", most=0)
def numpy_pareto_moved_along(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = a + rng.pareto(1, n)
    return mean_and_error(x * x / (a * np.pi * (1 + x * x)))


@right("normal_tail_shifted")
@wrong("normal_tail_tilted", diagnosis="another proposal", most=0.3)
def shifted_exponential(a: Any, n: int, rng: np.random.Generator) -> Any:
    y = rng.exponential(size=n)
    return mean_and_error(np.exp(y - (a + y) ** 2 / 2) / ROOT_TWO_PI)


@right("normal_tail_shifted")
def shifted_with_scipy_densities(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = stats.expon.rvs(loc=a, size=n, random_state=rng)
    return mean_and_error(stats.norm.pdf(x) / stats.expon.pdf(x, loc=a), ddof=0)


@right("normal_tail_shifted", slow=True)
def minus_log_u_in_a_loop(a: Any, n: int, rng: np.random.Generator) -> Any:
    total = squares = 0.0
    for _ in range(n):
        u = 1 - rng.random()
        weight = math.exp(-((a - math.log(u)) ** 2) / 2) / (ROOT_TWO_PI * u)
        total, squares = total + weight, squares + weight**2
    return total / n, math.sqrt((squares / n - (total / n) ** 2) / n)


@wrong("normal_tail_shifted", diagnosis="weight does not match the proposal", most=0)
def density_not_shifted(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = a + rng.exponential(size=n)
    return mean_and_error(np.exp(x - x * x / 2) / ROOT_TWO_PI)


@wrong("normal_tail_shifted", diagnosis="draws have another rate", most=0)
def overshoot_with_rate_a(a: Any, n: int, rng: np.random.Generator) -> Any:
    y = rng.exponential(1 / a, n)
    return mean_and_error(np.exp(y - (a + y) ** 2 / 2) / ROOT_TWO_PI)


@right("normal_tail_tilted")
@wrong("normal_tail_shifted", diagnosis="another proposal", most=0.3)
def tilted_normal(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = rng.normal(a, 1, n)
    return mean_and_error((x > a) * np.exp(a * a / 2 - a * x))


@right("normal_tail_tilted")
def log_densities_and_ten_batch_means(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = a + rng.standard_normal(n)
    terms = np.where(x > a, np.exp(((x - a) ** 2 - x**2) / 2), 0)
    return mean_and_error(terms.reshape(10, -1).mean(axis=1))


@right("normal_tail_tilted", slow=True)
def tilted_in_a_loop(a: Any, n: int, rng: np.random.Generator) -> Any:
    draws = (rng.normal(a) for _ in range(n))
    return mean_and_error([math.exp(a * a / 2 - a * x) if x > a else 0.0 for x in draws], ddof=0)


@wrong("normal_tail_tilted", diagnosis="constant of the weight has the wrong sign", most=0)
def square_expanded_wrongly(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = rng.normal(a, 1, n)
    return mean_and_error((x > a) * np.exp(-a * a / 2 - a * x))


@wrong("normal_tail_tilted", diagnosis="constant of the weight missing", most=0)
def tilt_not_normalised(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = rng.normal(a, 1, n)
    return mean_and_error((x > a) * np.exp(-a * x))


@wrong("normal_tail_tilted", diagnosis="averages the hits alone", most=0)
def hits_alone(a: Any, n: int, rng: np.random.Generator) -> Any:
    x = rng.normal(a, 1, n)
    return mean_and_error(np.exp(a * a / 2 - a * x[x > a]))


@wrong("normal_tail_shifted", "normal_tail_tilted", diagnosis="never sees the event", most=0)
def plain_normal_draws(a: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.standard_normal(n) > a)


@wrong("normal_tail_shifted", "normal_tail_tilted", diagnosis="returns zero", most=0)
def zero(a: Any, n: int, rng: np.random.Generator) -> Any:
    return 0.0, 0.0


@wrong("normal_tail_shifted", "normal_tail_tilted", diagnosis="returns a constant", most=0)
def exact_value_with_a_real_error(a: Any, n: int, rng: np.random.Generator) -> Any:
    return special.ndtr(-a), tilted_normal(a, n, rng)[1]


def _accepted(f: Function, draw_q: Function, q: Any, K: float, n: int, rng: np.random.Generator) -> Any:
    x = draw_q(n, rng)
    return rng.random(n) * K * q(x) < f(x)


@right("area_by_rejection")
def points_under_the_envelope(
    f: Function, draw_q: Function, q: Any, K: float, n: int, rng: np.random.Generator
) -> Any:
    return mean_and_error(K * _accepted(f, draw_q, q, K, n, rng))


@right("area_by_rejection")
def coins_and_the_variance_formula(
    f: Function, draw_q: Function, q: Any, K: float, n: int, rng: np.random.Generator
) -> Any:
    x = draw_q(n, rng)
    area = K * rng.binomial(1, f(x) / (K * q(x))).sum() / n
    return area, math.sqrt(area * (K - area) / n)


@right("area_by_rejection", slow=True)
def heights_in_a_loop(
    f: Function, draw_q: Function, q: Any, K: float, n: int, rng: np.random.Generator
) -> Any:
    return mean_and_error([K * (rng.uniform(0, K * q(x)) <= f(x)) for x in draw_q(n, rng)], ddof=0)


@wrong("area_by_rejection", diagnosis="returns the acceptance rate", most=0)
def acceptance_rate(f: Function, draw_q: Function, q: Any, K: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(_accepted(f, draw_q, q, K, n, rng))


@wrong("area_by_rejection", diagnosis="weights instead of rejection", most=0.3)
def no_coin(f: Function, draw_q: Function, q: Any, K: float, n: int, rng: np.random.Generator) -> Any:
    x = draw_q(n, rng)
    return mean_and_error(f(x) / q(x))


@wrong("area_by_rejection", diagnosis="proposal left out of the envelope", most=0)
def flat_envelope(f: Function, draw_q: Function, q: Any, K: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(K * _accepted(f, draw_q, np.ones_like, K, n, rng))


@wrong("area_by_rejection", diagnosis="constant left out of the envelope", most=0)
def envelope_without_its_constant(
    f: Function, draw_q: Function, q: Any, K: float, n: int, rng: np.random.Generator
) -> Any:
    return mean_and_error(K * _accepted(f, draw_q, q, 1, n, rng))


@wrong("area_by_rejection", most=0.7)
def error_of_the_rate(
    f: Function, draw_q: Function, q: Any, K: float, n: int, rng: np.random.Generator
) -> Any:
    rate, error = acceptance_rate(f, draw_q, q, K, n, rng)
    return K * rate, error


@right("importance_estimate")
def difference_of_logarithms(
    f: Function, log_p: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    x = draw_q(n, rng)
    return mean_and_error(f(x) * np.exp(log_p(x) - log_q(x)))


@right("importance_estimate")
def largest_weight_taken_out(
    f: Function, log_p: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    x = draw_q(n, rng)
    log_w = log_p(x) - log_q(x)
    return np.exp(log_w.max()) * np.array(mean_and_error(f(x) * np.exp(log_w - log_w.max()), ddof=0))


@right("importance_estimate", slow=True)
def one_draw_at_a_time(
    f: Function, log_p: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    draws = (draw_q(1, rng)[0] for _ in range(n))
    return mean_and_error([f(x) * math.exp(log_p(x)) / math.exp(log_q(x)) for x in draws])


@wrong("importance_estimate", diagnosis="weights missing", most=0)
def unweighted(
    f: Function, log_p: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    return mean_and_error(f(draw_q(n, rng)))


@wrong("importance_estimate", diagnosis="largest weight not restored", most=0)
def weights_scaled_by_the_largest(
    f: Function, log_p: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    x = draw_q(n, rng)
    logs = log_p(x) - log_q(x)
    return mean_and_error(f(x) * np.exp(logs - logs.max()))


@wrong("importance_estimate", diagnosis="log weights used as weights", most=0)
def exponential_forgotten(
    f: Function, log_p: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    x = draw_q(n, rng)
    return mean_and_error(f(x) * (log_p(x) - log_q(x)))


@wrong("importance_estimate", diagnosis="divides by the sum of the weights", most=0)
def self_normalised(
    f: Function, log_p: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    x = draw_q(n, rng)
    w = np.exp(log_p(x) - log_q(x))
    return mean_and_error(f(x) * w / w.mean())


@wrong("importance_estimate", most=0.3)
def weights_upside_down(
    f: Function, log_p: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    return difference_of_logarithms(f, log_q, draw_q, log_p, n, rng)


@wrong("importance_estimate", most=0.7)
def error_ignores_the_weights(
    f: Function, log_p: Function, draw_q: Function, log_q: Any, n: int, rng: np.random.Generator
) -> Any:
    x = draw_q(n, rng)
    return np.mean(f(x) * np.exp(log_p(x) - log_q(x))), mean_and_error(f(x))[1]


def _losses(sigma: float, shift: Any, n: int, rng: np.random.Generator) -> Any:
    z = rng.normal(shift, 1, n)
    return np.exp(sigma * z), np.exp(shift * shift / 2 - shift * z)


@right("excess_loss")
def tilted_to_the_retention(sigma: float, retention: float, n: int, rng: np.random.Generator) -> Any:
    loss, w = _losses(sigma, math.log(retention) / sigma, n, rng)
    return mean_and_error(np.maximum(loss - retention, 0) * w)


@right("excess_loss")
def gamma_overshoot(sigma: float, retention: float, n: int, rng: np.random.Generator) -> Any:
    a = math.log(retention) / sigma
    t = rng.gamma(2, 1 / a, n)
    w = np.exp(a * t - (a + t) ** 2 / 2) / (ROOT_TWO_PI * a * a * t)
    return mean_and_error(retention * np.expm1(sigma * t) * w, ddof=0)


@right("excess_loss")
def pareto_losses(sigma: float, retention: float, n: int, rng: np.random.Generator) -> Any:
    shape = 2 / sigma
    loss = retention * (1 + rng.pareto(shape, n))
    p = np.exp(-((np.log(loss) / sigma) ** 2) / 2) / (ROOT_TWO_PI * sigma * loss)
    return mean_and_error((loss - retention) * p / (shape / loss * (retention / loss) ** shape))


@right("excess_loss", slow=True)
def exponential_overshoot_in_a_loop(sigma: float, retention: float, n: int, rng: np.random.Generator) -> Any:
    a, terms = math.log(retention) / sigma, []
    for _ in range(n):
        z = a + rng.exponential()
        terms.append((math.exp(sigma * z) - retention) * math.exp(z - a - z * z / 2) / ROOT_TWO_PI)
    return mean_and_error(terms)


@wrong("excess_loss", diagnosis="returns the probability", most=0)
def chance_of_a_payment(sigma: float, retention: float, n: int, rng: np.random.Generator) -> Any:
    loss, w = _losses(sigma, math.log(retention) / sigma, n, rng)
    return mean_and_error((loss > retention) * w)


@wrong("excess_loss", diagnosis="retention not subtracted", most=0)
def whole_loss_paid(sigma: float, retention: float, n: int, rng: np.random.Generator) -> Any:
    loss, w = _losses(sigma, math.log(retention) / sigma, n, rng)
    return mean_and_error(loss * (loss > retention) * w)


@wrong("excess_loss", diagnosis="averages the hits alone", most=0)
def payments_alone(sigma: float, retention: float, n: int, rng: np.random.Generator) -> Any:
    loss, w = _losses(sigma, math.log(retention) / sigma, n, rng)
    return mean_and_error(((loss - retention) * w)[loss > retention])


@wrong("excess_loss", diagnosis="variance too large", most=0.3)
def one_tilt_for_every_retention(sigma: float, retention: float, n: int, rng: np.random.Generator) -> Any:
    loss, w = _losses(sigma, 3.5, n, rng)
    return mean_and_error(np.maximum(loss - retention, 0) * w)


@wrong("excess_loss", diagnosis="never sees the event", most=0)
def plain_losses(sigma: float, retention: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.maximum(rng.lognormal(0, sigma, n) - retention, 0))


def _seasons(rate: float, level: float, storms: Any, depth: Any, n: int, rng: np.random.Generator) -> Any:
    """Weighted indicators, from seasons with this mean number of storms and this mean depth."""
    count = rng.poisson(storms, n)
    total = rng.gamma(count, depth)
    return (total > level) * np.exp(
        storms - rate + count * math.log(rate * depth / storms) + total / depth - total
    )


@right("wet_season_tail")
def count_and_depths_tilted(rate: float, level: float, n: int, rng: np.random.Generator) -> Any:
    stretch = math.sqrt(level / rate)
    total = stretch * rng.standard_gamma(rng.poisson(rate * stretch, n))
    terms = np.exp(rate * (stretch - 1) + (1 / stretch - 1) * total[total > level])
    mean = terms.sum() / n
    return mean, math.sqrt((terms @ terms / n - mean**2) / (n - 1))


@right("wet_season_tail")
def aimed_a_little_past_the_level(rate: float, level: float, n: int, rng: np.random.Generator) -> Any:
    stretch = math.sqrt((level + 3) / rate)
    return mean_and_error(_seasons(rate, level, rate * stretch, stretch, n, rng), ddof=0)


@right("wet_season_tail")
def tilted_count_and_exact_gamma_tail(rate: float, level: float, n: int, rng: np.random.Generator) -> Any:
    storms = math.sqrt(rate * level)
    count = rng.poisson(storms, n)
    return mean_and_error(
        special.gammaincc(count, level) * math.exp(storms - rate) * (rate / storms) ** count
    )


@right("wet_season_tail", slow=True)
def cumulant_function_in_a_loop(rate: float, level: float, n: int, rng: np.random.Generator) -> Any:
    theta = 1 - math.sqrt(rate / level)
    kappa = rate * theta / (1 - theta)
    totals = (rng.exponential(1 / (1 - theta), rng.poisson(rate / (1 - theta))).sum() for _ in range(n))
    return mean_and_error([math.exp(kappa - theta * total) if total > level else 0.0 for total in totals])


@wrong("wet_season_tail", most=0.3)
def depths_tilted_alone(rate: float, level: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(_seasons(rate, level, rate, level / rate, n, rng))


@wrong("wet_season_tail", diagnosis="too few storms", most=0)
def mean_number_of_storms(rate: float, level: float, n: int, rng: np.random.Generator) -> Any:
    total = rng.gamma(rate, level / rate, n)
    return mean_and_error((total > level) * (level / rate) ** rate * np.exp((rate / level - 1) * total))


@wrong("wet_season_tail", diagnosis="cumulant function is off", most=0)
def minus_one_dropped_from_the_cumulant(rate: float, level: float, n: int, rng: np.random.Generator) -> Any:
    return np.multiply(count_and_depths_tilted(rate, level, n, rng), math.exp(rate))


@wrong("wet_season_tail", diagnosis="biased estimate", most=0)
def weight_for_a_count_that_is_not_tilted(rate: float, level: float, n: int, rng: np.random.Generator) -> Any:
    stretch = math.sqrt(level / rate)
    total = rng.gamma(rng.poisson(rate, n), stretch)
    return mean_and_error((total > level) * np.exp(rate * (stretch - 1) + total / stretch - total))


def _forced_pair(threshold: float, n: int, rng: np.random.Generator) -> Any:
    return np.array([[threshold], [1]]) / (1 - rng.random((2, n)))


@right("two_claims_tail")
def first_claim_forced_by_symmetry(a: Any, n: int, rng: np.random.Generator) -> Any:
    forced, other = _forced_pair(a / 2, n, rng)
    return mean_and_error((forced + other > a) * np.where(other > a / 2, 2 / a, 4 / a))


@right("two_claims_tail")
def mixture_density_in_full(a: Any, n: int, rng: np.random.Generator) -> Any:
    claims = 1 + rng.pareto(1, (n, 2))
    claims[np.arange(n), rng.integers(2, size=n)] *= a / 2
    p, tail = claims**-2, (claims >= a / 2) * a / (2 * claims**2)
    q = (tail[:, 0] * p[:, 1] + p[:, 0] * tail[:, 1]) / 2
    return mean_and_error((claims.sum(axis=1) > a) * p.prod(axis=1) / q, ddof=0)


@right("two_claims_tail", slow=True)
def pairs_in_a_loop(a: Any, n: int, rng: np.random.Generator) -> Any:
    terms = []
    for _ in range(n):
        x, y = 1 / (1 - rng.random()), 1 / (1 - rng.random())
        x, y = (x * a / 2, y) if rng.random() < 0.5 else (x, y * a / 2)
        terms.append(4 / (a * ((x > a / 2) + (y > a / 2))) if x + y > a else 0.0)
    return mean_and_error(terms)


@wrong("two_claims_tail", diagnosis="weight uses one component", most=0)
def weight_of_the_chosen_component(a: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error((_forced_pair(a / 2, n, rng).sum(axis=0) > a) * 2 / a)


@wrong("two_claims_tail", diagnosis="overlap counted twice", most=0)
def one_route_doubled(a: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error((_forced_pair(a / 2, n, rng).sum(axis=0) > a) * 4 / a)


@wrong("two_claims_tail", diagnosis="forced beyond a", most=0)
def forced_beyond_the_whole_reserve(a: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(2 / (a * (_forced_pair(a, n, rng) > a).sum(axis=0)))


@wrong("two_claims_tail", most=0.3)
def plain_claims(a: Any, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(_forced_pair(1, n, rng).sum(axis=0) > a)
