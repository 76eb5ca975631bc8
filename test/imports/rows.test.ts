import { describe, expect, it } from 'vitest';
import { serverForFile } from '../support/server.js';
import { managedBy, replace } from '../writes/support.js';
import { counts, directoryOn, ENTERPRISE, group, lines } from './directory.js';
import { jsonLines } from './support.js';

const server = await serverForFile();
server.services.worker.start();
const REPLACE = { replace: 'true' };

const ADA = {
  userName: 'ada',
  title: 'Analyst',
  nickName: 'Countess',
  password: 'first secret',
  name: { givenName: 'Ada', familyName: 'Byron' },
  phoneNumbers: [
    { type: 'work', value: '1' },
    { type: 'mobile', value: '2' },
  ],
};

async function secretsOf({ id }) {
  return (await server.sql('select secrets from muster_resources where id = $1', [id]))[0].secrets;
}

describe('a row about a user who exists', () => {
  const [work] = ADA.phoneNumbers;
  const mobile = { type: 'mobile', value: '3' };
  it.each([
    {
      name: 'sets a value, and treats an empty cell like a missing column',
      file: lines('userName,title,nickName,Last Name', 'ada,Chief,,Lovelace'),
      merged: { title: 'Chief', nickName: 'Countess', name: { givenName: 'Ada', familyName: 'Lovelace' } },
      replaced: { title: 'Chief', nickName: undefined, name: { familyName: 'Lovelace' }, phoneNumbers: undefined },
    },
    {
      name: 'clears what is null',
      file: jsonLines({ userName: 'ada', title: null, name: { givenName: null }, phoneNumbers: null }),
      merged: { title: undefined, nickName: 'Countess', name: { familyName: 'Byron' }, phoneNumbers: undefined },
      replaced: { title: undefined, name: undefined },
    },
    {
      name: 'sets a list whole',
      file: jsonLines({ userName: 'ada', phoneNumbers: [mobile] }),
      merged: { phoneNumbers: [mobile] },
      replaced: { phoneNumbers: [mobile] },
    },
    {
      name: 'clears a list that is empty',
      file: jsonLines({ userName: 'ada', phoneNumbers: [] }),
      merged: { phoneNumbers: undefined, title: 'Analyst' },
      replaced: { phoneNumbers: undefined },
    },
    {
      name: 'sets one element from its column',
      file: lines('userName,Mobile', 'ada,3'),
      merged: { phoneNumbers: [work, mobile] },
      replaced: { phoneNumbers: [mobile] },
    },
    {
      name: 'matches the name in any case, and takes its spelling',
      file: lines('userName,title', 'ADA,'),
      merged: { userName: 'ADA', title: 'Analyst' },
      replaced: { userName: 'ADA' },
    },
  ])('$name', async ({ file, merged, replaced }) => {
    for (const [parameters, expected] of [
      [{}, merged],
      [REPLACE, replaced],
    ]) {
      const { scim, importFile, user } = await directoryOn(server);
      const before = await scim.createUser(ADA);
      const secrets = await secretsOf(before);
      expect(await importFile(file, parameters)).toMatchObject(counts({ total: 1, updated: 1 }));
      const after = await user('ada');
      expect(Object.fromEntries(Object.keys(expected).map((key) => [key, after[key]]))).toEqual(expected);
      expect([after.id, await secretsOf(after)]).toEqual([before.id, secrets]);
      expect(await importFile(file, parameters)).toMatchObject(counts({ unchanged: 1 }));
    }
  });

  it.each([
    ['no column', lines('userName,title', 'ada,Chief')],
    ['an empty cell', lines('userName,title,Active', 'ada,Chief,')],
    ['an empty cell for the opposite', lines('userName,title,Disabled', 'ada,Chief,')],
    ['no key', jsonLines({ userName: 'ada', title: 'Chief' })],
    ['null', jsonLines({ userName: 'ada', title: 'Chief', active: null })],
  ])('never reactivates a leaver by %s', async (_, file) => {
    const { scim, importFile, user } = await directoryOn(server);
    await scim.createUser({ userName: 'ada', active: false });
    for (const parameters of [{}, REPLACE]) {
      await importFile(file, parameters);
      expect(await user('ada')).toMatchObject({ title: 'Chief', active: false });
    }
  });

  it('changes a password only if it differs', async () => {
    const { scim, importFile } = await directoryOn(server);
    const ada = await scim.createUser(ADA);
    const before = await secretsOf(ada);
    expect(await importFile(lines('userName,password', 'ada,first secret'))).toMatchObject(counts({ unchanged: 1 }));
    expect(await importFile(lines('userName,password', 'ada,second secret'))).toMatchObject(counts({ updated: 1 }));
    expect((await secretsOf(ada)).password).toMatch(/^\$argon2id\$/);
    expect(await secretsOf(ada)).not.toEqual(before);
  });
});

describe('groups', () => {
  it('joins those of the Groups column, creates the missing ones, and leaves others only with replace', async () => {
    const { scim, importFile, groupsOf } = await directoryOn(server);
    const ada = await scim.createUser({ userName: 'ada' });
    await scim.createGroup([ada.id], { displayName: 'Old' });
    await scim.createGroup([], { displayName: 'Sales, EMEA' });
    const file = lines('userName,Groups', 'ada,NEW; New', 'bob,"sales, emea"');
    expect(await importFile(file)).toMatchObject(counts({ created: 1, updated: 1, membersAdded: 2, groupsCreated: 1 }));
    expect([await groupsOf('ada'), await groupsOf('bob')]).toEqual([['New', 'Old'], ['Sales, EMEA']]);
    expect(await importFile(lines('userName,title', 'ada,'), REPLACE)).toMatchObject(counts({ unchanged: 1 }));
    expect(await importFile(lines('userName,Groups', 'ada,'))).toMatchObject(counts({ unchanged: 1 }));
    expect(await importFile(file, REPLACE)).toMatchObject(counts({ updated: 1, unchanged: 1, membersRemoved: 1 }));
    expect(await groupsOf('ada')).toEqual(['New']);
    await importFile(lines('userName,Groups', 'ada,'), REPLACE);
    expect(await groupsOf('ada')).toEqual([]);
  });

  it.each([
    ['a list', jsonLines(group('G', ['b', 'c'])), ['b', 'c'], ['b', 'c']],
    ['a cell', lines('Group Name,Members', 'G,BOB; c'), ['b', 'c'], ['b', 'c']],
    ['an empty list', jsonLines(group('G', [])), [], []],
    ['null', jsonLines({ displayName: 'G', members: null }), [], []],
    ['an empty cell', lines('Group Name,Members', 'G,'), ['a', 'b'], []],
    ['no key', jsonLines({ displayName: 'G' }), ['a', 'b'], ['a', 'b']],
  ])('takes the members from %s', async (_, file, merged, replaced) => {
    const { importFile, importJson, memberIds } = await directoryOn(server);
    const users = ['ada', 'bob', 'cy'].map((userName) => ({ id: userName[0], userName }));
    await importJson([...users, group('G', ['a', 'b'])]);
    await importFile(file, { type: 'Group' });
    expect(await memberIds('G')).toEqual(merged);
    await importFile(file, { type: 'Group', ...REPLACE });
    expect(await memberIds('G')).toEqual(replaced);
  });

  it('finds members in later rows, in circles too, and warns of unknown ones', async () => {
    const { importJson, memberIds } = await directoryOn(server);
    const file = [
      group('One', ['Two', 'ada', 'nobody', 'broken'], { id: 'g1' }),
      group('Two', [{ $ref: 'https://example.com/Groups/g1' }, 'g2'], { id: 'g2' }),
      { id: 'a', userName: 'ada' },
      { userName: 'broken', active: 'perhaps' },
    ];
    const report = await importJson(file);
    expect(report).toMatchObject(counts({ created: 3, failed: 1, warned: 1, membersAdded: 4 }));
    expect(report.warnings).toEqual([{ row: 1, name: 'One', detail: expect.stringContaining("'nobody', 'broken'") }]);
    expect([await memberIds('One'), await memberIds('Two')]).toEqual([
      ['a', 'g2'],
      ['g1', 'g2'],
    ]);
    expect(await importJson(file)).toMatchObject(counts({ unchanged: 3, failed: 1 }));
  });

  it.each([{}, REPLACE])("lets a group's own list prevail over the Groups column, given %j", async (parameters) => {
    const { importFile, groupsOf } = await directoryOn(server);
    const users = ['User,ada,,G; H,', 'User,bob,,G,', 'User,cy,,,'];
    const file = lines('meta.resourceType,userName,displayName,groups,members', ...users, 'Group,,G,,ada; cy');
    expect(await importFile(file, parameters)).toMatchObject(counts({ created: 4, membersAdded: 3, groupsCreated: 1 }));
    expect(await importFile(file, parameters)).toMatchObject(counts({ unchanged: 4 }));
    expect(await Promise.all(['ada', 'bob', 'cy'].map(groupsOf))).toEqual([['G', 'H'], [], ['G']]);
  });
});

describe('managers', () => {
  it('finds them by name or id, in later rows and in the directory, and skips an unknown one', async () => {
    const { scim, importFile, user } = await directoryOn(server);
    const old = await scim.createUser({ userName: 'old' });
    await scim.createUser({ userName: 'dee', ...managedBy(old.id) });
    const file = lines('userName,Manager', 'ada,BOB', 'bob,old', `cy,${old.id}`, 'dee,nobody', 'eve,eve');
    const report = await importFile(file);
    expect(report).toMatchObject(counts({ created: 4, unchanged: 1, warned: 1 }));
    expect(report.warnings).toEqual([{ row: 5, name: 'dee', detail: expect.stringContaining("'nobody'") }]);
    const users = await Promise.all(['ada', 'bob', 'cy', 'dee', 'eve'].map(user));
    const managers = users.map((each) => each[ENTERPRISE].manager.value);
    expect(managers).toEqual([users[1].id, old.id, old.id, old.id, users[4].id]);
    expect(await importFile(file)).toMatchObject(counts({ unchanged: 5 }));
  });

  it("stores a manager.value that is nobody's, and takes it for no name", async () => {
    const { importJson, user } = await directoryOn(server);
    await importJson([{ userName: 'ada', ...managedBy('bob') }, { userName: 'bob' }]);
    expect((await user('ada'))[ENTERPRISE].manager.value).toBe('bob');
  });
});

it('deletes nobody, even with replace', async () => {
  const { scim, importFile } = await directoryOn(server);
  const other = await scim.createUser();
  await importFile(lines('userName', 'ada'), REPLACE);
  expect((await scim.get(`/Users/${other.id}`)).body).toEqual(other);
});

it('serves a strict directory, and a disabled one', async () => {
  const { scim, path, importJson, user } = await directoryOn(server, { strict: true });
  await server.api.patch(path, { enabled: false });
  const report = await importJson([{ userName: 'ada', active: 'False', shoeSize: 5 }, group('G', ['ada', 'nobody'])]);
  expect(report).toMatchObject(counts({ created: 2, membersAdded: 1 }));
  expect(report.notes).toContainEqual({ rule: 'undeclared-attribute', attribute: 'shoeSize', count: 1 });
  await server.api.patch(path, { enabled: true });
  const { id, active } = await user('ada');
  expect([active, (await scim.patch(`/Users/${id}`, [replace('active', 'True')])).status]).toEqual([false, 400]);
});
