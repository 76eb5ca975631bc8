import { readFileSync } from 'node:fs';
import SCIMMY from 'scimmy';
import { afterAll, describe, expect, it } from 'vitest';
import { verify } from '../../src/client/verify/run.js';
import { URN } from '../../src/scim/urns.js';
import { startScimmy } from '../client/scimmy.js';

const resident = { id: '1', userName: 'resident', emails: [{ value: 'resident@example.com' }] };
const scimmy = await startScimmy({ users: [structuredClone(resident)] });
afterAll(scimmy.close);
const report = await verify(scimmy);
const idsOf = (wanted) => report.checks.filter(({ status }) => status === wanted).map(({ id }) => id);

const ada = {
  id: 'a',
  userName: 'ada',
  active: true,
  name: { givenName: 'Ada', familyName: 'Lovelace' },
  emails: [{ value: 'a@example.com', type: 'work', primary: true }],
  [URN.enterpriseUser]: { department: 'Engines' },
};
const { Filter } = SCIMMY.Types;
const { ListResponse, PatchOp } = SCIMMY.Messages;
const match = (filter: string, users: object[] = [ada]) => new Filter(filter).match(users);
const user = (attributes?) => new SCIMMY.Schemas.User(ada, 'out', undefined, attributes);
const patch = (operation, target = user()) =>
  new PatchOp({ schemas: [URN.patchOp], Operations: [operation] }).apply(target);
const unauthenticated = () => fetch(`${scimmy.url}/Users`);

/** Each fault again, in SCIMMY's own classes and routers, with no part for the store that the tests give it. */
const FAULTS = {
  'http/challenge': async () => expect((await unauthenticated()).headers.has('www-authenticate')).toBe(false),
  'crud/location': async () => {
    const headers = { authorization: `Bearer ${scimmy.token}`, 'content-type': 'application/scim+json' };
    const response = await fetch(`${scimmy.url}/Groups`, { method: 'POST', headers, body: '{"displayName": "g"}' });
    expect([response.status, response.headers.has('location')]).toEqual([201, false]);
    scimmy.groups.clear();
  },
  'resources/sub-attribute': () =>
    expect(() => user(new Filter('name.givenName pr'))).toThrow('Cannot read properties'),
  'filters/value-case': () => expect(match('userName eq "ADA"')).toEqual([]),
  'filters/substrings': () => expect(() => match('name.familyName ew "e"', [{ id: 'b' }])).toThrow(TypeError),
  'filters/not': () => expect(match('not (userName eq "ada" or userName eq "bob")')).toEqual([ada]),
  'filters/multi-valued': () => expect(() => match('emails.value eq "x"', [{ id: 'b' }])).toThrow(TypeError),
  'filters/value-path': () => expect(() => match('emails[type eq "work"]', [{ id: 'b' }])).toThrow(TypeError),
  'filters/core-urn': () => expect(match(`${URN.user}:userName eq "ada"`)).toEqual([]),
  'filters/extension': () => expect(match(`${URN.enterpriseUser}:department eq "Engines"`)).toEqual([]),
  'filters/syntax': () => expect(match('userName eq')).toEqual([]),
  'filters/boolean-order': () => expect(match('active gt true')).toEqual([]),
  'paging/items-per-page': () => expect(new ListResponse([ada], { count: 3 }).itemsPerPage).toBe(3),
  'paging/past-the-end': () => expect(new ListResponse([ada], { startIndex: 9 }).Resources).toEqual([ada]),
  'patch/complex': async () => {
    const { name } = await patch({ op: 'replace', path: 'name', value: { givenName: 'Augusta' } });
    expect(name.familyName).toBeUndefined();
  },
  'patch/path-case': () =>
    expect(patch({ op: 'replace', path: 'NAME.GIVENNAME', value: 'A' })).rejects.toThrow('not match'),
  'patch/primary': async () => {
    const { emails } = await patch({ op: 'add', path: 'emails', value: [{ value: 'b@example.com', primary: true }] });
    expect(emails.map(({ primary }) => primary)).toEqual([true, true]);
  },
  'patch/required': () =>
    expect(patch({ op: 'remove', path: 'userName' })).rejects.toMatchObject({ scimType: 'invalidValue' }),
  'patch/read-only': () =>
    expect(patch({ op: 'replace', path: 'meta.created', value: '2001-01-01T00:00:00Z' })).resolves.not.toThrow(),
  // SCIMMY patches the resource as `attributes` has cut it down.
  'patch/attributes': () =>
    expect(patch({ op: 'replace', path: 'title', value: 'A' }, user(new Filter('title pr')))).rejects.toThrow(
      'userName',
    ),
};

it('finds these faults in SCIMMY, and no others', () => {
  expect(idsOf('failed')).toEqual(Object.keys(FAULTS));
  expect(report.ok).toBe(false);
});

describe("the fault is SCIMMY's own", () => {
  for (const [id, reproduce] of Object.entries(FAULTS)) it(id, reproduce);
});

it('skips what SCIMMY says that it lacks', () => {
  expect(idsOf('skipped').filter((id) => !id.startsWith('etags/'))).toEqual(['resources/custom', 'paging/cursor']);
  expect(idsOf('passed').filter((id) => id.startsWith('etags/'))).toEqual([]);
});

it('leaves SCIMMY as it was', () => {
  expect([[...scimmy.users.values()], scimmy.groups.size, report.leftovers]).toEqual([[resident], 0, []]);
});

it('lists each fault in the docs', () => {
  const page = readFileSync(new URL('../../docs/verify.md', import.meta.url), 'utf8');
  expect(Object.keys(FAULTS).filter((id) => !page.includes(`\`${id}\``))).toEqual([]);
  expect(page).toContain(`fails ${report.summary.failed} of the ${report.checks.length} checks`);
});
