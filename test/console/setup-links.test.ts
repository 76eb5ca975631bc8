import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { apiClient } from '../support/api-client.js';
import { scimClient } from '../support/scim-client.js';
import { ADMIN_TOKEN, serverForFile } from '../support/server.js';

const { origin, api, sql, services, databaseUrl, logs } = await serverForFile();
const replica = await serverForFile({ databaseUrl });

async function linked() {
  const directory = await api.newDirectory();
  const link = await api.create(`${directory.path}/setup-links`, { name: 'IT' });
  const holder = apiClient(origin, link.token);
  const issue = async () =>
    scimClient(directory.scim.baseUrl, (await holder.create('/setup/credential', { provider: 'okta' })).secret);
  return { ...directory, link, holder, issue, state: async () => (await holder.get('/setup')).body };
}

it('keeps its secret in the fragment, and in no table, list or log', async () => {
  const { path, link, state } = await linked();
  await state();
  expect(link.url).toBe(`${origin}/console/setup#${link.token}`);
  const kept = [
    await sql('select t::text from muster_setup_links t'),
    (await api.get(`${path}/setup-links`)).body,
    logs,
  ];
  expect(JSON.stringify(kept)).toContain(link.id);
  expect(JSON.stringify(kept)).not.toContain(link.token);
});

it('opens nothing but its own set-up', async () => {
  const { path, link, holder, scim, token } = await linked();
  const refused = [
    ...['/directories', path, `${path}/events`, `${path}/resources/User`, `${path}/setup-links`].map((each) =>
      holder.get(each),
    ),
    scimClient(scim.baseUrl, link.token).get('/Users'),
    apiClient(origin, token).get('/setup'),
    api.get('/setup'),
  ];
  expect(new Set((await Promise.all(refused)).map(({ status }) => status))).toEqual(new Set([401]));
});

it('has one credential at a time, also when asked twice at once', async () => {
  const { issue } = await linked();
  const clients = await Promise.all([issue(), issue(), issue()]);
  const statuses = await Promise.all(clients.map(async (client) => (await client.get('/Users')).status));
  expect(statuses.sort()).toEqual([200, 401, 401]);
});

it('is connected by its own credential only, on any replica, and then issues no more', async () => {
  const { scim, slug, holder, state } = await linked();
  const { secret } = await holder.create('/setup/credential', { provider: 'entra' });
  await scim.createUser({ userName: 'ada' });
  await scim.post('/Users', { userName: 'ada' });
  await services.traffic.flush();
  expect(await state()).toMatchObject({ connectedAt: null, failure: null, credential: { name: 'Entra ID' } });

  const provider = scimClient(`${replica.origin}/scim/${slug}/v2`, secret);
  await provider.get('/Users', { filter: 'nonsense' });
  await expect.poll(state, { timeout: 20_000 }).toMatchObject({ connectedAt: null, failure: { status: 400 } });
  await provider.get('/Users');
  await expect.poll(state, { timeout: 20_000 }).toMatchObject({ connectedAt: expect.any(String), failure: null });
  expect((await holder.post('/setup/credential', { provider: 'okta' })).status).toBe(409);
  expect((await provider.get('/Users')).status).toBe(200);
});

it("shows a stranger's failed request without the id in its path", async () => {
  const { scim, slug, issue, state } = await linked();
  await issue();
  await scimClient(scim.baseUrl, 'wrong').get('/Users/ada@example.com');
  await expect.poll(state, { timeout: 20_000 }).toMatchObject({ failure: { path: `/scim/${slug}/v2/Users/…` } });
});

it.each([
  [
    'has expired',
    ({ link }) => sql(`update muster_setup_links set expires = now() - interval '1s' where id = $1`, [link.id]),
  ],
  ['has been revoked', ({ path, link }) => api.delete(`${path}/setup-links/${link.id}`)],
  ['is not valid', ({ path }) => api.delete(path)],
])('stops working when it %s', async (reason, end) => {
  const made = await linked();
  await end(made);
  for (const answer of [
    await made.holder.get('/setup'),
    await made.holder.post('/setup/credential', { provider: 'okta' }),
  ]) {
    expect(answer.body).toMatchObject({ status: 401, detail: expect.stringContaining(reason) });
  }
});

it("lasts a week unless told otherwise, at most 90 days, and is not another directory's to revoke", async () => {
  const { path } = await api.newDirectory();
  const { id, expiresAt } = (await api.post(`${path}/setup-links`, {})).body;
  expect(Math.round((Date.parse(expiresAt) - Date.now()) / 86_400_000)).toBe(7);
  for (const time of ['2001-01-01', '2999-01-01']) {
    expect((await api.post(`${path}/setup-links`, { expiresAt: time })).body.detail).toContain('90 days');
  }
  expect((await api.delete(`/directories/default/setup-links/${id}`)).status).toBe(404);
});

it('is made by the command in the manual', async () => {
  const command = /```sh\n(curl .*?)```/s.exec(readFileSync('docs/console.md', 'utf8'))[1];
  const env = { PATH: process.env.PATH, ADMIN_TOKEN };
  const { stdout } = await promisify(execFile)('sh', ['-c', command.replace('http://127.0.0.1:8080', origin)], { env });
  expect((await apiClient(origin, JSON.parse(stdout).token).get('/setup')).body.directoryName).toBe('Default');
});
