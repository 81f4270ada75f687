// Writes the tables of docs/performance.md. Usage: npm run bench -- [--baseline FILE] [--dry] [SECTION...]
import { spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { PEERS, PYTHON } from './support/measure.js';
import { runSections } from './support/pages.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    baseline: { type: 'string', default: path.join(import.meta.dirname, 'baseline/paper_numpy.py') },
    dry: { type: 'boolean' },
  },
});

/** OpenBLAS reads its settings when it loads, and may not know a new processor. So they are found first, for a fresh process. */
function fairEnvironment() {
  const base = {
    ...process.env,
    OPENBLAS_NUM_THREADS: '1',
    OMP_NUM_THREADS: '1',
    OPENBLAS_L2_SIZE: undefined,
    BENCH_IS_SET_UP: '1',
  };
  const trials = [undefined, 'Haswell', 'Zen', 'SkylakeX'].flatMap((kernel) => {
    const env = { ...base, OPENBLAS_CORETYPE: kernel };
    const { status, stdout } = spawnSync(PYTHON, ['-B', PEERS, 'probe'], { env, encoding: 'utf8' });
    return status === 0 ? [{ env, ...JSON.parse(stdout) }] : [];
  });
  const [best] = trials.sort((a, b) => a.seconds - b.seconds);
  return best ? { ...best.env, BENCH_PYTHON: best.versions } : base;
}

function machine() {
  const peers = process.env.BENCH_PYTHON
    ? `; ${process.env.BENCH_PYTHON}, OpenBLAS kernel ${process.env.OPENBLAS_CORETYPE ?? 'as detected'}`
    : '';
  return `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB; Node ${process.versions.node}${peers}.`;
}

if (process.env.BENCH_IS_SET_UP) {
  process.removeAllListeners('warning');
  const { fit, printed, quality, synthetic, solvers } = await import('./fitting.js');
  const { views, fusion } = await import('./views.js');
  const { kernels, neighbours } = await import('./kernels.js');
  const { grid, cluster } = await import('./searching.js');
  const { workers } = await import('./workers.js');
  const { threads, embeddings } = await import('./threads.js');
  const { wide, tags, products } = await import('./large-data.js');
  const { scaling } = await import('./scaling.js');
  const { loading } = await import('./loading.js');
  const { auto } = await import('./auto.js');
  const { texts, tables, compact, growth } = await import('./whole-sets.js');
  const { checks } = await import('./checks.js');
  const withBaseline = (section) => () => section(path.resolve(values.baseline));
  const sections = {
    machine,
    texts,
    tables,
    compact,
    checks,
    auto,
    kernels,
    fit: withBaseline(fit),
    printed: withBaseline(printed),
    quality: withBaseline(quality),
    synthetic: withBaseline(synthetic),
    solvers,
    views,
    fusion,
    neighbours,
    grid,
    wide,
    products,
    tags,
    scaling,
    growth,
    threads,
    embeddings,
    workers,
    cluster,
    loading,
  };
  await runSections(
    path.resolve(import.meta.dirname, '../docs/performance.md'),
    sections,
    positionals,
    !values.dry,
  );
} else {
  process.exitCode =
    spawnSync(process.execPath, ['--import', 'tsx', ...process.argv.slice(1)], {
      env: fairEnvironment(),
      stdio: 'inherit',
    }).status ?? 1;
}
