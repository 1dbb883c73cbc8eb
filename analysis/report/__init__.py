"""One way, for every chapter, to show a table, draw a figure and judge a claim.

>>> from analysis.report import Estimate, judge, load_paper
>>> claim = load_paper("gait_compression").claims["G1"]  # the size is at most 31%
>>> judge(claim, Estimate(30, low=28, high=32), simulated=False)
'inconclusive'
"""

from analysis.report.claims import Estimate, judge
from analysis.report.paper import load_paper
from analysis.report.record import StoredRun, reference_run

__all__ = ["Estimate", "StoredRun", "judge", "load_paper", "reference_run"]
