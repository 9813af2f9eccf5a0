"""The result of a check."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

FORMAT = 1


@dataclass(frozen=True)
class Criterion:
    """One thing that a check asks of an answer.

    `passed` is None when a criterion that it depends on failed, and it then earns nothing. `share` is its
    part of the exercise's marks; one with no share is a condition for earning any. `approximate` says that
    its false-fail bound rests on a large-sample approximation.
    """

    label: str
    share: float
    passed: bool | None
    observed: str = ""
    allowed: str = ""
    hint: str = ""
    diagnosis: str = ""
    approximate: bool = False

    def blamed(self, diagnosis: str, hint: str) -> "Criterion":
        """This criterion, failed for the given reason."""
        return replace(self, passed=False, diagnosis=diagnosis, hint=hint)

    @property
    def verdict(self) -> str:
        return {True: "passed", False: "failed", None: "not assessed"}[self.passed]

    @property
    def marks(self) -> str:
        return f"{self.share * bool(self.passed):.0%} of {self.share:.0%}" if self.share else "required"


@dataclass(frozen=True)
class Plot:
    """A small figure: the student's values at `x`, and dashed `guides` at the same `x`."""

    style: Literal["line", "bars", "dots"]
    caption: str
    x_label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    guides: tuple[tuple[float, ...], ...] = ()

    @classmethod
    def of(
        cls,
        style: Literal["line", "bars", "dots"],
        caption: str,
        x_label: str,
        x: ArrayLike,
        y: ArrayLike,
        guides: Sequence[ArrayLike] = (),
    ) -> "Plot":
        """A plot of arrays, rounded to the precision of a drawing."""

        def plain(values: ArrayLike) -> tuple[float, ...]:
            finite = np.clip(np.nan_to_num(np.broadcast_to(values, np.shape(x))), -1e300, 1e300)
            return tuple(float(f"{value:.4g}") for value in finite.tolist())

        return cls(style, caption, x_label, plain(x), plain(y), tuple(map(plain, guides)))


@dataclass(frozen=True, repr=False)
class Report:
    """The marks for one exercise, and the reasons for them."""

    name: str
    status: Literal["checked", "not attempted", "error"]
    message: str
    criteria: tuple[Criterion, ...] = ()
    diagnoses: tuple[str, ...] = ()
    plot: Plot | None = None

    @classmethod
    def checked(cls, name: str, criteria: Sequence[Criterion], plot: Plot | None = None) -> "Report":
        """The report of a check that ran to its end."""
        failed = [criterion for criterion in criteria if criterion.passed is False]
        message = "\n".join(dict.fromkeys(c.hint for c in failed)) if failed else "Every criterion is met."
        diagnoses = tuple(dict.fromkeys(c.diagnosis for c in failed))
        return cls(name, "checked", message, tuple(criteria), diagnoses, plot)

    @classmethod
    def not_attempted(cls, name: str) -> "Report":
        """The report for a function that is still a stub."""
        return cls(name, "not attempted", "Replace `raise NotImplementedError` with your own code.")

    @classmethod
    def error(cls, name: str, message: str, diagnosis: str = "could not be run") -> "Report":
        """The report for a function that gave nothing to test."""
        return cls(name, "error", message, diagnoses=(diagnosis,))

    @property
    def passed(self) -> bool:
        """Whether every criterion is met."""
        return bool(self.criteria) and all(criterion.passed for criterion in self.criteria)

    @property
    def fraction(self) -> float:
        """The part of the marks earned, from 0 to 1."""
        if self.passed:
            return 1.0
        return round(math.fsum(criterion.share for criterion in self.criteria if criterion.passed), 6)

    @property
    def outcome(self) -> str:
        """The result in a few words."""
        if self.status == "checked":
            return "passed, full marks" if self.passed else f"{self.fraction:.0%} of the marks"
        return "not attempted" if self.status == "not attempted" else "error, no marks"

    def __str__(self) -> str:
        lines = [f"{self.name}: {self.outcome}"]
        lines += [textwrap.fill(line, 100) for line in self.message.splitlines()]
        for criterion in self.criteria:
            lines.append(f"  [{criterion.verdict}] {criterion.label} ({criterion.marks})")
            if criterion.observed:
                approximate = " (approximate)" if criterion.approximate else ""
                lines.append(f"      observed: {criterion.observed}")
                lines.append(f"      allowed:  {criterion.allowed}{approximate}")
        return "\n".join(lines)

    __repr__ = __str__

    def to_html(self) -> str:
        """A self-contained HTML fragment, with no script and no outside request."""
        from autograder.checks.rendering import render

        return render(self)

    def _repr_html_(self) -> str:
        return self.to_html()

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON."""
        return {"format": FORMAT, **asdict(self)}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Report":
        """The inverse of `to_dict`. Raises ValueError for anything else."""
        try:
            if data["format"] != FORMAT:
                raise ValueError(f"this report has format {data['format']}; upgrade mcgrade to read it")
            criteria = tuple(Criterion(**fields) for fields in data["criteria"])
            plot = Plot.of(**data["plot"]) if data["plot"] else None
            return cls(
                data["name"], data["status"], data["message"], criteria, tuple(data["diagnoses"]), plot
            )
        except (KeyError, TypeError) as error:
            raise ValueError(f"this is not a report of a check: {error!r}") from error
