"""The path of a word on Sage's field elements. It serves every field, erasures and traces."""

from collections.abc import Sequence

from .._support.types import Terms, Vector
from ..sakata._basis import Basis
from ..sakata._engine import Engine
from ..sakata._points import vanishing_basis
from ..sakata._trace import TraceStep, snapshot
from ..sakata._voting import skipped_entry, vote
from ..windows._schedule import Schedule
from ._location import check_errors, locate_errors


def correct(
    word: Vector,
    schedule: Schedule,
    erasures: Sequence[int] = (),
    record: list[TraceStep] | None = None,
) -> Vector:
    """Return the codeword near ``word``, or raise ``Stuck``. The steps go into ``record``."""
    setting = schedule.zeros.setting
    syndromes = schedule.zeros.syndromes(word)
    codeword = word.__copy__()
    if record is not None or any(syndromes.values()):
        basis, table = _find_relations(syndromes, schedule, erasures, record)
        errors = locate_errors(basis, table, schedule.window, setting)
        check_errors(errors, syndromes, setting)
        for index, value in errors.items():
            codeword[setting.group.position(index)] -= setting.embedding.restrict(value)
    return codeword


def _find_relations(
    syndromes: Terms, schedule: Schedule, erasures: Sequence[int], record: list[TraceStep] | None
) -> tuple[Basis, Terms]:
    setting, window = schedule.zeros.setting, schedule.window
    erased = [setting.characters(index, window.steps) for index in setting.group.indices(erasures)]
    radius = schedule.radius(len(erasures))
    engine = Engine(
        vanishing_basis(erased, setting.extension, window.order, schedule.sides), radius
    )
    slots = list(syndromes.values())
    table: Terms = {}
    for entry in schedule.entries(radius + len(erasures)):
        index, ballot = entry.index, None
        if entry.origin == index:
            ballot = vote(engine, index, table)
            slots.append(ballot.value)
        elif entry.origin is not None:
            slots.append(skipped_entry(engine, entry.origin, table))
        table[index] = slots[entry.slot] ** entry.exponent
        engine.step(index, table)
        if record is not None:
            record.append(snapshot(engine, index, ballot))
    return engine.basis, table
