"""Model-written answers to the quasi-Monte Carlo assignment's exercises on fixed point sets."""

import itertools
import math
from typing import Any

import numpy as np
from scipy import stats

from autograder.audit.catalogue import Function, right, wrong


@right("halton_points")
def peeling_digits(n: int, bases: Any) -> Any:
    index, place, points = np.arange(n)[:, None], 1.0, np.zeros((n, len(bases)))
    while index.any():
        index, digit = np.divmod(index, bases)
        place = place / np.array(bases)
        points += digit * place
    return points


@right("halton_points")
def reversed_numerals(n: int, bases: Any) -> Any:
    numerals = [[(np.base_repr(i, b), b) for b in bases] for i in range(n)]
    return [[int(text[::-1], b) / b ** len(text) for text, b in row] for row in numerals]


@right("halton_points")
def recursion_in_a_loop(n: int, bases: Any) -> Any:
    def point(i: Any, b: Any) -> Any:
        return (i % b + point(i // b, b)) / b if i else 0

    return np.array([[point(i, b) for i in range(n)] for b in bases]).T


@right("halton_points")
def growing_in_single_precision(n: int, bases: Any) -> Any:
    def column(b: Any) -> Any:
        x: Any = np.zeros(1, np.float32)
        while x.size < n:
            x = (x[:, None] + np.arange(b, dtype=np.float32)).ravel() / b
        return x[:n]

    return np.column_stack([column(b) for b in bases])


@wrong("halton_points", diagnosis="starts from index one", most=0)
def origin_skipped(n: int, bases: Any) -> Any:
    return peeling_digits(n + 1, bases)[1:]


@wrong("halton_points", diagnosis="digits one place too high", most=0)
def first_place_is_one(n: int, bases: Any) -> Any:
    return peeling_digits(n, bases) * bases


@wrong("halton_points", most=0)
def always_the_first_primes(n: int, bases: Any) -> Any:
    return stats.qmc.Halton(len(bases), scramble=False).random(n)


@wrong("halton_points", most=0.5)
def eight_digits_only(n: int, bases: Any) -> Any:
    return peeling_digits(n, bases)[np.arange(n) % 256]


def _digits(matrices: Any, base: int, n: int) -> Any:
    return np.arange(n) // base ** np.arange(matrices.shape[1])[:, None] % base


def _reflected(digits: Any, base: int) -> Any:
    return (float(base) ** -np.arange(1, digits.shape[1] + 1) @ digits).T


@right("digital_points")
def matrix_products(matrices: Any, base: int, n: int) -> Any:
    return _reflected(matrices @ _digits(matrices, base, n) % base, base)


@right("digital_points")
def growing_by_columns(matrices: Any, base: int, n: int) -> Any:
    digits = np.zeros((*matrices.shape[:2], 1), int)
    for k in range(matrices.shape[2]):
        digits = np.concatenate([digits + a * matrices[..., [k]] for a in range(base)], axis=2)
    return _reflected(digits[..., :n] % base, base)


@right("digital_points")
def digit_by_digit(matrices: Any, base: int, n: int) -> Any:
    def coordinate(matrix: Any, i: Any) -> Any:
        mixed = [sum(c * (i // base**k % base) for k, c in enumerate(row)) % base for row in matrix]
        return sum(y / base ** (r + 1) for r, y in enumerate(mixed))

    return [[coordinate(matrix, i) for matrix in matrices.tolist()] for i in range(n)]


@right("digital_points")
def stored_in_single_precision(matrices: Any, base: int, n: int) -> Any:
    return matrix_products(matrices, base, n).astype(np.float32)


@wrong("digital_points", diagnosis="matrices transposed", most=0)
def row_times_matrix(matrices: Any, base: int, n: int) -> Any:
    return matrix_products(matrices.transpose(0, 2, 1), base, n)


@wrong("digital_points", diagnosis="digits in the wrong order", most=0)
def leading_digit_on_top(matrices: Any, base: int, n: int) -> Any:
    return _reflected(matrices @ _digits(matrices, base, n)[::-1] % base, base)


@wrong("digital_points", diagnosis="digits not reduced", most=0)
def no_remainder(matrices: Any, base: int, n: int) -> Any:
    return _reflected(matrices @ _digits(matrices, base, n), base)


@wrong("digital_points", most=0.5)
def always_modulo_two(matrices: Any, base: int, n: int) -> Any:
    return _reflected(matrices @ _digits(matrices, base, n) % 2, base)


def _local(points: Any, inside: Function, corners: Any = None) -> Any:
    if corners is None:
        corners = np.array(list(itertools.product(*([*column, 1] for column in points.T))))
    return inside(points, corners[:, None]).all(axis=2).mean(axis=1) - corners.prod(axis=1)


@right("exact_discrepancy")
def counts_by_a_matrix_product(points: Any) -> Any:
    x, y = points[:, 0], points[:, -1]
    u = np.append(x, 1)[:, None]
    v = np.append(y, 1)[:, None] if points.shape[1] == 2 else np.ones((1, 1))
    closed, opened = (x <= u) / len(x) @ (y <= v).T, (x < u) / len(x) @ (y < v).T
    return max((closed - u * v.T).max(), (u * v.T - opened).max())


@right("exact_discrepancy")
def every_corner(points: Any) -> Any:
    return max(_local(points, np.less_equal).max(), -_local(points, np.less).min())


@right("exact_discrepancy")
def just_short_of_each_corner(points: Any) -> Any:
    corners = np.array(list(itertools.product(*([*column, 1] for column in points.T))))
    return np.abs(_local(points, np.less_equal, np.concatenate([corners, corners - 1e-9]))).max()


@right("exact_discrepancy")
def cumulative_counts(points: Any) -> Any:
    edges = [np.unique([0, *column, 1]) for column in points.T]
    share = np.histogramdd(points, edges)[0] / len(points)
    for axis in range(share.ndim):
        share = share.cumsum(axis)
    least = math.prod(np.ix_(*(edge[:-1] for edge in edges)))
    greatest = math.prod(np.ix_(*(edge[1:] for edge in edges)))
    return np.maximum(share - least, greatest - share).max()


@right("exact_discrepancy")
def formula_or_loops(points: Any) -> Any:
    n, worst = len(points), 0.0
    if points.shape[1] == 1:
        return 1 / (2 * n) + max(abs(x - (k + 0.5) / n) for k, x in enumerate(sorted(points[:, 0])))
    rows = points.tolist()
    for u in [*points[:, 0], 1]:
        for v in [*points[:, 1], 1]:
            closed, opened = sum(x <= u and y <= v for x, y in rows), sum(x < u and y < v for x, y in rows)
            worst = max(worst, closed / n - u * v, u * v - opened / n)
    return worst


@wrong("exact_discrepancy", diagnosis="closed boxes only", most=0)
def closed_boxes(points: Any) -> Any:
    return np.abs(_local(points, np.less_equal)).max()


@wrong("exact_discrepancy", diagnosis="one-sided discrepancy", most=0)
def excess_only(points: Any) -> Any:
    return _local(points, np.less_equal).max()


@wrong("exact_discrepancy", most=0.6)
def corners_at_the_points(points: Any) -> Any:
    return max(_local(points, np.less_equal, points).max(), -_local(points, np.less, points).min())


@wrong("exact_discrepancy", most=0.6)
def no_side_at_one(points: Any) -> Any:
    corners = np.array(list(itertools.product(*points.T)))
    return max(_local(points, np.less_equal, corners).max(), -_local(points, np.less, corners).min())


@wrong("exact_discrepancy", most=0)
def mean_square_discrepancy(points: Any) -> Any:
    return stats.qmc.discrepancy(points, method="L2-star")
