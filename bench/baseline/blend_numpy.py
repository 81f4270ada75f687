#!/usr/bin/env python3
"""Ridge regression in up to four kernel spaces, blended by leave-one-out scores, with a tuned threshold.

    blend_numpy.py STEM SPLITS

Needs Debian's python3-sklearn. Prints one JSON object. splits.py describes STEM.
"""

import json
import sys

import numpy as np
from scipy.optimize import nnls
from scipy.spatial.distance import cdist
from sklearn.linear_model import LogisticRegression
from splits import average_precision, evaluate, f1_micro, squared_distances, standardised

LANDMARKS = 2500


def coordinates(own, other):
    """Kernel principal coordinates: eigenvalues, and the training and test rows' scores, from kernels to landmarks."""
    landmarks = own.shape[1]
    values, vectors = np.linalg.eigh(own[:landmarks])
    kept = values > 1e-9 * values[-1]
    whitener = vectors[:, kept] / np.sqrt(values[kept])
    return principal(own @ whitener, other @ whitener)


def principal(a, b):
    a, b = a - a.mean(0), b - a.mean(0)
    values, vectors = np.linalg.eigh(a.T @ a)
    return np.maximum(values, 0), a @ vectors, b @ vectors


def ridge(values, a, b, y):
    """Leave-one-out and test scores, less the labels' means, at the best penalty."""
    centred, runs = y - y.mean(0), []
    cross, squares = a.T @ centred, a * a
    for penalty in values.sum() / len(y) * np.array([0.03, 0.1, 0.3, 1, 3, 10, 30, 100]):
        weights = cross / (values + penalty)[:, None]
        leverage = squares @ (1 / (values + penalty)) + 1 / len(y)
        left_out = centred - (centred - a @ weights) / (1 - leverage)[:, None]
        runs.append((average_precision(y, left_out + y.mean(0)), left_out, weights))
    _, left_out, weights = max(runs, key=lambda run: run[0])
    return left_out, b @ weights


def spaces(a, b):
    is_sparse = (a != 0).mean() < 0.2
    if is_sparse:
        idf = np.log((1 + len(a)) / (1 + (a != 0).sum(0))) + 1
        scaled = [rows * idf / np.maximum(np.linalg.norm(rows * idf, axis=1, keepdims=True), 1e-12) for rows in (a, b)]
    else:
        scaled = standardised(a, b)
    yield principal(*scaled) if a.shape[1] < len(a) else coordinates(*(rows @ scaled[0][:LANDMARKS].T for rows in scaled))
    own, other = (squared_distances(rows, scaled[0][:LANDMARKS]) for rows in scaled)
    for gamma in np.array([0.5, 2]) / own.mean():
        yield coordinates(np.exp(-gamma * own), np.exp(-gamma * other))
    if not is_sparse:
        ordered = np.sort(a, 0).T
        ranks = [
            np.array([sum(np.searchsorted(known, column, side) for side in ("left", "right")) for known, column in zip(ordered, rows.T)]).T.copy()
            for rows in (a, b)
        ]
        own, other = (cdist(rows, ranks[0][:LANDMARKS], "cityblock") for rows in ranks)
        yield coordinates(np.exp(-2 * own / own.mean()), np.exp(-2 * other / own.mean()))


def blend(a, y, b):
    order = np.random.default_rng(0).permutation(len(y))
    a, y = a[order], y[order]
    members = [ridge(*space, y) for space in spaces(a, b)]
    weights = nnls(np.array([left_out.ravel() for left_out, _ in members]).T, (y - y.mean(0)).ravel())[0]
    left_out, scores = (y.mean(0) + sum(w * member[side] for w, member in zip(weights, members)) for side in (0, 1))

    prior = (y.sum(0) + 0.5) / (len(y) + 1)

    def evidence(s):
        return np.stack([s, np.broadcast_to(np.log(prior / (1 - prior)), s.shape), s - s.max(1, keepdims=True)], -1).reshape(-1, 3)

    calibration = LogisticRegression(C=1e3).fit(evidence(left_out), y.ravel())
    known, asked = (calibration.predict_proba(evidence(s))[:, 1].reshape(s.shape) for s in (left_out, scores))
    return scores, asked >= max(np.arange(0.05, 0.7, 0.025), key=lambda threshold: f1_micro(y, known >= threshold))


if __name__ == "__main__":
    print(json.dumps(evaluate(blend, sys.argv[1], int(sys.argv[2]))))
