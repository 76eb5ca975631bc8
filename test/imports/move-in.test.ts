import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { URN } from '../../src/scim/urns.js';
import { type ScimmyOptions, startScimmy } from '../client/scimmy.js';
import { muster } from '../support/process.js';
import { serverForFile, TOKEN } from '../support/server.js';
import { managedBy, removeMember, replace, times } from '../writes/support.js';
import { counts, directoryOn, ENTERPRISE, group, until } from './directory.js';

const server = await serverForFile();
server.services.worker.start();

function startCopy({ slug }, url: string, token?: string, ...options: string[]) {
  const settings = { DATABASE_URL: server.databaseUrl, SCIM_TOKEN: TOKEN, SOURCE_TOKEN: token ?? '' };
  return muster(['import', '--from', url, '--directory', slug, '--json', ...options], settings);
}

async function copy(...args: Parameters<typeof startCopy>) {
  const { stdout, stderr } = await startCopy(...args).ended;
  expect(stdout, stderr).not.toBe('');
  return JSON.parse(stdout);
}

const meta = { created: '2020-01-02T03:04:05.000Z' };

async function scimmy(options: ScimmyOptions = {}) {
  const users = [
    ...times(11, (index) => ({
      id: `${index + 1}`,
      userName: `u${index + 1}`,
      title: 'Clerk',
      meta,
      ...managedBy('boss/1'),
    })),
    { id: 'boss/1', userName: 'boss', active: false, meta },
  ];
  const groups = [
    group('Everyone', [{ value: 'g2', type: 'Group' }, 'boss/1'], { id: 'g1', meta }),
    group('Clerks', ['1', '2', '11'], { id: 'g2', meta }),
  ];
  const source = await startScimmy({ users, groups, ...options });
  onTestFinished(source.close);
  return source;
}

describe('from SCIMMY', () => {
  it('keeps ids, managers and memberships through short pages and 429, so that a provider carries on', async () => {
    let requests = 0;
    const before = (_, response, next) =>
      ++requests % 3 ? next() : response.status(429).set('retry-after', '0').end();
    const { url, token } = await scimmy({ pageCap: 5, before });
    const directory = await directoryOn(server);
    const { scim, user, memberIds } = directory;
    expect(await copy(directory, url, token)).toMatchObject(
      counts({ total: 14, created: 14, membersAdded: 5, warned: 0 }),
    );
    expect(await user('u11')).toMatchObject({ id: '11', meta, [ENTERPRISE]: { manager: { value: 'boss/1' } } });
    expect([(await user('boss')).active, await memberIds('Everyone')]).toEqual([false, ['boss/1', 'g2']]);

    await scim.patch('/Users/11', [replace('active', false)]);
    await scim.patch('/Groups/g2', [removeMember('11')]);
    expect([(await user('u11')).active, await memberIds('Clerks')]).toEqual([false, ['1', '2']]);
  });

  it('picks up changes when it is repeated, but not deletions', async () => {
    const { url, token, users, groups } = await scimmy();
    const directory = await directoryOn(server);
    await copy(directory, url, token);
    expect(await copy(directory, url, token)).toMatchObject(counts({ unchanged: 14 }));
    users.set('1', { id: '1', userName: 'renamed', active: false, meta });
    users.delete('2');
    groups.set('g2', group('Office', ['1', '3'], { id: 'g2', meta }));
    const report = await copy(directory, url, token);
    expect(report).toMatchObject(counts({ updated: 2, unchanged: 11, membersAdded: 1, membersRemoved: 2 }));
    const { id, active, title } = await directory.user('renamed');
    expect([id, active, title, await directory.userCount()]).toEqual(['1', false, undefined, 12]);
    expect(await directory.memberIds('Office')).toEqual(['1', '3']);
  });

  it('imports nothing if the source cannot be read to its end', async () => {
    const before = (request, response, next) => (request.path.includes('Groups') ? response.status(403).end() : next());
    const { url, token } = await scimmy({ before });
    const directory = await directoryOn(server);
    const { code, stderr } = await startCopy(directory, url, token).ended;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/muster: Nothing was imported\..*403.*\n$/)]);
    expect(await directory.head()).toBe(0);
  });

  it("ends at Ctrl-C while the source is silent, and never sends it this server's token", async () => {
    const seen = [];
    const { url } = await scimmy({ before: (request) => void seen.push(request.headers.authorization) });
    const command = startCopy(await directoryOn(server), url);
    await until(() => seen.length);
    const { code, stderr } = await command.stop('SIGINT');
    expect([code, stderr, seen]).toEqual([1, expect.stringContaining('Interrupted'), [undefined]]);
  });

  it('copies an empty server', async () => {
    const { url, token } = await scimmy({ users: [], groups: [] });
    expect(await copy(await directoryOn(server), url, token)).toMatchObject(counts({ total: 0 }));
  });
});

it('copies another Muster to the same resources, after a dry run that lists the attributes that are missing', async () => {
  const [source, target] = [await directoryOn(server), await directoryOn(server)];
  const BADGE = 'urn:example:params:scim:schemas:extension:badge:User';
  const badge = [
    { id: BADGE, attributes: [{ name: 'floor', type: 'integer' }] },
    { name: 'User', endpoint: '/Users', schema: URN.user, schemaExtensions: [{ schema: BADGE, required: false }] },
    { id: 'urn:example:Desk', attributes: [{ name: 'label' }] },
    { name: 'Desk', endpoint: '/Desks', schema: 'urn:example:Desk' },
  ];
  const declare = async ({ path }) => expect((await server.api.put(`${path}/schemas`, badge)).status).toBe(200);
  await declare(source);
  await source.importJson([
    { userName: 'ada', [BADGE]: { floor: 3 }, emails: [{ value: 'a@example.com' }], ...managedBy('b b') },
    { id: 'b b', userName: 'bob', active: false },
    { meta: { resourceType: 'Desk' }, id: 'd1', label: 'Window' },
    group('Outer', ['Inner', 'ada']),
    group('Inner', ['bob']),
  ]);
  const dry = await copy(target, source.scim.baseUrl, source.token, '--dry-run');
  expect(dry.notes).toContainEqual(
    expect.objectContaining({ rule: 'undeclared-attribute', attribute: expect.stringContaining(BADGE) }),
  );
  await declare(target);
  expect(await copy(target, source.scim.baseUrl, source.token)).toMatchObject(
    counts({ created: 5, membersAdded: 3, notes: [] }),
  );

  const contents = async ({ scim, slug }) => {
    const pages = await Promise.all(['/Users', '/Groups', '/Desks'].map((endpoint) => scim.get(endpoint)));
    const resources = pages.flatMap(({ text }) => JSON.parse(text.replaceAll(slug, '')).Resources);
    return resources.map(({ meta: { created }, ...rest }) => ({ created, ...rest }));
  };
  expect(await contents(target)).toEqual(await contents(source));
});

it('imports what a source gives, and exits with 1 if that is less than it claims', async () => {
  const source = createServer(({ url }, response) => {
    const isFirstPage = /^\/Users(?!.*startIndex=(?!1\b))/.test(url);
    const page = { totalResults: 3, Resources: isFirstPage ? [{ id: '1', userName: 'ada' }] : [] };
    response.writeHead(url.startsWith('/Users') ? 200 : 404, { 'content-type': 'application/scim+json' });
    response.end(JSON.stringify(url.startsWith('/Users') ? page : {}));
  }).listen(0, '127.0.0.1');
  await once(source, 'listening');
  onTestFinished(() => void source.close());
  const ended = await startCopy(await directoryOn(server), `http://127.0.0.1:${source.address().port}`).ended;
  expect(ended).toMatchObject({ code: 1, stderr: expect.stringContaining('Read 1 of 3') });
  expect(JSON.parse(ended.stdout)).toMatchObject(counts({ created: 1 }));
});
