"""Tables and job files that name members by their numbers, which a revision of the model changes."""

from collections.abc import Iterable
from pathlib import Path

from scantling.files.carried import carried
from scantling.files.saved_section import read_section
from scantling.job.schema import Job
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say
from scantling_solver.section.members import Section
from scantling_solver.section.naming import NUMBERED, stable_name
from scantling_solver.smith.studies.changes import Names


def renumbered(
    names: Iterable[str], section: Section, job: Job, where: str, *, saved: bool
) -> tuple[dict[str, list[str]], Notes]:
    """Today's names for each of these that is a number. A `saved` section keeps its numbers for good."""
    parts = {member.part.casefold() for member in section.members}
    numbers = [
        name for name in dict.fromkeys(names) if NUMBERED.fullmatch(name) and name.casefold() not in parts
    ]
    earlier: Path | None = job.section.names_from
    if not numbers or earlier is None:
        doubtful = numbers and not saved
        return {}, Notes().warn("overrides.numbers", where=where, names=numbers) if doubtful else Notes()
    then, notes = carried(("names", earlier), lambda: read_section(earlier))
    old, new, found = Names(then.members), Names(section.members), {}
    for name in numbers:
        try:
            meant = [stable_name(then.members[index]) for index in old.find(name)]
            found[name] = [section.members[index].name for each in meant for index in new.find(each)]
        except InputError as error:
            cause = say("overrides.gone", where=where, name=name, file=earlier.name, cause=str(error))
            raise InputError(cause) from error
    moved = sum([name.casefold()] != [each.casefold() for each in now] for name, now in found.items())
    return found, notes.assume("overrides.names_from", where=where, file=earlier.name, moved=moved)
