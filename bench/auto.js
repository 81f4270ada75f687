// AutoClassifier's processor time beside that of the three scikit-learn peers, and its time for one row.
import { AutoClassifier, averagePrecision } from 'ortholearn';
import { peerResults } from './accuracy/peers.js';
import { meanOf } from './accuracy/scoring.js';
import { SMALL_SETS, benchmarkSet, rowsOf } from './accuracy/sets.js';
import { figure, medianSeconds, processorSeconds, time } from './support/measure.js';
import { table } from './support/pages.js';

/** Time saved by being this much less accurate than the best peer is not the same work. */
const MOST_SHORTFALL = 0.02;

export async function auto() {
  const [rows, ratios] = [[], []];
  for (const name of SMALL_SETS) {
    const whole = await benchmarkSet(name);
    const set = { ...whole, folds: whole.folds.slice(0, 1) };
    const [train, test] = [set.folds[0].train, set.folds[0].test].map((taken) => rowsOf(set, taken));
    const model = new AutoClassifier();
    const { result, seconds } = processorSeconds(() => model.fit(train.X, train.Y).predictProba(test.X));
    const score = averagePrecision(test.Y, result);

    const peers = Object.values(peerResults(set));
    const best = Math.max(...peers.map((peer) => peer.averagePrecision));
    if (score < best - MOST_SHORTFALL)
      throw new Error(`On ${name}, auto scores ${score} and a peer ${best}.`);
    const together = peers.reduce((total, peer) => total + peer.seconds, 0);
    ratios.push(seconds / together);
    rows.push([
      name,
      time(seconds),
      time(together),
      figure(seconds / together),
      `${score.toFixed(3)} / ${best.toFixed(3)}`,
      time(medianSeconds((row) => model.predict([test.X.getRow(row)]))),
    ]);
  }
  rows.push(['geometric mean', '', '', figure(Math.exp(meanOf(ratios.map(Math.log)))), '', '']);
  return table(['set', 'auto', 'the three peers', 'ratio', 'score, auto / best peer', 'one row'], rows);
}
