import fc from 'fast-check';
import { addMembers, asMembers, ENTERPRISE, patch, removeMember, replace } from './support.js';

// Operations over a few names and resources, so that they collide often. `@n` stands for the id of the n-th resource.

const USERS = ['@0', '@1', '@2', '@3'];
const GROUPS = ['@4', '@5', '@6'];

const user = fc.constantFrom(...USERS);
const anyone = fc.constantFrom(...USERS, ...GROUPS, 'nobody');
const some = fc.array(anyone, { maxLength: 4 });
const name = fc.constantFrom('a', 'A', 'b', 'c', 'd', 'e');
const userPath = user.map((id) => `/Users/${id}`);
const groupPath = fc.constantFrom(...GROUPS).map((id) => `/Groups/${id}`);

const userBody = fc.record(
  {
    userName: name,
    displayName: name,
    active: fc.boolean(),
    name: fc.record({ givenName: name, familyName: name }, { requiredKeys: [] }),
    emails: fc.array(fc.record({ value: name }), { maxLength: 2 }),
    [ENTERPRISE]: fc.record({ manager: user, department: name }, { requiredKeys: [] }),
  },
  { requiredKeys: ['userName'] },
);
const groupBody = fc.record({ displayName: name, members: some.map(asMembers) });
const userChange = fc.oneof(
  fc
    .tuple(fc.constantFrom('userName', 'displayName', 'name.givenName', 'active'), name)
    .map(([path, value]) => replace(path, value)),
  fc.boolean().map((value) => replace('active', value)),
  user.map((id) => replace('manager', id)),
  fc.constantFrom('name', 'emails', 'displayName', ENTERPRISE).map((path) => ({ op: 'remove', path })),
);
const groupChange = fc.oneof(
  some.map((ids) => addMembers(...ids)),
  anyone.map(removeMember),
  some.map((ids) => replace('members', asMembers(ids))),
  name.map((value) => replace('displayName', value)),
  fc.constant({ op: 'remove', path: 'members[type eq "Group"]' }),
);

const sending = (method: string, path: fc.Arbitrary<string>, data: fc.Arbitrary<unknown>) =>
  fc.record({ method: fc.constant(method), path, data });
const patching = (path: fc.Arbitrary<string>, change: fc.Arbitrary<unknown>) =>
  fc.tuple(path, fc.array(change, { minLength: 1, maxLength: 3 })).map(([at, changes]) => patch(at, ...changes));

export const randomWrite = fc.oneof(
  { weight: 2, arbitrary: sending('POST', fc.constant('/Users'), userBody) },
  { weight: 1, arbitrary: sending('POST', fc.constant('/Groups'), groupBody) },
  { weight: 2, arbitrary: sending('PUT', userPath, userBody) },
  { weight: 1, arbitrary: sending('PUT', groupPath, groupBody) },
  { weight: 4, arbitrary: patching(userPath, userChange) },
  { weight: 4, arbitrary: patching(groupPath, groupChange) },
  { weight: 1, arbitrary: sending('DELETE', fc.oneof(userPath, groupPath), fc.constant(undefined)) },
);

export function withIds<Value>(value: Value, ids: string[]): Value {
  return JSON.parse(JSON.stringify(value).replace(/@(\d)/g, (_, index) => ids[index]));
}

/** The POSTs that create what `@n` stands for. */
export const POPULATION = [
  ...USERS.map((_, index) => ({ method: 'POST', path: '/Users', data: { userName: `user ${index}` } })),
  ...GROUPS.map((_, index) => ({ method: 'POST', path: '/Groups', data: { displayName: `group ${index}` } })),
];

export const labelled = (operations: object[]) =>
  operations.map((operation, index) => ({ ...operation, bulkId: `${index}` }));

export const EMPTY_DIRECTORY = `
  delete from muster_resources; delete from muster_members; delete from muster_events; delete from muster_totals;
  update muster_directories set sequence = 0`;
