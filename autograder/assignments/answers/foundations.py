"""Model-written answers to the foundations assignment."""

import itertools
import math
import statistics
from typing import Any

import numpy as np
from scipy import integrate, stats

from autograder.assignments.answers._terms import mean_and_error
from autograder.audit.catalogue import Function, right, wrong


@right("dice_probability")
def one_row_for_each_die(total: Any, dice: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.integers(1, 7, (dice, n)).sum(axis=0) == total)


@right("dice_probability")
def scaled_uniforms_and_the_binomial_error(total: Any, dice: int, n: int, rng: np.random.Generator) -> Any:
    share = np.count_nonzero(sum(np.floor(6 * rng.random(n)) + 1 for _ in range(dice)) == total) / n
    return share, math.sqrt(share * (1 - share) / n)


@right("dice_probability", slow=True)
def one_roll_at_a_time(total: Any, dice: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error([sum(rng.integers(1, 7) for _ in range(dice)) == total for _ in range(n)])


@wrong("dice_probability", diagnosis="dice never show six", most=0)
def upper_limit_of_six(total: Any, dice: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.integers(1, 6, (dice, n)).sum(axis=0) == total)


@wrong("dice_probability", diagnosis="dice numbered from zero", most=0)
def choice_of_six(total: Any, dice: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.choice(6, (dice, n)).sum(axis=0) == total)


@wrong("dice_probability", diagnosis="totals taken as equally likely", most=0)
def uniform_total(total: Any, dice: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.integers(dice, 6 * dice + 1, n) == total)


@wrong("dice_probability", diagnosis="always two dice", most=0)
def two_dice(total: Any, dice: int, n: int, rng: np.random.Generator) -> Any:
    return one_row_for_each_die(total, 2, n, rng)


@wrong("dice_probability", diagnosis="faces made by rounding", most=0)
def rounded_uniforms(total: Any, dice: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.uniform(1, 6, (dice, n)).round().sum(axis=0) == total)


@wrong("dice_probability", diagnosis="counts other totals too", most=0)
def at_most_the_total(total: Any, dice: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.integers(1, 7, (dice, n)).sum(axis=0) <= total)


@right("cube_average")
def rows_of_uniforms(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(rng.random((n, d))))


@right("cube_average")
def stacked_columns_evaluated_twice(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    x = np.column_stack([rng.uniform(0, 1, n) for _ in range(d)])
    return [np.sum(f(x)) / n, np.sqrt(np.var(f(x)) / n)]


@right("cube_average", slow=True)
def one_point_at_a_time(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error([f([rng.random() for _ in range(d)]) for _ in range(n)])


@wrong("cube_average", diagnosis="coordinates not independent", most=0)
def one_uniform_for_all_coordinates(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(np.tile(rng.random((n, 1)), d)))


@wrong("cube_average", diagnosis="function of the mean", most=0)
def value_at_the_average_point(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    x = rng.random((n, d))
    return f(x.mean(axis=0)), mean_and_error(f(x))[1]


@wrong("cube_average", diagnosis="wrong cube", most=0)
def cube_about_the_origin(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(rng.uniform(-1, 1, (n, d))))


@wrong("cube_average", most=0)
def points_in_columns(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(f(rng.random((d, n))))


@wrong("cube_average", diagnosis="standard error counts coordinates", most=0.7)
def error_counts_every_coordinate(f: Function, d: int, n: int, rng: np.random.Generator) -> Any:
    x = rng.random((n, d))
    return f(x).mean(), f(x).std() / math.sqrt(x.size)


def _coins(tosses: int, n: int, rng: np.random.Generator) -> Any:
    theta = rng.random(n)
    return theta, (rng.random((tosses, n)) < theta).sum(axis=0)


@right("coin_moment")
def every_toss(heads: int, tosses: int, power: Any, n: int, rng: np.random.Generator) -> Any:
    theta, seen = _coins(tosses, n, rng)
    kept = theta[seen == heads]
    return mean_and_error(kept**power) if kept.size > 1 else (0.5, 0.5)


@right("coin_moment")
def kept_with_the_chance_of_a_match(
    heads: int, tosses: int, power: Any, n: int, rng: np.random.Generator
) -> Any:
    theta = rng.uniform(size=n)
    match = math.comb(tosses, heads) * theta**heads * (1 - theta) ** (tosses - heads)
    return mean_and_error(theta[rng.random(n) < match] ** power, ddof=0)


@right("coin_moment", slow=True)
def one_coin_at_a_time(heads: int, tosses: int, power: Any, n: int, rng: np.random.Generator) -> Any:
    coins = (rng.random() for _ in range(n))
    kept = [theta**power for theta in coins if rng.binomial(tosses, theta) == heads]
    return statistics.fmean(kept), statistics.stdev(kept) / math.sqrt(len(kept))


@wrong("coin_moment", diagnosis="standard error counts discarded draws", most=0.7)
def error_counts_discarded_coins(
    heads: int, tosses: int, power: Any, n: int, rng: np.random.Generator
) -> Any:
    theta, seen = _coins(tosses, n, rng)
    kept = theta[seen == heads] ** power
    return kept.mean(), kept.std() / math.sqrt(n)


@wrong("coin_moment", diagnosis="divides by all the trials", most=0)
def discarded_coins_count_as_zero(
    heads: int, tosses: int, power: Any, n: int, rng: np.random.Generator
) -> Any:
    theta, seen = _coins(tosses, n, rng)
    return mean_and_error(theta**power * (seen == heads))


@wrong("coin_moment", diagnosis="power of the mean", most=0)
def squares_the_mean(heads: int, tosses: int, power: Any, n: int, rng: np.random.Generator) -> Any:
    mean = every_toss(heads, tosses, 1, n, rng)
    return mean[0] ** power, power * mean[0] ** (power - 1) * mean[1]


@wrong("coin_moment", diagnosis="keeps too many coins", most=0)
def at_least_as_many_heads(heads: int, tosses: int, power: Any, n: int, rng: np.random.Generator) -> Any:
    theta, seen = _coins(tosses, n, rng)
    return mean_and_error(theta[seen >= heads] ** power)


@wrong("coin_moment", diagnosis="variance too small", most=0.3)
def draws_from_the_known_posterior(
    heads: int, tosses: int, power: Any, n: int, rng: np.random.Generator
) -> Any:
    return mean_and_error(rng.beta(heads + 1, tosses - heads + 1, n) ** power)


@right("five_rules")
def averages_of_simpler_rules(f: Function, a: Any, b: Any, m: int) -> Any:
    h = (b - a) / m
    left, right, middle = (h * f(a + h * (np.arange(m) + shift)).sum() for shift in (0, 1, 0.5))
    return left, right, middle, (left + right) / 2, (left + right + 4 * middle) / 6


@right("five_rules")
def rules_from_scipy(f: Function, a: Any, b: Any, m: int) -> Any:
    x, h = np.linspace(a, b, 2 * m + 1), (b - a) / m
    y = f(x)
    rectangles = [h * part.sum() for part in (y[:-1:2], y[2::2], y[1::2])]
    return np.array([*rectangles, integrate.trapezoid(y[::2], dx=h), integrate.simpson(y, x=x)])


@right("five_rules")
def cell_by_cell(f: Function, a: Any, b: Any, m: int) -> Any:
    h, sums = (b - a) / m, [0.0] * 5
    for i in range(m):
        start, middle, end = f(a + i * h), f(a + (i + 0.5) * h), f(a + (i + 1) * h)
        for k, height in enumerate([start, end, middle, (start + end) / 2, (start + 4 * middle + end) / 6]):
            sums[k] += h * height
    return sums


@wrong("five_rules", diagnosis="one cell too few", most=0)
def m_points_instead_of_m_cells(f: Function, a: Any, b: Any, m: int) -> Any:
    return averages_of_simpler_rules(f, a, b, m - 1)


@wrong("five_rules", diagnosis="Simpson's weights swapped", most=0)
def two_thirds_of_the_trapezoid(f: Function, a: Any, b: Any, m: int) -> Any:
    left, right, middle, trapezoid, _ = averages_of_simpler_rules(f, a, b, m)
    return left, right, middle, trapezoid, (2 * trapezoid + middle) / 3


@wrong("five_rules", diagnosis="nodes start at zero", most=0.5)
def forgets_to_add_a(f: Function, a: Any, b: Any, m: int) -> Any:
    return averages_of_simpler_rules(f, 0, b - a, m)


@wrong("five_rules", diagnosis="length of the interval missing", most=0.5)
def average_heights(f: Function, a: Any, b: Any, m: int) -> Any:
    return [area / (b - a) for area in averages_of_simpler_rules(f, a, b, m)]


@wrong("five_rules", diagnosis="Simpson's rule without the midpoints", most=0)
def simpson_on_the_ends(f: Function, a: Any, b: Any, m: int) -> Any:
    x = np.linspace(a, b, m + 1)
    return *averages_of_simpler_rules(f, a, b, m)[:4], integrate.simpson(f(x), x=x)


@wrong("five_rules", diagnosis="trapezoid's ends not halved", most=0)
def whole_weight_at_the_ends(f: Function, a: Any, b: Any, m: int) -> Any:
    left, right, middle, _, simpson = averages_of_simpler_rules(f, a, b, m)
    return left, right, middle, left + (b - a) / m * f(b), simpson


@wrong("five_rules", diagnosis="rules in the wrong order", most=0)
def trapezoid_before_midpoint(f: Function, a: Any, b: Any, m: int) -> Any:
    left, right, middle, trapezoid, simpson = averages_of_simpler_rules(f, a, b, m)
    return left, right, trapezoid, middle, simpson


@wrong("five_rules", most=0.5)
def arange_with_a_rounded_step(f: Function, a: Any, b: Any, m: int) -> Any:
    h = (b - a) / m
    left, right, middle = (h * f(np.arange(a, b, h) + shift * h).sum() for shift in (0, 1, 0.5))
    return left, right, middle, (left + right) / 2, (left + right + 4 * middle) / 6


def _grid(nodes: Any, d: int) -> Any:
    return np.stack(np.meshgrid(*[nodes] * d), axis=-1).reshape(-1, d)


@right("midpoint_cube")
def mesh_of_centres(f: Function, d: int, m: int) -> Any:
    return f(_grid((np.arange(m) + 0.5) / m, d)).mean()


@right("midpoint_cube")
def digits_in_base_m(f: Function, d: int, m: int) -> Any:
    digits = np.arange(m**d)[:, None] // m ** np.arange(d) % m
    return f((2 * digits + 1) / (2 * m)).sum() / m**d


@right("midpoint_cube")
def loop_over_the_product(f: Function, d: int, m: int) -> Any:
    return sum(f(point) for point in itertools.product([(i + 0.5) / m for i in range(m)], repeat=d)) / m**d


@wrong("midpoint_cube", diagnosis="corners instead of centres", most=0)
def lower_corners(f: Function, d: int, m: int) -> Any:
    return f(_grid(np.arange(m) / m, d)).mean()


@wrong("midpoint_cube", diagnosis="nodes on the boundary", most=0)
def linspace_from_zero_to_one(f: Function, d: int, m: int) -> Any:
    return f(_grid(np.linspace(0, 1, m), d)).mean()


@wrong("midpoint_cube", diagnosis="diagonal only", most=0)
def columns_side_by_side(f: Function, d: int, m: int) -> Any:
    return f(np.column_stack([(np.arange(m) + 0.5) / m] * d)).mean()


@wrong("midpoint_cube", diagnosis="wrong cell volume", most=0)
def weight_of_one_side(f: Function, d: int, m: int) -> Any:
    return f(_grid((np.arange(m) + 0.5) / m, d)).sum() / m


@wrong("midpoint_cube", diagnosis="nodes not at the centres", most=0)
def linspace_without_its_ends(f: Function, d: int, m: int) -> Any:
    return f(_grid(np.linspace(0, 1, m + 2)[1:-1], d)).mean()


def _times(buses: int, n: int, rng: np.random.Generator) -> Any:
    return np.sort(rng.random((n, buses)), axis=1)


@right("longest_gap")
def differences_of_sorted_times(buses: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.diff(_times(buses, n, rng), prepend=0, append=1).max(axis=1))


@right("longest_gap")
def exponential_spacings(buses: int, n: int, rng: np.random.Generator) -> Any:
    gaps = rng.exponential(size=(buses + 1, n))
    return mean_and_error(gaps.max(axis=0) / gaps.sum(axis=0), ddof=0)


@right("longest_gap", slow=True)
def one_hour_at_a_time(buses: int, n: int, rng: np.random.Generator) -> Any:
    hours = ([0, *sorted(rng.random(buses).tolist()), 1] for _ in range(n))
    return mean_and_error([max(b - a for a, b in itertools.pairwise(times)) for times in hours])


@wrong("longest_gap", diagnosis="end gaps left out", most=0)
def inner_gaps_only(buses: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.diff(_times(buses, n, rng)).max(axis=1))


@wrong("longest_gap", diagnosis="one end gap left out", most=0)
def no_last_gap(buses: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.diff(_times(buses, n, rng), prepend=0).max(axis=1))


@wrong("longest_gap", diagnosis="one gap too few", most=0)
def round_the_clock(buses: int, n: int, rng: np.random.Generator) -> Any:
    times = _times(buses, n, rng)
    return mean_and_error(np.diff(times, append=times[:, :1] + 1).max(axis=1))


@wrong("longest_gap", diagnosis="times not sorted", most=0)
def times_not_sorted(buses: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.diff(rng.random((n, buses)), prepend=0, append=1).max(axis=1))


@wrong("longest_gap", diagnosis="times not sorted", most=0)
def distances_between_unsorted_times(buses: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.abs(np.diff(rng.random((n, buses)), prepend=0, append=1)).max(axis=1))


@wrong("longest_gap", diagnosis="sorted across the hours", most=0)
def sorted_down_the_columns(buses: int, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.diff(np.sort(rng.random((n, buses)), axis=0), prepend=0, append=1).max(axis=1))


@right("needle_crossing")
def given_the_angle(length: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(np.minimum(length * np.sin(np.pi * rng.random(n)), 1))


@right("needle_crossing")
def given_the_distance(length: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(2 / np.pi * np.arccos(np.minimum(2 * rng.uniform(0, 0.5, n) / length, 1)), ddof=0)


@right("needle_crossing")
def direction_from_two_normals(length: float, n: int, rng: np.random.Generator) -> Any:
    x, y = stats.norm.rvs(size=(2, n), random_state=rng)
    return mean_and_error(np.clip(length * np.abs(y) / np.hypot(x, y), 0, 1))


@right("needle_crossing")
def control_that_is_exact_for_a_short_needle(length: float, n: int, rng: np.random.Generator) -> Any:
    reach = length * np.sin(np.pi * rng.random(n))
    return mean_and_error(np.minimum(reach, 1) - (reach - 2 * length / np.pi))


@right("needle_crossing", slow=True)
def one_needle_at_a_time(length: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error([min(1, length * math.cos(rng.uniform(0, math.pi / 2))) for _ in range(n)])


@wrong("needle_crossing", diagnosis="plain Monte Carlo", most=0.3)
def counts_crossings(length: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(rng.uniform(0, 0.5, n) < length / 2 * np.sin(np.pi * rng.random(n)))


@wrong("needle_crossing", diagnosis="draws too many values", most=0)
def drops_more_needles(length: float, n: int, rng: np.random.Generator) -> Any:
    return counts_crossings(length, 3 * n, rng)


@wrong("needle_crossing", diagnosis="counts the cracks crossed", most=0)
def chance_above_one(length: float, n: int, rng: np.random.Generator) -> Any:
    return mean_and_error(length * np.sin(np.pi * rng.random(n)))


@wrong("needle_crossing", diagnosis="half the needle", most=0)
def distance_up_to_one(length: float, n: int, rng: np.random.Generator) -> Any:
    return given_the_angle(length / 2, n, rng)


@wrong("needle_crossing", diagnosis="returns a constant", most=0)
def exact_formula(length: float, n: int, rng: np.random.Generator) -> Any:
    longer = max(length, 1)
    return 2 / math.pi * (length - math.sqrt(longer**2 - 1) + math.acos(1 / longer)), 0


def _two_nodes(f: Function, a: Any, b: Any, m: int, offset: Any) -> Any:
    h = (b - a) / m
    centres = a + h * (np.arange(m) + 0.5)
    return h / 2 * np.sum(f(centres - offset * h) + f(centres + offset * h))


@right("two_node_rule")
def either_side_of_each_centre(f: Function, a: Any, b: Any, m: int) -> Any:
    return _two_nodes(f, a, b, m, 1 / math.sqrt(12))


@right("two_node_rule")
def legendre_nodes(f: Function, a: Any, b: Any, m: int) -> Any:
    nodes, weights = np.polynomial.legendre.leggauss(2)
    ends, h = np.linspace(a, b, m + 1), (b - a) / m
    return (f(ends[:-1, None] + h * (nodes + 1) / 2) @ weights).sum() * h / 2


@right("two_node_rule")
def node_by_node(f: Function, a: Any, b: Any, m: int) -> Any:
    h, total = (b - a) / m, 0
    for i in range(m):
        for place in (3 - math.sqrt(3)) / 6, (3 + math.sqrt(3)) / 6:
            total += f(a + (i + place) * h) * h / 2
    return total


@right("two_node_rule")
def offset_to_nine_digits(f: Function, a: Any, b: Any, m: int) -> Any:
    return _two_nodes(f, a, b, m, 0.288675135)


@wrong("two_node_rule", diagnosis="evenly spaced nodes", most=0)
def quarter_points(f: Function, a: Any, b: Any, m: int) -> Any:
    return _two_nodes(f, a, b, m, 1 / 4)


@wrong("two_node_rule", diagnosis="nodes twice too far apart", most=0)
def offset_for_a_cell_of_width_two(f: Function, a: Any, b: Any, m: int) -> Any:
    return _two_nodes(f, a, b, m, 1 / math.sqrt(3))


@wrong("two_node_rule", diagnosis="weights twice too large", most=0)
def whole_width_for_each_node(f: Function, a: Any, b: Any, m: int) -> Any:
    return 2 * either_side_of_each_centre(f, a, b, m)


@wrong("two_node_rule", diagnosis="another rule", most=0)
def adaptive_quadrature(f: Function, a: Any, b: Any, m: int) -> Any:
    return integrate.quad(f, a, b)[0]


@wrong("two_node_rule", diagnosis="factor of 2 in the equation for t", most=0)
def one_node_in_the_equation(f: Function, a: Any, b: Any, m: int) -> Any:
    return _two_nodes(f, a, b, m, 1 / math.sqrt(6))


@wrong("two_node_rule", diagnosis="nodes do not scale with the cell", most=0)
def offset_without_the_width(f: Function, a: Any, b: Any, m: int) -> Any:
    return _two_nodes(f, a, b, m, m / (b - a) / math.sqrt(12))


@wrong("two_node_rule", diagnosis="nodes about the left ends", most=0)
def left_ends_for_centres(f: Function, a: Any, b: Any, m: int) -> Any:
    half = (b - a) / m / 2
    return either_side_of_each_centre(f, a - half, b - half, m)
