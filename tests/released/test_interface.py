"""A program written against an earlier release keeps working."""

import json

import pytest

from tests.released import interface


def accepts(new, old):
    """Whether every call that suits the old parameters suits the new."""
    (new_ordered, new_named), (old_ordered, old_named) = (
        [side.split() for side in text.split("|")] for text in (new, old)
    )
    new_all, old_all = new_ordered + new_named, old_ordered + old_named
    in_place = [word.rstrip("=") for word in new_ordered[: len(old_ordered)]]
    return (
        in_place == [word.rstrip("=") for word in old_ordered]
        and all(word in new_all or f"{word}=" in new_all for word in old_all)
        and all(word in old_all or word.endswith("=") for word in new_all)
    )


@pytest.mark.parametrize("new", ["b= a |  c=", "a b | c=", "a b= |", "a b= | c= d", "a | b= c="])
def test_a_change_that_breaks_a_call_is_noticed(new):
    assert accepts("a= b= d= | c= e=", "a b= | c=")
    assert not accepts(new, "a b= | c=")


def test_every_released_name_takes_its_released_arguments():
    released, now = json.loads(interface.FILE.read_bytes()), interface.current()
    assert [name for name, old in released.items() if name not in now or not accepts(now[name], old)] == []
    # A check passes its arguments to answers that are already written, so it may never pass more.
    assert [name for name in released if name.startswith("exercise ") and now[name] != released[name]] == []
