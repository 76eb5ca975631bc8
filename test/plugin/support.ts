import Fastify from 'fastify';
import { afterAll, onTestFinished } from 'vitest';
import { muster } from '../../src/library/fastify.js';
import { apiClient } from '../support/api-client.js';
import { createDatabase, query } from '../support/database.js';
import { scimClient } from '../support/scim-client.js';
import { ADMIN_TOKEN, TOKEN } from '../support/server.js';

export const TOKENS = { SCIM_TOKEN: TOKEN, ADMIN_TOKEN };

/** One database for all the applications of a file. */
export async function databaseForFile() {
  const { url, drop } = await createDatabase();
  afterAll(() => drop());
  return url;
}

/** Someone's own application with Muster in it, on a loopback port. `before` and `after` add what is its own. */
async function startHost({ fastify = {}, before, after, ...options }) {
  const logs = [];
  const app = Fastify({ logger: { stream: { write: (line) => void logs.push(JSON.parse(line)) } }, ...fastify });
  await before?.(app);
  await app.register(muster, { prefix: '/identity', settings: TOKENS, ...options });
  await after?.(app);
  const origin = await app.listen({ host: '127.0.0.1', port: 0 });
  const root = origin + (options.prefix ?? '/identity').replace(/\/$/, '');
  return {
    app,
    origin,
    root,
    logs,
    scim: scimClient(`${root}/scim/v2`, TOKEN),
    api: apiClient(root, ADMIN_TOKEN),
    sql: (text, values) => query(options.databaseUrl, text, values),
  };
}

export async function hostForTest(options) {
  const host = await startHost(options);
  onTestFinished(() => host.app.close());
  return host;
}

export async function hostForFile(options) {
  const host = await startHost({ databaseUrl: await databaseForFile(), ...options });
  afterAll(() => host.app.close());
  return host;
}
