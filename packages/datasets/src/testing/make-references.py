"""Writes references.json: what Weka, SciPy and NumPy make of the test files.

Usage: python3 make-references.py DATA_FOLDER WEKA_JAR
"""
import base64
import io
import json
import pathlib
import subprocess
import sys
import xml.etree.ElementTree as xml

import numpy as np
from scipy.io import arff

data, weka = pathlib.Path(sys.argv[1]), sys.argv[2]


def digest(matrix):
    """The shape, and sums that change if a value, a row or a column moves."""
    rows, columns = matrix.shape
    filled = np.nan_to_num(matrix)
    weighted = np.cos(np.arange(rows)) @ filled @ np.sin(np.arange(columns) + 1)
    return dict(shape=[rows, columns], missing=int(np.isnan(matrix).sum()), sum=filled.sum(), weighted=weighted)


def encode(values, kind, declared):
    if kind == "numeric":
        return values[:, None]
    text = values.astype(str)
    if all(value.isdigit() for value in declared):
        return text.astype(float)[:, None]
    return np.where((text == "?")[:, None], np.nan, text[:, None] == np.array([v.strip("'") for v in declared]))


def by_scipy(file):
    rows, meta = arff.loadarff(file)
    return [encode(rows[name], *meta[name]) for name in meta.names()]


def by_weka(file):
    """SciPy reads neither sparse rows nor escaped quotes. These files hold only numbers."""
    command = ["java", "-cp", weka, "weka.filters.unsupervised.instance.SparseToNonSparse"]
    # Weka refuses an escaped quote in a bare name, which delicious has. Names are not compared.
    original = file.read_bytes().replace(b"\\'", b"_")
    text = subprocess.run(command, input=original, check=True, capture_output=True).stdout.decode()
    return list(np.loadtxt(io.StringIO(text.split("@data")[1]), delimiter=",").T[:, :, None])


def split(columns, labels):
    """`labels` is a count as in MEKA."""
    x, y = (columns[labels:], columns[:labels]) if labels > 0 else (columns[:labels], columns[labels:])
    return dict(X=digest(np.hstack(x)), Y=digest(np.hstack(y)))


files = {}
for file in sorted(data.glob("multilabel/*.arff")):
    stem = file.stem.split("-")[0]
    read = by_scipy if stem in ("emotions", "scene", "yeast") else by_weka
    labels = len(xml.parse(file.with_name(stem + ".xml")).getroot())
    files[f"multilabel/{file.name}"] = split(read(file), -labels)
files["meka/Music.arff"] = split(by_scipy(data / "meka/Music.arff"), 6)
for name in ("arff-forms/cpu.with.vendor", "arff-forms/example", "arff-forms/labor", "arff-forms/weather.numeric", "meka/solar_flare"):
    files[f"{name}.arff"] = dict(target="last", X=digest(np.hstack(by_scipy(data / f"{name}.arff")[:-1])))
for file in sorted(data.glob("mfeat/*.csv")):
    files[f"mfeat/{file.name}"] = dict(target="last", X=digest(np.loadtxt(file, delimiter=",", skiprows=1)[:, :-1]))


def npy(array, version=None):
    out = io.BytesIO()
    np.lib.format.write_array(out, array, version)
    return base64.b64encode(out.getvalue()).decode()


numbers = np.array([[1.5, -2, 0], [2**-24, 250, 1]])
arrays = {kind: numbers.astype(kind) for kind in ("<f8", ">f4", "<f2", "<i8", ">i2", "?")}
arrays["u1"] = abs(numbers).astype("u1")
arrays["column-major"] = np.asfortranarray(numbers)
readable = {name: dict(file=npy(array), values=array.astype(float).tolist()) for name, array in arrays.items()}
readable["version 2"] = dict(file=npy(numbers, (2, 0)), values=numbers.tolist())
other = dict(
    text=npy(np.array(["café", "dog"])),
    complex=npy(numbers.astype(complex)),
    objects=npy(np.array([None])),
    fields=npy(np.zeros(1, dtype=[("a", "f4")])),
    cube=npy(np.zeros((1, 1, 1))),
    infinite=npy(np.array([[1, np.inf]])),
)
references = dict(files=files, npy=dict(readable=readable, **other))
pathlib.Path(__file__).with_name("references.json").write_text(json.dumps(references))
