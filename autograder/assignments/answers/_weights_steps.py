"""Steps that the answers on self-normalised weights share."""

import math
from typing import Any

import numpy as np

from autograder.assignments.answers._terms import mean_and_error
from autograder.audit.catalogue import Function


def log_mean(log_w: Any) -> Any:
    mean, error = mean_and_error(np.exp(log_w - np.max(log_w)))
    return np.max(log_w) + math.log(mean), error / mean


def figures(values: Any, w: Any, variance: Any = lambda w, squares: w**2 @ squares) -> Any:
    estimate = w @ values
    squares = (values - estimate) ** 2
    return estimate, np.sqrt(variance(w, squares)), 1 / (w @ w), w @ squares / (w.size * variance(w, squares))


def curvature(log_target: Function, x: Any, step: Any = 1e-3) -> Any:
    return (2 * log_target(x) - log_target(x - step) - log_target(x + step)) / step**2
