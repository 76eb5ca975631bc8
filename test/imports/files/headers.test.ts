import { describe, expect, it } from 'vitest';
import { ENTERPRISE, fileServer, HR, lines, problem } from './support.js';

const { read } = await fileServer();

const mapped = (mapping) => ({ mapping: JSON.stringify(mapping) });

describe('the layouts of other systems', () => {
  it.each([
    {
      system: "Entra ID's template",
      top: [
        'version:v1.0',
        'Name [displayName] Required,User name [userPrincipalName] Required,Block sign in (Yes/No) [accountEnabled] Required,Last name [surname],Usage location [usageLocation]',
      ],
      row: (name, isOn) => `Ada B,${name},${isOn ? 'No' : 'Yes'},Byron,GB`,
      unused: ['Usage location [usageLocation]'],
    },
    {
      system: "Entra ID's download",
      top: ['userPrincipalName,displayName,surname,mail,objectId,accountEnabled'],
      row: (name, isOn) => `${name},Ada B,Byron,other.${name},1,${isOn ? 'True' : 'False'}`,
      unused: ['objectId'],
    },
    {
      system: 'Microsoft 365',
      top: ['Block credential,Country/Region,Display name,Last name,User principal name'],
      row: (name, isOn) => `${isOn ? 'False' : 'True'},GB,Ada B,Byron,${name}`,
      unused: [],
    },
    {
      system: "Okta's template, with a status",
      top: ['login,lastName,email,displayName,managerId,manager,status'],
      row: (name, isOn) => `${name},Byron,${name},Ada B,on@example.com,Ada B,${isOn ? 'RECOVERY' : 'DEPROVISIONED'}`,
      unused: ['manager'],
    },
    {
      system: "Okta's report",
      top: ['User,Login,user.lastName,Display name,Status'],
      row: (name, isOn) => `Ada B,${name},Byron,Ada B,${isOn ? 'Password expired' : 'Suspended'}`,
      unused: ['User'],
    },
    {
      system: 'Google Workspace',
      top: ['Name,Last Name [Required],Email Address [Required],Status [READ ONLY],New Status [UPLOAD ONLY]'],
      row: (name, isOn) => `Ada B,Byron,${name},${isOn ? 'Suspended,Active' : 'Active,Suspended'}`,
      unused: [],
    },
    {
      system: 'PowerShell',
      top: [
        '#TYPE Microsoft.ActiveDirectory.Management.ADUser',
        '"DisplayName","Enabled","Name","SamAccountName","Surname","UserPrincipalName"',
      ],
      row: (name, isOn) => `"Ada B","${isOn ? 'True' : 'False'}","Byron, Ada","ab","Byron","${name}"`,
      unused: ['Name', 'SamAccountName'],
    },
  ])('reads $system', async ({ top, row, unused }) => {
    const { users, errors, report } = await read(
      lines(...top, row('off@example.com', false), row('on@example.com', true)),
    );
    const ada = { displayName: 'Ada B', name: { familyName: 'Byron' } };

    expect([errors, report.unusedColumns]).toEqual([[], unused]);
    expect(users).toMatchObject([
      { ...ada, userName: 'off@example.com', active: false },
      { ...ada, userName: 'on@example.com', active: true },
    ]);
  });

  it.each([
    ['Name,userName', 'Example: Chris Green,chris', "template's example"],
    ['userName,MemberOf', 'ada,Microsoft.ActiveDirectory.Management.ADPropertyValueCollection', 'PowerShell'],
    ['userName,title,Title', 'ada,Head,Clerk', 'differs from another column'],
  ])('under %s, fails the row %s', async (header, row, text) => {
    expect(await read(lines(header, row))).toMatchObject({ users: [], errors: [problem(2, text)] });
  });
});

describe('a leaver', () => {
  it.each([
    ['Active', 'NO', 'Yes'],
    ['is_active', '0', '1'],
    ['Aktiv', 'FALSCH', 'WAHR'],
    ['Employee Status', 'Terminated', 'Active'],
    ['Account Disabled', 'TRUE', 'FALSE'],
    ['Suspended', 'Suspended', 'No'],
    ['Terminated (Y/N)', 'Y', 'N'],
    ['userAccountControl', '514', '66048'],
    ['Enabled,Suspended', 'yes,yes', 'yes,no'],
    ['Active,Blocked', 'no,no', 'yes,'],
  ])('is inactive under %s, with %s', async (header, off, on) => {
    const { users } = await read(lines(`userName,${header}`, `off,${off}`, `on,${on}`));

    expect(users.map(({ active }) => active)).toEqual([false, true]);
  });

  it.each([
    ['Status', 'On leave', 'neither yes nor no'],
    ['Blocked', 'Enabled', 'neither yes nor no'],
    ['Lifecycle', 'Terminated', "map the column to 'active'"],
    ['State', 'deactivated', "map the column to 'active'"],
  ])('is not let in by a doubtful %s', async (header, cell, text) => {
    const file = lines(`userName,${header}`, `ada,${cell}`);

    expect(await read(file)).toMatchObject({ users: [], errors: [problem(2, text)] });
    expect((await read(file, mapped({ [header]: '' }))).names).toEqual(['ada']);
  });
});

describe('headers', () => {
  it.each([
    ['name.givenName,DEPARTMENT', 'Ada,R', { name: { givenName: 'Ada' }, [ENTERPRISE]: { department: 'R' } }],
    [`${HR}:floor,Remote`, '3,yes', { [HR]: { floor: 3, remote: true } }],
    ['EMAILS[TYPE EQ "HOME"].VALUE', 'a@x.org', { emails: [{ type: 'home', value: 'a@x.org' }] }],
    ['emails[0].value,emails[0].type', 'a@x.org,home', { emails: [{ type: 'home', value: 'a@x.org' }] }],
    ['Phone (mobile)', '+44 1', { phoneNumbers: [{ type: 'mobile', value: '+44 1' }] }],
    [
      'City,State,ZIP',
      'Ely,MN,05573',
      { addresses: [{ type: 'work', locality: 'Ely', region: 'MN', postalCode: '05573' }] },
    ],
    ['title,job title', 'Dr,Head', { name: { honorificPrefix: 'Dr' }, title: 'Head' }],
    ['Full Name', 'Ada B', { name: { formatted: 'Ada B' }, displayName: 'Ada B' }],
    ['Group 1,Group 2', 'A,B', { groups: ['A', 'B'] }],
    ['Group name', 'A', { groups: ['A'] }],
  ])('places %s', async (header, row, expected) => {
    const { users } = await read(lines(`userName,${header}`, `ada,${row}`));

    expect(users).toEqual([{ userName: 'ada', active: true, ...expected }]);
  });

  it.each(['E-mail', 'emails.value', 'emails[type eq "work"].value'])('takes the name from %s', async (header) => {
    expect((await read(lines(header, 'ada@example.com'))).names).toEqual(['ada@example.com']);
  });

  it('reports where each column went, and the unused ones that have a header or a value', async () => {
    const { report } = await read(lines('Login,Shoe size,,meta.version,', 'ada,38,note,1,'));

    expect(report.columns).toEqual([{ header: 'Login', attribute: 'userName' }]);
    expect(report.unusedColumns).toEqual(['Shoe size', '(column 3)', 'meta.version']);
  });

  it('lets no header or cell reach a prototype', async () => {
    const header = 'userName,__proto__,__proto__.polluted,constructor.prototype.polluted,name.__proto__,emails';
    const { names, report } = await read(lines(header, 'ada,x,x,x,x,"[{""__proto__"":{""polluted"":1}}]"'));

    expect([names, report.unusedColumns.length, 'polluted' in {}]).toEqual([['ada'], 4, false]);
  });
});

describe('a mapping', () => {
  const file = lines('Kennung;Gesperrt;Rolle;Title;E-mail', 'ada;ja;Head;Dr;a@x.org');

  it('places, negates and leaves out columns, and prevails over a header', async () => {
    const mapping = { ' KENNUNG': 'userName', Gesperrt: 'blocked', Rolle: 'title', email: '' };
    const { users, report } = await read(file, mapped(mapping));

    expect(users).toEqual([{ userName: 'ada', active: false, title: 'Head' }]);
    expect(report.unusedColumns).toEqual(['Title', 'E-mail']);
  });

  it.each([
    [file, { Rolle: 'titel' }, 'no attribute'],
    [file, { Rolle: '__proto__.x' }, 'no attribute'],
    [file, { Role: 'title' }, 'does not have'],
    ['{"userName":"ada","on":false}', { on: 'active' }, 'for CSV'],
  ])('that cannot be followed changes nothing (%#)', async (content, mapping, text) => {
    expect(await read(content, mapped(mapping))).toMatchObject({ users: [], errors: [problem(null, text)] });
  });
});

describe('other types', () => {
  it.each([
    ['Group Name', 'Sales', {}, '/Groups', { displayName: 'Sales' }],
    ['Name,E-mail,Members', 'Sales,sales@x.org,', {}, '/Groups', { displayName: 'Sales' }],
    ['Name', 'Sales', { type: 'group' }, '/Groups', { displayName: 'Sales' }],
    ['Code,Seats', 'A 1,12', { type: 'Room' }, '/Rooms', { code: 'A 1', seats: 12 }],
    ['Resource type,Code', 'room,A1', {}, '/Rooms', { code: 'A1' }],
  ])('are read under %s', async (header, row, query, endpoint, expected) => {
    const { scim, users } = await read(lines(header, row), query);

    expect([users, (await scim.get(endpoint)).body.Resources]).toMatchObject([[], [expected]]);
  });
});
