"""Races dmclp against the peers on one instance."""

import csv
import sys
from dataclasses import dataclass, replace
from typing import Sequence

from cases import Case, Solved, solve
from harness import data_folder, figure
from peers import Attempt, Timings


@dataclass(frozen=True)
class Race:
    ours: Solved
    attempts: Sequence[Attempt]

    @property
    def finishers(self) -> list[Attempt]:
        """A proof counts only if its plan holds under our coverage rule."""
        return [one for one in self.attempts if one.proven and one.value >= self.ours.value]

    @property
    def peer_seconds(self) -> float:
        """No peer proves the optimum sooner."""
        stopped = [one for one in self.attempts if not one.proven]
        return min((one.seconds for one in self.finishers + stopped), default=0)

    @property
    def ratio(self) -> float:
        """How many times as fast we are, at least; 0 without a proof of ours."""
        return self.peer_seconds / self.ours.seconds if self.ours.proven else 0

    def cells(self) -> tuple[object, ...]:
        """Our result, the best peer's, and the ratio of the times."""
        if self.finishers:
            peer = str(min(self.finishers, key=lambda one: one.seconds))
        else:
            peer = str(max(self.attempts, key=lambda one: one.value))
        for one in self.attempts:
            if one.proven and one not in self.finishers:
                peer += f"; {one.peer} called a plan of {one.value:,.0f} optimal"
        ratio = f"{'' if self.finishers else 'over '}{figure(self.ratio)}"
        return self.ours, peer, ratio if self.ours.proven else ""


def intervals_of(case: Case) -> list[Case]:
    """The case with each of the weight columns that a pattern such as 'h*' stands for."""
    words = [str(word) for word in case.arguments]
    patterns = [word for word in words if word.endswith("*")]
    if not patterns:
        return [case]
    with open(data_folder() / words[words.index("--points") + 1], newline="") as points:
        columns = [name for name in next(csv.reader(points)) if name.startswith(patterns[0][:-1])]
    return [
        replace(case, arguments=[column if word in patterns else word for word in words])
        for column in columns
    ]


def against_peers(
    case: Case, timings: Timings, peers: Sequence[str], limit: float
) -> list[Attempt]:
    """Each peer is stopped at the limit, or once it is slower than an earlier one."""
    attempts = []
    for peer in peers:
        attempts.append(timings.attempt(peer, intervals_of(case), limit, patience=0.5))
        if attempts[-1].proven and attempts[-1].value >= case.known:
            limit = min(limit, attempts[-1].seconds)
    return attempts


def race(case: Case, timings: Timings, peers: Sequence[str], limit: float, lead: float) -> Race:
    """Both sides get the limit, but a peer no more than `lead` times what our proof took."""
    ours = solve(case, limit=limit, patience=0.3)
    theirs = min(limit, max(lead * ours.seconds, 0.2))
    attempts = against_peers(replace(case, known=ours.value), timings, peers, theirs)
    if any(attempt.value > ours.bound for attempt in attempts):
        sys.exit(f"{case.name}: a peer's plan exceeds our bound of {ours.bound}: {attempts}")
    return Race(ours, attempts)
