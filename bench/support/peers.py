"""The Python side of the benchmark. Each job prints one JSON object; loading its data is not timed."""

import json
import sys
import time

import numpy as np


def best_of(runs, work):
    """The shortest of up to `runs` runs; no run starts after three seconds."""
    times = []
    while len(times) < runs and sum(times) < 3:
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
    return {"seconds": runs[algorithm][0], "algorithm": algorithm, "indices": runs[algorithm][1].ravel().tolist()}


def pca(file, k):
    from sklearn.decomposition import PCA

    data = np.load(file)
    seconds, model = best_of(5, lambda: PCA(int(k), random_state=0).fit(data))
    exact = np.linalg.eigvalsh(np.cov(data.T))[::-1][: int(k)]
    return {"seconds": seconds, "variances": model.explained_variance_.tolist(), "exact": exact.tolist()}


def mcca(k, ridge, *files):
    """MCCA of wide views by ortholearn's route: each is reduced to its range through its rows, and whitened."""
    from scipy.linalg import eigh

    k, ridge, views = int(k), float(ridge), [np.load(file) for file in files]

    def solve():
        centred = [view - view.mean(0) for view in views]
        whitened, to_rows = [], []
        for view in centred:
            values, vectors = eigh(view @ view.T, driver="evd")
            kept = values > len(values) * np.finfo(float).eps * values[-1]
            values, vectors = values[kept], vectors[:, kept]
            shifted = values + ridge * values.sum() / view.shape[1]
            whitened.append(vectors * np.sqrt(values / shifted))
            to_rows.append(vectors / np.sqrt(values * shifted))
        ends = np.cumsum([block.shape[1] for block in whitened])
        joined = np.hstack(whitened)
        coupling = joined.T @ joined
        for start, end in zip([0, *ends], ends):
            coupling[start:end, start:end] = 0
        top = eigh(coupling, subset_by_index=[ends[-1] - k, ends[-1] - 1], overwrite_a=True)[1][:, ::-1]
        blocks = np.split(top * np.sqrt(len(views)), ends[:-1])
        return [view.T @ (basis @ block) for view, basis, block in zip(centred, to_rows, blocks)]

    seconds, weights = best_of(5, solve)
    embeddings = np.vstack([(view - view.mean(0)) @ block for view, block in zip(views, weights)])
    return {"seconds": seconds, "components": embeddings.T.tolist()}


print(json.dumps({"probe": probe, "neighbours": neighbours, "pca": pca, "mcca": mcca}[sys.argv[1]](*sys.argv[2:])))
