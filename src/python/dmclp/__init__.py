"""An exact solver for the dynamic, fuzzy maximal covering location problem.

>>> import dmclp
>>> result = dmclp.solve(weights=[5, 2, 4], degrees=[[1, 0.5, 0], [0, 1, 1]], k=1)
>>> result.status, result.objective, result.open
('optimal', 6.0, [[1]])

`solve` and `Problem` take arrays, tables or an HDF5 file. For studies on a cluster,
`write_ensemble` makes the input of the program `dmclp`, and `read_results` loads its output.
"""

from . import _library
from ._ensemble import write_ensemble
from ._problem import Problem, solve
from ._result import Interval, Result, Score
from ._results import Results, read_results

__version__: str = _library.library.dmclp_version().decode()
__all__ = [
    "Interval",
    "Problem",
    "Result",
    "Results",
    "Score",
    "read_results",
    "solve",
    "write_ensemble",
]
