"""Model-written answers to the sampling assignment's samplers."""

import math
from typing import Any

import numpy as np
from scipy import special, stats

from autograder.audit.catalogue import right, wrong


@right("sample_beta33")
def ratio_of_gammas(n: int, rng: np.random.Generator) -> Any:
    gammas = -np.log(rng.random((2, 3, n)).prod(axis=1))
    return gammas[0] / gammas.sum(axis=0)


@right("sample_beta33")
def median_of_five_in_single_precision(n: int, rng: np.random.Generator) -> Any:
    return np.sort(rng.random((n, 5), dtype=np.float32), axis=1)[:, 2]


@right("sample_beta33")
def rejection_in_batches_from_spawned_streams(n: int, rng: np.random.Generator) -> Any:
    proposals, heights = rng.spawn(2)
    kept = np.empty(0)
    while kept.size < n:
        x = stats.uniform.rvs(size=2 * n + 100, random_state=proposals)
        kept = np.append(kept, x[heights.uniform(0, 1 / 16, x.size) < (x * (1 - x)) ** 2])
    return kept[:n]


@right("sample_beta33", slow=True)
def inversion_by_scipy(n: int, rng: np.random.Generator) -> Any:
    return stats.beta.ppf(rng.random(n), 3, 3)


@right("sample_beta33", slow=True)
def rejection_in_a_loop(n: int, rng: np.random.Generator) -> Any:
    draws: list[float] = []
    while len(draws) < n:
        x = rng.random()
        if rng.random() < 16 * (x * (1 - x)) ** 2:
            draws.append(x)
    return draws


@wrong("sample_beta33", diagnosis="uses a library sampler", most=0)
def library_sampler(n: int, rng: np.random.Generator) -> Any:
    return stats.beta.rvs(3, 3, size=n, random_state=rng)


@wrong("sample_beta33", diagnosis="wrong Beta parameters", most=0)
def median_of_three(n: int, rng: np.random.Generator) -> Any:
    return np.median(rng.random((n, 3)), axis=1)


@wrong("sample_beta33", diagnosis="wrong order statistic", most=0)
def fourth_of_five(n: int, rng: np.random.Generator) -> Any:
    return np.sort(rng.random((n, 5)), axis=1)[:, 3]


@wrong("sample_beta33", diagnosis="draws too spread out", most=0)
def envelope_too_low(n: int, rng: np.random.Generator) -> Any:
    x, u = rng.random((2, 4 * n + 100))
    return x[1.5 * u < 30 * (x * (1 - x)) ** 2][:n]


@wrong("sample_beta33", diagnosis="dependent draws")
def gammas_from_a_sliding_window(n: int, rng: np.random.Generator) -> Any:
    windows = np.lib.stride_tricks.sliding_window_view(-np.log(rng.random(n + 5)), 6)
    return windows[:, :3].sum(axis=1) / windows.sum(axis=1)


@wrong("sample_beta33", diagnosis="mirrored pairs")
def antithetic_proposals_shuffled(n: int, rng: np.random.Generator) -> Any:
    u = rng.random(n + 100)
    x = rng.permutation(np.concatenate([u, 1 - u]))
    return x[rng.random(x.size) < 16 * (x * (1 - x)) ** 2][:n]


@right("sample_table")
def binary_search(values: Any, probabilities: Any, n: int, rng: np.random.Generator) -> Any:
    return values[np.searchsorted(np.cumsum(probabilities)[:-1], rng.random(n), side="right")]


@right("sample_table")
def race_of_exponentials(values: Any, probabilities: Any, n: int, rng: np.random.Generator) -> Any:
    return values[np.argmax(probabilities / -np.log(rng.uniform(size=(n, len(values)))), axis=1)]


@right("sample_table", slow=True)
def walk_along_the_table(values: Any, probabilities: Any, n: int, rng: np.random.Generator) -> Any:
    draws = []
    for _ in range(n):
        u, k = rng.random(), 0
        while k < len(values) - 1 and u >= probabilities[k]:
            u, k = u - probabilities[k], k + 1
        draws.append(values[k])
    return draws


@wrong("sample_table", diagnosis="returns the positions", most=0)
def positions_only(values: Any, probabilities: Any, n: int, rng: np.random.Generator) -> Any:
    return np.searchsorted(np.cumsum(probabilities), rng.random(n))


@wrong("sample_table", diagnosis="position off by one", most=0)
def subtracts_one(values: Any, probabilities: Any, n: int, rng: np.random.Generator) -> Any:
    return values[positions_only(values, probabilities, n, rng) - 1]


@wrong("sample_table", diagnosis="uses a library sampler", most=0)
def choice_with_weights(values: Any, probabilities: Any, n: int, rng: np.random.Generator) -> Any:
    return rng.choice(values, n, p=probabilities)


@wrong("sample_table", most=0)
def fresh_uniform_for_each_cut(values: Any, probabilities: Any, n: int, rng: np.random.Generator) -> Any:
    return values[np.argmax(rng.random((n, len(values))) < np.cumsum(probabilities), axis=1)]


def _both(rate: float, u: Any) -> Any:
    return -np.log1p(-u) / rate, np.tan(np.pi * (u - 0.5))


@right("exponential_or_cauchy")
def label_then_draw(weight: Any, rate: float, n: int, rng: np.random.Generator) -> Any:
    return np.where(rng.random(n) < weight, *_both(rate, rng.random(n)))


@right("exponential_or_cauchy")
def random_count_then_shuffle(weight: Any, rate: float, n: int, rng: np.random.Generator) -> Any:
    count = np.count_nonzero(rng.uniform(size=n) < weight)
    parts = -np.log(rng.random(count)) / rate, np.tan(rng.uniform(0, np.pi, n - count))
    return rng.permutation(np.concatenate(parts))


@right("exponential_or_cauchy", slow=True)
def one_uniform_rescaled(weight: Any, rate: float, n: int, rng: np.random.Generator) -> Any:
    return [
        -math.log(1 - u / weight) / rate if u < weight else math.tan(math.pi * (u - weight) / (1 - weight))
        for u in (rng.random() for _ in range(n))
    ]


@wrong("exponential_or_cauchy", diagnosis="rate used as the mean", most=0)
def multiplies_by_the_rate(weight: Any, rate: float, n: int, rng: np.random.Generator) -> Any:
    return label_then_draw(weight, 1 / rate, n, rng)


@wrong("exponential_or_cauchy", diagnosis="weights swapped", most=0)
def inequality_reversed(weight: Any, rate: float, n: int, rng: np.random.Generator) -> Any:
    return np.where(rng.random(n) > weight, *_both(rate, rng.random(n)))


@wrong("exponential_or_cauchy", most=0)
def weighted_average(weight: Any, rate: float, n: int, rng: np.random.Generator) -> Any:
    return weight * _both(rate, rng.random(n))[0] + (1 - weight) * _both(rate, rng.random(n))[1]


@wrong("exponential_or_cauchy", most=0)
def label_and_draw_share_a_uniform(weight: Any, rate: float, n: int, rng: np.random.Generator) -> Any:
    u = rng.random(n)
    return np.where(u < weight, *_both(rate, u))


@wrong("exponential_or_cauchy", most=0.5)
def components_one_after_the_other(weight: Any, rate: float, n: int, rng: np.random.Generator) -> Any:
    first, (exponential, cauchy) = rng.random(n) < weight, _both(rate, rng.random(n))
    return np.concatenate([exponential[first], cauchy[~first]])


@wrong("exponential_or_cauchy", diagnosis="fixed shares", most=0.5)
def fixed_shares_shuffled(weight: Any, rate: float, n: int, rng: np.random.Generator) -> Any:
    return rng.permutation(np.where(np.arange(n) < round(weight * n), *_both(rate, rng.random(n))))


def _normals(n: int, d: int, rng: np.random.Generator) -> Any:
    return np.sqrt(-2 * np.log1p(-rng.random((n, d)))) * np.cos(2 * np.pi * rng.random((n, d)))


@right("sample_normal_vectors")
def inversion_and_eigenvectors(mean: Any, cov: Any, n: int, rng: np.random.Generator) -> Any:
    variances, axes = np.linalg.eigh(cov)
    return (axes * np.sqrt(variances) @ special.ndtri(rng.random((len(mean), n)))).T + mean


@right("sample_normal_vectors")
def both_halves_of_box_muller(mean: Any, cov: Any, n: int, rng: np.random.Generator) -> Any:
    size = n * len(mean)
    u, v = rng.random((2, size // 2 + 1))
    radius, angle = np.sqrt(-2 * np.log1p(-u)), 2 * np.pi * v
    z = np.concatenate([radius * np.cos(angle), radius * np.sin(angle)])[:size]
    return mean + z.reshape(n, -1) @ np.linalg.cholesky(cov).T


@right("sample_normal_vectors", slow=True)
def one_vector_at_a_time(mean: Any, cov: Any, n: int, rng: np.random.Generator) -> Any:
    def normal() -> Any:
        return math.sqrt(-2 * math.log(1 - rng.random())) * math.sin(2 * math.pi * rng.random())

    factor = np.linalg.cholesky(cov)
    return [mean + factor @ [normal() for _ in mean] for _ in range(n)]


@wrong("sample_normal_vectors", diagnosis="Cholesky factor transposed", most=0)
def rows_times_the_factor(mean: Any, cov: Any, n: int, rng: np.random.Generator) -> Any:
    return mean + _normals(n, len(mean), rng) @ np.linalg.cholesky(cov)


@wrong("sample_normal_vectors", diagnosis="multiplies by the covariance", most=0)
def rows_times_the_covariance(mean: Any, cov: Any, n: int, rng: np.random.Generator) -> Any:
    return mean + _normals(n, len(mean), rng) @ cov


@wrong("sample_normal_vectors", diagnosis="draws too concentrated", most=0)
def standard_deviations_only(mean: Any, cov: Any, n: int, rng: np.random.Generator) -> Any:
    return mean + _normals(n, len(mean), rng) * np.sqrt(np.diag(cov))


@wrong("sample_normal_vectors", most=0)
def one_radius_for_each_vector(mean: Any, cov: Any, n: int, rng: np.random.Generator) -> Any:
    z = np.sqrt(-2 * np.log1p(-rng.random((n, 1)))) * np.cos(2 * np.pi * rng.random((n, len(mean))))
    return mean + z @ np.linalg.cholesky(cov).T


@wrong("sample_normal_vectors", diagnosis="uses a library sampler", most=0)
def normals_from_numpy(mean: Any, cov: Any, n: int, rng: np.random.Generator) -> Any:
    return mean + rng.standard_normal((n, len(mean))) @ np.linalg.cholesky(cov).T


@right("sample_lifetime")
def inverse_of_the_total_hazard(age: float, doubling: float, n: int, rng: np.random.Generator) -> Any:
    growth = math.log(2) / doubling
    return np.log1p(-np.log1p(-rng.random(n)) * growth / (1e-4 * math.exp(growth * age))) / growth


@right("sample_lifetime")
def quantiles_from_scipy(age: float, doubling: float, n: int, rng: np.random.Generator) -> Any:
    scale = doubling / math.log(2)
    return stats.gompertz.ppf(rng.uniform(size=n), 1e-4 * 2 ** (age / doubling) * scale, scale=scale)


@right("sample_lifetime", slow=True)
def age_at_death_minus_age(age: float, doubling: float, n: int, rng: np.random.Generator) -> Any:
    now, scale = 2 ** (age / doubling), 1e4 * math.log(2) / doubling
    return [doubling * math.log2(now - scale * math.log(1 - rng.random())) - age for _ in range(n)]


@wrong("sample_lifetime", diagnosis="returns the age at death", most=0)
def age_not_subtracted(age: float, doubling: float, n: int, rng: np.random.Generator) -> Any:
    return age + inverse_of_the_total_hazard(age, doubling, n, rng)


@wrong("sample_lifetime", diagnosis="survival so far ignored", most=0)
def newborn_minus_age(age: float, doubling: float, n: int, rng: np.random.Generator) -> Any:
    return inverse_of_the_total_hazard(0, doubling, n, rng) - age


@wrong("sample_lifetime", diagnosis="constant hazard", most=0)
def exponential_at_the_present_hazard(age: float, doubling: float, n: int, rng: np.random.Generator) -> Any:
    return -np.log1p(-rng.random(n)) / (1e-4 * 2 ** (age / doubling))


@wrong("sample_lifetime", diagnosis="integral lacks log 2", most=0)
def integral_without_log_two(age: float, doubling: float, n: int, rng: np.random.Generator) -> Any:
    return doubling * np.log2(1 - np.log1p(-rng.random(n)) / (1e-4 * doubling * 2 ** (age / doubling)))


@wrong("sample_lifetime", diagnosis="logarithm in the wrong base", most=0)
def natural_logarithm_undoes_the_power(age: float, doubling: float, n: int, rng: np.random.Generator) -> Any:
    scale = 1e-4 * 2 ** (age / doubling) * doubling / math.log(2)
    return doubling * np.log(1 - np.log1p(-rng.random(n)) / scale)


def _cone(radius: float, height: float, depth: Any, reach: Any, turns: Any) -> Any:
    """Points from their shares of the way down from the tip, out from the axis, and round it."""
    r, angle = radius * depth * reach, 2 * np.pi * turns
    return np.column_stack([r * np.cos(angle), r * np.sin(angle), height * (1 - depth)])


@right("sample_cone")
def height_then_disc(radius: float, height: float, n: int, rng: np.random.Generator) -> Any:
    return _cone(radius, height, np.cbrt(rng.random(n)), np.sqrt(rng.random(n)), rng.random(n))


@right("sample_cone")
def distance_then_height(radius: float, height: float, n: int, rng: np.random.Generator) -> Any:
    share, angle = np.sort(rng.random((n, 3)), axis=1)[:, 1], rng.uniform(-np.pi, np.pi, n)
    z = rng.uniform(0, height * (1 - share))
    return np.array([radius * share * np.sin(angle), radius * share * np.cos(angle), z]).T


@right("sample_cone", slow=True)
def largest_of_three_and_a_square(radius: float, height: float, n: int, rng: np.random.Generator) -> Any:
    points: list[Any] = []
    while len(points) < n:
        x, y = 2 * rng.random() - 1, 2 * rng.random() - 1
        if x * x + y * y < 1:
            depth = max(rng.random(), rng.random(), rng.random())
            points.append((radius * depth * x, radius * depth * y, height * (1 - depth)))
    return points


@wrong("sample_cone", diagnosis="uniform heights", most=0)
def every_slice_equally_likely(radius: float, height: float, n: int, rng: np.random.Generator) -> Any:
    return _cone(radius, height, rng.random(n), np.sqrt(rng.random(n)), rng.random(n))


@wrong("sample_cone", diagnosis="slices weighted by width", most=0)
def square_root_as_for_a_triangle(radius: float, height: float, n: int, rng: np.random.Generator) -> Any:
    return _cone(radius, height, np.sqrt(rng.random(n)), np.sqrt(rng.random(n)), rng.random(n))


@wrong("sample_cone", diagnosis="draws too small", most=0)
def uniform_distance_in_each_slice(radius: float, height: float, n: int, rng: np.random.Generator) -> Any:
    return _cone(radius, height, np.cbrt(rng.random(n)), rng.random(n), rng.random(n))


@wrong("sample_cone", most=0)
def bearing_shares_the_uniform_of_the_distance(
    radius: float, height: float, n: int, rng: np.random.Generator
) -> Any:
    u, v = rng.random((2, n))
    return _cone(radius, height, np.cbrt(u), np.sqrt(v), v)


@wrong("sample_cone", most=0)
def bearing_shares_the_uniform_of_the_height(
    radius: float, height: float, n: int, rng: np.random.Generator
) -> Any:
    u, v = rng.random((2, n))
    return _cone(radius, height, np.cbrt(u), np.sqrt(v), u)


@wrong("sample_cone", diagnosis="values outside the support", most=0)
def two_bearings(radius: float, height: float, n: int, rng: np.random.Generator) -> Any:
    depth, reach = np.cbrt(rng.random(n)), np.sqrt(rng.random(n))
    points, others = (_cone(radius, height, depth, reach, rng.random(n)) for _ in range(2))
    points[:, 1] = others[:, 1]
    return points


@wrong("sample_cone", diagnosis="draws too many values", most=0)
def rejection_from_a_box(radius: float, height: float, n: int, rng: np.random.Generator) -> Any:
    p = rng.uniform([-radius, -radius, 0], [radius, radius, height], (5 * n + 200, 3))
    return p[np.hypot(p[:, 0], p[:, 1]) / radius + p[:, 2] / height < 1][:n]
