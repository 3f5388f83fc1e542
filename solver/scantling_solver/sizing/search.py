"""The search for the lightest design: forecast, solve the programme, check in full, and again."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, product
from typing import Literal

from scantling_solver.sizing.problem import Design, Outcome, Problem, passes
from scantling_solver.sizing.programme import lightest
from scantling_solver.sizing.surrogate import forecasts

# "all": every lighter design was tried. "steps": each variable's next lighter option was. "none": neither.
Shown = Literal["all", "steps", "none"]
# Of designs that will probably be tried in this order, the outcomes of as many as can be found at once.
Ahead = Callable[[Iterator[Design]], Mapping[Design, Outcome | None]]

# A round is some hopeful moves, which learn, and then sober ones, which settle on a design that passes.
_HOPE, _HOPEFUL_MOVES, _SOBER_MOVES = 1.0, 7, 10
_ROUNDS = 4
_WORTH_A_ROUND = 0.002
# At the end, exchanges among a few variables are tried with more hope, until so many in a row have failed.
_EXCHANGED, _EXCHANGE_HOPE, _PATIENCE = 3, 2.0, 12
_MOST_LISTED = 50_000


@dataclass(frozen=True)
class Found:
    """The lightest design that passed, or else the one that came nearest. `trials` counts full checks."""

    design: Design
    passed: bool
    shown: Shown
    trials: int


def search(
    problem: Problem,
    start: Design,
    most_trials: int,
    *,
    exhaust: bool = True,
    tell: Callable[[int], object] = lambda trials: None,
    ahead: Ahead = lambda designs: {},
) -> Found:
    """With `exhaust`, all lighter designs are tried at the end if the trials that are left suffice.

    What is found `ahead` counts only once the search comes to it, so it cannot change the way taken.
    """
    state = _Search(problem, most_trials, tell, ahead)
    state.tried(start)
    if state.known and any(len(variable) > 1 for variable in problem.variables):
        state.approach()
        state.persist()
        state.improve()
    shown: Shown = "all" if exhaust and state.exhausted() else "none"
    if shown == "none" and state.passed and all(step in state.trials for step in state.steps()):
        shown = "steps"
    return Found(state.best, state.passed, shown, len(state.trials))


class _Search:
    def __init__(
        self, problem: Problem, most_trials: int, tell: Callable[[int], object], ahead: Ahead
    ) -> None:
        self._problem, self._most, self._tell = problem, most_trials, tell
        self._ahead, self._foreseen = ahead, dict[Design, Outcome | None]()
        self.trials: dict[Design, Outcome | None] = {}
        self._ranks: dict[Design, tuple[float, float]] = {}

    @property
    def known(self) -> dict[Design, Outcome]:
        return {design: outcome for design, outcome in self.trials.items() if outcome}

    @property
    def best(self) -> Design:
        return min(self._ranks, key=self._ranks.__getitem__)

    @property
    def passed(self) -> bool:
        return passes(self.trials[self.best])

    @property
    def _left(self) -> int:
        return self._most - len(self.trials)

    def _mass(self, design: Design) -> float:
        return float(self._problem.totals(design)[0])

    def tried(self, design: Design, queue: Iterable[Design] = ()) -> bool:
        """Whether it passes. The `queue` begins with it, and holds what comes next unless one passes."""
        if design not in self.trials:
            self._tell(len(self.trials) + 1)
            if design not in self._foreseen:
                new = (each for each in queue if each not in self.trials and each not in self._foreseen)
                self._foreseen.update(self._ahead(islice(new, max(self._left, 0))))
            outcome = (
                self._foreseen.pop(design) if design in self._foreseen else self._problem.outcome(design)
            )
            self.trials[design] = outcome
            failed = [min(each, 1e3) for each in (outcome or {}).values() if each > 1 + 1e-9]
            # A check that nothing can mend must not drive up every size for a trifle.
            excess = round(sum(math.log(each) + 0.05 for each in failed), 2)
            self._ranks[design] = (math.inf if outcome is None else excess, self._mass(design))
        return passes(self.trials[design])

    def approach(self) -> None:
        for _ in range(_ROUNDS):
            excess, mass = self._ranks[self.best]
            spare = self._left - len(self._problem.variables) * self.passed
            hopeful = min(_HOPEFUL_MOVES, spare // 2)
            if hopeful < 2 and self.passed and len(self.trials) > 1:
                return
            self._walk(self._walk(self.best, _HOPE, hopeful), 0.0, _SOBER_MOVES)
            if not self.passed:
                self._walk(self.best, -_HOPE, _SOBER_MOVES // 2)
            if self._ranks[self.best] >= (excess, mass * (1 - _WORTH_A_ROUND)):
                return

    def _walk(self, centre: Design, hope: float, moves: int) -> Design:
        barred = {design for design, outcome in self.trials.items() if outcome is None}
        for _ in range(moves):
            if self._left <= 0:
                break
            ahead = list(forecasts(self._problem, self.known, centre, hope))
            design = lightest(self._problem, centre, ahead, barred)
            if design is None or design == centre or passes(self.trials.get(design)):
                break
            if design in self.trials:
                barred.add(design)
            if not self.tried(design) and self.trials[design] is None:
                barred.add(design)
            elif hope < 0 and self.passed:
                break
            else:
                centre = design
        return centre

    def persist(self) -> None:
        """Before it is said that nothing passes, the most promising designs that are left are tried."""
        for _ in range(min(_PATIENCE, self._left)):
            if self.passed:
                return
            ahead = list(forecasts(self._problem, self.known, self.best, _EXCHANGE_HOPE))
            if (design := lightest(self._problem, self.best, ahead, list(self.trials))) is None:
                return
            if self.tried(design):
                self.approach()

    def improve(self) -> None:
        while self.passed:
            before = self.best
            self._exchange()
            while self._left > 0 and (step := next((s for s in self.steps() if s not in self.trials), None)):
                self.tried(step, self.steps())
            if self.best == before:
                return

    def _exchange(self) -> None:
        failures = 0
        while failures < _PATIENCE and self._left > len(list(self.steps())) + _EXCHANGED:
            centre = self.best
            ahead = list(forecasts(self._problem, self.known, centre, _EXCHANGE_HOPE))
            near = [
                d for d in self.trials if sum(a != b for a, b in zip(d, centre, strict=True)) <= _EXCHANGED
            ]
            if (design := lightest(self._problem, centre, ahead, near, _EXCHANGED)) is None:
                return
            self.tried(design)
            failures = 0 if self.best != centre else failures + 1

    def steps(self) -> Iterator[Design]:
        """The best design with one variable at its next lighter option."""
        best = self.best
        return ((*best[:g], k - 1, *best[g + 1 :]) for g, k in enumerate(best) if k)

    def exhausted(self) -> bool:
        sizes = [len(variable) for variable in self._problem.variables]
        if math.prod(sizes) > _MOST_LISTED:
            return False
        ceiling = self._mass(self.best) * (1 - 1e-12) if self.passed else math.inf
        masses = ((self._mass(each), each) for each in product(*map(range, sizes)) if each not in self.trials)
        lighter = sorted(pair for pair in masses if pair[0] < ceiling)
        if len(lighter) > self._left:
            return False
        any(self.tried(design, (each for _, each in lighter)) for _, design in lighter)
        return True
