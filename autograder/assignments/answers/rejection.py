"""Model-written answers to the rejection assignment."""

import math
from typing import Any

import numpy as np
from scipy import stats

from autograder.audit.catalogue import Function, right, wrong


def _cubic_by_batches(n: int, rng: np.random.Generator, log_bound: float = 1 / 6) -> Any:
    kept, proposed = np.empty(0), 0
    while kept.size < n:
        x = rng.standard_normal(int(1.2 * (n - kept.size)) + 10)
        kept = np.append(kept, x[rng.random(x.size) < np.exp(x * x * (1 / 2 - np.abs(x) / 3) - log_bound)])
        proposed += x.size
    return kept, proposed


@right("sample_cubic")
def whole_batches(n: int, rng: np.random.Generator) -> Any:
    kept, proposed = _cubic_by_batches(n, rng)
    return kept[:n], kept.size / proposed


@right("sample_cubic")
def box_muller_and_trials_to_the_nth_acceptance(n: int, rng: np.random.Generator) -> Any:
    radius, angle = np.sqrt(-2 * np.log(rng.random(n + 50))), rng.uniform(0, 2 * np.pi, n + 50)
    x = np.concatenate([radius * np.cos(angle), radius * np.sin(angle)])
    accepted = np.flatnonzero(-rng.exponential(size=x.size) < x**2 / 2 - np.abs(x) ** 3 / 3 - 1 / 6)[:n]
    return x[accepted], n / (accepted[-1] + 1)


@right("sample_cubic")
def scipy_densities(n: int, rng: np.random.Generator) -> Any:
    x = stats.norm.rvs(size=2 * n + 100, random_state=rng)
    bound = math.sqrt(2 * math.pi) * math.exp(1 / 6)
    accepted = rng.uniform(size=x.size) * bound * stats.norm.pdf(x) < np.exp(-(np.abs(x) ** 3) / 3)
    return [x[accepted][:n], accepted.mean()]


@right("sample_cubic", slow=True)
def one_proposal_at_a_time(n: int, rng: np.random.Generator) -> Any:
    draws: list[float] = []
    trials = 0
    while len(draws) < n:
        x, trials = rng.normal(), trials + 1
        if rng.random() < math.exp(x * x / 2 - abs(x) ** 3 / 3 - 1 / 6):
            draws.append(x)
    return draws, n / trials


@wrong("sample_cubic", diagnosis="acceptance rate too low")
def envelope_rounded_up_to_three(n: int, rng: np.random.Generator) -> Any:
    kept, proposed = _cubic_by_batches(n, rng, math.log(3 / math.sqrt(2 * math.pi)))
    return kept[:n], kept.size / proposed


@wrong("sample_cubic", diagnosis="envelope too low", most=0)
def envelope_below_the_target(n: int, rng: np.random.Generator) -> Any:
    kept, proposed = _cubic_by_batches(n, rng, 0)
    return kept[:n], kept.size / proposed


@wrong("sample_cubic", diagnosis="constant left out", most=0)
def constant_without_root_two_pi(n: int, rng: np.random.Generator) -> Any:
    kept, proposed = _cubic_by_batches(n, rng, 1 / 6 - math.log(2 * math.pi) / 2)
    return kept[:n], kept.size / proposed


@wrong("sample_cubic", diagnosis="absolute value left out", most=0)
def cube_keeps_its_sign(n: int, rng: np.random.Generator) -> Any:
    return _in_batches(
        lambda k: (x := rng.normal(size=k), rng.exponential(size=k) > 1 / 6 + x * x * (x / 3 - 1 / 2)), n
    )


@wrong("sample_cubic", diagnosis="proposal density left out", most=0)
def accepts_by_the_cubic_alone(n: int, rng: np.random.Generator) -> Any:
    return _in_batches(lambda k: (x := rng.normal(size=k), rng.exponential(size=k) > np.abs(x) ** 3 / 3), n)


@wrong("sample_cubic", diagnosis="fixed acceptance rate")
def rate_from_the_book(n: int, rng: np.random.Generator) -> Any:
    return _cubic_by_batches(n, rng)[0][:n], 0.86984


@wrong("sample_cubic", diagnosis="fixed acceptance rate")
def counts_unused_proposals(n: int, rng: np.random.Generator) -> Any:
    kept, proposed = _cubic_by_batches(n, rng)
    return kept[:n], n / proposed


@wrong("sample_cubic", diagnosis="uses a library sampler", most=0)
def generalised_normal_from_scipy(n: int, rng: np.random.Generator) -> Any:
    return stats.gennorm.rvs(3, scale=3 ** (1 / 3), size=n, random_state=rng), rng.binomial(n, 0.86984) / n


@wrong("sample_cubic", diagnosis="repeated values", slow=True)
def metropolis_chain(n: int, rng: np.random.Generator) -> Any:
    x, draws, moves = 0.0, [], 0
    for y, u in zip(rng.standard_normal(n).tolist(), rng.random(n).tolist(), strict=True):
        if math.log(u) < (y * y - x * x) / 2 - (abs(y) ** 3 - abs(x) ** 3) / 3:
            x, moves = y, moves + 1
        draws.append(x)
    return draws, moves / n


def _in_batches(trials: Any, n: int) -> Any:
    """Call `trials(k)`, which returns k proposals and which of them passed, until n have passed."""
    batches, passed, tested = [], 0, 0
    while passed < n:
        x, accepted = trials(math.ceil((n - passed + 10) * (tested + 1) / (passed + 1)))
        batches.append(np.compress(accepted, x, axis=0))
        passed, tested = passed + len(batches[-1]), tested + len(x)
    return np.concatenate(batches)[:n], passed / tested


def _singly(trial: Function, n: int) -> Any:
    draws: list[float] = []
    tested = 0
    while len(draws) < n:
        (x, accepted), tested = trial(), tested + 1
        if accepted:
            draws.append(x)
    return draws, n / tested


def _to_the_nth(x: Any, accepted: Any, n: int) -> Any:
    places = np.flatnonzero(accepted)[:n]
    return x[places], n / (places[-1] + 1)


@right("sample_under_curve")
def points_in_the_box(f: Function, a: Any, b: Any, height: float, n: int, rng: np.random.Generator) -> Any:
    return _in_batches(lambda k: (x := rng.uniform(a, b, k), rng.uniform(0, height, k) < f(x)), n)


@right("sample_under_curve")
def one_generous_batch(f: Function, a: Any, b: Any, height: float, n: int, rng: np.random.Generator) -> Any:
    u, v = rng.random((2, 4 * n + 1000))
    return _to_the_nth(x := a + (b - a) * u, v <= f(x) / height, n)


@right("sample_under_curve", slow=True)
def one_point_at_a_time(f: Function, a: Any, b: Any, height: float, n: int, rng: np.random.Generator) -> Any:
    return _singly(lambda: (x := a + (b - a) * rng.random(), height * rng.random() < f(x)), n)


@wrong("sample_under_curve", diagnosis="envelope too low", most=0)
def heights_up_to_one(f: Function, a: Any, b: Any, height: float, n: int, rng: np.random.Generator) -> Any:
    return points_in_the_box(f, a, b, 1, n, rng)


@wrong("sample_under_curve", diagnosis="proposals on the wrong interval", most=0)
def unit_interval(f: Function, a: Any, b: Any, height: float, n: int, rng: np.random.Generator) -> Any:
    return points_in_the_box(f, 0, 1, height, n, rng)


@wrong("sample_under_curve", diagnosis="proposals on the wrong interval", most=0)
def end_taken_for_the_width(
    f: Function, a: Any, b: Any, height: float, n: int, rng: np.random.Generator
) -> Any:
    return points_in_the_box(f, a, a + b, height, n, rng)


@wrong("sample_under_curve", diagnosis="keeps the rejected points", most=0)
def points_above_the_curve(
    f: Function, a: Any, b: Any, height: float, n: int, rng: np.random.Generator
) -> Any:
    return _in_batches(lambda k: (x := rng.uniform(a, b, k), rng.uniform(0, height, k) > f(x)), n)


@wrong("sample_under_curve", most=0)
def n_proposals_only(f: Function, a: Any, b: Any, height: float, n: int, rng: np.random.Generator) -> Any:
    x = rng.uniform(a, b, n)
    accepted = rng.uniform(0, height, n) < f(x)
    return x[accepted], accepted.mean()


@wrong("sample_under_curve", diagnosis="acceptance rate in the wrong form", most=0.7)
def trials_for_each_draw(f: Function, a: Any, b: Any, height: float, n: int, rng: np.random.Generator) -> Any:
    draws, rate = points_in_the_box(f, a, b, height, n, rng)
    return draws, 1 / rate


def _from_cauchy(chance: Any, n: int, rng: np.random.Generator) -> Any:
    return _in_batches(lambda k: (x := np.tan(np.pi * rng.random(k)), rng.random(k) < chance(x * x)), n)


@right("normal_from_cauchy")
def simplified_ratio(n: int, rng: np.random.Generator) -> Any:
    return _from_cauchy(lambda y: (1 + y) / 2 * np.exp((1 - y) / 2), n, rng)


@right("normal_from_cauchy")
def scipy_and_a_rounded_constant(n: int, rng: np.random.Generator) -> Any:
    x = stats.cauchy.rvs(size=2 * n + 200, random_state=rng)
    return _to_the_nth(x, rng.random(x.size) * 1.5204 * stats.cauchy.pdf(x) < stats.norm.pdf(x), n)


@right("normal_from_cauchy", slow=True)
def logarithms_in_a_loop(n: int, rng: np.random.Generator) -> Any:
    def trial() -> Any:
        x = rng.standard_cauchy()
        return x, -rng.exponential() < math.log((1 + x * x) / 2) + (1 - x * x) / 2

    return _singly(trial, n)


@wrong("normal_from_cauchy", diagnosis="envelope too low", most=0)
def ratio_maximised_at_zero(n: int, rng: np.random.Generator) -> Any:
    return _from_cauchy(lambda y: (1 + y) * np.exp(-y / 2), n, rng)


@wrong("normal_from_cauchy", diagnosis="constant left out", most=0)
def ratio_of_the_densities_alone(n: int, rng: np.random.Generator) -> Any:
    return _from_cauchy(lambda y: math.sqrt(math.pi / 2) * (1 + y) * np.exp(-y / 2), n, rng)


@wrong("normal_from_cauchy", diagnosis="proposal density left out", most=0)
def accepts_by_the_normal_density(n: int, rng: np.random.Generator) -> Any:
    return _from_cauchy(lambda y: np.exp(-y / 2), n, rng)


@wrong("normal_from_cauchy", diagnosis="acceptance rate too low", most=0.7)
def constant_of_two(n: int, rng: np.random.Generator) -> Any:
    return _from_cauchy(lambda y: math.sqrt(math.pi / 8) * (1 + y) * np.exp(-y / 2), n, rng)


@wrong("normal_from_cauchy", diagnosis="uses a library sampler", most=0)
def normals_from_numpy(n: int, rng: np.random.Generator) -> Any:
    return rng.normal(size=n), simplified_ratio(n, rng)[1]


@right("sample_given")
def batches_of_points(draw: Function, inside: Function, n: int, rng: np.random.Generator) -> Any:
    return _in_batches(lambda k: (x := draw(k, rng), inside(x)), n)


@right("sample_given")
def redraws_the_failures(draw: Function, inside: Function, n: int, rng: np.random.Generator) -> Any:
    points, tested = draw(n, rng), n
    pending = np.flatnonzero(~inside(points))
    while pending.size:
        points[pending], tested = draw(pending.size, rng), tested + pending.size
        pending = pending[~inside(points[pending])]
    return points, n / tested


@right("sample_given", slow=True)
def one_row_at_a_time(draw: Function, inside: Function, n: int, rng: np.random.Generator) -> Any:
    return _singly(lambda: (x := draw(1, rng)[0], inside(x)), n)


@wrong("sample_given", diagnosis="returns the proposals", most=0)
def tests_one_batch_and_keeps_another(
    draw: Function, inside: Function, n: int, rng: np.random.Generator
) -> Any:
    return _in_batches(lambda k: (draw(k, rng), inside(draw(k, rng))), n)


@wrong("sample_given", diagnosis="values outside the support", most=0)
def redraws_only_once(draw: Function, inside: Function, n: int, rng: np.random.Generator) -> Any:
    points = draw(n, rng)
    failed = ~inside(points)
    points[failed] = draw(failed.sum(), rng)
    return points, 1 - failed.mean()


@wrong("sample_given", diagnosis="repeated values")
def fills_up_with_copies(draw: Function, inside: Function, n: int, rng: np.random.Generator) -> Any:
    points = draw(n, rng)
    return rng.choice(points[inside(points)], n), inside(points).mean()


@wrong("sample_given", diagnosis="fixed acceptance rate", most=0.7)
def surplus_counted_as_rejected(draw: Function, inside: Function, n: int, rng: np.random.Generator) -> Any:
    points = draw(3 * n + 300, rng)
    return points[inside(points)][:n], n / len(points)


def _on_doughnut(chance: Any, n: int, rng: np.random.Generator) -> Any:
    return _in_batches(lambda k: (x := rng.uniform(0, 2 * np.pi, (k, 2)), rng.random(k) < chance(x[:, 0])), n)


@right("sample_doughnut")
def pairs_of_angles(ring: float, tube: float, n: int, rng: np.random.Generator) -> Any:
    return _on_doughnut(lambda t: (ring + tube * np.cos(t)) / (ring + tube), n, rng)


@right("sample_doughnut")
def signed_angles_and_the_second_afterwards(
    ring: float, tube: float, n: int, rng: np.random.Generator
) -> Any:
    t = rng.uniform(-np.pi, np.pi, 3 * n + 200)
    t, rate = _to_the_nth(t, rng.uniform(0, 1 + tube / ring, t.size) < 1 + tube / ring * np.cos(t), n)
    return np.column_stack([t, rng.uniform(-np.pi, np.pi, n)]), rate


@right("sample_doughnut", slow=True)
def one_sprinkle_at_a_time(ring: float, tube: float, n: int, rng: np.random.Generator) -> Any:
    def trial() -> Any:
        angles = math.tau * rng.random(), math.tau * rng.random()
        return angles, (ring + tube) * rng.random() < ring + tube * math.cos(angles[0])

    return _singly(trial, n)


@wrong("sample_doughnut", diagnosis="uniform angles", most=0)
def columns_swapped(ring: float, tube: float, n: int, rng: np.random.Generator) -> Any:
    angles, rate = pairs_of_angles(ring, tube, n, rng)
    return angles[:, ::-1], rate


@wrong("sample_doughnut", diagnosis="angle measured from the top", most=0)
def sine_for_cosine(ring: float, tube: float, n: int, rng: np.random.Generator) -> Any:
    return _on_doughnut(lambda t: (ring + tube * np.sin(t)) / (ring + tube), n, rng)


@wrong("sample_doughnut", diagnosis="envelope too low", most=0)
def envelope_at_the_mean_distance(ring: float, tube: float, n: int, rng: np.random.Generator) -> Any:
    return _on_doughnut(lambda t: 1 + tube / ring * np.cos(t), n, rng)


@wrong("sample_doughnut", diagnosis="acceptance rate too low", most=0.7)
def envelope_of_twice_the_ring(ring: float, tube: float, n: int, rng: np.random.Generator) -> Any:
    return _on_doughnut(lambda t: (ring + tube * np.cos(t)) / (2 * ring), n, rng)


@wrong("sample_doughnut", most=0)
def second_angle_decides_acceptance(ring: float, tube: float, n: int, rng: np.random.Generator) -> Any:
    def trials(k: Any) -> Any:
        u = rng.random((k, 2))
        return 2 * np.pi * u, u[:, 1] < (ring + tube * np.cos(2 * np.pi * u[:, 0])) / (ring + tube)

    return _in_batches(trials, n)


def _from_exponential(mean: Any, chance: Any, n: int, rng: np.random.Generator) -> Any:
    return _in_batches(lambda k: (x := rng.exponential(mean, k), rng.random(k) < chance(x)), n)


def _gamma_chance(shape: Any) -> Any:
    return lambda x: (x / shape * np.exp(1 - x / shape)) ** (shape - 1)


@right("gamma_from_exponential")
def ratio_over_its_peak(shape: Any, n: int, rng: np.random.Generator) -> Any:
    return _from_exponential(shape, _gamma_chance(shape), n, rng)


@right("gamma_from_exponential")
def two_exponentials_compared(shape: Any, n: int, rng: np.random.Generator) -> Any:
    y, z = -np.log1p(-rng.random((2, 3 * n + 300)))
    return _to_the_nth(shape * y, z > (shape - 1) * (y - np.log(y) - 1), n)


@right("gamma_from_exponential", slow=True)
def peak_found_on_a_grid(shape: Any, n: int, rng: np.random.Generator) -> Any:
    grid = np.linspace(0.01, 20, 2000)
    peak = np.max(stats.gamma.pdf(grid, shape) / stats.expon.pdf(grid, scale=shape)) * math.gamma(shape)

    def trial() -> Any:
        x = rng.exponential(shape)
        return x, rng.random() * peak * math.exp(-x / shape) / shape < x ** (shape - 1) * math.exp(-x)

    return _singly(trial, n)


@wrong("gamma_from_exponential", diagnosis="proposal has the wrong mean", most=0)
def unit_exponential_proposals(shape: Any, n: int, rng: np.random.Generator) -> Any:
    return _from_exponential(1, _gamma_chance(shape), n, rng)


@wrong("gamma_from_exponential", diagnosis="proposal density left out", most=0)
def target_over_its_own_peak(shape: Any, n: int, rng: np.random.Generator) -> Any:
    mode = shape - 1
    return _from_exponential(shape, lambda x: (x / mode) ** mode * np.exp(mode - x), n, rng)


@wrong("gamma_from_exponential", diagnosis="envelope too low", most=0)
def ratio_maximised_at_the_mode(shape: Any, n: int, rng: np.random.Generator) -> Any:
    chance = _gamma_chance(shape)
    return _from_exponential(shape, lambda x: chance(x) / chance(shape - 1), n, rng)


@wrong("gamma_from_exponential", diagnosis="shape off by one", most=0)
def power_of_shape(shape: Any, n: int, rng: np.random.Generator) -> Any:
    return ratio_over_its_peak(shape + 1, n, rng)


@wrong("gamma_from_exponential", diagnosis="uses a library sampler", most=0)
def gammas_from_numpy(shape: Any, n: int, rng: np.random.Generator) -> Any:
    return rng.gamma(shape, size=n), ratio_over_its_peak(shape, n, rng)[1]


def _from_pareto(s: Any, chance: Any, n: int, rng: np.random.Generator) -> Any:
    def trials(count: int) -> Any:
        k = np.floor((1 - rng.random(count)) ** (1 / (1 - s)))
        return k, rng.random(count) < chance(k)

    return _in_batches(trials, n)


def _rank_ratio(s: Any, k: Any) -> Any:
    return k**-s / (k ** (1 - s) - (k + 1) ** (1 - s))


@right("sample_word_ranks")
def ratio_over_its_first_value(s: Any, n: int, rng: np.random.Generator) -> Any:
    return _from_pareto(s, lambda k: _rank_ratio(s, k) / _rank_ratio(s, 1), n, rng)


@right("sample_word_ranks")
def integers_and_no_subtraction_of_powers(s: Any, n: int, rng: np.random.Generator) -> Any:
    k = (1 + rng.pareto(s - 1, 2 * n + 100)).astype(int)
    return _to_the_nth(k, rng.random(k.size) * k * -np.expm1((1 - s) * np.log1p(1 / k)) < 1 - 2 ** (1 - s), n)


@right("sample_word_ranks", slow=True)
def one_word_at_a_time(s: Any, n: int, rng: np.random.Generator) -> Any:
    def trial() -> Any:
        k = int(math.exp(rng.exponential(1 / (s - 1))))
        return k, rng.random() * _rank_ratio(s, 1) < _rank_ratio(s, k)

    return _singly(trial, n)


@wrong("sample_word_ranks", diagnosis="returns the proposals", most=0)
def density_in_place_of_the_probability(s: Any, n: int, rng: np.random.Generator) -> Any:
    return _from_pareto(s, lambda k: k**-s / k**-s, n, rng)


@wrong("sample_word_ranks", diagnosis="proposal density left out", most=0)
def accepts_by_the_power_alone(s: Any, n: int, rng: np.random.Generator) -> Any:
    return _from_pareto(s, lambda k: k**-s, n, rng)


@wrong("sample_word_ranks", diagnosis="proposal has the wrong tail", most=0)
def inverts_the_power_of_the_target(s: Any, n: int, rng: np.random.Generator) -> Any:
    return _from_pareto(s + 1, lambda k: _rank_ratio(s, k) / _rank_ratio(s, 1), n, rng)


@wrong("sample_word_ranks", diagnosis="acceptance rate too low", most=0.7)
def safe_constant_of_two(s: Any, n: int, rng: np.random.Generator) -> Any:
    return _from_pareto(s, lambda k: _rank_ratio(s, k) / 2, n, rng)


@wrong("sample_word_ranks", most=0)
def table_cut_off_at_twenty(s: Any, n: int, rng: np.random.Generator) -> Any:
    return _from_pareto(s, lambda k: (k <= 20) * _rank_ratio(s, k) / _rank_ratio(s, 1), n, rng)


@wrong("sample_word_ranks", diagnosis="uses a library sampler", most=0)
def zipf_from_numpy(s: Any, n: int, rng: np.random.Generator) -> Any:
    return rng.zipf(s, n), ratio_over_its_first_value(s, n, rng)[1]
