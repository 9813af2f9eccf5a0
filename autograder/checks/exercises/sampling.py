"""Pseudo-random numbers, inversion and transformation."""

import math

import numpy as np

from autograder.checks.exercises import _sampling_exact as exact
from autograder.checks.exercises._sampling_generators import GENERATORS
from autograder.checks.exercises._sampling_mixture import MixtureSampler
from autograder.checks.kinds import UNIFORMS, Law, Mistake, Sampler, spread

EXERCISES = [
    *GENERATORS,
    Sampler(
        name="sample_table",
        title="Draws from a table of probabilities",
        signature="values, probabilities, n, rng",
        cases=exact.tables,
        law=exact.table_views,
        methods=UNIFORMS,
        mistakes=(
            Mistake(
                "returns the positions",
                "You return positions in the table. Use them to look up `values`.",
                law=lambda probabilities: Law.discrete(range(probabilities.size), probabilities),
            ),
            Mistake(
                "position off by one",
                "Each value gets the probability of the next one. Your position in the table is one too low.",
                law=lambda values, probabilities: Law.discrete(np.roll(values, 1), probabilities),
            ),
            Mistake(
                "values parted from their probabilities",
                "You sort the values but not their probabilities. There is no need to sort either.",
                law=lambda values, probabilities: Law.discrete(np.sort(values), probabilities),
            ),
            Mistake(
                "probabilities ignored",
                "Your values are all equally likely. Give each a piece of (0, 1) as long as its probability.",
                law=lambda values: Law.discrete(values, np.ones(values.size)),
            ),
        ),
    ),
    MixtureSampler(
        name="exponential_or_cauchy",
        title="A mixture of two laws drawn by inversion",
        signature="weight, rate, n, rng",
        cases=exact.mixtures,
        law=exact.mixture_views,
        methods=UNIFORMS,
        mistakes=(
            Mistake(
                "rate used as the mean",
                "Your exponential draws have mean `rate`. It should be 1 / rate.",
                law=lambda weight, rate: exact.mixture(weight, 1 / rate),
            ),
            Mistake(
                "weights swapped",
                "You choose the Cauchy law with probability `weight`. That is the exponential's share.",
                law=lambda weight, rate: exact.mixture(1 - weight, rate),
            ),
            Mistake(
                "half of the Cauchy law",
                "Your Cauchy draws are never negative. The angle must cover half a turn, from −π/2 to π/2.",
                law=lambda weight, rate: exact.mixture(weight, rate, 0),
            ),
        ),
    ),
    Sampler(
        name="sample_beta33",
        title="Draws from Beta(3, 3)",
        law=exact.beta33_views,
        methods=UNIFORMS,
        mistakes=(
            Mistake(
                "returns the uniforms",
                "Your draws are still uniform. If you sort or take medians, check the axis: each draw "
                "needs its own five uniforms.",
                law=lambda: exact.beta(1, 1),
            ),
            Mistake(
                "wrong Beta parameters",
                "Your draws are Beta(2, 2), as the median of three uniforms is. Beta(3, 3) needs five.",
                law=lambda: exact.beta(2, 2),
            ),
            Mistake(
                "wrong Beta parameters",
                "Your draws are close to Beta(4, 4). The powers in a Beta(a, b) density are a − 1 and b − 1. "
                "A mean of three uniforms looks like this too, and is no substitute for a median.",
                law=lambda: exact.beta(4, 4),
            ),
            Mistake(
                "wrong order statistic",
                "Your draws are Beta(4, 2), the fourth smallest of five uniforms. Python counts from 0.",
                law=lambda: exact.beta(4, 2),
            ),
        ),
    ),
    Sampler(
        name="sample_normal_vectors",
        title="Correlated normal vectors from uniforms",
        signature="mean, cov, n, rng",
        cases=exact.normal_vectors,
        law=exact.normal_views,
        dimension=lambda mean: mean.size,
        methods=UNIFORMS,
        mistakes=(
            Mistake(
                "Cholesky factor transposed",
                "Your covariance is LᵀL, not LLᵀ. With one draw in each row, multiply by `L.T` on the right.",
                law=lambda mean, cov: exact.normal(mean[0], cov[0] @ cov[0] / cov[0, 0]),
            ),
            Mistake(
                "multiplies by the covariance",
                "You multiply by `cov` itself, which gives covariance cov². Use its Cholesky factor.",
                law=lambda mean, cov: exact.normal(mean[0], cov[0] @ cov[0]),
            ),
            Mistake(
                "half the variance",
                "Your draws have half the variance that they should. The Box–Muller radius is √(−2 log U).",
                law=lambda mean, cov: exact.normal(mean[0], cov[0, 0] / 2),
            ),
            Mistake(
                "mean not added",
                "Your draws are centred on zero. Add `mean` after multiplying.",
                law=lambda cov: exact.normal(0, cov[0, 0]),
            ),
        ),
    ),
    Sampler(
        name="sample_lifetime",
        title="The years left to someone of a given age",
        signature="age, doubling, n, rng",
        transfer=True,
        cases=spread(age=(30, 90), doubling=(7, 10)),
        law=exact.lifetime_views,
        methods=UNIFORMS,
        mistakes=(
            Mistake(
                "returns the age at death",
                "You return the age at death. Return the years that are left.",
                law=lambda age, doubling: exact.lifetime(age, doubling, age),
            ),
            Mistake(
                "lifetime of a newborn",
                "Your lifetimes start at birth. Integrate the hazard from `age`, not from 0.",
                law=lambda doubling: exact.lifetime(0, doubling),
            ),
            Mistake(
                "survival so far ignored",
                "You subtract `age` from a newborn's lifetime, which can leave less than nothing. This "
                "person has survived to `age`: integrate the hazard from there.",
                law=lambda age, doubling: exact.lifetime(0, doubling, -age),
            ),
            Mistake(
                "constant hazard",
                "Your lifetimes are exponential, as if the hazard stayed at its present value. It grows.",
                law=lambda age, doubling: Law.continuous(
                    lambda t: -np.expm1(-1e-4 * 2 ** (age / doubling) * t), 0
                ),
            ),
            Mistake(
                "integral lacks log 2",
                "Your integral of the hazard lacks a factor. The integral of 2^(y/D) is 2^(y/D) D / log 2.",
                law=lambda age, doubling: exact.lifetime(age + doubling * math.log2(math.log(2)), doubling),
            ),
            Mistake(
                "logarithm in the wrong base",
                "Your lifetimes are too short by the factor log 2. `np.log` does not undo a power of 2.",
                law=exact.shrunken_lifetime,
            ),
            Mistake(
                "wrong base",
                "Your hazard grows by a factor of e every `doubling` years. It should grow by a factor of 2.",
                law=lambda age, doubling: exact.lifetime(age, doubling * math.log(2)),
            ),
        ),
    ),
    Sampler(
        name="sample_cone",
        title="Uniform points in a cone",
        signature="radius, height, n, rng",
        transfer=True,
        cases=spread(2, radius=(1.5, 3), height=(3.5, 6)),
        law=exact.cone_views,
        dimension=3,
        methods=UNIFORMS,
        draws=8,
        mistakes=(
            Mistake(
                "uniform heights",
                "Your heights are uniform, which crowds the tip. Weight each slice by its area.",
                law=lambda height: exact.beta(1, 1, height),
            ),
            Mistake(
                "slices weighted by width",
                "Your slices get points in proportion to their width, as in a triangle. Use their area.",
                law=lambda height: exact.beta(1, 2, height),
            ),
            Mistake(
                "cone upside down",
                "Your cone stands on its tip. The base is at z = 0, so most points are low down.",
                law=lambda height: exact.beta(3, 1, height),
            ),
        ),
    ),
]
