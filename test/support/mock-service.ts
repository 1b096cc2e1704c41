import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A service on loopback. `answer` gets each request and returns a body, [status, body, headers], or 'silence'. */
export async function mockService(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const seen = { url: new URL(request.url, 'http://mock'), method, headers, body: await text(request) };
    const given = await answer(seen, requests.push(seen), response);
    if (given === 'silence') return;
    const [status, body, own] = Array.isArray(given) ? given : [given === undefined ? 404 : 200, given];
    response.writeHead(status, own).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  return { address: `http://127.0.0.1:${server.address().port}`, requests, stop };
}
