"""A best fit and a posterior, from as few runs of the model as will do.

Everything here works on standard scores: a parameter's score z stands for the value at its prior's quantile Φ(z). So
every prior is the standard normal, and no step can leave a parameter's range.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats

from pycentury.studies.priors import Floats, unit_design

OPTIMISERS = ("least_squares", "differential_evolution")
Simulate = Callable[[Floats], Floats]
"""From scores, a set a row, to the simulated value of each observation; NaN where a run failed."""

_STEP = 0.02  # of the differences for the Jacobian; large enough to rise above the model's round-off
_REACH = 4.0
_TAIL_FREEDOM = 8
_ROUNDS = 4


class Likelihood:
    """Normal errors, with one correlation between any two observations of a variable at a site.

    Where `errors` is NaN, the variable's standard deviation is unknown. It has Jeffreys' prior and is integrated out,
    which leaves (sum of squares)^(-n/2) (Box and Tiao 1973, Bayesian Inference in Statistical Analysis).
    """

    def __init__(
        self, observed: Floats, errors: Floats, variables: list[str], sites: list[str], correlation: float
    ) -> None:
        self._observed, self._correlation = observed, correlation
        self.is_known = ~np.isnan(errors)
        self._errors = np.where(self.is_known, errors, 1.0)
        self.unknown = _positions(
            [name if not known else None for name, known in zip(variables, self.is_known, strict=True)]
        )
        self._clusters = _positions([repr(key) for key in zip(variables, sites, self.is_known, strict=True)])

    def residuals(self, simulated: Floats) -> Floats:
        """Residuals made independent, and in units of their error where that is known."""
        residuals, rho = (simulated - self._observed) / self._errors, self._correlation
        for cluster in self._clusters.values():
            shared = 1 - math.sqrt((1 - rho) / (1 + (len(cluster) - 1) * rho))
            residuals[..., cluster] -= shared * residuals[..., cluster].mean(axis=-1, keepdims=True)
        return residuals / math.sqrt(1 - rho)

    def spreads(self, simulated: Floats) -> Floats:
        """For one simulation, the standard deviation of each of its `residuals`."""
        residuals, spreads = self.residuals(simulated), np.ones(len(self._observed))
        for group in self.unknown.values():
            spreads[group] = max(math.sqrt(np.mean(residuals[group] ** 2)), 1e-12)
        return spreads

    def log_posterior(self, scores: Floats, simulated: Floats) -> Floats:
        """Up to a constant, for each row. A failed run is impossible."""
        squares = self.residuals(simulated) ** 2
        total = np.sum(scores**2, axis=-1) + squares[..., self.is_known].sum(axis=-1)
        for group in self.unknown.values():
            total += len(group) * np.log(squares[..., group].sum(axis=-1) + 1e-24)
        return np.where(np.isnan(total), -np.inf, -total / 2)


def _positions(keys: list[str | None]) -> dict[str, NDArray[np.intp]]:
    found: dict[str, list[int]] = {}
    for index, key in enumerate(keys):
        if key is not None:
            found.setdefault(key, []).append(index)
    return {key: np.array(indices) for key, indices in found.items()}


class Fit(NamedTuple):
    """The posterior's mode, and the covariance of the normal distribution that matches it there."""

    scores: Floats
    covariance: Floats
    has_converged: bool


def starting_points(own: Floats, seed: int) -> Floats:
    """The decks' own values and a few points that are spread over the priors."""
    return np.vstack([np.clip(own, -2, 2), special.ndtri(unit_design("sobol", 4 * len(own), len(own), seed))])


def evolve(simulate: Simulate, likelihood: Likelihood, start: Floats, generations: int, seed: int) -> Floats:
    """The best point of a global search by differential evolution, a generation at a time."""
    found = optimize.differential_evolution(
        lambda scores: np.minimum(-likelihood.log_posterior(scores.T, simulate(scores.T)), 1e100),
        [(-_REACH, _REACH)] * len(start),
        x0=np.clip(start, 0.01 - _REACH, _REACH - 0.01),
        maxiter=generations,
        popsize=8,
        tol=0,
        atol=1.0,
        polish=False,
        vectorized=True,
        updating="deferred",
        rng=np.random.default_rng(seed),
    )
    return np.asarray(found.x)


def best_fit(simulate: Simulate, likelihood: Likelihood, start: Floats, steps: int) -> Fit:
    """Trust-region least squares, with the prior as further residuals; repeated until the unknown errors settle."""
    spreads, size = likelihood.spreads(simulate(start[None])[0]), len(start)

    def residuals(scores: Floats) -> Floats:
        return np.hstack([likelihood.residuals(simulate(scores)) / spreads, scores])

    def jacobian(scores: Floats) -> Floats:
        here = residuals(scores[None])
        slopes = (residuals(scores + _STEP * np.eye(size)) - here) / _STEP
        if np.any(failed := np.isnan(slopes).any(axis=1)):
            slopes[failed] = (here - residuals(scores - _STEP * np.eye(size)[failed])) / _STEP
        return np.nan_to_num(slopes).T

    for _ in range(_ROUNDS):
        origin = start  # SciPy's first trust region is 1 only around 0
        found = optimize.least_squares(
            lambda move, origin=origin: residuals((origin + move)[None])[0],
            np.zeros(size),
            lambda move, origin=origin: jacobian(origin + move),
            ftol=1e-3,
            xtol=1e-2,
            max_nfev=steps,
        )
        start, before = origin + found.x, spreads
        spreads = likelihood.spreads(simulate(start[None])[0])
        if np.allclose(spreads, before, rtol=0.05, atol=0):
            break
    slopes = jacobian(start)
    return Fit(start, np.asarray(np.linalg.inv(slopes.T @ slopes), float), found.status > 0)


class Posterior(NamedTuple):
    """Weighted samples, with their diagnostics."""

    scores: Floats
    weights: Floats
    log_density: Floats
    effective_size: float
    pareto_k: float

    def resample(self, count: int, seed: int) -> Floats:
        """Samples of equal weight by systematic resampling, in random order."""
        random = np.random.default_rng(seed)
        marks = (np.arange(count) + random.random()) / count
        chosen = np.minimum(np.searchsorted(np.cumsum(self.weights), marks), len(self.weights) - 1)
        return np.asarray(self.scores[random.permutation(chosen)])


def sample_posterior(simulate: Simulate, likelihood: Likelihood, fit: Fit, count: int, seed: int) -> Posterior:
    """Adaptive multiple importance sampling (Cornuet et al. 2012, Scandinavian Journal of Statistics 39:798-812).

    Each round draws from a t distribution with the posterior's moments so far; the first has those of the fit.
    """
    size = len(fit.scores)
    centre, covariance = fit.scores, fit.covariance
    points = np.clip(unit_design("sobol", count, size + 1, seed), 1e-12, 1 - 1e-12)
    standard = special.ndtri(points[:, 1:]) / np.sqrt(stats.chi2.ppf(points[:, :1], _TAIL_FREEDOM) / _TAIL_FREEDOM)
    scores, log_density, proposals = np.empty((0, size)), np.empty(0), []
    for batch in np.array_split(standard, _ROUNDS):
        root = np.asarray(np.linalg.cholesky(covariance), float)
        proposals.append((centre, root, len(batch)))
        new = centre + batch @ root.T
        scores, log_density = (
            np.vstack([scores, new]),
            np.append(log_density, likelihood.log_posterior(new, simulate(new))),
        )
        mixture = special.logsumexp([math.log(n) + _log_t(scores, at, by) for at, by, n in proposals], axis=0)
        if not np.isfinite(log_density).any():
            continue
        weights = special.softmax(log_density - mixture)
        effective = 1 / np.sum(weights**2)
        trust = effective / (effective + 2 * size)  # a few heavy samples must not collapse the next round
        mean = weights @ scores
        centre = trust * mean + (1 - trust) * centre
        covariance = trust * ((scores - mean).T * weights) @ (scores - mean) + (1 - trust) * covariance
    if not np.isfinite(log_density).any():
        return Posterior(fit.scores[None], np.ones(1), np.full(1, -np.inf), 0.0, math.inf)
    return Posterior(scores, weights, log_density, float(effective), pareto_k(weights))


def _log_t(scores: Floats, centre: Floats, root: Floats) -> Floats:
    """The log density of a t distribution, up to a constant; `root` is the Cholesky factor of its scale."""
    distance = np.sum(np.linalg.solve(root, (scores - centre).T) ** 2, axis=0)
    return np.asarray(
        -np.log(np.diag(root)).sum() - (_TAIL_FREEDOM + len(centre)) / 2 * np.log1p(distance / _TAIL_FREEDOM)
    )


def pareto_k(weights: Floats) -> float:
    """The shape of the weights' upper tail. Above 0.7, a few samples rule the estimates (Vehtari et al. 2024, JMLR 25).

    The generalised Pareto distribution is fitted as by Zhang and Stephens (2009, Technometrics 51:316-325).
    """
    ordered = np.sort(weights)
    count = int(min(len(weights) / 5, 3 * math.sqrt(len(weights))))
    excess = ordered[-count:] - ordered[-count - 1]
    quartile = excess[int(count / 4 + 0.5) - 1]
    if quartile <= 1e-100 * excess[-1]:
        return math.inf if excess[-1] > 0 else -math.inf
    grid = 30 + math.isqrt(count)
    rates = 1 / excess[-1] + (1 - np.sqrt(grid / (np.arange(grid) + 0.5))) / (3 * quartile)
    shapes = np.log1p(-np.outer(rates, excess)).mean(axis=1)
    rate = special.softmax(count * (np.log(-rates / shapes) - shapes - 1)) @ rates
    return float(np.log1p(-rate * excess).mean())
