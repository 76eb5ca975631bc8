import { describe, expect, it, onTestFinished } from 'vitest';
import * as surface from '../../src/client/index.js';
import { URN } from '../../src/scim/urns.js';
import { unique } from '../support/scim-client.js';
import { serverForFile, TOKEN } from '../support/server.js';
import { startScimmy } from './scimmy.js';
import { collect, cut, people, stub } from './stub.js';

const { ScimClient, ScimClientError } = surface;
const { scim } = await serverForFile();
const client = new ScimClient({ url: `${scim.baseUrl}/`, token: `${TOKEN}\n` });

it('exports the client and its error, and nothing else', () => {
  expect(Object.keys(surface).sort()).toEqual(['ScimClient', 'ScimClientError']);
});

describe.each(['Muster', 'SCIMMY'])('on %s', (name) => {
  async function connect() {
    if (name === 'Muster') return client;
    const scimmy = await startScimmy();
    onTestFinished(scimmy.close);
    return new ScimClient(scimmy);
  }

  it('takes a user and a group through their lives', async () => {
    const { users, groups } = await connect();
    const user = await users.create({ userName: unique(), [URN.enterpriseUser]: { department: 'Engines' } });
    expect(user.schemas).toEqual([URN.user, URN.enterpriseUser]);
    expect(await users.get(user.id)).toEqual(user);
    expect(await users.replace(user.id, { ...user, title: 'Countess' })).toMatchObject({ title: 'Countess' });
    expect(await users.patch(user.id, [{ op: 'replace', path: 'active', value: false }])).toMatchObject({
      active: false,
    });
    expect(await users.get(user.id, { attributes: ['title', 'active'] })).not.toHaveProperty('userName');

    const group = await groups.create({ displayName: unique() });
    await groups.patch(group.id, [{ op: 'add', path: 'members', value: [{ value: user.id }] }]);
    expect(await groups.get(group.id)).toMatchObject({ members: [{ value: user.id }] });

    await users.delete(user.id);
    await expect(users.get(user.id)).rejects.toMatchObject({ status: 404 });
  });

  it('throws the status, the scimType and the detail', async () => {
    const { users } = await connect();
    const { userName } = await users.create({ userName: unique() });
    const error = await users.create({ userName }).catch((error) => error);
    expect(error).toBeInstanceOf(ScimClientError);
    expect(error).toMatchObject({ code: 'refused', status: 409, scimType: 'uniqueness', mayHaveApplied: false });
    expect(error.message).toContain(`/Users answered 409 uniqueness: ${error.detail}`);
  });

  it.each(['GET', 'POST'] as const)('searches and lists by %s', async (method) => {
    const { users } = await connect();
    const prefix = `${unique()} &+#%`;
    const names = [1, 2, 3, 4, 5].map((number) => `${prefix}${number}`);
    for (const userName of names) await users.create({ userName });
    const query = { filter: `userName sw "${prefix}"`, sortBy: 'userName', sortOrder: 'descending', method } as const;
    expect(await users.search({ ...query, startIndex: 2, count: 1 })).toMatchObject({
      resources: [{ userName: names[3] }],
      totalResults: 5,
    });
    const listed = await collect(users.list({ ...query, pageSize: 2 }));
    expect(listed.map(({ userName }) => userName)).toEqual(names.toReversed());
  });

  it('gives a result for each Bulk operation', async () => {
    const results = await (await connect()).bulk([
      { method: 'POST', path: '/Users', bulkId: 'a', data: { schemas: [URN.user], userName: unique() } },
      { method: 'DELETE', path: '/Users/nobody' },
    ]);
    expect(results).toMatchObject([
      { bulkId: 'a', status: 201, location: expect.stringContaining('/Users/') },
      { method: 'DELETE', status: 404, response: { status: '404' } },
    ]);
  });

  it('reads discovery', async () => {
    const server = await connect();
    expect((await server.serviceProviderConfig()).patch).toEqual({ supported: true });
    expect((await server.resourceTypes()).map(({ endpoint }) => endpoint).sort()).toEqual(['/Groups', '/Users']);
    expect((await server.schemas()).map(({ id }) => id)).toContain(URN.enterpriseUser);
  });
});

it('reads and writes on the condition of a version', async () => {
  const user = await client.users.create({ userName: unique() });
  const stale = { ifMatch: user.meta.version };
  expect(await client.users.getIfChanged(user.id, stale.ifMatch)).toBeUndefined();
  const changed = await client.users.replace(user.id, { ...user, title: 'New' }, stale);
  expect(await client.users.getIfChanged(user.id, stale.ifMatch)).toEqual(changed);
  await expect(client.users.replace(user.id, user, stale)).rejects.toMatchObject({ status: 412 });
  await expect(client.users.patch(user.id, [{ op: 'remove', path: 'title' }], stale)).rejects.toMatchObject({
    status: 412,
  });
  await expect(client.users.delete(user.id, stale)).rejects.toMatchObject({ status: 412 });
});

it('searches all types at once', async () => {
  const displayName = unique();
  await client.users.create({ userName: unique(), displayName });
  await client.groups.create({ displayName });
  const { resources } = await client.search({ filter: `displayName eq "${displayName}"` });
  expect(resources.map(({ meta }) => meta.resourceType).sort()).toEqual(['Group', 'User']);
});

describe('URLs', () => {
  it.each([
    ['a/b?c#d e%', 'a%2Fb%3Fc%23d%20e%25'],
    ['../Groups/1', '..%2FGroups%2F1'],
    ['%2e%2e', '%252e%252e'],
    ['zoë@example.com', 'zo%C3%AB%40example.com'],
  ])('encodes the id %s', async (id, encoded) => {
    const { client, requests } = await stub(() => ({ status: 204 }));
    await client.users.delete(id);
    expect(requests[0].url).toBe(`/scim/v2/Users/${encoded}`);
  });

  it.each(['', '.', '..', undefined])('sends nothing for the id %j, which would address the endpoint', async (id) => {
    const { client, requests } = await stub(() => ({ status: 204 }));
    await expect(client.users.delete(id)).rejects.toThrow('cannot be used as an id');
    expect(requests).toEqual([]);
  });

  it("keeps the base URL's query, and writes a space as %20", async () => {
    const { url, requests } = await stub(() => ({ body: { totalResults: 0 } }));
    await new ScimClient({ url: `${url}/?tenant=7` }).users.search({ filter: 'title pr', attributes: [] });
    expect(requests[0].url).toBe('/scim/v2/Users?tenant=7&filter=title%20pr');
    expect(requests[0].headers).not.toHaveProperty('authorization');
  });
});

describe('other servers', () => {
  const ada = { id: 'a b', userName: 'adä' };

  it.each(['create', 'replace'])('fetches the resource when %s answers without it', async (name) => {
    const empty = { status: 201, headers: { location: 'http://127.0.0.1:1/Users/a%20b' } };
    const { client, requests } = await stub(({ method }) => (method === 'GET' ? { body: ada } : empty));
    expect(await (name === 'create' ? client.users.create(ada) : client.users.replace(ada.id, ada))).toEqual(ada);
    expect(requests[1].url).toBe('/scim/v2/Users/a%20b');
  });

  it.each([
    ['an ETag without meta.version', { headers: { etag: '"7"' }, body: ada }, { ...ada, meta: { version: '"7"' } }],
    ['a byte-order mark', { body: `\ufeff${JSON.stringify(ada)}` }, ada],
    [
      'a declared Latin-1',
      {
        headers: { 'content-type': 'application/json; charset=ISO-8859-1' },
        body: Buffer.from(JSON.stringify(ada), 'latin1'),
      },
      ada,
    ],
  ])('reads %s', async (_, reply, expected) => {
    expect(await (await stub(() => reply)).client.users.get('a')).toEqual(expected);
  });

  it('does not take a sign-in page for a success', async () => {
    const { client } = await stub(() => ({ body: '<html>Sign in</html>' }));
    const { users } = client;
    for (const call of [
      () => users.get('a'),
      () => users.create(ada),
      () => users.patch('a', []),
      () => users.delete('a'),
      () => client.bulk([]),
    ]) {
      await expect(call()).rejects.toMatchObject({ code: 'invalidResponse' });
    }
  });

  it('reads a Bulk status that is an object', async () => {
    const { client } = await stub(() => ({ body: { Operations: [{ status: { code: '204' } }] } }));
    expect(await client.bulk([])).toMatchObject([{ status: 204 }]);
  });

  it('pages through discovery when the server does', async () => {
    const { client } = await stub(({ query }) => ({ body: { totalResults: 5, Resources: cut(people(5), query, 2) } }));
    expect(await client.schemas()).toEqual(people(5));
  });
});
