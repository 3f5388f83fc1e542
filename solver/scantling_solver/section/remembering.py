"""What is worked out from a section, kept for as long as that very section is."""

import weakref
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from scantling_solver.section.members import Section

Answer = TypeVar("Answer")


def remembered(work: Callable[[Section], Answer]) -> Callable[[Section], Answer]:
    """The answer must be frozen, and must not hold the section, or neither would ever be freed."""
    answers: dict[int, Answer] = {}

    @wraps(work)
    def once(section: Section) -> Answer:
        key = id(section)
        if key not in answers:
            answers[key] = work(section)
            weakref.finalize(section, answers.pop, key, None)
        return answers[key]

    return once
