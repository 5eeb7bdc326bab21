"""Tables, figures and reports from a results folder of Understudy. Only the names below are public."""
from .chart import Chart
from .claims import paper_claims
from .report import charts, write_report
from .results import Results, ResultsError, load

__all__ = ["Chart", "Results", "ResultsError", "charts", "load", "paper_claims", "write_report"]
