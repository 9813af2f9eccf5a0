"""The logistic regression of chapter 16, with counts that vary with the seed."""

from functools import cache

import numpy as np
from scipy import special

from autograder.checks.kinds import Integrand
from autograder.checks.observations import Array
from autograder.checks.trial import Case

_DESIGN = np.column_stack([np.ones(5), np.arange(-2, 3)])
_CULTURES, _PRIOR_VARIANCE = 10, 4


def posteriors(rng: np.random.Generator) -> list[Case]:
    """A steep response, whose posterior is as skewed as the chapter's, and a gentle one."""
    limits = ([1, 2, 5, 7, 10], [2, 3, 6, 8, 10]), ([1, 1, 3, 5, 7], [2, 2, 4, 6, 8])
    return [_posterior(*rng.integers(low, high, endpoint=True).tolist()) for low, high in limits]


@cache
def _posterior(*responses: int) -> Case:
    totals = np.array(responses) @ _DESIGN

    def log_target(theta: Array) -> Array:
        if theta.shape[-1:] != (2,):
            raise ValueError(
                f"log_target takes one point (a, b) in each row, not an array of shape {theta.shape}"
            )
        points = theta.reshape(-1, 2).T
        log_odds = _DESIGN @ points
        # The sum of log(1 + exp(log_odds)), without overflow and with one logarithm for each point.
        normaliser = np.maximum(log_odds, 0).sum(axis=0) + np.log(
            (1 + np.exp(-np.abs(log_odds))).prod(axis=0)
        )
        log_prior = -(points[0] ** 2 + points[1] ** 2) / (2 * _PRIOR_VARIANCE)
        return np.asarray(totals @ points - _CULTURES * normaliser + log_prior).reshape(theta.shape[:-1])

    mode = np.zeros(2)
    for _ in range(10):
        chance = special.expit(_DESIGN @ mode)
        information = _CULTURES * _DESIGN.T * chance * (1 - chance) @ _DESIGN
        covariance = np.linalg.inv(information + np.eye(2) / _PRIOR_VARIANCE)
        mode = mode + covariance @ (totals - _CULTURES * chance @ _DESIGN - mode / _PRIOR_VARIANCE)

    # The posterior is smooth and vanishes at the edges, so this grid is exact to about ten digits.
    steps = np.stack(np.meshgrid(*[np.arange(-12, 14, 0.5)] * 2), axis=-1).reshape(-1, 2)
    grid = mode + steps @ np.linalg.cholesky(covariance).T
    means = np.average(grid, axis=0, weights=np.exp(log_target(grid)))
    return {"log_target": Integrand(log_target, 2), "mode": mode, "covariance": covariance, "means": means}
