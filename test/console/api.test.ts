import { describe, expect, it } from 'vitest';
import { URN } from '../../src/scim/urns.js';
import { http } from '../support/scim-client.js';
import { serverForFile } from '../support/server.js';

const { origin, api, sql } = await serverForFile({ allowsPrivateUrls: true });

describe('the page', () => {
  it('is served at every view under a strict policy, and its assets for good', async () => {
    const { text, headers } = await http('GET', `${origin}/console/directories/a/resources/User/b.c`);
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';/);
    const assets = [...text.matchAll(/"\.\/(assets\/[^"]+)"/g)].map(([, name]) =>
      http('GET', `${origin}/console/${name}`),
    );
    const answers = (await Promise.all(assets)).map((each) => `${each.status} ${each.headers.get('cache-control')}`);
    expect(answers).toEqual(Array(3).fill('200 public, max-age=31536000, immutable'));
  });

  it.each(['nope.js', '..%2f..%2fcli%2fmain.js', '%00'])('has no asset %s', async (name) => {
    expect([400, 403, 404]).toContain((await http('GET', `${origin}/console/assets/${name}`)).status);
  });
});

describe('searching', async () => {
  const [small, large] = [await api.newDirectory(), await api.newDirectory()];
  for (const { scim } of [small, large]) {
    const name = { givenName: 'Zoë', familyName: "O'Neill" };
    await scim.createUser({
      userName: 'zon',
      externalId: 'E 1',
      name,
      emails: [{ value: 'z@example.com' }],
      password: 'secret',
    });
    await scim.createUser({ userName: '100%_bob', displayName: 'Bob van Dam', active: false });
  }
  await sql(
    'update muster_totals set total = 50000 where directory_id = (select id from muster_directories where slug = $1)',
    [large.slug],
  );
  const find = async ({ path }, query) => (await api.get(`${path}/resources/user`, query)).body;
  const names = async (directory, query) => (await find(directory, query)).resources.map(({ userName }) => userName);

  it.each([
    ["  o'NEILL zoë ", ['zon'], ['zon']],
    ['neil', ['zon'], []],
    ['Z@example.com', ['zon'], ['zon']],
    ['E 1', ['zon'], ['zon']],
    ['bob van dam', ['100%_bob'], ['100%_bob']],
    ['0%_', ['100%_bob'], ['100%_bob']],
    ['zo', ['zon'], ['zon']],
    ['z_n', [], []],
    ['secret', [], []],
    ['" or userName pr', [], []],
  ])('finds %j, in part only where that is quick', async (q, inSmall, inLarge) => {
    expect([await names(small, { q }), await names(large, { q })]).toEqual([inSmall, inLarge]);
  });

  it('combines a text with a filter, pages, and shows no secret', async () => {
    expect(await names(small, { q: 'o', filter: 'active eq false' })).toEqual(['100%_bob']);
    const first = await find(small, { q: 'o', limit: 1 });
    expect(first).toMatchObject({ total: 2, totalExact: true, resources: [{ userName: 'zon' }] });
    expect(first.resources[0].password).toBeUndefined();
    const { resources, next } = await find(small, { q: 'o', limit: 1, after: first.next });
    expect([resources[0].userName, next]).toEqual(['100%_bob', undefined]);
    expect((await api.get(`${large.path}/resources/User/${first.resources[0].id}`)).status).toBe(404);
  });

  it('stops counting at 5,000 matches', async () => {
    const { path, scim } = await api.newDirectory();
    for (let start = 0; start < 5001; start += 1000) {
      const numbers = Array.from({ length: Math.min(1000, 5001 - start) }, (_, n) => start + n);
      await scim.bulk(
        numbers.map((n) => ({ method: 'POST', path: '/Users', bulkId: `${n}`, data: { userName: `u${n}` } })),
      );
    }
    const resources = [{ userName: 'u0' }];
    expect(await find({ path }, { q: 'u', limit: 1 })).toMatchObject({ total: 5000, totalExact: false, resources });
    expect(await find({ path }, { limit: 1 })).toMatchObject({ total: 5001, totalExact: true, resources });
  });
});

it("pages through a group's members, and names a deleted group in their history", async () => {
  const { path, scim } = await api.newDirectory();
  const [ada, team] = [
    await scim.createUser({ userName: 'ada', active: false }),
    await scim.createGroup([], { displayName: 'Team' }),
  ];
  const { id } = await scim.createGroup([ada.id, team.id], { displayName: 'All' });
  const page = async (query) => (await api.get(`${path}/resources/Group/${id}/members`, query)).body;
  const first = await page({ limit: 1 });
  expect(first).toMatchObject({ total: 2, members: [{ id: ada.id, userName: 'ada', active: false }] });
  expect((await page({ after: first.next })).members).toMatchObject([{ type: 'Group', display: 'Team', active: null }]);
  await scim.delete(`/Groups/${id}`);
  expect((await api.get(`${path}/history/${ada.id}`)).body.events[0]).toMatchObject({ groupName: 'All' });
});

it("counts a directory's own requests, reads included, and not the operator's", async () => {
  const [{ path, scim }, other] = [await api.newDirectory(), await api.newDirectory()];
  await Promise.all([
    scim.get('/Users'),
    scim.get('/Users'),
    scim.get('/Nope'),
    other.scim.get('/Users'),
    api.get(`${path}/events`),
  ]);
  for (const [period, length] of Object.entries({ hour: 60, day: 48, week: 56 })) {
    const sums = async () => {
      const { buckets } = (await api.get(`${path}/traffic`, { period })).body;
      return [
        buckets.length,
        ...['requests', 'errors'].map((key) => buckets.reduce((sum, each) => sum + each[key], 0)),
      ];
    };
    await expect.poll(sums).toEqual([length, 3, 1]);
  }
  expect((await api.get(path)).body.health).toMatchObject({ requests: 3, errors: 1, guardTripped: false });
});

describe('declaring an attribute', () => {
  const declare = ({ path }, attribute, shape = {}) =>
    api.post(`${path}/attributes`, { resourceType: 'User', attribute, ...shape });

  it('adds to the core schema, a known extension, a new one, and a complex attribute, all at once', async () => {
    const directory = await api.newDirectory();
    const answers = await Promise.all([
      declare(directory, 'shoeSize', { type: 'integer' }),
      declare(directory, 'name.initials'),
      declare(directory, 'emails.verified', { type: 'boolean' }),
      declare(directory, `${URN.enterpriseUser}:site`),
      declare(directory, 'urn:example:badges:tags', { multiValued: true }),
      declare(directory, 'urn:example:badges:door.floor'),
    ]);
    expect(answers.map(({ text }) => text)).toEqual(Array(6).fill(''));
    const sent = {
      shoeSize: 38,
      name: { initials: 'AB' },
      emails: [{ value: 'a@example.com', verified: true }],
      [URN.enterpriseUser]: { site: 'Oslo' },
      'urn:example:badges': { tags: ['a'], door: { floor: '3' } },
    };
    expect(await directory.scim.createUser(sent)).toMatchObject(sent);
  });

  it.each([
    ['title', 409],
    ['title.short', 400],
    ['a.b.c', 400],
    ['not a name', 400],
    [`${URN.group}:colour`, 400],
  ])('refuses %s, and changes nothing', async (attribute, status) => {
    const directory = await api.newDirectory();
    expect((await declare(directory, attribute)).status).toBe(status);
    expect((await api.get(`${directory.path}/schemas`)).body).toEqual([]);
  });
});
