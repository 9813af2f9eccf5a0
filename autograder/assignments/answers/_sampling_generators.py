"""Model-written answers to the sampling assignment's exercises on generators."""

import itertools
import math
from collections import Counter
from typing import Any

import numpy as np
from scipy import special, stats

from autograder.audit.catalogue import right, wrong


@right("congruential_states")
def list_of_python_integers(a: Any, c: Any, m: int, seed: int, n: int) -> Any:
    states = []
    for _ in range(n):
        seed = (a * seed + c) % m
        states.append(seed)
    return states


@right("congruential_states")
def array_of_floats_filled_exactly(a: Any, c: Any, m: int, seed: int, n: int) -> Any:
    states, x = np.zeros(n), seed
    for i in range(n):
        states[i] = x = (a * x + c) % m
    return states


@right("congruential_states")
def geometric_series(a: Any, c: Any, m: int, seed: int, n: int) -> Any:
    return tuple((a**i * seed + c * (a**i - 1) // (a - 1)) % m for i in range(1, n + 1))


@wrong("congruential_states", diagnosis="starts with the seed", most=0)
def seed_comes_first(a: Any, c: Any, m: int, seed: int, n: int) -> Any:
    return [seed, *list_of_python_integers(a, c, m, seed, n - 1)]


@wrong("congruential_states", diagnosis="returns the uniforms", most=0)
def divided_by_the_modulus(a: Any, c: Any, m: int, seed: int, n: int) -> Any:
    return [x / m for x in list_of_python_integers(a, c, m, seed, n)]


@wrong("congruential_states", diagnosis="state never updated", most=0)
def always_from_the_seed(a: Any, c: Any, m: int, seed: int, n: int) -> Any:
    return [(a * seed + c) % m for _ in range(n)]


@wrong("congruential_states", most=0.5)
def overflows_in_an_array(a: Any, c: Any, m: int, seed: int, n: int) -> Any:
    states = np.full(n + 1, seed)
    for i in range(n):
        states[i + 1] = (a * states[i] + c) % m
    return states[1:]


@right("recover_generator")
def modular_inverse(x0: int, x1: int, x2: int, m: int) -> Any:
    a = (x2 - x1) * pow(x1 - x0, -1, m) % m
    return a, (x1 - a * x0) % m


@right("recover_generator")
def little_theorem_of_fermat(x0: int, x1: int, x2: int, m: int) -> Any:
    inverse = pow((x0 - x1) % m, m - 2, m)
    return [(x1 - x2) * inverse % m, (x0 * x2 - x1 * x1) * inverse % m]


@right("recover_generator")
def euclid_in_a_loop(x0: int, x1: int, x2: int, m: int) -> Any:
    (step, image), (other, other_image) = ((x1 - x0) % m, x2 - x1), (m, 0)
    while other:
        q = step // other
        step, image, other, other_image = other, other_image, step - q * other, image - q * other_image
    return image % m, (x2 - image * x1) % m


@wrong("recover_generator", most=0)
def ordinary_division(x0: int, x1: int, x2: int, m: int) -> Any:
    a = (x2 - x1) // (x1 - x0) % m
    return a, (x1 - a * x0) % m


@wrong("recover_generator", most=0)
def increment_not_reduced(x0: int, x1: int, x2: int, m: int) -> Any:
    a = modular_inverse(x0, x1, x2, m)[0]
    return a, x1 - a * x0


@wrong("recover_generator", diagnosis="parameters swapped", most=0)
def increment_first(x0: int, x1: int, x2: int, m: int) -> Any:
    return modular_inverse(x0, x1, x2, m)[::-1]


@wrong("recover_generator", most=0.5)
def products_in_floats(x0: int, x1: int, x2: int, m: int) -> Any:
    a = float(x2 - x1) * pow(x1 - x0, -1, m) % m
    return a, (x1 - a * x0) % m


def _tuples(u: Any, d: int) -> Any:
    return u[: len(u) // d * d].reshape(-1, d)


def _grid(tuples: Any, bins: int) -> Any:
    return np.histogramdd(tuples, bins, [(0, 1)] * tuples.shape[1])[0].ravel()


def _pearson(counts: Any) -> Any:
    statistic = np.sum((counts - np.mean(counts)) ** 2) / np.mean(counts)
    return statistic, special.chdtrc(len(counts) - 1, statistic)


@right("serial_chi_squared")
def histogram_of_the_tuples(u: Any, d: int, bins: int) -> Any:
    return _pearson(_grid(_tuples(u, d), bins))


@right("serial_chi_squared")
def cell_numbers_and_scipy(u: Any, d: int, bins: int) -> Any:
    cells = np.ravel_multi_index(tuple(np.digitize(_tuples(u, d), np.arange(1, bins) / bins).T), (bins,) * d)
    return stats.chisquare(np.bincount(cells, minlength=bins**d))


@right("serial_chi_squared")
def occupied_cells_in_a_loop(u: Any, d: int, bins: int) -> Any:
    counts = Counter(tuple(int(bins * x) for x in u[i : i + d]) for i in range(0, len(u) - d + 1, d))
    statistic = bins**d * sum(count**2 for count in counts.values()) / counts.total() - counts.total()
    return [statistic, 1 - stats.chi2.cdf(statistic, bins**d - 1)]


@wrong("serial_chi_squared", diagnosis="cells fitted to the data", most=0)
def histogram_without_a_range(u: Any, d: int, bins: int) -> Any:
    return _pearson(np.histogramdd(_tuples(u, d), bins)[0].ravel())


@wrong("serial_chi_squared", diagnosis="one degree of freedom too many", most=0)
def freedom_for_every_cell(u: Any, d: int, bins: int) -> Any:
    return stats.chisquare(_grid(_tuples(u, d), bins), ddof=-1)


@wrong("serial_chi_squared", diagnosis="last tuple left out", most=0)
def loop_stops_one_short(u: Any, d: int, bins: int) -> Any:
    return _pearson(_grid(np.array([u[i : i + d] for i in range(0, len(u) - d, d)]), bins))


@wrong("serial_chi_squared", diagnosis="overlapping tuples", most=0.25)
def sliding_tuples(u: Any, d: int, bins: int) -> Any:
    return _pearson(_grid(np.lib.stride_tricks.sliding_window_view(u, d), bins))


@wrong("serial_chi_squared", diagnosis="tuples of distant values", most=0.25)
def one_row_for_each_coordinate(u: Any, d: int, bins: int) -> Any:
    return _pearson(_grid(_tuples(u, d).reshape(d, -1).T, bins))


@wrong("serial_chi_squared", most=0.75)
def empty_cells_left_out(u: Any, d: int, bins: int) -> Any:
    return _pearson(np.unique(np.floor(bins * _tuples(u, d)), axis=0, return_counts=True)[1])


@right("worker_draws")
def children_of_a_generator(seed: int, workers: int, turns: Any) -> Any:
    children = np.random.default_rng(seed).spawn(workers)
    return [children[worker].random() for worker in turns]


@right("worker_draws")
def each_worker_all_at_once(seed: int, workers: int, turns: Any) -> Any:
    draws = np.zeros(len(turns))
    for worker, child in enumerate(np.random.SeedSequence(seed).spawn(workers)):
        draws[turns == worker] = np.random.default_rng(child).uniform(size=np.sum(turns == worker))
    return draws


@right("worker_draws")
def queues_spawned_one_by_one(seed: int, workers: int, turns: Any) -> Any:
    parent = np.random.default_rng(seed)
    queues = [iter(parent.spawn(1)[0].random(len(turns))) for _ in range(workers)]
    return np.array([next(queues[worker]) for worker in turns], dtype=np.float32)


@wrong("worker_draws", diagnosis="one shared generator", most=0)
def everyone_draws_from_the_parent(seed: int, workers: int, turns: Any) -> Any:
    return np.random.default_rng(seed).random(len(turns))


@wrong("worker_draws", diagnosis="same seed for every worker", most=0)
def copies_of_the_parent(seed: int, workers: int, turns: Any) -> Any:
    generators = [np.random.default_rng(seed) for _ in range(workers)]
    return [generators[worker].random() for worker in turns]


@wrong("worker_draws", diagnosis="consecutive seeds", most=0)
def seed_plus_the_worker(seed: int, workers: int, turns: Any) -> Any:
    generators = [np.random.default_rng(seed + worker) for worker in range(workers)]
    return [generators[worker].random() for worker in turns]


@wrong("worker_draws", diagnosis="seeded again at every turn", most=0)
def parent_made_in_the_loop(seed: int, workers: int, turns: Any) -> Any:
    return [np.random.default_rng(seed).spawn(workers)[worker].random() for worker in turns]


@wrong("worker_draws", diagnosis="spawned again at every turn", most=0)
def children_made_in_the_loop(seed: int, workers: int, turns: Any) -> Any:
    parent = np.random.default_rng(seed)
    return [parent.spawn(workers)[worker].random() for worker in turns]


@wrong("worker_draws", most=0.5)
def children_for_busy_workers_only(seed: int, workers: int, turns: Any) -> Any:
    busy, places = np.unique(turns, return_inverse=True)
    return children_of_a_generator(seed, len(busy), places)


def _orderings(tuples: Any) -> Any:
    seen = Counter(map(tuple, np.argsort(tuples, axis=1).tolist()))
    return np.array([seen[ordering] for ordering in itertools.permutations(range(tuples.shape[1]))])


@right("ordering_chi_squared")
def every_permutation_looked_up(u: Any, d: int) -> Any:
    return _pearson(_orderings(_tuples(u, d)))


@right("ordering_chi_squared")
def ranks_padded_with_zeros(u: Any, d: int) -> Any:
    seen = np.unique(stats.rankdata(_tuples(u, d), axis=1), axis=0, return_counts=True)[1]
    return stats.chisquare(np.pad(seen, (0, math.factorial(d) - seen.size)))


@right("ordering_chi_squared")
def factorial_digits_in_a_loop(u: Any, d: int) -> Any:
    counts = np.zeros(math.factorial(d))
    for row in _tuples(u, d).tolist():
        counts[sum(math.factorial(i) * sum(x > row[i] for x in row[:i]) for i in range(d))] += 1
    return list(_pearson(counts))


@wrong("ordering_chi_squared", most=0.75)
def only_the_orderings_seen(u: Any, d: int) -> Any:
    return _pearson(np.unique(np.argsort(_tuples(u, d), axis=1), axis=0, return_counts=True)[1])


@wrong("ordering_chi_squared", most=0)
def ups_and_downs_only(u: Any, d: int) -> Any:
    return _pearson(np.bincount((np.diff(_tuples(u, d)) > 0) @ 2 ** np.arange(d - 1)))


@wrong("ordering_chi_squared", most=0)
def orderings_of_sliding_tuples(u: Any, d: int) -> Any:
    return _pearson(_orderings(np.lib.stride_tricks.sliding_window_view(u, d)))


@wrong("ordering_chi_squared", diagnosis="wrong tail", most=0)
def cdf_as_the_p_value(u: Any, d: int) -> Any:
    statistic, _ = every_permutation_looked_up(u, d)
    return statistic, special.chdtr(math.factorial(d) - 1, statistic)
