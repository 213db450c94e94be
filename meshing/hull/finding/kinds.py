"""What a part of a hull's file may be."""

from enum import IntEnum


class Kind(IntEnum):
    PLATING = 0
    APPENDAGE = 1
    INNER_SKIN = 2
    INNER_STRUCTURE = 3
    FITTING = 4
    DUPLICATE = 5

    @property
    def words(self) -> str:
        return self.name.lower().replace("_", " ")
