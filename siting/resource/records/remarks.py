"""What the steps of an analysis have to tell the user."""

from dataclasses import dataclass, field

from siting.messages import Message


@dataclass
class Remarks:
    notes: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    def note(self, key: str, /, **values: object) -> None:
        self.notes.append(Message(key, **values))

    def warn(self, key: str, /, **values: object) -> None:
        self.warnings.append(Message(key, **values))
