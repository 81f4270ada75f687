// Trains a tagger in Node, and serves a page that predicts with it in the browser: node serve.js [PORT]
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { build } from 'esbuild';
import { MLkNN, OCCA, Pipeline, TfidfVectorizer, modelToBytes } from 'ortholearn';
import { makeTickets } from '../support/tickets.js';

const { tickets, tags } = makeTickets(300);
const tagger = new Pipeline([
  ['words', new TfidfVectorizer()],
  ['occa', new OCCA({ ridge: 1 })],
  ['knn', new MLkNN()],
]).fit(
  tickets.map(({ body }) => body),
  tags,
);

const { outputFiles } = await build({
  entryPoints: [`${import.meta.dirname}/main.js`],
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
});
const files = new Map([
  ['/', ['text/html', await readFile(`${import.meta.dirname}/index.html`)]],
  ['/main.js', ['text/javascript', outputFiles[0].contents]],
  ['/tagger.model', ['application/octet-stream', modelToBytes(tagger)]],
]);

const server = createServer((request, response) => {
  const [type, contents] = files.get(request.url) ?? [];
  response.writeHead(contents ? 200 : 404, { 'content-type': type ?? 'text/plain' }).end(contents);
});
server.listen(Number(process.argv[2] ?? 3000), '127.0.0.1', () =>
  console.log(`Listening on http://127.0.0.1:${server.address().port}`),
);
