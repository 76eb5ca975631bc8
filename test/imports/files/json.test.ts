import { describe, expect, it } from 'vitest';
import { URN } from '../../../src/scim/urns.js';
import { jsonLines } from '../support.js';
import { fileServer, HR, lines, problem } from './support.js';

const { read } = await fileServer();

const USERS = [
  { userName: 'ada', title: '}],{"\\', active: true, emails: [{ value: 'a@x.org' }] },
  { userName: 'zoë', title: '"Resources": [', active: false },
];
const [ADA, ZOE] = USERS.map((user) => JSON.stringify(user));
const list = (Resources) => ({ schemas: [URN.listResponse], totalResults: 2, Resources, startIndex: 1 });

describe('JSON gives the same users', () => {
  it.each([
    ['as lines', jsonLines(...USERS)],
    ['as lines with a mark, CRLF and blanks', `\ufeff\r\n${ADA}\r\n \r\n\ufeff${ZOE}`],
    ['as lines that end in CR', `${ADA}\r${ZOE}\r`],
    ['as lines that end in commas', `${ADA},\n${ZOE},\n`],
    ['as lines in UTF-16', Buffer.from(jsonLines(...USERS), 'utf16le')],
    ['as an array', JSON.stringify(USERS)],
    ['as a pretty array', JSON.stringify(USERS, null, 2)],
    ['as an array with a resource on each line', `[\n${ADA},\n${ZOE}\n]`],
    ['as an array with a last comma', `[${ADA},${ZOE},]`],
    ['as pretty objects', USERS.map((user) => JSON.stringify(user, null, '\t')).join('\n')],
    ['as a ListResponse', JSON.stringify(list(USERS))],
    ['as a pretty ListResponse', JSON.stringify(list(USERS), null, 2)],
    ['as a ListResponse with a resource on each line', `{"resources": [${ADA}\n,\n${ZOE}\n]}`],
    ['as a page on each line', jsonLines(list([USERS[0]]), { Resources: [USERS[1]] }, list(undefined))],
    ['behind many spaces', `{${' '.repeat(120_000)}${ADA.slice(1)}\n${ZOE}`],
  ])('%s', async (_, file) => {
    const { users, errors } = await read(file, {}, 'application/octet-stream');

    expect({ users, errors }).toEqual({ users: USERS, errors: [] });
  });

  it('with booleans, numbers and dates as text', async () => {
    const row = {
      userName: 'ada',
      Active: 'No',
      [HR]: { floor: '3', scores: ['1.5'], hired: '2026-04-03 02:00+0200' },
    };
    const { users } = await read(jsonLines(row));

    expect(users).toEqual([
      { userName: 'ada', active: false, [HR]: { floor: 3, scores: [1.5], hired: '2026-04-03T00:00:00Z' } },
    ]);
  });

  it('from one line that spans many chunks', async () => {
    const many = Array.from({ length: 300 }, (_, index) => ({ userName: `u${index}`, title: '\\"é]'.repeat(700) }));
    const { report, users } = await read(JSON.stringify(list(many)));

    expect([report.created, users[0].title]).toEqual([300, many[0].title]);
  });
});

describe('a bad resource', () => {
  it.each([
    ['{"userName":"bob","password":"hunter2', 'not valid JSON'],
    ['{"userName":"bob","password":hunter2}', 'not valid JSON'],
    ['{"userName":"bob","emails":[', 'not valid JSON'],
    ['{', 'not valid JSON'],
    ['oops', 'not valid JSON'],
    ['null', 'object'],
    [JSON.stringify({ userName: 'bob', [HR]: { hired: '03/04/2026' } }), 'ambiguous'],
    ['{"userName":"bob","active":"perhaps"}', 'active'],
    ['{"userName":"bob","accountEnabled":false}', 'has left'],
    ['{"userName":"bob","status":"DEPROVISIONED"}', 'has left'],
    ['{"meta":{"resourceType":"Printer"}}', 'no resource type'],
    ['{"__proto__":{"userName":"bob"}}', 'userName'],
  ])('such as %s costs its own line only', async (bad, text) => {
    const { names, errors } = await read(lines(bad, '', ADA, ZOE, bad));

    expect({ names, errors }).toEqual({ names: ['ada', 'zoë'], errors: [problem(1, text), problem(5, text)] });
    expect(String(errors)).not.toContain('hunter2');
  });

  it('in an array is named by its place', async () => {
    const { names, errors } = await read(`[\n\n${ADA},\n{"userName": bob},\n7,\n${ZOE}]`);

    expect([names, errors]).toEqual([
      ['ada', 'zoë'],
      [problem(2, 'not valid JSON'), problem(3, 'object')],
    ]);
  });
});

describe('a whole document', () => {
  it.each([
    ['[]', 'done', []],
    [`// Staff\n${JSON.stringify(USERS, null, 2)}`, 'failed', [problem(null, 'text before it')]],
    [JSON.stringify(list([])), 'done', []],
    [`[${ADA},${ZOE}`, 'failed', [problem(null, 'cut short')]],
    [`[${ADA}] and more`, 'failed', [problem(null, 'stray text')]],
  ])('such as %s imports nothing', async (file, status, expected) => {
    const { report, users, errors } = await read(file);

    expect([report.status, users, errors]).toEqual([status, [], expected]);
  });

  it('may mix types, told by schemas, by meta or by members', async () => {
    const rooms = [
      { schemas: ['urn:example:Room'], code: 'A' },
      { meta: { resourceType: 'Room' }, code: 'B' },
    ];
    const { scim, users } = await read(jsonLines({ displayName: 'Team', members: ['ada'] }, USERS[0], ...rooms));

    expect([users[0].groups, (await scim.get('/Rooms')).body.totalResults]).toEqual([['Team'], 2]);
  });
});
