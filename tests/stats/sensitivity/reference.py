"""Slow, plain versions of the sensitivity methods, on SciPy's optimisers and one run at a time."""

import numpy as np
from scipy import optimize, stats

LAWS = {"probit": stats.norm, "logit": stats.logistic}


def log_likelihood(model, places, fired):
    return LAWS[model].logcdf(np.where(fired, places, -places)).sum()


def fit(model, x, fired):
    def loss(at):
        return -log_likelihood(model, (x - at[0]) / np.exp(at[1]), fired)

    options = {"xatol": 1e-7, "fatol": 1e-12}
    found = optimize.minimize(loss, [x.mean(), np.log(x.std())], method="Nelder-Mead", options=options)
    return found.x[0], np.exp(found.x[1]), -found.fun


def root(model, x, fired, p, level):
    """√(2 × the drop in log likelihood) with the p level held."""
    z = LAWS[model].ppf(p)
    held = optimize.minimize_scalar(
        lambda t: -log_likelihood(model, z + np.exp(t) * (x - level), fired),
        bounds=(-25, 6),
        options={"xatol": 1e-9},
    )
    return np.sqrt(2 * (fit(model, x, fired)[2] + held.fun))


def d_optimal(model, x, mu, sigma):
    """By the determinant itself, on a fine grid."""
    law, grid = LAWS[model], np.linspace(-4, 4, 8001)

    def matrices(u):
        u = np.clip(u, -25, 25)
        return (law.pdf(u) ** 2 / (law.cdf(u) * law.sf(u)) * np.array([[u**0, u], [u, u * u]])).transpose(2, 0, 1)

    return mu + sigma * grid[np.linalg.det(matrices((x - mu) / sigma).sum(0) + matrices(grid)).argmax()]
