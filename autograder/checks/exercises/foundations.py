"""First simulations, and the quadrature rules that they compete with."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from autograder.checks.calling import Caller
from autograder.checks.exercises import _foundations_exact as exact
from autograder.checks.kinds import Deterministic, Estimator, FreeEstimator, Mistake, Moments, Part, spread
from autograder.checks.report import Report
from autograder.checks.trial import Trial


@dataclass(frozen=True, kw_only=True, eq=False)
class _Needle(FreeEstimator):
    """A good simulation can have no variance at all for a needle shorter than a board is wide.

    Such an answer would pass for a constant. It is judged on the longer needles, where every method varies.
    """

    @property
    def needs_n_draws(self) -> bool:
        # The text allows any unbiased simulation, such as a few randomly shifted grids of needles.
        return False

    def assess(self, trial: Trial) -> Report:
        cases = self.cases(trial.rng("cases"))
        short = min(cases, key=lambda case: case["length"])

        def is_exact(caller: Caller) -> list[bool]:
            caller.warm_up({**short, "n": self.first_n, "rng": trial.rng("tiny")}, self.first_n)
            results = [self.run(caller, short, 500, trial.rng("short needle", i)) for i in range(3)]
            # The tolerance leaves room for single precision.
            return [np.allclose(results, [exact.crossing_chance(short["length"]), 0], rtol=0, atol=1e-6)]

        if trial.record("short needle", (1,), is_exact)[0]:
            longer = [case for case in cases if case is not short]
            return FreeEstimator.assess(replace(self, cases=lambda rng: longer), trial)
        return super().assess(trial)


_POSITIONS = "Positions 0 to 4 are the left, right, midpoint, trapezoid and Simpson rules."
# The text asks for about nine digits, and rounding to nine can change a number by 5 parts in 10⁹.
_DIGITS = 1e-8

EXERCISES = [
    Estimator(
        name="dice_probability",
        title="The chance of a total with several dice",
        signature="total, dice, n, rng",
        cases=exact.dice_cases,
        moments=lambda total, dice: Moments.hits(exact.dice_chance(total, dice)),
        estimate_hint="Print a few trials. Each die needs its own draw, with six equally likely faces.",
        error_hint="The terms are the n indicators, one for each trial, not the faces or their totals.",
        mistakes=(
            Mistake(
                "dice never show six",
                "Your dice never show a six. `rng.integers(low, high)` leaves out `high`.",
                value=lambda total, dice: exact.dice_chance(total, dice, range(1, 6)),
            ),
            Mistake(
                "dice numbered from zero",
                "Your dice show 0 to 5. `rng.integers(6)` and `rng.choice(6)` start from 0.",
                value=lambda total, dice: exact.dice_chance(total, dice, range(6)),
            ),
            Mistake(
                "faces made by rounding",
                "Rounding a uniform on (1, 6) gives 1 and 6 half the chance of the other faces.",
                value=lambda total, dice: exact.dice_chance(total, dice, [*range(1, 7), *range(2, 6)]),
            ),
            Mistake(
                "counts other totals too",
                "You count every total up to `total`. Count only the trials that give it exactly.",
                value=lambda total, dice: sum(exact.dice_chance(less, dice) for less in range(total + 1)),
            ),
            Mistake(
                "totals taken as equally likely",
                "You draw the total uniformly, but totals are not equally likely. Roll each die, and add.",
                value=lambda dice: 1 / (5 * dice + 1),
            ),
            Mistake(
                "always two dice",
                "You roll two dice, whatever the value of `dice`.",
                value=lambda total: exact.dice_chance(total, 2),
            ),
        ),
    ),
    Estimator(
        name="cube_average",
        title="An integral over the unit cube",
        signature="f, d, n, rng",
        cases=lambda rng: [exact.slope(d, rng) for d in (3, 1, int(rng.integers(4, 9)))],
        moments=exact.slope_moments,
        error_hint="The terms are the n values of `f`, not the points at which you evaluate it.",
        mistakes=(
            Mistake(
                "coordinates not independent",
                "Your points lie on the diagonal of the cube. Each coordinate needs a uniform of its own.",
                value=lambda c: special.exprel(c.sum()),
            ),
            Mistake(
                "function of the mean",
                "You apply `f` to the average point. Apply it to each point, and average the values.",
                value=lambda c: math.exp(c.sum() / 2),
            ),
            Mistake(
                "standard error counts coordinates",
                "You divide by √(nd). Your average has n terms, however many coordinates a point has.",
                error=lambda c, d, n: math.sqrt(exact.slope_moments(c).variance / (n * d)),
            ),
            Mistake(
                "wrong cube",
                "Your coordinates run from −1 to 1. The unit cube has coordinates from 0 to 1.",
                value=lambda c: np.prod(np.sinh(c) / c),
            ),
        ),
    ),
    Estimator(
        name="coin_moment",
        title="A posterior moment for a bent coin",
        signature="heads, tosses, power, n, rng",
        cases=exact.coin_cases,
        moments=exact.coin_moments,
        estimate_hint="Each trial coin has its own θ, and all its tosses use that θ.",
        error_hint="The terms are the values of `theta**power` for the coins that were kept.",
        mistakes=(
            Mistake(
                "averages the prior",
                "You are estimating a moment of the prior. Keep only the coins that match the data.",
                value=lambda power: 1 / (power + 1),
            ),
            Mistake(
                "divides by all the trials",
                "You divide by n. Average over the coins that were kept, which are far fewer.",
                value=lambda heads, tosses, power: exact.posterior(heads, tosses, power).mean / (tosses + 1),
            ),
            Mistake(
                "standard error counts discarded draws",
                "You divide the standard deviation by √n. Your average has only as many terms as coins kept.",
                error=lambda heads, tosses, power, n: math.sqrt(
                    exact.posterior(heads, tosses, power).variance / n
                ),
            ),
            Mistake(
                "power of the mean",
                "You raise the mean to the power. Raise each kept θ to the power, and then average.",
                value=lambda heads, tosses, power: ((heads + 1) / (tosses + 2)) ** power,
            ),
            Mistake(
                "keeps too many coins",
                "You keep the coins with at least `heads` heads. Keep those with exactly that number.",
                value=lambda heads, tosses, power: np.mean(
                    [exact.posterior(count, tosses, power).mean for count in range(heads, tosses + 1)]
                ),
            ),
            Mistake(
                "heads and tails swapped",
                "Your coins land tails with probability θ. A head is the event U < θ.",
                value=lambda heads, tosses, power: exact.posterior(tosses - heads, tosses, power).mean,
            ),
        ),
    ),
    Deterministic(
        name="five_rules",
        title="Five quadrature rules",
        signature="f, a, b, m",
        expected=exact.five,
        rtol=_DIGITS,
        atol=_DIGITS,
        parts=(
            Part(
                "Right on [0, 1]",
                exact.waves((2, 5), (5, 12), (12, 30), unit=True),
                hint=f"{_POSITIONS} The m cells have m + 1 ends, h apart. The left rule omits the last end, "
                "the right rule omits the first, and the trapezoid rule halves both. The m midpoints are "
                "h/2 beyond the left ends, and Simpson's rule needs them as well as the ends.",
            ),
            Part(
                "Right on any interval",
                exact.any_interval,
                hint=f"{_POSITIONS} The cells start at a, and have width (b − a)/m. Count them with whole "
                "numbers: rounding can give `np.arange(a, b, h)` or `while x < b` one cell too many.",
            ),
        ),
        mistakes=(
            Mistake(
                "one cell too few",
                "You use m − 1 cells. The ends of m cells are m + 1 points.",
                value=lambda f, a, b, m: exact.five(f, a, b, max(m - 1, 1)),
            ),
            Mistake(
                "Simpson's weights swapped",
                "In Simpson's rule the midpoint rule gets two thirds of the weight, not one third.",
                value=lambda f, a, b, m: exact.five(f, a, b, m, 1 / 3),
            ),
            Mistake(
                "Simpson's rule without the midpoints",
                "Your Simpson's rule uses only the m + 1 ends, and so treats two cells as one. Here each "
                "cell has its own midpoint, which makes 2m + 1 nodes.",
                value=exact.five_but(4, exact.simpson_on_the_ends),
            ),
            Mistake(
                "trapezoid's ends not halved",
                "Your trapezoid rule gives a and b the whole weight h. Each belongs to one cell, and gets "
                "h/2.",
                value=exact.five_but(3, lambda y, h: h * y.sum()),
            ),
            Mistake(
                "rules in the wrong order",
                "You return the trapezoid rule before the midpoint rule. The midpoint rule comes first.",
                value=lambda f, a, b, m: np.take(exact.five(f, a, b, m), [0, 1, 3, 2, 4]),
            ),
            Mistake(
                "rules in the wrong order",
                "Your left and right rules have changed places. The left rule starts at a.",
                value=lambda f, a, b, m: np.take(exact.five(f, a, b, m), [1, 0, 2, 3, 4]),
            ),
            Mistake(
                "nodes start at zero",
                "Your nodes start at 0. The ends of the cells are a + ih.",
                value=lambda f, a, b, m: exact.five(f, 0, b - a, m),
            ),
            Mistake(
                "length of the interval missing",
                "You return the average height. Multiply by b − a to get the area.",
                value=lambda f, a, b, m: np.divide(exact.five(f, a, b, m), b - a),
            ),
        ),
    ),
    Deterministic(
        name="midpoint_cube",
        title="The midpoint rule on a cube",
        signature="f, d, m",
        expected=lambda c, m: exact.slope_on_grid(c, (np.arange(m) + 0.5) / m),
        rtol=_DIGITS,
        parts=(
            Part(
                "Right in one and two dimensions",
                exact.slope_grids(1, 2),
                hint="Average f over all m**d centres. Each coordinate is one of (i + 1/2)/m. Print your "
                "points for d = m = 2: a reshape that mixes up the axes gives the same row twice.",
            ),
            Part(
                "Right in more dimensions",
                exact.slope_grids(3, 4, 6),
                hint="The grid holds every combination of d coordinates, so it has m**d points.",
            ),
        ),
        mistakes=(
            Mistake(
                "corners instead of centres",
                "Your nodes are the lower corners of the cells. Move them half a cell along every axis.",
                value=lambda c, m: exact.slope_on_grid(c, np.arange(m) / m),
            ),
            Mistake(
                "nodes on the boundary",
                "Your nodes run from 0 to 1. The centres run from 1/(2m) to 1 − 1/(2m).",
                value=lambda c, m: exact.slope_on_grid(c, np.linspace(0, 1, m)),
            ),
            Mistake(
                "nodes not at the centres",
                "Your nodes are 1/(m + 1) apart. The centres are 1/m apart, starting from 1/(2m).",
                value=lambda c, m: exact.slope_on_grid(c, np.arange(1, m + 1) / (m + 1)),
            ),
            Mistake(
                "wrong cell volume",
                "You divide by m × d. There are m**d cells.",
                value=lambda c, d, m: m ** (d - 1) / d * exact.slope_on_grid(c, (np.arange(m) + 0.5) / m),
            ),
            Mistake(
                "diagonal only",
                "You use only the m centres on the diagonal. The grid has every combination of coordinates.",
                value=lambda c, m: exact.slope_on_grid(c.sum(), (np.arange(m) + 0.5) / m),
            ),
            Mistake(
                "wrong cell volume",
                "You weight each value by 1/m. A cell has volume 1/m**d.",
                value=lambda c, d, m: m ** (d - 1) * exact.slope_on_grid(c, (np.arange(m) + 0.5) / m),
            ),
        ),
    ),
    Estimator(
        name="longest_gap",
        title="The longest gap between buses",
        signature="buses, n, rng",
        transfer=True,
        cases=lambda rng: [{"buses": int(rng.integers(*span))} for span in ((2, 5), (5, 8), (8, 13))],
        moments=exact.gap_moments,
        estimate_hint="Print the gaps of one hour. There must be buses + 1 of them, each between a bus and "
        "the next to leave, so that they are positive and add up to 1.",
        error_hint="The terms are the n longest gaps, one for each hour.",
        mistakes=(
            Mistake(
                "times not sorted",
                "You subtract the times in the order in which they were drawn, so some gaps are negative. "
                "A gap lies between one bus and the next to leave.",
                value=lambda buses: exact.unsorted_gap(buses, signed=True),
            ),
            Mistake(
                "times not sorted",
                "You take the distances between times in the order in which they were drawn, so your gaps "
                "overlap. A gap lies between one bus and the next to leave.",
                value=lambda buses: exact.unsorted_gap(buses, signed=False),
            ),
            Mistake(
                "sorted across the hours",
                "All the buses of an hour leave at almost the same time. Check the axis along which you "
                "sort: times from different hours must not be mixed.",
                value=lambda: 3 / 4,
            ),
            Mistake(
                "end gaps left out",
                "You leave out the gaps at the start and the end of the hour. There are buses + 1 gaps.",
                value=lambda buses: exact.harmonic(buses - 1) / (buses + 1),
            ),
            Mistake(
                "one end gap left out",
                "You leave out the gap at one end of the hour. There are buses + 1 gaps.",
                value=lambda buses: exact.harmonic(buses) / (buses + 1),
            ),
            Mistake(
                "one gap too few",
                "You divide the hour into `buses` gaps. With the buses at 0 and 1 there is one more.",
                value=lambda buses: exact.harmonic(buses) / buses,
            ),
            Mistake(
                "minutes instead of hours",
                "Your answer is in minutes. Give it in hours.",
                value=lambda buses: 60 * exact.harmonic(buses + 1) / (buses + 1),
            ),
        ),
    ),
    _Needle(
        name="needle_crossing",
        title="A needle on floorboards, with less noise",
        signature="length, n, rng",
        transfer=True,
        cases=spread(3, length=(0.9, 1.4)),
        truth=exact.crossing_chance,
        cap=0.11,
        draws=2,
        estimate_hint="Check your sketch at the angles 0 and π/2, and with the centre on a crack. NumPy's "
        "angles are in radians, and no chance can exceed 1.",
        error_hint="Use the spread of the terms that you average. √(p(1 − p)/n) is only for zeros and ones.",
        mistakes=(
            Mistake(
                "plain Monte Carlo",
                "Your estimates vary as much as a count of crossings does. Draw only one of the two "
                "variables, and average the exact chance of a crossing given that one.",
                variance=lambda length: exact.crossing_chance(length) * (1 - exact.crossing_chance(length)),
            ),
            Mistake(
                "counts the cracks crossed",
                "You estimate the mean number of cracks crossed. A long needle can cross two, but a "
                "probability never exceeds 1.",
                value=lambda length: 2 * length / math.pi,
            ),
            Mistake(
                "half the needle",
                "Your answer is right for a needle half as long. A crack on either side can be crossed.",
                value=lambda length: exact.crossing_chance(length / 2),
            ),
        ),
    ),
    Deterministic(
        name="two_node_rule",
        title="A rule of order four with two nodes a cell",
        signature="f, a, b, m",
        transfer=True,
        expected=exact.two_node_result,
        rtol=_DIGITS,
        atol=10 * _DIGITS,  # The terms can be far larger than their sum.
        parts=(
            Part(
                "Right with one cell",
                exact.quintics((1, 2), (1, 2), (1, 2)),
                hint="Try your rule with one cell on [0, 4]. If it is not exact for f(x) = x, check the "
                "centre and the weights. If it is not exact for x², solve for t again: your equation gives "
                "t², not t. If only the later digits are wrong, you have rounded t.",
            ),
            Part(
                "Right with many cells",
                exact.quintics((2, 4), (4, 8), (8, 13)),
                hint="Both the weights and the distance of the nodes from a centre scale with the width h.",
            ),
        ),
        mistakes=(
            Mistake(
                "nodes twice too far apart",
                "Your nodes are twice too far from the centre, and lie outside their cell. A cell of width "
                "h reaches only h/2 each way.",
                value=lambda p, a, b, m: exact.nodes_spread_over(2 * (b - a) / m, p, a, b, m),
            ),
            Mistake(
                "nodes too close together",
                "Your nodes are half as far from the centre as they should be. In c ± th, h is the whole "
                "width of a cell.",
                value=lambda p, a, b, m: exact.nodes_spread_over((b - a) / (2 * m), p, a, b, m),
            ),
            Mistake(
                "factor of 2 in the equation for t",
                "Your t² is twice too large. There are two nodes, each with weight h/2, and both count in "
                "the equation for t.",
                value=lambda p, a, b, m: exact.nodes_spread_over(math.sqrt(2) * (b - a) / m, p, a, b, m),
            ),
            Mistake(
                "nodes do not scale with the cell",
                "Your nodes are right only for a cell of width 1. They are at c ± th, not c ± t.",
                value=lambda p, a, b, m: exact.nodes_spread_over(1, p, a, b, m),
            ),
            Mistake(
                "nodes about the left ends",
                "Your nodes lie either side of each cell's left end. Its centre is h/2 further on.",
                value=lambda p, a, b, m: exact.two_node_result(
                    p, a - (b - a) / (2 * m), b - (b - a) / (2 * m), m
                ),
            ),
            Mistake(
                "evenly spaced nodes",
                "Your nodes are a quarter of a cell from its centre. That is the midpoint rule on 2m cells, "
                "and is not exact for x².",
                value=lambda f, a, b, m: exact.five(f, a, b, 2 * m)[2],
            ),
            Mistake(
                "Simpson's rule",
                "This is Simpson's rule, which has three nodes in a cell. Yours may have only two.",
                value=lambda f, a, b, m: exact.five(f, a, b, m)[4],
            ),
            Mistake(
                "another rule",
                "You return the integral itself. Return what the two-node rule gives, error and all.",
                value=lambda p, a, b: exact.change(p.integ(), a, b),
            ),
            Mistake(
                "weights twice too large",
                "Your result is twice too large. The two weights of a cell add up to its width.",
                value=lambda p, a, b, m: 2 * exact.two_node_result(p, a, b, m),
            ),
        ),
    ),
]
