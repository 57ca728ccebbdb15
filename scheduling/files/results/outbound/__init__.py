"""The results of the outbound models, as `ResultFiles`."""

from scheduling.files.results.outbound.answers import answer_fields
from scheduling.files.results.outbound.sheets import write_comparison, write_details
from scheduling.files.results.outbound.tables import comparison_rows, result_rows

__all__ = ["answer_fields", "comparison_rows", "result_rows", "write_comparison", "write_details"]
