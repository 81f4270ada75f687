// Uses the parts that need Node, on the files of the working folder.
import { loadDataset, loadModel, plotFeatureWeights, saveModel } from 'ortholearn';
import { fitPipeline, scoresOf, searchScores } from './anywhere.js';

async function read(file, options) {
  const { X, Y, featureNames, labelNames } = await loadDataset(file, options);
  return { X: X.to2DArray(), Y: Y.to2DArray(), featureNames, labelNames };
}

export async function useNode() {
  await saveModel(fitPipeline(), 'saved.model');
  return {
    searched: await searchScores(),
    onThreads: await searchScores({ workers: 2 }),
    checkpointed: await searchScores({ checkpoint: 'search.checkpoint' }),
    resumed: await searchScores({ checkpoint: 'search.checkpoint' }),
    loaded: scoresOf(await loadModel('saved.model')),
    tables: [
      await read('utf-8.csv', { labels: 'a,b' }),
      await read('utf-16.csv', { labels: 'a,b' }),
      await read('windows-1252.csv', { labels: 'a,b' }),
      await read('windows-1252.csv', { labels: 'a,b', encoding: 'windows-1252' }),
      await read('table.arff'),
    ],
    plot: plotFeatureWeights([
      [1, -2],
      [3, 4],
    ]),
  };
}
