import pg from 'pg';
import { afterAll, describe, expect, it } from 'vitest';
import { filterToSql } from '../../src/library/sql.js';
import { URN } from '../../src/scim/urns.js';
import { createDatabase } from '../support/database.js';

const database = await createDatabase("template template0 locale 'C' encoding 'UTF8'");
const client = new pg.Client(database.url);
await client.connect();
afterAll(async () => {
  await client.end();
  await database.drop();
});

await client.query(`
  set timezone = 'Asia/Tokyo';
  create type kind as enum ('Employee', 'Guest');
  create table people (
    id integer primary key, external uuid, login text, given varchar(40), family text, kind kind, disabled boolean,
    mail text, changed timestamptz, phones jsonb, extra json
  );
  create index by_login on people ((lower(login) collate "C"));
  create index by_id on people ((id::text collate "C"));
  create index by_change on people (changed);
  create index by_code on people (((extra::jsonb -> 'code' #>> '{}') collate "C"));
  insert into people values
    (1, 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 'Ada', 'ÉMILE', 'O''Hara', 'Employee', false, 'a@example.com',
      '2026-03-01Z', '[{"type": "Work", "value": "1"}, null]', '{"code": "X", "since": "2026-01-01T00:00:00"}'),
    (2, null, '100%', 'ﾔﾏﾀﾞ\u3000Ａ', null, 'Guest', true, null, '2026-05-01Z', '{"value": "2"}', '{"code": null}'),
    (3, null, 'a_b\\', null, null, null, null, null, null, 'null', null)`);

const OWN = "urn:example:o'hara:User";
const schemas = [
  {
    id: OWN,
    attributes: [
      { name: 'code', caseExact: true },
      { name: 'since', type: 'dateTime' },
    ],
  },
];
const mapping = {
  id: 'id',
  externalId: 'external',
  userName: { column: 'lower(login)', folded: true },
  'name.givenName': 'given',
  'NAME.familyname': 'family',
  userType: 'kind',
  active: 'not disabled',
  'emails.value': 'mail',
  'emails.type': "'work'",
  'meta.lastModified': 'changed',
  department: 'family',
  phoneNumbers: { jsonb: 'phones' },
  [OWN]: { jsonb: 'extra' },
};

async function select(filter: string, given = mapping) {
  const { text, values } = filterToSql(filter, given, { schemas });
  return (await client.query(`select id from people where ${text} order by id`, values)).rows.map(({ id }) => id);
}

describe('filterToSql', () => {
  it.each([
    ['id eq "2" or id eq "not a number"', [2]],
    ['externalId sw "a0ee" or externalId eq "not a uuid"', [1]],
    ['userType eq "guest" or userType eq "not in the enum"', [2]],
    ['userName co "%"', [2]],
    ['userName co "_"', [3]],
    ['userName ew "\\\\"', [3]],
    ['name.givenName eq "e\u0301mile"', [1]],
    ['name.givenName eq "ヤマダ a"', [2]],
    [`name.familyName eq "o'hara"`, [1]],
    [`name.familyName ne "o'hara"`, [2, 3]],
    ['name pr', [1, 2]],
    ['active eq "False"', [2]],
    ['not (active eq true)', [2, 3]],
    ['emails[type eq "work"]', [1]],
    ['emails eq null', [2, 3]],
    ['meta.lastModified le "2026-03-01T01:00:00+01:00"', [1]],
    [`${URN.enterpriseUser}:department pr`, [1]],
    ['phoneNumbers pr', [1, 2]],
    ['phoneNumbers.type ne "work"', [2, 3]],
    [`${OWN}:code pr`, [1]],
    [`${OWN}:code eq "x"`, []],
    [`${OWN}:since eq "2026-01-01T00:00:00Z"`, [1]],
  ])('selects by %s', async (filter, ids) => expect(await select(filter)).toEqual(ids));

  it('prefers a column to the document, and takes the rest from that', async () => {
    const document = { jsonb: `jsonb_build_object('userName', 'stale', ${client.escapeLiteral(OWN)}, extra)` };
    expect(await select(`userName eq "ada" and ${OWN}:code eq "X"`, { userName: 'login', '*': document })).toEqual([1]);
  });

  it('binds every value, from the first parameter that it is given', () => {
    const { text, values } = filterToSql(`id eq "'; --" or userName sw "$1"`, mapping, { schemas, firstParameter: 9 });
    expect(text.match(/\$\d+|--/g)).toEqual(['$9', '$10']);
    expect(values).toEqual(["'; --", '$1%']);
  });

  it.each([
    ['userName eq "ada"', 'by_login'],
    ['userName sw "ad"', 'by_login'],
    ['id eq "1"', 'by_id'],
    ['meta.lastModified gt "2026-01-01T00:00:00Z"', 'by_change'],
    [`${OWN}:code eq "X"`, 'by_code'],
  ])('lets an index answer %s', async (filter, index) => {
    const { text, values } = filterToSql(filter, mapping, { schemas });
    await client.query('set enable_seqscan = off');
    const { rows } = await client.query(`explain select * from people where ${text}`, values);
    const plan = rows.map((row) => row['QUERY PLAN']).join('\n');
    expect(plan).toMatch(new RegExp(`${index}.*\\n *Index Cond: .* (=|>=?) `));
  });

  it.each([
    ['title pr', 'title'],
    ['not (title eq null)', 'title'],
    ['id pr or name.middleName ne "a"', 'name.middleName'],
    ['emails[type eq "work" and primary eq true]', 'emails.primary'],
    ['roles co "a"', 'roles.value'],
    ['manager eq "1"', `${URN.enterpriseUser}:manager.value`],
    ['password pr', 'password'],
    ['shoeSize pr', 'shoeSize'],
  ])('refuses %s and names the attribute', (filter, path) => {
    expect(() => filterToSql(filter, mapping, { schemas })).toThrow(
      expect.objectContaining({ scimType: 'invalidFilter', message: expect.stringContaining(`'${path}'`) }),
    );
  });

  it.each([
    [{ username: 'a', userName: 'b' }, "'userName' is mapped twice"],
    [{ name: { jsonb: 'a' }, 'name.givenName': 'b' }, "'name.givenName' is mapped twice"],
    [{ login: 'a' }, "'login' is not an attribute of User"],
    [{ emails: 'a' }, "'emails' is complex"],
    [{ title: undefined }, "'title' needs SQL text"],
    [{ '*': 'a' }, "'*' needs { jsonb }"],
    [{ emails: { from: 'a', columns: { value: 'b' } } }, "'emails' needs 'from', 'where' and 'columns'"],
    [{ emails: { from: 'a', where: 'b', columns: { address: 'c' } } }, "'emails.address' is not an attribute"],
  ])('refuses the mapping %j, whatever the filter', (faulty, message) => {
    const work = () => filterToSql('id pr', { id: 'id', ...faulty });
    expect(work).toThrow(TypeError);
    expect(work).toThrow(message);
  });

  it.each([0, 1.5, '2'])('refuses %j as the first parameter', (firstParameter) => {
    expect(() => filterToSql('id pr', { id: 'id' }, { firstParameter })).toThrow(TypeError);
  });
});
