"""One way, for every chapter, to show a table, draw a figure and judge a claim.

>>> from analysis.report import estimate, judge, load_paper
>>> size = estimate([24, 26, 28, 30])  # of four people, in percent
>>> size.value, round(size.low, 1), round(size.high, 1)
(27.0, 22.9, 31.1)
>>> claim = load_paper("gait_compression").claims["G1"]  # at most 31%
>>> judge(claim, size, simulated=False)
'inconclusive'
"""

from analysis.report.claims import Estimate, estimate, judge, ratio_of_sums
from analysis.report.paper import load_paper
from analysis.report.record import StoredRun, reference_run
from analysis.report.standing import Judged

__all__ = [
    "Estimate",
    "Judged",
    "StoredRun",
    "estimate",
    "judge",
    "load_paper",
    "ratio_of_sums",
    "reference_run",
]
