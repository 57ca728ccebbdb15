"""The results of the interstage model, as `ResultFiles`."""

from scheduling.files.results.interstage.answers import answer_fields
from scheduling.files.results.interstage.sheets import write_comparison, write_details
from scheduling.files.results.interstage.tables import comparison_rows, result_rows

__all__ = ["answer_fields", "comparison_rows", "result_rows", "write_comparison", "write_details"]
