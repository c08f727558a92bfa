"""Fits a model to the columns x and y of a CSV file with SciPy, and prints the sum of squares: fit.py MODEL FILE."""

import sys

import numpy as np
from scipy.optimize import curve_fit

# curve_fit is a local method, so each model has a start near its answer.
MODELS = {
    "decay": (lambda x, a, b, c: a * np.exp(-b * x) + c, [1, 1, 1]),
    "peak": (lambda x, a, m, s, b, c: a * np.exp(-((x - m) ** 2) / (2 * s**2)) + b * x + c, [2, 4.5, 1, 0, 0]),
    "sine": (lambda x, a, b, w, p, c: a * np.exp(-b * x) * np.sin(w * x + p) + c, [1, 0.5, 3.8, 0, 0]),
    "decays": (lambda x, a, b, c, d: a * np.exp(-b * x) + c * np.exp(-d * x), [1, 1, 1, 0.1]),
}

model, start = MODELS[sys.argv[1]]
x, y = np.loadtxt(sys.argv[2], delimiter=",", skiprows=1, unpack=True)
residuals = curve_fit(model, x, y, p0=start, full_output=True)[2]["fvec"]
print(np.sum(residuals**2))
