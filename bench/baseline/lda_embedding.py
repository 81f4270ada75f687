#!/usr/bin/env python3
"""Embeds every row by scikit-learn's LDA, fitted on each split's training rows, and prints the embeddings as JSON.

    lda_embedding.py STEM SPLITS WIDTH

A row with several labels counts once for each, and rows with none are a class of their own. The covariance is
shrunk by Ledoit and Wolf's rule, without which LDA fails on wide data. splits.py describes STEM.
"""

import json
import sys
import warnings
from pathlib import Path

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from splits import standardised

# A class of one row has no covariance, and scikit-learn says so.
warnings.simplefilter("ignore", UserWarning)
stem, count, width = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
meta = json.loads(Path(f"{stem}.json").read_text())
x, y = (np.fromfile(f"{stem}.{part}").reshape(meta["rows"], -1) for part in "XY")
y = np.c_[y, y.sum(1) == 0]
embeddings = []
for split in meta["splits"][:count]:
    train, everything = standardised(x[split["train"]], x)
    rows, classes = np.nonzero(y[split["train"]])
    lda = LinearDiscriminantAnalysis(solver="eigen", shrinkage="auto").fit(train[rows], classes)
    embeddings.append((everything @ lda.scalings_[:, :width]).tolist())
print(json.dumps(embeddings))
