// service.mjs
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { openTagger } from './tagger.mjs';

const tag = await openTagger(await readFile('tickets.model'));
createServer((request, response) => {
  response.setHeader('content-type', 'application/json');
  try {
    const { searchParams } = new URL(request.url, 'http://localhost');
    response.end(JSON.stringify(tag(Object.fromEntries(searchParams))));
  } catch (error) {
    response.writeHead(400).end(JSON.stringify({ error: error.message }));
  }
}).listen(3000, '127.0.0.1', () => console.log('Listening on http://127.0.0.1:3000'));
