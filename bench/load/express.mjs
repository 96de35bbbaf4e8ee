// Without ETag and X-Powered-By, which Mortise does not send either. The argument is an article's JSON.
import express from 'express';
import { itemOf } from './items/item.mjs';

const article = JSON.parse(process.argv[2]);
const server = express()
  .disable('etag')
  .disable('x-powered-by')
  .get('/rest/items/:id', (request, response) => response.json(itemOf(request.params.id)))
  .get('/content/rest/contents/:id', (_request, response) => response.json(article))
  .listen(0, '127.0.0.1', () => console.log(`ready at http://127.0.0.1:${server.address().port}`));
