import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { apiClient } from '../support/api-client.js';
import { query } from '../support/database.js';
import { http, scimClient } from '../support/scim-client.js';
import { ADMIN_TOKEN, TOKEN } from '../support/server.js';
import { databaseForFile, TOKENS } from './support.js';

const page = readFileSync(new URL('../../docs/plugin.md', import.meta.url), 'utf8');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);
const [first, authentication, validators, tables, ...untested] = blocks('js');
const databaseUrl = await databaseForFile();

/** Runs the first example as a program, with another in place of its call of `register`. */
async function run(example = '') {
  const program = example ? first.replace(/await app\.register.*\n}\);\n/s, () => example) : first;
  const env = { ...TOKENS, DATABASE_URL: databaseUrl, PORT: '0', ACME_KEY: 'acme-key', STAFF_KEY: 'staff-key' };
  const child = spawn(process.execPath, ['--input-type=module', '--eval', program], { env });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      output += text;
    });
  }
  const ended = once(child, 'close');
  const stop = () => {
    child.kill();
    return ended;
  };
  onTestFinished(async () => void (await stop()));
  const listening = vi.waitUntil(() => /listening at (http[^"]+)/.exec(output)?.[1], 60_000);
  const root = `${await Promise.race([listening, ended.then(() => Promise.reject(new Error(output)))])}/identity`;
  return { root, stop, scim: scimClient(`${root}/scim/v2`, TOKEN) };
}

it('has no example but these', () => expect(untested).toEqual([]));

it('serves Muster under the prefix, and leaves signals alone', async () => {
  const { root, scim, stop } = await run();
  await scim.createUser();
  expect((await apiClient(root, ADMIN_TOKEN).get('/directories')).status).toBe(200);
  expect((await http('GET', `${root}/docs`)).status).toBe(200);
  expect(await stop()).toEqual([null, 'SIGTERM']);
});

it('authenticates by API key', async () => {
  const { root } = await run(authentication);
  const post = async (key, path, body) => {
    const headers = { 'x-api-key': key, 'content-type': 'application/json' };
    return (await http('POST', root + path, { headers, body })).status;
  };
  expect(await post('acme-key', '/api/v1/directories', { slug: 'acme' })).toBe(403);
  expect(await post('staff-key', '/api/v1/directories', { slug: 'acme' })).toBe(201);
  expect(await post('acme-key', '/scim/acme/v2/Users', { userName: 'ada' })).toBe(201);
  expect(await post('acme-key', '/scim/v2/Users', { userName: 'ada' })).toBe(403);
  expect(await post('other-key', '/scim/acme/v2/Users', { userName: 'bob' })).toBe(401);
  expect(await post(null, '/scim/acme/v2/Users', { userName: 'bob' })).toBe(401);
});

it('validates creations and updates apart', async () => {
  const { scim } = await run(validators);
  expect((await scim.post('/Users', { userName: 'ada' })).body.detail).toBe('A new user needs a badge number.');
  const { id } = await scim.createUser({ userName: 'ada', 'urn:example:badge:2.0:User': { number: 'B1' } });
  expect((await scim.put(`/Users/${id}`, { userName: 'bob' })).body.scimType).toBe('mutability');
  expect((await scim.put(`/Users/${id}`, { userName: 'ada', active: false })).status).toBe(200);
  await scim.createGroup([id]);
  expect((await scim.delete(`/Users/${id}`)).status).toBe(204);
});

it('keeps a table of accounts in step', async () => {
  await query(databaseUrl, blocks('sql')[0]);
  const { scim } = await run(tables);
  const [ada, bob] = [await scim.createUser(), await scim.createUser()];
  await scim.patch(`/Users/${ada.id}`, [{ op: 'replace', path: 'active', value: false }]);
  await scim.delete(`/Users/${bob.id}`);
  expect(await query(databaseUrl, 'table accounts')).toEqual([{ id: ada.id, login: ada.userName, active: false }]);
});
