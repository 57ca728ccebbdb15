"""The guided lessons. The words of each are in text/, and its module works out the figures on any case."""

from scheduling.teaching.lessons import dominance, front, guarantee, johnson, promise, sharing
from scheduling.teaching.lessons.lesson import Lesson

# Links hold a lesson's number, so a new one goes at the end.
LESSONS: dict[int, Lesson] = dict(
    enumerate((it.LESSON for it in (johnson, promise, dominance, guarantee, front, sharing)), 1)
)
