"""Solves the tutorial's can with SciPy, and prints its area: can.py SEED."""

import sys
from math import inf, pi

from scipy.optimize import NonlinearConstraint, differential_evolution

limits = NonlinearConstraint(lambda v: [pi * v[0] ** 2 * v[1], 2 * v[0], v[1]], [330, -inf, -inf], [inf, 6.6, 12])
result = differential_evolution(
    lambda v: 2 * pi * v[0] ** 2 + 2 * pi * v[0] * v[1], [(1, 10), (1, 30)], constraints=limits, seed=int(sys.argv[1])
)
print(result.fun)
