"""The Python side of the benchmark. Each job prints one JSON object; loading its data is not timed."""

import json
import sys
import time

import numpy as np


def best_of(runs, work):
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - began)
    return min(times), result


def probe():
    import scipy
    import sklearn

    a = np.random.default_rng(0).normal(size=(1000, 1000))
    seconds, product = best_of(5, lambda: a @ a)
    # A kernel that the processor only partly supports can be fast and wrong.
    assert np.allclose(product[::97], np.einsum("ik,kj->ij", a[::97], a))
    return {"seconds": seconds, "versions": f"NumPy {np.__version__}, SciPy {scipy.__version__}, scikit-learn {sklearn.__version__}"}


def neighbours(points, queries, k):
    from sklearn.neighbors import NearestNeighbors

    points, queries = np.load(points), np.load(queries)
    runs = {
        algorithm: best_of(3, lambda: NearestNeighbors(n_neighbors=int(k), algorithm=algorithm).fit(points).kneighbors(queries)[1])
        for algorithm in ["brute"] + ["kd_tree"] * (points.shape[1] <= 20)
    }
    algorithm = min(runs, key=lambda name: runs[name][0])
    return {"seconds": runs[algorithm][0], "algorithm": algorithm, "indexSum": int(runs[algorithm][1].sum())}


def mcca(k, *files):
    """MCCA as one dense generalised eigenproblem, of which only the top k pairs are asked for."""
    from scipy.linalg import block_diag, eigh

    views = [np.load(file) for file in files]

    def solve():
        centred = [view - view.mean(0) for view in views]
        joined = np.hstack(centred)
        size = joined.shape[1]
        within = block_diag(*(view.T @ view for view in centred))
        within[np.diag_indices(size)] += 1e-6 * np.trace(within) / size
        return eigh(joined.T @ joined, within, subset_by_index=[size - int(k), size - 1], overwrite_a=True, overwrite_b=True)

    return {"seconds": best_of(1, solve)[0]}


print(json.dumps({"probe": probe, "neighbours": neighbours, "mcca": mcca}[sys.argv[1]](*sys.argv[2:])))
