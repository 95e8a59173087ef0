"""What a question can ask for."""

from enum import StrEnum


class Concept(StrEnum):
    """Which plays count: all in which everyone arrives, or the outcomes of some kind of equilibrium."""

    PLAY = "play"
    NASH = "nash"
    BLIND = "blind"
    PERFECT = "perfect"


class Goal(StrEnum):
    """Which of them are sought: any, that of the least or the greatest welfare, or one for each profile of costs."""

    ANY = "any"
    BEST = "best"
    WORST = "worst"
    ALL = "all"
