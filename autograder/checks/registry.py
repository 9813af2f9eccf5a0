"""Finding exercises by name, and the seeds and fingerprint that marking depends on."""

import difflib
import hashlib
import hmac
import importlib
import pkgutil
from functools import cache
from pathlib import Path

from autograder.checks import exercises
from autograder.checks.trial import Exercise


@cache
def _registry() -> dict[str, tuple[str, Exercise]]:
    found: dict[str, tuple[str, Exercise]] = {}
    for module in pkgutil.iter_modules(exercises.__path__):
        if module.name.startswith("_"):
            continue
        for item in importlib.import_module(f"{exercises.__name__}.{module.name}").EXERCISES:
            if item.name in found:
                raise ValueError(f"{item.name} is specified in both {found[item.name][0]} and {module.name}")
            found[item.name] = module.name, item
    return found


def exercise_names() -> list[str]:
    """The name of every exercise."""
    return list(_registry())


def exercise(name: str) -> Exercise:
    """The specification of an exercise. Raises ValueError for an unknown name."""
    if not isinstance(name, str):
        raise TypeError('give the exercise\'s name first, in quotes: check("estimate_pi", estimate_pi)')
    if name not in _registry():
        close = difflib.get_close_matches(name, _registry(), n=1)
        advice = f" Did you mean {close[0]!r}?" if close else ""
        raise ValueError(f"There is no exercise named {name!r}.{advice}")
    return _registry()[name][1]


def module_of(name: str) -> str:
    """The module of `autograder.checks.exercises` that specifies an exercise."""
    return _registry()[exercise(name).name][0]


def marking_seed(secret: str, name: str) -> int:
    """The seed for marking one exercise. It reveals neither the secret nor any other exercise's seed."""
    return int.from_bytes(hmac.digest(secret.encode(), name.encode(), "sha256")[:16], "big")


def digest_of(files: list[Path]) -> str:
    """A hash of some source files that is the same whatever their line endings."""
    digest = hashlib.sha256()
    for file in files:
        digest.update(f"{file.name}\0{file.read_text(encoding='utf-8')}\0".encode())
    return digest.hexdigest()[:16]


@cache
def fingerprint() -> str:
    """A value that changes when the code of any check changes."""
    return digest_of(sorted(Path(__file__).parent.rglob("*.py"), key=Path.as_posix))
