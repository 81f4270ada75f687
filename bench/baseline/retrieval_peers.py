#!/usr/bin/env python3
"""Fits scikit-learn's shrunk LDA or its NCA on one thread, and prints the linear map and the processor time as JSON.

    retrieval_peers.py lda|nca X.npy Y.npy WIDTH

Y is a 0/1 matrix. For LDA a row counts once for each of its labels, and rows with none are a class of their own.
NCA would find a repeated row's own copy, so there each distinct set of labels is a class.
LDA is shrunk by about as much as OCCA with a ridge of 0.1. Ledoit and Wolf's rule, class by class, does worse here.
"""

import json
import sys
import time
import warnings

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.neighbors import NeighborhoodComponentsAnalysis
from threadpoolctl import threadpool_limits

# A class of one row has no covariance, and scikit-learn says so.
warnings.simplefilter("ignore", UserWarning)
method, x, y, width = sys.argv[1], np.load(sys.argv[2]), np.load(sys.argv[3]), int(sys.argv[4])

with threadpool_limits(1):
    if method == "lda":
        rows, classes = np.nonzero(np.c_[y, y.sum(1) == 0])
        began = time.process_time()
        weights = LinearDiscriminantAnalysis(solver="eigen", shrinkage=0.1).fit(x[rows], classes).scalings_
    else:
        classes = np.unique(y, axis=0, return_inverse=True)[1].ravel()
        began = time.process_time()
        weights = NeighborhoodComponentsAnalysis(width, random_state=0).fit(x, classes).components_.T
    seconds = time.process_time() - began

print(json.dumps({"weights": weights[:, :width].tolist(), "seconds": seconds}))
