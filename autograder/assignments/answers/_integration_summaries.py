"""Model-written answers to the integration assignment's exercises on given data."""

import math
from typing import Any

import numpy as np
from scipy import special, stats

from autograder.assignments.answers._terms import mean_and_error
from autograder.audit.catalogue import right, wrong


def _wilson(share: Any, n: int, z: Any) -> Any:
    centre, reach = share + z * z / (2 * n), z * math.sqrt(share * (1 - share) / n + (z / n) ** 2 / 4)
    return share, (centre - reach) / (1 + z * z / n), (centre + reach) / (1 + z * z / n)


@right("cdf_interval")
def formula_in_proportions(sample: Any, t: Any, z: Any) -> Any:
    return _wilson(np.mean(sample <= t), len(sample), z)


@right("cdf_interval")
def sorted_with_scipy(sample: Any, t: Any, z: Any) -> Any:
    sample.sort()
    test = stats.binomtest(int(np.searchsorted(sample, t, side="right")), sample.size)
    return np.array([test.statistic, *test.proportion_ci(2 * special.ndtr(z) - 1, method="wilson")])


@right("cdf_interval")
def loop_and_roots_of_the_quadratic(sample: Any, t: Any, z: Any) -> Any:
    hits, n = sum(1 for x in sample if x <= t), len(sample)
    return [hits / n, *sorted(np.roots([n + z * z, -2 * hits - z * z, hits * hits / n]))]


@wrong("cdf_interval", diagnosis="usual interval instead of Wilson's", most=0)
def usual_interval(sample: Any, t: Any, z: Any) -> Any:
    share, error = mean_and_error(sample <= t, ddof=0)
    return share, share - z * error, share + z * error


@wrong("cdf_interval", diagnosis="strict inequality", most=0.75)
def ties_left_out(sample: Any, t: Any, z: Any) -> Any:
    return _wilson(np.mean(sample < t), len(sample), z)


@wrong("cdf_interval", diagnosis="estimates the complement", most=0)
def upper_tail(sample: Any, t: Any, z: Any) -> Any:
    return _wilson(np.mean(sample > t), len(sample), z)


@wrong("cdf_interval", diagnosis="ignores a parameter", most=0)
def always_at_95_per_cent(sample: Any, t: Any, z: Any) -> Any:
    return _wilson(np.mean(sample <= t), len(sample), 1.96)


@wrong("cdf_interval", diagnosis="interval centred on the estimate", most=0)
def centre_not_moved(sample: Any, t: Any, z: Any) -> Any:
    share, n = np.mean(sample <= t), len(sample)
    reach = z * math.sqrt(share * (1 - share) / n + (z / n) ** 2 / 4) / (1 + z * z / n)
    return share, share - reach, share + reach


def _edges(heights: Any, n: int, alpha: float) -> Any:
    reach = math.sqrt(math.log(2 / alpha) / (2 * n))
    return np.clip(heights - reach, 0, 1), np.clip(heights + reach, 0, 1)


def _heights(sample: Any, points: Any) -> Any:
    return np.mean(sample <= points[:, None], axis=1)


@right("cdf_band")
def table_of_comparisons(sample: Any, points: Any, alpha: float) -> Any:
    return _edges(_heights(sample, points), len(sample), alpha)


@right("cdf_band")
def empirical_cdf_from_scipy(sample: Any, points: Any, alpha: float) -> Any:
    return np.array(_edges(stats.ecdf(sample).cdf.evaluate(points).astype(np.float32), len(sample), alpha))


@right("cdf_band")
def one_point_at_a_time(sample: Any, points: Any, alpha: float) -> Any:
    reach = (-math.log(alpha / 2) / 2 / len(sample)) ** 0.5
    shares = [sum(1 for x in sample if x <= t) / len(sample) for t in points]
    return [max(0, share - reach) for share in shares], [min(1, share + reach) for share in shares]


@wrong("cdf_band", diagnosis="strict inequality", most=0.75)
def search_from_the_left(sample: Any, points: Any, alpha: float) -> Any:
    return _edges(np.searchsorted(np.sort(sample), points) / len(sample), len(sample), alpha)


@wrong("cdf_band", diagnosis="one-sided bound", most=0)
def logarithm_of_one_over_alpha(sample: Any, points: Any, alpha: float) -> Any:
    return table_of_comparisons(sample, points, 2 * alpha)


@wrong("cdf_band", diagnosis="n counts the points", most=0)
def size_of_the_wrong_array(sample: Any, points: Any, alpha: float) -> Any:
    return _edges(_heights(sample, points), len(points), alpha)


@wrong("cdf_band", most=0.75)
def edges_not_cut_off(sample: Any, points: Any, alpha: float) -> Any:
    heights, reach = _heights(sample, points), math.sqrt(math.log(2 / alpha) / (2 * len(sample)))
    return heights - reach, heights + reach


@wrong("cdf_band", most=0)
def search_in_an_unsorted_sample(sample: Any, points: Any, alpha: float) -> Any:
    return _edges(np.searchsorted(sample, points, side="right") / len(sample), len(sample), alpha)


def _squares(report: Any) -> Any:
    count, _, error = report
    return count * (count - 1) * error**2


def _report(count: int, mean: Any, squares: Any) -> Any:
    # Rounding can make a careless sum of squares negative.
    return count, mean, math.sqrt(max(squares, 0) / (count * (count - 1)))


@right("update_report")
def merging_rule(report: Any, batch: Any) -> Any:
    old, mean, _ = report
    step, share = batch.mean() - mean, len(batch) / (old + len(batch))
    squares = _squares(report) + len(batch) * batch.var() + old * share * step**2
    return _report(old + len(batch), mean + share * step, squares)


@right("update_report")
def one_term_at_a_time(report: Any, batch: Any) -> Any:
    (count, mean, _), squares = report, _squares(report)
    for term in batch.tolist():
        count, step = count + 1, term - mean
        mean += step / count
        squares += step * (term - mean)
    return list(_report(count, mean, squares))


@right("update_report")
def deviations_from_the_new_mean(report: Any, batch: Any) -> Any:
    old, mean, _ = report
    centre = (old * mean + sum(batch)) / (old + len(batch))
    squares = _squares(report) + old * (mean - centre) ** 2 + np.sum((batch - centre) ** 2)
    return np.array(_report(old + len(batch), centre, squares))


@wrong("update_report", most=0.6)
def totals_of_squares(report: Any, batch: Any) -> Any:
    old, mean, _ = report
    count, total = old + len(batch), old * mean + batch.sum()
    return _report(count, total / count, _squares(report) + old * mean**2 + batch @ batch - total**2 / count)


@wrong("update_report", diagnosis="spread between the batches missing", most=0)
def squares_simply_added(report: Any, batch: Any) -> Any:
    count, mean, _ = merging_rule(report, batch)
    return _report(count, mean, _squares(report) + len(batch) * batch.var())


@wrong("update_report", diagnosis="standard deviation instead of standard error", most=0)
def deviation_of_one_term(report: Any, batch: Any) -> Any:
    count, mean, error = merging_rule(report, batch)
    return count, mean, error * math.sqrt(count)


@wrong("update_report", most=0.8)
def sample_variance_of_one_term(report: Any, batch: Any) -> Any:
    (count, centre, _), new = merging_rule(report, batch), len(batch)
    between = report[0] * new / count * (batch.mean() - report[1]) ** 2
    return _report(count, centre, _squares(report) + (new - 1) * batch.var(ddof=1) + between)


def _remainder(total: Any, faulty: Any) -> Any:
    count = total[0] - faulty[0]
    return count, (total[0] * total[1] - faulty[0] * faulty[1]) / count, _squares(total) - _squares(faulty)


@right("withdraw_report")
def merging_rule_solved(total: Any, faulty: Any) -> Any:
    count, mean, squares = _remainder(total, faulty)
    return _report(count, mean, squares - count * faulty[0] / total[0] * (faulty[1] - mean) ** 2)


@right("withdraw_report")
def merged_with_a_negative_count(total: Any, faulty: Any) -> Any:
    count, step = total[0] - faulty[0], faulty[1] - total[1]
    squares = _squares(total) - _squares(faulty) - total[0] * faulty[0] / count * step**2
    return np.array(_report(count, total[1] - faulty[0] / count * step, squares))


@right("withdraw_report")
def each_group_about_the_total_mean(total: Any, faulty: Any) -> Any:
    count, mean, squares = _remainder(total, faulty)
    for size, centre in ((count, mean), faulty[:2]):
        squares -= size * (centre - total[1]) ** 2
    return list(_report(count, mean, squares))


@wrong("withdraw_report", most=0)
def squares_simply_subtracted(total: Any, faulty: Any) -> Any:
    return _report(*_remainder(total, faulty))


@wrong("withdraw_report", most=0)
def distance_from_the_total_mean(total: Any, faulty: Any) -> Any:
    count, mean, squares = _remainder(total, faulty)
    return _report(count, mean, squares - count * faulty[0] / total[0] * (faulty[1] - total[1]) ** 2)


@wrong("withdraw_report", diagnosis="divisor n", most=0)
def variance_with_the_divisor_n(total: Any, faulty: Any) -> Any:
    count, mean, error = merging_rule_solved(total, faulty)
    return count, mean, error * math.sqrt(1 - 1 / count)


@wrong("withdraw_report", most=0.67)
def raw_squares_subtracted(total: Any, faulty: Any) -> Any:
    count, mean, squares = _remainder(total, faulty)
    raw = squares + total[0] * total[1] ** 2 - faulty[0] * faulty[1] ** 2
    return _report(count, mean, raw - count * mean**2)
