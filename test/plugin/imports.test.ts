import { PassThrough } from 'node:stream';
import { expect, it, vi } from 'vitest';
import { ADMIN_TOKEN } from '../support/server.js';
import { hostForFile, TOKENS } from './support.js';

const SECRET = 'a text that is for the log alone';
const FILE = 'userName\nada\nrefused\nfailing\ncyd\n';

let onArrival = () => {};
const { root, api, sql, logs } = await hostForFile({
  fastify: { bodyLimit: 10 },
  settings: { ...TOKENS, MAX_IMPORT_BYTES: 2048 },
  authenticate: () => void onArrival(),
  validators: [({ resource }) => (resource.userName === 'refused' ? 'Not this one.' : undefined)],
  async onWrite({ directory, resource }, transaction) {
    await transaction.query('insert into accounts values ($1, $2)', [directory, resource.userName]);
    if (resource.userName === 'failing') throw new Error(SECRET);
  },
});
await sql('create table accounts (directory text, login text)');

const headers = { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'text/csv' };
const upload = (path, body) => fetch(`${root}/api/v1${path}`, { method: 'POST', headers, body, duplex: 'half' });
const accounts = async (slug) =>
  (await sql('select login from accounts where directory = $1 order by login', [slug])).map(({ login }) => login);

function reportOf(response) {
  return vi.waitUntil(async () => {
    const report = await (await fetch(response.headers.get('location'), { headers })).json();
    return /done|failed/.test(report.status) && report;
  }, 60_000);
}

it('streams an upload through, and holds each row to the hooks', async () => {
  const { slug, path } = await api.newDirectory();
  const body = new PassThrough();
  body.write(FILE.slice(0, 5));
  onArrival = () => body.writableEnded || body.end(FILE.slice(5));
  const report = await reportOf(await upload(`${path}/imports`, body));
  expect(report).toMatchObject({ status: 'done', created: 2, failed: 2 });
  expect(report.errors.map(({ detail }) => detail)).toEqual(['Not this one.', expect.stringContaining(report.id)]);
  expect(logs.find(({ requestId }) => requestId === report.id).err.message).toBe(SECRET);
  expect(await accounts(slug)).toEqual(['ada', 'cyd']);
  expect((await api.get(`${path}/events`)).body.events.map(({ sequence }) => sequence)).toEqual([1, 2]);
  expect((await api.get(`${path}/export`)).text.trim().split('\n')).toHaveLength(2);
});

it('runs only the validators in a dry run', async () => {
  const { slug, path } = await api.newDirectory();
  expect(await reportOf(await upload(`${path}/imports?dryRun=true`, FILE))).toMatchObject({ created: 3, failed: 1 });
  expect(await accounts(slug)).toEqual([]);
});

it("refuses a file by Muster's limit", async () => {
  const response = await upload('/directories/default/imports', FILE.repeat(10_000));
  expect([response.status, (await response.json()).detail]).toEqual([413, expect.stringContaining('MAX_IMPORT_BYTES')]);
});
