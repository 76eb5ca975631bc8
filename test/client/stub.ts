import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { ScimClient } from '../../src/client/index.js';

export const STUB_TOKEN = 'a/secret+token';

export interface Received {
  method: string;
  /** As it was sent. */
  url: string;
  /** After the base URL. */
  path: string;
  query: Record<string, string>;
  headers: IncomingHttpHeaders;
  text: string;
}

/** `drop` closes the connection unanswered, `cut` does so within the body, and `hang` never answers. */
export type Reply = { status?: number; headers?: Record<string, string>; body?: unknown } | 'drop' | 'cut' | 'hang';

/** A loopback server that answers as the test says, until the test ends. A string or a buffer is sent as it is. */
export async function stub(answer: (request: Received, index: number) => Reply | Promise<Reply>, options = {}) {
  const requests: Received[] = [];
  const server = createServer(async (incoming, response) => {
    const { method = '', url = '', headers } = incoming;
    const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
    const path = pathname.replace(/^\/scim\/v2/, '');
    const request = { method, url, path, query: Object.fromEntries(searchParams), headers, text: await text(incoming) };
    const reply = await answer(request, requests.push(request) - 1);
    if (reply === 'hang') return;
    if (reply === 'drop') return void response.destroy();
    if (reply === 'cut') return void response.write('{"id":', () => response.destroy());
    const { status = 200, body } = reply;
    response.writeHead(status, { 'content-type': 'application/scim+json', ...reply.headers });
    response.end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/scim/v2`;
  return { url, server, requests, client: new ScimClient({ url, token: STUB_TOKEN, retryDelayMs: 1, ...options }) };
}

export async function collect<Item>(items: AsyncIterable<Item>, into: Item[] = []) {
  for await (const item of items) into.push(item);
  return into;
}

export function people(count: number) {
  return Array.from({ length: count }, (_, index) => ({ id: `u${index}`, userName: `user${index}` }));
}

/** The page that a correct server would cut. */
export function cut<Item>(all: Item[], query: Received['query'], cap = Number.POSITIVE_INFINITY) {
  const start = Number(query.startIndex ?? 1) - 1;
  return all.slice(start, start + Math.min(Number(query.count ?? 100), cap));
}
