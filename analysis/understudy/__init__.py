"""Tables, figures and reports from a results folder of Understudy. Only the names below are public."""
from .drawing.chart import Chart
from .reading.claims import paper_claims
from .reading.results import Results, ResultsError, load
from .reporting.report import charts, write_report

__all__ = ["Chart", "Results", "ResultsError", "charts", "load", "paper_claims", "write_report"]
