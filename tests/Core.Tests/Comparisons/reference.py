"""Computes reference.json with NumPy and SciPy alone: python3 reference.py > reference.json"""
import itertools
import json

import numpy as np
from scipy import stats

rng = np.random.default_rng(6)


def draw(size, levels, shift=0):
    """Whole numbers: with few levels there are many ties, and with none (0) no ties."""
    if levels:
        return rng.integers(0, levels, size) + shift
    return np.round(rng.normal(shift, 1, size) * 1e6).astype(int)


def rank_sum(a, b, method):
    u = stats.mannwhitneyu(a, b).statistic
    if method == "every split":
        ranks, n = stats.rankdata(np.r_[a, b]), len(a)
        far = np.abs(np.array([sum(c) for c in itertools.combinations(ranks, n)]) - n * ranks.mean())
        p = np.mean(far >= abs(u - n * len(b) / 2))
    elif method == "two levels":
        # Yates's chi-squared test, with the (N - 1) / N of a test that keeps both margins fixed.
        table, n = [np.bincount(a), np.bincount(b, minlength=2)], len(a) + len(b)
        p = stats.chi2.sf(stats.chi2_contingency(table)[0] * (n - 1) / n, 1)
    else:
        p = stats.mannwhitneyu(a, b, method=method).pvalue
    return {"a": a, "b": b, "chanceLower": 1 - u / len(a) / len(b), "p": p, "exact": method in ("exact", "every split")}


def every_sign(d):
    d = d[d != 0]
    ranks = stats.rankdata(np.abs(d))
    leans = np.array(list(itertools.product([-1, 1], repeat=len(d)))) @ ranks
    return np.mean(np.abs(leans) >= abs(np.sign(d) @ ranks))


def signed_rank(d, method):
    p = every_sign(d) if method == "every sign" else stats.wilcoxon(d, method=method, correction=True).pvalue
    return {"differences": d, "p": p, "exact": method != "approx"}


def friedman(blocks, exact):
    statistic, p = stats.friedmanchisquare(*blocks.T)
    if exact:
        ranks = stats.rankdata(blocks, axis=1)
        sums = np.array(list(itertools.product(*map(itertools.permutations, ranks)))).sum(axis=1)
        p = np.mean((sums**2).sum(axis=1) >= (ranks.sum(axis=0) ** 2).sum())
    return {"blocks": blocks, "statistic": statistic, "p": p, "exact": exact}


def holm(p):
    """By its definition: the largest Bonferroni p-value of any subset that holds the hypothesis."""
    subsets = [s for n in range(len(p)) for s in itertools.combinations(range(len(p)), n + 1)]
    return [min(1, max(len(s) * min(p[j] for j in s) for s in subsets if i in s)) for i in range(len(p))]


def experiment():
    """Final errors by problem, dimension, algorithm and seed, and all that follows from them."""
    errors = 1 + draw((9, 2, 3, 6), 0, 5) + np.array([0, 300_000, 1_500_000])[:, None]
    pairs = list(itertools.combinations(range(3), 2))
    tests = [[[stats.mannwhitneyu(e[j], e[i], method="exact") for i, j in pairs] for e in f] for f in errors]
    leads = np.array([[[t.statistic - 18 for t in e] for e in f] for f in tests]).sum(axis=1)
    pooled = stats.rankdata(errors.reshape(9, 2, 18), axis=2).reshape(errors.shape).sum(axis=3)
    ranks = stats.rankdata(stats.rankdata(pooled, axis=2).sum(axis=1), axis=1)
    return {
        "errors": errors,
        "quartiles": np.percentile(errors[0, 0], [0, 25, 50, 75, 100], axis=1).T,
        "adjustedWithin": [p for f in tests for e in f for p in holm([t.pvalue for t in e])],
        "meanRanks": ranks.mean(axis=0),
        "friedmanP": stats.friedmanchisquare(*ranks.T).pvalue,
        "winChances": 0.5 + leads.mean(axis=0) / 72,
        "adjustedOver": holm([every_sign(d) for d in leads.T]),
    }


cases = {
    "rankSum": [rank_sum(draw(n, 0), draw(m, 0, 1), "exact") for n, m in [(1, 1), (1, 9), (5, 5), (12, 4), (20, 20)]]
    + [rank_sum(draw(n, k), draw(m, k, 1), "every split") for n, m, k in [(3, 3, 2), (9, 4, 3), (5, 11, 6), (8, 8, 4)]]
    + [rank_sum(draw(n, k), draw(m, k, 1), "asymptotic") for n, m, k in [(21, 20, 0), (30, 45, 9)]]
    + [rank_sum(np.repeat([0, 1], [21, 4]), np.zeros(25, int), "two levels")],
    "signedRank": [signed_rank(draw(n, 0, 0.6), "exact") for n in (1, 6, 24)]
    + [signed_rank(draw(n, 7, -2), "every sign") for n in (5, 14)]
    + [signed_rank(draw(120, 0, 0.2), "approx")],
    "friedman": [
        friedman(draw((n, k), levels) + np.arange(k), exact)
        for n, k, levels, exact in [
            (5, 3, 0, True), (6, 3, 3, True), (3, 4, 3, True), (24, 6, 9, False), (12, 3, 4, False)
        ]
    ],
    "holm": [{"p": p, "adjusted": holm(p)} for p in ([0.03], [0.04, 0.01, 0.03, 0.005], [0.02, 0.6, 0.02, 0.7, 0.011])],
    "experiment": experiment(),
}
print("{\n" + ",\n".join(f'"{k}": {json.dumps(v, default=lambda x: x.tolist())}' for k, v in cases.items()) + "\n}")
