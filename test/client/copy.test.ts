import { describe, expect, it, onTestFinished } from 'vitest';
import { readSource } from '../../src/client/copy.js';
import { ScimClient } from '../../src/client/index.js';
import { URN } from '../../src/scim/urns.js';
import { serverForFile, TOKEN } from '../support/server.js';
import { startScimmy } from './scimmy.js';
import { collect, cut, people, stub } from './stub.js';

const { scim } = await serverForFile({ limits: { pageSize: 2, maxPageSize: 2 } });

async function copy(client, typeNames = ['User', 'Group']) {
  const skipped = [];
  const resources = await collect(readSource(client, typeNames, (message) => skipped.push(message)));
  const groups = resources.filter(({ meta }) => meta.resourceType === 'Group');
  const members = Object.fromEntries(groups.map(({ id, members }) => [id, members.map(({ value }) => value)]));
  return { resources, skipped, members, names: resources.map(({ id, meta }) => `${meta.resourceType} ${id}`) };
}

/** A list is served in pages, a function is called, and any other path is 404. */
function source(paths) {
  return stub(({ path, query }) => {
    const served = paths[path];
    if (Array.isArray(served)) return { body: { totalResults: served.length, Resources: cut(served, query, 2) } };
    return served?.(query) ?? { status: 404 };
  });
}

it('reads Muster', async () => {
  const users = [await scim.createUser(), await scim.createUser(), await scim.createUser()];
  const inner = await scim.createGroup(users.map(({ id }) => id));
  const outer = await scim.createGroup([inner.id]);
  const empty = await scim.createGroup();
  const { names, members, skipped } = await copy(new ScimClient({ url: scim.baseUrl, token: TOKEN }));
  expect(names).toEqual([...users, inner, outer, empty].map(({ id, meta }) => `${meta.resourceType} ${id}`));
  expect(members[inner.id].sort()).toEqual(users.map(({ id }) => id).sort());
  expect([members[outer.id], members[empty.id], skipped]).toEqual([[inner.id], [], []]);
});

it.each([1, 3, undefined])('reads SCIMMY with a page cap of %s, through 429s', async (pageCap) => {
  let requests = 0;
  const users = people(7);
  const scimmy = await startScimmy({
    users,
    groups: [
      { id: 'a/b c', displayName: 'Empty' },
      { id: '7', displayName: 'First', members: [{ value: '8' }, { value: 'u1' }] },
      { id: '8', displayName: 'Later', members: [{ value: 'u6' }] },
    ],
    pageCap,
    before: (_, response, next) => (requests++ % 3 ? next() : response.set('retry-after', '0').sendStatus(429)),
  });
  onTestFinished(scimmy.close);
  const { names, members, skipped } = await copy(new ScimClient({ ...scimmy, retryDelayMs: 1 }));
  expect(names).toEqual([...users.map(({ id }) => `User ${id}`), 'Group a/b c', 'Group 7', 'Group 8']);
  expect(members).toEqual({ 'a/b c': [], 7: ['8', 'u1'], 8: ['u6'] });
  expect(skipped).toEqual([]);
});

describe('resource types', () => {
  it('matches them by name or core schema, reads groups last, and tells of the rest', async () => {
    const { client } = await source({
      '/ResourceTypes': () => ({
        body: [
          { name: 'Team', endpoint: 'Teams', schema: URN.group },
          { name: 'device', endpoint: '/scim/v2/Devices/' },
          { name: 'Printer\u001b[2J', endpoint: '/Printers' },
          { name: 'Account', endpoint: 'http://127.0.0.1:1/elsewhere/Accounts', schema: URN.user },
        ],
      }),
      '/Teams': [{ id: 't', members: [{ value: 1 }] }],
      '/Devices': [{ ID: 'd', Meta: { ResourceType: 'device', created: 'then' } }],
      '/Accounts': [{ id: 1, meta: { resourceType: 'Account' } }],
    });
    const { resources, skipped } = await copy(client, ['Group', 'Device', 'User', 'Role']);
    expect(resources).toEqual([
      { id: '1', meta: { resourceType: 'User' } },
      { id: 'd', meta: { resourceType: 'Device', created: 'then' } },
      { id: 't', meta: { resourceType: 'Group' }, members: [{ value: '1' }] },
    ]);
    expect(skipped).toEqual(["Skipped the source's resource type Printer\\u001b[2J: this directory has no such type."]);
  });

  it.each([403, 404, 500, 501])('reads /Users and /Groups when discovery answers %s', async (status) => {
    const { client } = await source({
      '/ResourceTypes': () => ({ status }),
      '/ServiceProviderConfig': () => ({ status }),
      '/Users': people(1),
      '/Groups': [{ id: 'g', members: ['u0'] }],
    });
    expect(await copy(client)).toMatchObject({ names: ['User u0', 'Group g'], members: { g: ['u0'] }, skipped: [] });
  });

  it('tells what it could not look for without discovery', async () => {
    const { client } = await source({ '/Users': people(1) });
    const { names, skipped } = await copy(client, ['User', 'Group', 'Device']);
    expect(names).toEqual(['User u0']);
    expect(skipped).toEqual([expect.stringContaining('not looked for: Device'), expect.stringContaining('/Groups')]);
  });

  it.each([
    ['has no users', {}, 404],
    ['refuses the token', { '/Users': () => ({ status: 401 }) }, 401],
    ['forbids its groups', { '/Users': [], '/Groups': () => ({ status: 403 }) }, 403],
    ['fails on a group', { '/Users': [], '/Groups': [{ id: 'g' }], '/Groups/g': () => ({ status: 500 }) }, 500],
  ])('fails on a source that %s', async (_, paths, status) => {
    await expect(copy((await source(paths)).client)).rejects.toMatchObject({ status });
  });

  it('tells of a total that the pages do not reach', async () => {
    const page = (query) => ({ body: { totalResults: 5, Resources: cut(people(3), query) } });
    const { names, skipped } = await copy((await source({ '/Users': page })).client, ['User']);
    expect([names.length, skipped]).toEqual([3, [expect.stringContaining('Read 3 of 5')]]);
  });
});

describe('members', () => {
  const both = [{ value: 'u0' }, { value: 'u1' }];
  const alone = (members?) => () => ({ body: { id: 'g', members } });
  const claiming = people(2).map((user) => ({ ...user, groups: [{ value: 'g' }] }));

  it.each([
    ['the listing leaves them out', { '/Groups/g': alone(both) }],
    ['the listing shows an empty list', { '/Groups': [{ id: 'g', members: [] }], '/Groups/g': alone(both) }],
    ['they are returned on request', { '/Groups/g': (query) => alone(query.attributes && both)() }],
    ['only users show them', { '/Users': claiming, '/Groups/g': alone() }],
    ['only users show them, and groups an empty list', { '/Users': claiming, '/Groups/g': alone([]) }],
    [
      'the listing cuts them short',
      { '/Users': claiming, '/Groups': [{ id: 'g', members: [both[0]] }], '/Groups/g': alone(both) },
    ],
    ['they have only a $ref', { '/Groups/g': alone([{ $ref: '../Users/u0' }, { $ref: '../Users/u1' }]) }],
  ])('finds them when %s', async (_, paths) => {
    const { client } = await source({ '/Users': people(2), '/Groups': [{ id: 'g' }], ...paths });
    const { members, skipped } = await copy(client);
    expect([members, skipped]).toEqual([{ g: ['u0', 'u1'] }, []]);
  });

  it('makes no direct member of an indirect one, and tells when it finds no member at all', async () => {
    const users = [{ id: 'u', groups: [{ value: 'g', type: 'indirect' }] }];
    const { client } = await source({ '/Users': users, '/Groups': [{ id: 'g' }], '/Groups/g': alone() });
    expect(await copy(client)).toMatchObject({ members: { g: [] }, skipped: [expect.stringContaining('empty')] });
  });

  it('tells of a group that has gone, and of one that only users name', async () => {
    const { client } = await source({ '/Users': claiming, '/Groups': [{ id: 'gone' }] });
    const { names, skipped } = await copy(client);
    expect(names).toEqual(['User u0', 'User u1']);
    expect(skipped).toEqual([expect.stringContaining('the group gone'), expect.stringContaining('not list: g.')]);
  });
});

it('yields the first resource before it asks for the second page', async () => {
  const { client, requests } = await source({ '/Users': people(9) });
  await readSource(client, ['User'], () => {}).next();
  expect(requests.filter(({ path }) => path === '/Users')).toHaveLength(1);
});
