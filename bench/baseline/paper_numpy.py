#!/usr/bin/env python3
"""The paper's algorithms as printed, on NumPy and LAPACK: the speed baseline and a second opinion.

Needs Debian's python3-scipy and libopenblas0-pthread. Rows are samples. Prints one JSON object.

    paper_numpy.py occa DATASET K     fit OCCA-scf on the whole set
    paper_numpy.py table DATASET      the paper's protocol: 10 splits, 40/60, best neighbour count

DATASET is a key of SETS, or a pair of NumPy files written as X.npy,Y.npy.
The sets are looked for where the tests look, or in ORTHOLEARN_DATA.
"""

import json
import os
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from scipy.sparse import diags
from scipy.sparse.linalg import lobpcg

CHECKOUT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("ORTHOLEARN_DATA", CHECKOUT.parent / "shared" / "data")) / "multilabel"
SETS = {
    "emotions": (["emotions"], 6),
    "yeast": (["yeast"], 14),
    "scene": (["scene-train", "scene-test"], 6),
    "birds": (["birds-train", "birds-test"], 19),
    "corel5k": (["Corel5k-sparse"], 374),
    "bibtex": (["bibtex"], 159),
    "delicious": (["delicious"], 983),
}
NEIGHBOURS = [1, 3, 5, 7, 9, 13, 15]
METRICS = ["hammingLoss", "rankingLoss", "oneError", "coverage", "averagePrecision"]


def read_arff(path: Path) -> np.ndarray:
    """Reads an ARFF file whose values all look like numbers, as those of SETS do."""
    lines = [line.strip() for line in path.read_text(errors="replace").splitlines()]
    start = next(i for i, line in enumerate(lines) if line.lower().startswith("@data"))
    width = sum(line.lower().startswith("@attribute") for line in lines[:start])
    rows = [line for line in lines[start + 1 :] if line and line[0] != "%"]
    table = np.zeros((len(rows), width))
    for row, line in zip(table, rows):
        if line[0] == "{":
            for index, value in (cell.split() for cell in line[1:-1].split(",") if cell.strip()):
                row[int(index)] = float(value)
        else:
            row[:] = np.array(line.split(","), float)
    return table


def load(name: str) -> tuple[np.ndarray, np.ndarray]:
    if name not in SETS:
        x, y = name.split(",")
        return np.load(x), np.load(y)
    files, labels = SETS[name]
    table = np.vstack([read_arff(DATA / f"{file}.arff") for file in files])
    return table[:, :-labels], table[:, -labels:]


def smallest_eigenbasis(e: np.ndarray, guess: np.ndarray, diagonal: np.ndarray) -> np.ndarray:
    n, k = guess.shape
    if n <= 500 or n < 5 * k:
        return np.linalg.eigh(e)[1][:, :k]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # an inexact basis is allowed: remark (a) on the convergence theorem
        return lobpcg(e, guess.copy(), M=diags(1 / np.maximum(diagonal, 1e-12)), largest=False)[1]


def scf(a: np.ndarray, d: np.ndarray, g: np.ndarray, tolerance: float = 1e-5) -> np.ndarray:
    """Algorithm 2, with the stopping rule of section 6.1."""
    size = np.linalg.norm(a, 1) + np.linalg.norm(d, 1)
    xi = np.vdot(g, a @ g) / np.vdot(g, d)
    eta = np.vdot(g, d) / xi
    for _ in range(30):
        outer = d @ g.T
        g = smallest_eigenbasis(a - xi * (outer + outer.T), g, np.diag(a))
        u, _, vt = np.linalg.svd(g.T @ d)
        g = g @ u @ vt
        ag = a @ g
        xi = np.vdot(g, ag) / np.vdot(g, d)
        eta, previous = np.vdot(g, d) / xi, eta
        m = g.T @ (ag - xi * d)
        gradient = 2 / xi**2 * np.linalg.norm(ag - xi * d - g @ (m + m.T) / 2, 1)
        if gradient <= tolerance * xi**2 * size or abs(eta - previous) <= tolerance**1.5 * eta:
            break
    return g


def occa(x: np.ndarray, y: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray, float, int]:
    """Algorithm 1 from identity columns. Returns both views' weights, the correlation and the sweeps."""
    x, y = x - x.mean(0), y - y.mean(0)
    a, b, c = x.T @ x, y.T @ y, x.T @ y
    wx, wy, value = np.eye(len(a), k), np.eye(len(b), k), 0.0
    for sweep in range(1, 31):
        wx = scf(a, c @ wy, wx)
        wy = scf(b, c.T @ wx, wy)
        u, s, vt = np.linalg.svd(wx.T @ c @ wy)
        wx, wy = wx @ u, wy @ vt.T
        value, previous = s.sum() ** 2 / np.vdot(wx, a @ wx) / np.vdot(wy, b @ wy), value
        if abs(value - previous) <= 1e-8 * value:
            break
    return wx, wy, float(np.sqrt(value)), sweep


def correlation_in_range(x: np.ndarray, y: np.ndarray, wx: np.ndarray, wy: np.ndarray) -> float:
    """The correlation at the nearest orthonormal weights that use no null direction of the data."""
    scores = []
    for view, weights in ((x - x.mean(0), wx), (y - y.mean(0), wy)):
        values, vectors = np.linalg.eigh(view.T @ view)
        basis = vectors[:, values > len(values) * np.finfo(float).eps * values[-1]]
        u, _, vt = np.linalg.svd(basis.T @ weights, full_matrices=False)
        scores.append(view @ (basis @ u @ vt))
    return float(np.vdot(*scores) / np.linalg.norm(scores[0]) / np.linalg.norm(scores[1]))


def nearest(queries: np.ndarray, points: np.ndarray, k: int, skip_self: bool = False) -> np.ndarray:
    distance = (points * points).sum(1) - 2 * queries @ points.T
    if skip_self:
        np.fill_diagonal(distance, np.inf)
    return np.argsort(distance, 1, kind="stable")[:, :k]


def mlknn(x: np.ndarray, y: np.ndarray, queries: np.ndarray, ks: list[int]):
    """Yields ML-kNN's posteriors for each neighbour count, with smoothing 1."""
    own, other = nearest(x, x, max(ks), skip_self=True), nearest(queries, x, max(ks))
    y = y.astype(int)
    prior, label = (1 + y.sum(0)) / (2 + len(y)), np.arange(y.shape[1])
    for k in ks:
        seen, asked = (sum(y[index[:, i]] for i in range(k)) for index in (own, other))
        joint = []
        for side, weight in ((y, prior), (1 - y, 1 - prior)):
            counts = np.array([((seen == j) * side).sum(0) for j in range(k + 1)])
            joint.append(weight * ((1 + counts) / (k + 1 + counts.sum(0)))[asked, label])
        yield joint[0] / (joint[0] + joint[1])


def metrics(truth: np.ndarray, scores: np.ndarray) -> list[float]:
    """METRICS, as docs/scikit-learn.md defines them. Exact where no row has tied scores."""
    ranked = np.take_along_axis(truth, np.argsort(-scores, 1, kind="stable"), 1)
    rank = np.arange(1, truth.shape[1] + 1)
    coverage = np.maximum((ranked * rank).max(1) - 1, 0).mean()
    ranked = ranked[(ranked.sum(1) > 0) & (ranked.sum(1) < len(rank))]
    count, hits = ranked.sum(1), ranked.cumsum(1)
    return [
        ((scores >= 0.5) != truth).mean(),
        (((rank - hits) * ranked).sum(1) / (count * (len(rank) - count))).mean(),
        1 - ranked[:, 0].mean(),
        coverage,
        ((hits / rank * ranked).sum(1) / count).mean(),
    ]


def table(x: np.ndarray, y: np.ndarray) -> dict:
    runs: dict[str, list] = {}
    for seed in range(10):
        train, test = np.split(np.random.default_rng(seed).permutation(len(x)), [int(0.4 * len(x))])
        z = x @ occa(x[train], y[train], min(x.shape[1], y.shape[1]))[0]
        for name, features in (("mlknn", x), ("occa-scf", z), ("occa-scf-aug", np.c_[x, z])):
            posteriors = mlknn(features[train], y[train], features[test], NEIGHBOURS)
            runs.setdefault(name, []).append([metrics(y[test], scores) for scores in posteriors])
    best = {name: max(np.mean(run, 0).tolist(), key=lambda row: row[-1]) for name, run in runs.items()}
    return {name: dict(zip(METRICS, np.round(row, 4).tolist())) for name, row in best.items()}


if __name__ == "__main__":
    job, (features, labels) = sys.argv[1], load(sys.argv[2])
    began = time.perf_counter()
    if job == "occa":
        *weights, correlation, sweeps = occa(features, labels, int(sys.argv[3]))
        seconds = time.perf_counter() - began
        in_range = correlation_in_range(features, labels, *weights)
        result = {"correlation": correlation, "correlationInRange": in_range, "sweeps": sweeps}
    else:
        result = table(features, labels)
        seconds = time.perf_counter() - began
    print(json.dumps({**result, "seconds": round(seconds, 3)}))
