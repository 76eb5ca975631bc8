import { expect, it } from 'vitest';
import { serverForFile } from '../support/server.js';
import { addMembers, ENTERPRISE, replace } from '../writes/support.js';
import { DEACTIVATE, newFeed, range, sequencesOf, typesOf } from './support.js';

const server = await serverForFile();

it('says what changed, when, and by which credential and request, newest first', async () => {
  const { scim, slug, history, events } = await newFeed(server);
  const { id } = await scim.createUser({ title: 'Clerk', name: { givenName: 'Ada' }, emails: [{ value: 'a@x.test' }] });
  await scim.createUser();
  const okta = await server.api.connect(slug, { name: 'Okta' });
  const { headers } = await okta.scim.patch(`/Users/${id}`, [
    ...DEACTIVATE,
    { op: 'remove', path: 'title' },
    replace('name.givenName', 'Augusta'),
    replace('emails', [{ value: 'b@x.test' }]),
    replace(`${ENTERPRISE}:department`, 'Sales'),
  ]);
  const [{ changes, ...latest }, ...earlier] = (await history(id)).events;
  expect(latest).toEqual({ ...(await events())[2], credentialName: 'Okta' });
  expect(latest).toMatchObject({ actor: `token:${okta.id}`, requestId: headers.get('x-request-id') });
  expect(Object.fromEntries(changes.map(({ path, from, to }) => [path, [from, to]]))).toEqual({
    active: [true, false],
    title: ['Clerk', null],
    'name.givenName': ['Ada', 'Augusta'],
    emails: [[{ value: 'a@x.test' }], [{ value: 'b@x.test' }]],
    [`${ENTERPRISE}:department`]: [null, 'Sales'],
  });
  expect(typesOf(earlier)).toEqual(['user.created']);
  expect(earlier[0].changes).toContainEqual({ path: 'title', from: null, to: 'Clerk' });
});

it('includes memberships, for the member and for the group, and outlives the resource and the credential', async () => {
  const { scim, path, tokenId } = await newFeed(server);
  const [ada, bo] = [await scim.createUser(), await scim.createUser()];
  const group = await scim.createGroup([ada.id, bo.id]);
  await scim.delete(`/Users/${ada.id}`);
  await server.api.delete(`${path}/tokens/${tokenId}`);
  const eventsOf = async ({ id }) => (await server.api.get(`${path}/history/${id}`)).body.events;
  const ofAda = await eventsOf(ada);
  expect(typesOf(ofAda)).toEqual(['user.deleted', 'group.member_removed', 'group.member_added', 'user.created']);
  expect(ofAda[0].actor).toBe(`token:${tokenId}`);
  expect(ofAda[0].changes).toContainEqual({ path: 'userName', from: ada.userName, to: null });
  expect(sequencesOf(await eventsOf(group))).toEqual([6, 5, 4, 3]);
});

it('pages through every event once', async () => {
  const { scim, history } = await newFeed(server);
  const { id } = await scim.createGroup();
  for (const turn of range(1, 3)) {
    await scim.patch(`/Groups/${id}`, [replace('displayName', `${turn}`), addMembers((await scim.createUser()).id)]);
  }
  const pages = [await history(id, { limit: 3 })];
  while (pages.at(-1).next) pages.push(await history(id, { limit: 3, before: pages.at(-1).next }));
  expect(pages.map(({ events }) => sequencesOf(events))).toEqual([[10, 9, 7], [6, 4, 3], [1]]);
});

it("keeps only the outline of a forgotten person's history", async () => {
  const { scim, history, path } = await newFeed(server);
  const { id } = await scim.createUser({ userName: 'ada@example.com' });
  await scim.createGroup([id]);
  expect((await server.api.post(`${path}/forget`, { resourceId: id })).status).toBe(200);
  const { events } = await history(id);
  expect(events).toMatchObject(range(1, 5).map(() => ({ forgotten: true, changes: [] })));
  expect(JSON.stringify(events)).not.toContain('ada@');
});

it("answers 404 for an id that is unknown, impossible or another directory's", async () => {
  const { get } = await newFeed(server);
  for (const id of ['nobody', '%00', 'x'.repeat(5000), (await server.scim.createUser()).id]) {
    expect((await get(`/history/${id}`)).status).toBe(404);
  }
});

it('selects by type, and refuses a misspelt one', async () => {
  const { scim, path, history } = await newFeed(server);
  const { id } = await scim.createUser();
  await scim.patch(`/Users/${id}`, DEACTIVATE);
  await scim.createGroup([id]);
  expect(typesOf((await history(id, { types: 'user.deactivated', limit: 1 })).events)).toEqual(['user.deactivated']);
  await scim.delete(`/Users/${id}`);
  expect(await history(id, { types: 'user.reactivated' })).toEqual({ events: [] });
  expect((await server.api.get(`${path}/history/${id}?types=user.left`)).status).toBe(400);
});
