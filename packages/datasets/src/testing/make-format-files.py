"""Writes one table into formats/, in every format and spelling, by the programs that people use.

Run with Debian's python3-pandas, python3-openpyxl, python3-xlsxwriter, python3-sklearn and r-base-core.
make-parquet-files.js then adds the Parquet files. expected.json holds the table itself, which is what each must give.
"""
import json
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse as sparse
from sklearn.datasets import dump_svmlight_file

out = Path(__file__).parent / 'formats'
out.mkdir(exist_ok=True)
random = np.random.default_rng(4)
NAMES = ['birch', 'oak', 'pine']
# Eighths survive float32 and every way of printing.
X = random.integers(-30, 30, (12, 3)) / 8
X[2, 1] = X[5, 0] = 0
Y = np.array([[(row + 1) >> bit & 1 for bit in range(3)] for row in range(12)])
tags = [[name for name, on in zip(NAMES, row) if on] for row in Y]
numbers = [np.flatnonzero(row).tolist() for row in Y]
(out / 'expected.json').write_text(json.dumps({'X': X.tolist(), 'Y': Y.tolist(), 'names': NAMES}) + '\n')


def frame(cells, index=None):
    return pd.DataFrame({'a': X[:, 0], 'b': X[:, 1], 'c': X[:, 2], 'tags': cells}, index=index)


def in_r(expression, rows):
    """What R prints for each row, as `x`."""
    script = ';'.join(f'x <- {row}; cat({expression}, "\\n")' for row in rows)
    return [line.strip() for line in subprocess.check_output(['Rscript', '-e', script], text=True).splitlines()]


r_tags = [f'as.character(c({",".join(map(repr, row))}))' for row in tags]
r_numbers = [f'as.integer(c({",".join(map(str, row))}))' for row in numbers]
spellings = {
    'python list': tags,
    'python tuple': [tuple(row) for row in tags],
    'python set': [set(row) for row in tags],
    'python bytes': [[tag.encode() for tag in row] for row in tags],
    'python dicts': [[{'id': NAMES.index(tag), 'name': tag, 'parent': None} for tag in row] for row in tags],
    'python dict of truths': [{name: name in row for name in NAMES} for row in tags],
    'numpy str': [np.array(row) for row in tags],
    'numpy repr': [repr(np.array(row, dtype=object)) for row in tags],
    'numpy wrapped': [np.array2string(np.array(row), max_line_width=10) for row in tags],
    'json': [json.dumps(row) for row in tags],
    'json indented': [json.dumps(row, indent=1) for row in tags],
    'json objects': [json.dumps([{'id': 1, 'name': tag} for tag in row]) for row in tags],
    'r deparse': in_r('deparse(x)', r_tags),
    'r print': in_r('capture.output(print(x))', r_tags),
    'r as.character': in_r('as.character(list(x))', r_tags),
    'r numbers': in_r('deparse(x)', r_numbers),
    'python numbers': numbers,
    'numpy numbers': [np.array(row) for row in numbers],
    'python vector': Y.tolist(),
    'numpy vector': list(Y),
    'numpy float vector': list(Y.astype(float)),
    'numpy boolean vector': list(Y.astype(bool)),
}
vectors = {
    'python list': X.tolist(),
    'python tuple': list(map(tuple, X.tolist())),
    'numpy str': list(X),
    'numpy repr': [repr(row) for row in X.astype('float32')],
    'numpy row': [row[None, :] for row in X],
    'numpy wrapped': [np.array2string(row, max_line_width=10) for row in X],
    'numpy exponents': [np.array2string(row, formatter={'float': '{:.4e}'.format}) for row in X],
    'r deparse': in_r('deparse(x)', [f'c({",".join(map(str, row))})' for row in X]),
    'r print': in_r('capture.output(print(x))', [f'c({",".join(map(str, row))})' for row in X]),
}
columns = {**{f'tags: {name}': cells for name, cells in spellings.items()}, **{f'x: {name}': cells for name, cells in vectors.items()}}
pd.DataFrame(columns).to_csv(out / 'spellings.csv', index=False)

# A shuffled frame keeps its index, and its rows must keep their order.
shuffled = frame(tags, index=random.permutation(12))
for orient in ['records', 'columns', 'index', 'split', 'table', 'values']:
    shuffled.to_json(out / f'{orient}.json', orient=orient)
frame(tags).to_json(out / 'indented.json', orient='records', indent=1)
(out / 'lists.json').write_text(json.dumps(frame(tags).to_dict('list')))

frame(tags).to_excel(out / 'openpyxl.xlsx', index=False, engine='openpyxl')
with pd.ExcelWriter(out / 'xlsxwriter.xlsx', engine='xlsxwriter') as book:
    pd.DataFrame({'about': ['Trees by plot']}).to_excel(book, sheet_name='Notes', index=False)
    frame([';'.join(row) for row in tags]).rename(columns=str.upper).to_excel(book, sheet_name='Plots', index=False, startrow=3, startcol=1)
    book.sheets['Plots'].merge_range('B2:E2', 'Survey of trees')
    pd.DataFrame({'day': pd.date_range('2020-01-01', periods=3), 'wet': [True, False, True], 'y': [1, 2, 1]}).to_excel(book, sheet_name='Days', index=False)

dump_svmlight_file(X, Y, str(out / 'from-zero.svm'), multilabel=True, comment='Trees')
dump_svmlight_file(X, Y, str(out / 'from-one.txt'), multilabel=True, zero_based=False)
dump_svmlight_file(X, 2 * Y[:, 0] - 1, str(out / 'classes.txt'), query_id=np.arange(12))

both = np.hstack([X, Y])
np.savez(out / 'named.npz', X=X, Y=Y, names=np.array(NAMES))
np.savez_compressed(out / 'compressed.npz', features=np.asfortranarray(X.astype('float32')), tags=np.array([';'.join(row) for row in tags], dtype='S'))
np.savez(out / 'halves.npz', X_train=X[:8], X_test=X[8:], Y_train=Y[:8], Y_test=Y[8:], pickled=np.array(tags[:8], dtype=object))
for form in ['csr', 'csc', 'coo', 'dia']:
    sparse.save_npz(out / f'{form}.npz', sparse.coo_matrix(both).asformat(form))
rows, places = np.nonzero(both)
sparse.save_npz(out / 'repeats.npz', sparse.coo_matrix((np.tile(both[rows, places] / 2, 2), (np.tile(rows, 2), np.tile(places, 2))), both.shape))
np.save(out / 'x.npy', X)
np.save(out / 'y.npy', Y)
np.save(out / 'tags.npy', np.array([' '.join(row) for row in tags]))
np.save(out / 'bytes.npy', np.array(['chêne'.encode(), b'oak', b'', 'chêne'.encode('latin1')]))

header = ['a', 'b', 'c', *NAMES]
np.savetxt(out / 'savetxt.txt', both, header=' '.join(header))
np.savetxt(out / 'savetxt-commas.txt', both, header=','.join(header), delimiter=',', fmt='%g')
np.savetxt(out / 'savetxt-aligned.txt', both, header='Survey of trees\n' + ', '.join(header), footer='The end', fmt='%8.3f')
np.savetxt(out / 'savetxt-title.txt', both, header='Survey of trees', fmt='%g')
