"""Linear equations in the top left corner of a small matrix. LAPACK would need SciPy, and allocate in each step."""

from typing import NamedTuple

from scheduling.common.kernel import Ints, allocation_free
from scheduling.interstage.solvers.front.trip_model.program import Floats

_SINGULAR = 1e-13


class Matrix(NamedTuple):
    """Once factored, `cells` holds both triangles, and `swaps` the row with which each traded places."""

    cells: Floats
    swaps: Ints


@allocation_free
def factor(matrix: Matrix, size: int) -> bool:
    """Gaussian elimination with row swaps. False if the matrix is singular."""
    cells = matrix.cells
    for column in range(size):
        best = column
        for row in range(column + 1, size):
            if abs(cells[row, column]) > abs(cells[best, column]):
                best = row
        if abs(cells[best, column]) < _SINGULAR:
            return False
        matrix.swaps[column] = best
        for index in range(size if best != column else 0):
            cells[best, index], cells[column, index] = cells[column, index], cells[best, index]
        for row in range(column + 1, size):
            if cells[row, column]:
                multiple = cells[row, column] = cells[row, column] / cells[column, column]
                target, source = cells[row, column + 1 : size], cells[column, column + 1 : size]
                for index in range(len(target)):
                    target[index] -= multiple * source[index]
    return True


@allocation_free
def divide(matrix: Matrix, vector: Floats, size: int) -> None:
    """Replace the vector by the one that the factored matrix maps to it."""
    cells, swaps = matrix
    for row in range(size):
        vector[row], vector[swaps[row]] = vector[swaps[row]], vector[row]
    for row in range(size):
        total = vector[row]
        for column in range(row):
            total -= cells[row, column] * vector[column]
        vector[row] = total
    for row in range(size - 1, -1, -1):
        total = vector[row]
        for column in range(row + 1, size):
            total -= cells[row, column] * vector[column]
        vector[row] = total / cells[row, row]


@allocation_free
def cancel(matrix: Matrix, vector: Floats, size: int) -> None:
    """Replace the vector by the multiples of the factored matrix's rows that add up to its negative."""
    cells, swaps = matrix
    for row in range(size):
        value = vector[row] = -vector[row] / cells[row, row]
        for column in range(row + 1, size if value else 0):
            vector[column] += cells[row, column] * value
    for row in range(size - 1, -1, -1):
        value = vector[row]
        for column in range(row if value else 0):
            vector[column] -= cells[row, column] * value
    for row in range(size - 1, -1, -1):
        vector[row], vector[swaps[row]] = vector[swaps[row]], vector[row]
