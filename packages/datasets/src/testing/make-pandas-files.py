"""Writes the Parquet and JSON files in pandas/, with pandas 3.0 and pyarrow 25."""
import datetime
from pathlib import Path
import json

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

folder = Path(__file__).parent / 'pandas'
folder.mkdir(exist_ok=True)


def write(name, columns, classes=None):
    table = pa.table(columns)
    if classes:
        table = table.replace_schema_metadata({'huggingface': json.dumps({'info': {'features': classes}})})
    pq.write_table(table, folder / f'{name}.parquet', write_statistics=False)


def label(*names):
    return {'_type': 'ClassLabel', 'names': names}


x = [0.5, 1.5, 2.5, 3.5]

# Class names, as Hugging Face declares them.
write(
    'class-names',
    {'x': x, 'cased': [0, 1, 2, 0], 'gaps': [0, 1, 2, 0], 'padded': [0, 1, 2, 0], 'stars': [0, 1, 2, 0],
     'marks': [0, 1, 2, 0], 'several': [[0, 1], [2], [], [3, 1]], 'bits': [[0], [1], [0], [1]]},
    {'cased': label('us', 'US', 'us.'), 'gaps': label('NA', '?', 'null'), 'padded': label('1', '01', '1.0'),
     'stars': label('1', '2', '3'), 'marks': label('a;b', 'a', '[b]'),
     'several': {'_type': 'Sequence', 'feature': label('go', 'Go', 'NA', '?')}, 'bits': [label('0', '1')]},
)

frame = pd.DataFrame({'shop': ['n', 'n', 's', 's'], 'week': [7, 9, 7, 3], 'x': x, 'y': list('abab')})
frames = {
    'index': frame.drop(columns='shop').assign(week=[7, 9, 8, 3]).set_index('week'),
    'levels': frame.set_index(['shop', 'week']),
    'unnamed-levels': frame.set_index(['shop', 'week']).rename_axis([None, None]),
    'range': frame[['x', 'y']].set_axis(pd.RangeIndex(10, 18, 2, name='ticket')),
    'categoricals': pd.DataFrame({
        'region': pd.Categorical(['NA', 'eu', 'EU', 'NA'], categories=['unused', 'eu', 'NA', 'EU']),
        'y': pd.Categorical(['1', '01', '1', '01']),
    }),
}
for name, each in frames.items():
    each.to_parquet(folder / f'{name}.parquet')
    each.to_json(folder / f'{name}.json', orient='table')

# The struct of Spark's VectorUDT.
vector = pa.struct([('type', pa.int8()), ('size', pa.int32()), ('indices', pa.list_(pa.int32())),
                    ('values', pa.list_(pa.float64()))])
vectors = [{'type': 0, 'size': 3, 'indices': [2], 'values': [5]}, {'type': 1, 'values': [1, 0, 2]}, None,
           {'type': 0, 'size': 3, 'indices': [], 'values': []}]
write('vectors', {'v': pa.array(vectors, vector), 'x': x, 'y': list('abab')})

times = [datetime.time(0, 0, 1), datetime.time(9, 30), datetime.time(23, 59, 59), datetime.time(12)]
write('times', {
    'milli': pa.array(times, pa.time32('ms')), 'micro': pa.array(times, pa.time64('us')),
    'nano': pa.array(times, pa.time64('ns')), 'shift': [{'start': time} for time in times],
    'day': [datetime.date(2024, 2, day) for day in (1, 2, 28, 29)], 'x': x,
})

write('unused', {
    'x': x, 'raw_ratio': [1, float('inf'), 2, 3], 'raw_list': [[1.5], [float('-inf')], [2], [3]],
    'raw_image': [{'bytes': b'\x89PNG\x00' + bytes([i] * 60), 'path': None} for i in range(4)], 'y': list('abab'),
})

lists = pa.list_(pa.int64())
write('shard-full', {'x': x[:2], 'codes': pa.array([[4, 7], [7, 9]], lists), 'z': [1, 2], 'y': list('ab')})
write('shard-short', {'x': x[2:], 'codes': pa.array([[9], []], lists), 'y': list('ab')})
write('shard-empty', {'x': pa.array([], pa.float64()), 'y': pa.array([], pa.string())})
