import fc from 'fast-check';
import { BADGE, ENTERPRISE } from '../resources/support.js';

const text = fc.constantFrom('a', 'A', 'b', 'c', '');
const flag = fc.constantFrom(true, false, true, false, 'False');
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const list = (element) => fc.array(element, { maxLength: 3 });
const entry = some({ value: text, type: fc.constantFrom('work', 'home'), primary: flag });

/** Paths, each with values that mostly suit it. */
function targetsOf(type: string, ids: string[]) {
  const id = fc.constantFrom(...ids);
  const member = id.map((value) => ({ value }));
  const common = { externalId: text, id: text, nothing: text, 'meta.version': text };
  if (type === 'Group') {
    return {
      ...common,
      members: list(member),
      MEMBERS: list(member),
      Members: fc.oneof(id, member, list(id)),
      [`members[value eq "${ids[0]}"]`]: member,
      [`members[value eq "${ids[2]}"]`]: member,
      [`members[value eq "${ids[1]}" or value eq "${ids[2]}"]`]: member,
      [`members[value ne "${ids[1]}"]`]: member,
      [`members[value sw "${ids[2]}"]`]: member,
      'members.value': id,
    };
  }
  return {
    ...common,
    active: flag,
    TITLE: text,
    password: text,
    groups: list(member),
    name: some({ givenName: text, FamilyName: text }),
    'name.givenName': text,
    emails: list(entry),
    'emails.type': text,
    'emails[type eq "work"]': entry,
    'emails[type eq "HOME"].value': text,
    'emails[value pr].primary': flag,
    roles: list(some({ value: fc.constantFrom('a', '{"value":"b"}') })),
    manager: fc.oneof(id, member),
    [ENTERPRISE]: some({ department: text, manager: member }),
    [`${ENTERPRISE}:manager.value`]: id,
    [`${ENTERPRISE}:manager.displayName`]: text,
    [BADGE]: some({ floor: fc.constantFrom(2, 2.5), serial: text, issuer: text }),
    [`${BADGE}:expires`]: fc.constantFrom('2026-01-01T01:00:00+01:00', '2026-02-30T00:00:00Z'),
    [`${BADGE}:tags`]: list(text),
    [`${BADGE}:tags[value eq "a"]`]: text,
    [`${BADGE}:desk.room`]: text,
    [`${BADGE}:doors[value eq "a"]`]: entry,
  };
}

function assignmentsFor(type: string, ids: string[]) {
  // Its text is a real id, since only a directory knows which members exist.
  const misfit = fc.constantFrom(null, 7, ids[2], [], {}, [null], { x: 1 }, '\0');
  const pairs = Object.entries(targetsOf(type, ids)).map(([path, fitting]) => ({
    arbitrary: fc.tuple(fc.constant(path), fc.oneof({ arbitrary: fitting, weight: 7 }, misfit)),
    weight: /^(id|nothing|meta.version|Members|members.value)$/.test(path) ? 1 : 4,
  }));
  return fc.oneof(...pairs);
}

export function bodiesFor(type: string, ids: string[]) {
  const omission = fc.constantFrom('active', 'schemas', 'members', 'userName', BADGE).map((key) => [key, undefined]);
  const change = fc.oneof({ arbitrary: assignmentsFor(type, ids), weight: 3 }, omission);
  return fc.array(change, { minLength: 1, maxLength: 3 }).map(Object.fromEntries);
}

export function operationsFor(type: string, ids: string[]) {
  const shapes = [
    ([path, value]) => ({ op: 'add', path, value }),
    ([path, value]) => ({ op: 'Replace', path, value }),
    ([path, value]) => ({ op: 'replace', value: { [path]: value } }),
    ([path]) => ({ op: 'remove', path }),
    ([path, value]) => ({ op: 'remove', path, value }),
  ];
  const operation = fc.tuple(fc.constantFrom(...shapes), assignmentsFor(type, ids)).map(([shape, pair]) => shape(pair));
  return fc.array(operation, { minLength: 1, maxLength: 3 });
}
