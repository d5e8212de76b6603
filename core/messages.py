"""Notes and warnings about a sounding or a run."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum
from typing import Any, Protocol

from .text import joined


class Severity(Enum):
    """A note says what was assumed or repaired; a warning, what the user should check."""

    NOTE = "note"
    WARNING = "warning"


class Message(str):
    """Text for the user, with a code for the program: no logic may look at the English.

    It is a ``str`` because scripts read ``notes`` and ``warnings`` as texts.
    """

    code: str
    severity: Severity

    def __new__(cls, code: str, severity: Severity, text: str) -> Message:
        message = super().__new__(cls, text)
        message.code, message.severity = code, severity
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.code, self.severity, str(self))


def note(code: str, text: str) -> Message:
    """Return a note."""
    return Message(code, Severity.NOTE, text)


def warning(code: str, text: str) -> Message:
    """Return a warning."""
    return Message(code, Severity.WARNING, text)


def as_messages(warnings: Iterable[str], notes: Iterable[str]) -> tuple[Message, ...]:
    """Return a record's warnings and notes. Those of one that a script built may be plain texts."""
    return (
        *(text if isinstance(text, Message) else warning("given", text) for text in warnings),
        *(text if isinstance(text, Message) else note("given", text) for text in notes),
    )


def notes_in(messages: Iterable[Message]) -> tuple[Message, ...]:
    """Return the notes, each once."""
    return tuple(dict.fromkeys(message for message in messages if message.severity is Severity.NOTE))


def warnings_in(messages: Iterable[Message]) -> tuple[Message, ...]:
    """Return the warnings, each once."""
    return tuple(dict.fromkeys(message for message in messages if message.severity is Severity.WARNING))


def as_text(messages: Iterable[Message]) -> str | None:
    """Return the text of a ``_note`` field: the warnings, then the notes."""
    return joined(sorted(messages, key=lambda message: message.severity is Severity.NOTE))


class Remarking:
    """Gives a record that is being filled in, and has ``messages``, the means to add to them."""

    messages: list[Message]

    def note(self, code: str, text: str) -> None:
        """Add a note."""
        self.messages.append(note(code, text))

    def warn(self, code: str, text: str) -> None:
        """Add a warning."""
        self.messages.append(warning(code, text))


def report(messages: Iterable[Message], log: Reporter, start: str = "") -> None:
    """Write each message to the log, as what it is."""
    for message in messages:
        (log.warn if message.severity is Severity.WARNING else log.info)(start + message)


class Reporter(Protocol):
    """Where the messages of a whole run go."""

    def info(self, text: str) -> None:
        """Write to the log."""

    def warn(self, text: str) -> None:
        """Write a warning to the log."""
