"""Brings arrays into line by their labels. Positions count only where there are none."""

import itertools
import re
from collections import Counter
from typing import Any, Mapping, Optional, Sequence

import numpy as np

from ._labels import Axis, Labelled, axis_of, items_of, own_axes, role_of

Roles = tuple[str, ...]
CALENDAR = "jan feb mar apr may jun jul aug sep oct nov dec mon tue wed thu fri sat sun".split()
PROBLEM = "the problem"
ID_KEYWORDS = {"interval": "interval_names", "site": "site_ids", "point": "point_ids"}


def places_of(name: str, role: str, labels: list[str], other: str, wanted: list[str]) -> list[int]:
    """Where each of the wanted labels is among those of an input."""
    place = {label: at for at, label in enumerate(labels)}
    for owner, own in (name, labels), (other, wanted):
        if len(set(own)) < len(own):
            twice = Counter(own).most_common(1)[0][0]
            raise ValueError(f"{owner} has the {role} {twice!r} twice; give each its own label")
    for owner, lacker, own, others in (other, name, wanted, labels), (name, other, labels, wanted):
        if absent := set(own).difference(others):
            raise ValueError(
                f"the labels do not match: {owner} has the {role} {min(absent)!r}, but {lacker} "
                f"has only {str(others[:3])[1:-1]}{', ...' * (len(others) > 3)}; give both the "
                "same index, as with reindex()"
            )
    return [place[label] for label in wanted]


def misfit(ways: Sequence[dict[str, Axis]], known: Mapping[str, Axis]) -> tuple[int, int, int]:
    """How badly some arrays' axes suit these roles: by what their names say, by the labels that
    they share, and by the names that they share."""
    placed = [(role, axis) for way in ways for role, axis in way.items()]
    words = sum(role_of(axis.name) not in (None, role) for role, axis in placed)
    labels = names = 0
    for (role, a), (other, b) in itertools.combinations([*known.items(), *placed], 2):
        if role == other:
            names -= bool(a.name) and a.name == b.name
            if a.labels and b.labels and not (a.is_default or b.is_default):
                labels -= len(a.labels) == len(b.labels) and set(a.labels) == set(b.labels)
    return words, labels, names


def turned(
    arrays: Sequence[Labelled], owns: Sequence[Roles], known: Mapping[str, Axis]
) -> list[Labelled]:
    """Transposes the arrays so that their axes have their roles. Unless names or labels say
    otherwise, they have them already."""

    def ways(orders: Sequence[Sequence[int]]) -> list[dict[str, Axis]]:
        return [
            dict(zip(own, (array.axes[at] for at in order)))
            for array, own, order in zip(arrays, owns, orders)
            if array.axes
        ]

    choices = [
        list(itertools.permutations(range(len(own))))[: None if array.axes else 1]
        for array, own in zip(arrays, owns)
    ]
    misfits = {orders: misfit(ways(orders), known) for orders in itertools.product(*choices)}
    least = min(misfits.values())
    best = [orders for orders in misfits if misfits[orders] == least]
    done = []
    for at, (array, own, order) in enumerate(zip(arrays, owns, best[0])):
        axes = tuple(array.axes[place] for place in order) if array.axes else ()
        is_open = order != choices[at][0] and any(each[at] != order for each in best)
        clashes = any(role_of(axis.name) not in (None, role) for role, axis in zip(own, axes))
        if is_open or (clashes and len(own) > 1):
            raise ValueError(
                f"{array.name} has the axes {[axis.name for axis in array.axes]}, which do not "
                f"tell its {' from its '.join(role + 's' for role in own)}; rename them {list(own)}"
            )
        done.append(Labelled(array.name, array.values.transpose(order), axes))
    return done


def rises(labels: list[str]) -> bool:
    """False for numbers that fall somewhere, and for times whose names were sorted as text."""
    numbers = [list(map(float, re.findall(r"^-?\d+\.?\d*$|\d+", label))) for label in labels]
    are_numbers = all(re.fullmatch(r"-?[\d.]+", label) for label in labels)
    if not are_numbers and labels != sorted(labels):
        return True
    are_words = len(labels) > 2 and all(label[:3].lower() in CALENDAR for label in labels)
    return numbers == sorted(numbers) and not are_words


class Join:
    """The intervals, sites and points that all inputs are brought into line with.

    The caller's ids come first, and also label the axes that have no labels of their own. Without
    them, the first input that has labels gives the order."""

    def __init__(self, **ids: Any) -> None:
        self.axes: dict[str, Axis] = {}
        self.owners: dict[str, str] = {}
        self.stated = {role for role, given in ids.items() if given is not None}
        self.moves_intervals = False  # some input has them in another order
        self.doubts_time = False  # it is open which order is that of time
        for role in self.stated:
            keyword = ID_KEYWORDS[role]
            if isinstance(ids[role], (set, frozenset)):
                raise ValueError(f"{keyword} is a set, which has no order; give a list")
            listed = list(ids[role]) if isinstance(ids[role], Mapping) else items_of(ids[role])
            self.lead(role, keyword, axis_of(keyword, listed))

    def lead(self, role: str, owner: str, axis: Axis) -> None:
        self.axes[role], self.owners[role] = axis, owner

    def ids(self, role: str) -> Optional[list[str]]:
        axis = self.axes.get(role, Axis())
        return None if axis.is_default else axis.labels

    def of(self, arrays: Sequence[Labelled], roles: Sequence[Roles]) -> list[Labelled]:
        """The arrays, with their axes and labels in order. `roles` has the axes that each may
        have, of which it may lack the first. The last array gives the order of the points."""
        owns = [each[-array.values.ndim :] for array, each in zip(arrays, roles)]
        if any(array.values.ndim != len(own) for array, own in zip(arrays, owns)):
            return list(arrays)  # their shapes will be refused
        along: dict[str, list[tuple[str, Axis]]] = {role: [] for role in ID_KEYWORDS}
        arrays = turned(arrays, owns, self.axes)
        for array, own in zip(arrays, owns):
            for role, axis in zip(own, own_axes(array)):
                along[role].append((array.name, axis))
        for role, axes in along.items():
            self.choose_lead(role, axes[::-1] if role == "point" else axes)
        return [self.ordered(array, own) for array, own in zip(arrays, owns)]

    def choose_lead(self, role: str, axes: list[tuple[str, Axis]]) -> None:
        axes = [(name, axis) for name, axis in axes if axis.labels is not None]
        if role not in self.axes and axes:
            name, axis = min(axes, key=lambda each: each[1].is_default)
            if role == "interval" and axis.dates is not None:
                order = np.argsort(axis.dates)
                axis = axis._replace(labels=np.take(axis.labels, order).tolist())
            self.lead(role, name, axis)
        if role == "interval" and role not in self.stated and axes:
            lead = self.axes[role]
            differ = any(axis.labels != lead.labels and not axis.is_default for _, axis in axes)
            self.moves_intervals |= differ
            if self.owners[role] != PROBLEM and lead.dates is None:
                self.doubts_time |= differ or not rises(lead.labels or [])

    def ordered(self, array: Labelled, own: Roles) -> Labelled:
        values = array.values
        for place, (role, axis) in enumerate(zip(own, own_axes(array))):
            order = self.order(array.name, role, axis)
            if order is not None:
                values = values.take(order, place)
            elif role == "interval" and (axis.is_default or not axis.labels):
                if values.size and np.ptp(values, place).any():
                    self.check_time(array.name)
        axes = tuple(self.axes.get(role, axis) for role, axis in zip(own, own_axes(array)))
        return Labelled(array.name, np.ascontiguousarray(values), axes)

    def order(self, name: str, role: str, axis: Axis) -> Optional[list[int]]:
        """Where an input has each of the sites, points or intervals; None if they are in place."""
        lead, owner = self.axes.get(role, Axis()), self.owners.get(role, "")
        if lead.labels is None:
            if axis.counts() or (role == "interval" and len(axis.labels or ()) == 1):
                return None
            raise ValueError(self.no_labels(role, name, owner))
        if axis.labels == lead.labels:
            return None
        # Time has an order of its own, and the caller's ids hold for what has no labels.
        if axis.labels is None or (axis.is_default and (role == "interval" or role in self.stated)):
            if role == "interval" or role in self.stated or lead.counts():
                return None
            raise ValueError(self.no_labels(role, owner, name))
        return places_of(name, role, axis.labels, owner, lead.labels)

    @staticmethod
    def no_labels(role: str, labelled: str, bare: str) -> str:
        return (
            f"{labelled} has labels for its {role}s, but {bare} has none to join them by; list the "
            f"{role}s of {bare} in their order, in '{ID_KEYWORDS[role]}'"
        )

    def check_time(self, name: str) -> None:
        """For something that follows the order of time, and has no labels."""
        if self.moves_intervals or self.doubts_time:
            raise ValueError(
                f"{name} follows the order of time, but the labels of the intervals leave that in "
                "doubt; list them from first to last in 'interval_names'"
            )

    def check_rules(self, options: Mapping[str, Any]) -> None:
        """Moves and switches depend on which interval follows which."""
        for name in "max_moves", "move_cost", "max_switches":
            if self.doubts_time and options.get(name) is not None:
                self.check_time(name)
