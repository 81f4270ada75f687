"""Reads a data set and its splits as bench/support/splits.js writes them, and scores predictions.

STEM.X and STEM.Y are raw row-major float64, with classes one-hot. STEM.json is
{"rows": n, "splits": [{"train": [...], "test": [...]}, ...]}.
"""

import json
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from sklearn.metrics import label_ranking_average_precision_score

# (training features, training labels, test features) -> (scores, 0/1 predictions)
Method = Callable[[np.ndarray, np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


def rankable(truth: np.ndarray, scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Leaves out the rows with no label or with every label, as ortholearn does."""
    kept = (truth.sum(1) > 0) & (truth.sum(1) < truth.shape[1])
    return truth[kept], scores[kept]


def average_precision(truth: np.ndarray, scores: np.ndarray) -> float:
    """A fast form for tuning. It is a little low where two of a row's own labels tie."""
    truth, scores = rankable(truth, scores)
    ranked = np.take_along_axis(truth, np.argsort(1e-12 * truth - scores, 1, kind="stable"), 1)
    return float(((ranked.cumsum(1) / np.arange(1, truth.shape[1] + 1) * ranked).sum(1) / ranked.sum(1)).mean())


def f1_micro(truth: np.ndarray, predicted: np.ndarray) -> float:
    return float(2 * (truth * predicted).sum() / (truth.sum() + predicted.sum()))


def standardised(train: np.ndarray, test: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    scale = np.where(train.std(0) > 0, train.std(0), 1)
    return (train - train.mean(0)) / scale, (test - train.mean(0)) / scale


def squared_distances(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.maximum((a * a).sum(1)[:, None] + (b * b).sum(1) - 2 * a @ b.T, 0)


def evaluate(method: Method, stem: str, count: int) -> dict[str, float]:
    """Mean scores over the first `count` splits, and the processor seconds of one, tuning included."""
    meta = json.loads(Path(f"{stem}.json").read_text())
    x, y = (np.fromfile(f"{stem}.{part}").reshape(meta["rows"], -1) for part in "XY")
    runs = []
    for split in meta["splits"][:count]:
        train, test = split["train"], split["test"]
        began = time.process_time()
        scores, predicted = method(x[train], y[train], x[test])
        run = {"seconds": time.process_time() - began}
        if (y.sum(1) == 1).all():
            run["accuracy"] = y[test, scores.argmax(1)].mean()
        else:
            run["averagePrecision"] = label_ranking_average_precision_score(*rankable(y[test], scores))
            run["f1Micro"] = f1_micro(y[test], predicted)
        runs.append(run)
    return {name: round(float(np.mean([run[name] for run in runs])), 4) for name in runs[0]}
