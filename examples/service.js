// Serves a model from `ortholearn fit`: node service.js MODEL [PORT]
// POST a JSON list of records, with the training file's column names as keys.
import { createServer } from 'node:http';
import { OrtholearnError, loadModel } from 'ortholearn';

const MAX_BODY_BYTES = 1e6;
const [path, port = 3000] = process.argv.slice(2);
const model = await loadModel(path);

async function answer(request) {
  if (request.method !== 'POST') return [405, { error: 'POST a JSON list of records.' }];
  const chunks = [];
  let bytes = 0;
  for await (const chunk of request) if ((bytes += chunk.length) <= MAX_BODY_BYTES) chunks.push(chunk);
  if (bytes > MAX_BODY_BYTES) return [413, { error: `The body must be at most ${MAX_BODY_BYTES} bytes.` }];

  const rows = model.predictProba(JSON.parse(Buffer.concat(chunks).toString())).to2DArray();
  return [200, rows.map((scores) => Object.fromEntries(model.classes.map((name, j) => [name, scores[j]])))];
}

function failure(error) {
  if (error instanceof OrtholearnError || error instanceof SyntaxError)
    return [400, { error: error.message }];
  console.error(error);
  return [500, { error: 'The service failed.' }];
}

const server = createServer((request, response) => {
  void answer(request)
    .catch(failure)
    .then(([status, body]) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body)),
    );
});
server.listen(Number(port), '127.0.0.1', () =>
  console.log(`Listening on http://127.0.0.1:${server.address().port}`),
);
