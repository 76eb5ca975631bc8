import { once } from 'node:events';
import { readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { parse } from 'csv-parse/sync';
import pg from 'pg';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { importServer, jsonLines } from '../imports/support.js';
import { muster, temporaryFolder } from '../support/process.js';
import { ADMIN_TOKEN } from '../support/server.js';

const { newDirectory, api, origin, databaseUrl, sql } = await importServer();

const small = await newDirectory();
await small.importFile(
  jsonLines(
    { id: 'g', displayName: 'Sales, North', members: ['ada'] },
    { id: 'all', displayName: 'All', members: ['g', 'bob'] },
    { id: 'a', userName: 'ada', title: '=1+1', password: 'hunter2' },
    { id: 'b', userName: 'bob', active: false },
  ),
);

const resourcesIn = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const rowsIn = (text) => parse(text, { columns: true, bom: true });
const READERS = { jsonl: resourcesIn, csv: rowsIn };
const textOf = async (directory, query) => (await directory.download(query)).text();

describe.each(['jsonl', 'csv'])('an export as %s', (format) => {
  it.each([
    [{}, ['a', 'b', 'g', 'all']],
    [{ type: 'group' }, ['g', 'all']],
    [{ type: 'User', filter: 'active eq false' }, ['b']],
    [{ filter: 'userName eq "ADA" or displayName eq "all"' }, ['a', 'all']],
    [{ filter: 'members[value eq "a"]' }, ['g']],
    [{ filter: 'userName eq "nobody"' }, []],
  ])('with %j has %j', async (query, ids) => {
    const text = await textOf(small, { format, ...query });

    expect(READERS[format](text).map(({ id }) => id)).toEqual(ids);
    expect(text).not.toMatch(/password|hunter2|argon2/);
  });

  it('is a download', async () => {
    const { headers } = await small.download({ format: format.toUpperCase() });

    expect(headers.get('content-type')).toContain(format === 'csv' ? 'text/csv' : 'application/x-ndjson');
    expect(headers.get('content-disposition')).toBe(`attachment; filename="${small.slug}.${format}"`);
  });
});

describe('an export', () => {
  it.each([
    [{ format: 'xlsx' }, 'jsonl or csv'],
    [{ type: 'Printer' }, 'no resource type'],
    [{ format: 'csv', filter: 'userName eq' }, 'Expected a value'],
    [{ filter: 'password eq "hunter2"' }, 'password'],
    [{ filter: '' }, 'Expected an attribute'],
    [{ fliter: 'active eq false' }, 'fliter'],
  ])('refuses %j', async (query, text) => {
    const response = await small.download(query);

    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(text)]);
  });

  it('needs the admin token and a directory that exists', async () => {
    const headers = { authorization: `Bearer ${small.token}` };

    expect((await api.request('GET', `${small.path}/export`, { headers })).status).toBe(401);
    expect((await api.get('/directories/nowhere/export')).status).toBe(404);
  });

  it('of users alone names their direct groups, which an import makes again', async () => {
    const [file, copy] = [await textOf(small, { format: 'csv', type: 'User' }), await newDirectory()];
    await copy.importFile(file);

    expect(rowsIn(file)).toMatchObject([{ title: "'=1+1" }, { groups: 'All', active: 'false' }]);
    expect((await copy.scim.get('/Users/a')).body).toMatchObject({
      title: '=1+1',
      groups: [{ display: 'Sales, North' }],
    });
  });
});

describe('a large export', async () => {
  const [large, count] = [await newDirectory(), 2500];
  const ids = Array.from({ length: count }, (_, index) => `u${index}`);
  const users = ids.map((id) => ({ id, userName: id, profileUrl: `https://example.com/${'x'.repeat(8000)}` }));
  await large.importFile(jsonLines(...users, { displayName: 'All', members: ids }));

  it.each(['jsonl', 'csv'])('as %s has every member of a group', async (format) => {
    const [{ members }] = READERS[format](await textOf(large, { format, type: 'Group' }));

    expect(format === 'csv' ? members.split('; ').sort() : members.map(({ value }) => value).sort()).toEqual(
      ids.toSorted(),
    );
  });

  it('shows the moment at which it began', async () => {
    const response = await large.download();
    await large.scim.patch(`/Users/${ids.at(-1)}`, [{ op: 'add', path: 'title', value: 'Later' }]);
    const text = await response.text();

    expect([resourcesIn(text).length, text.includes('Later')]).toEqual([count + 1, false]);
  });

  it('gives back its turn and its transaction when the reader hangs up', async () => {
    for (let round = 0; round < 4; round += 1) {
      const request = get(`${origin}/api/v1${large.path}/export`, {
        headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
      });
      const [response] = await once(request, 'response');
      expect(response.statusCode).toBe(200);
      request.destroy();
    }

    const open = "select 1 from pg_stat_activity where datname = current_database() and state = 'idle in transaction'";
    await vi.waitUntil(async () => (await sql(open)).length === 0, 20_000);
  });

  it('is cut off, and not ended, if the database goes away', async () => {
    const response = await large.download();
    await sql(`select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and xact_start is not null and pid <> pg_backend_pid()`);

    await expect(response.text()).rejects.toThrow();
  });
});

describe('muster export', () => {
  const run = (...args) => muster(['export', '--directory', small.slug, ...args], { DATABASE_URL: databaseUrl }).ended;

  it('writes nothing but resources to standard output', async () => {
    const { code, stdout } = await run('--filter', 'active eq false');

    expect([code, resourcesIn(stdout)]).toMatchObject([0, [{ userName: 'bob' }]]);
  });

  it('writes a private file in the format of its ending', async () => {
    const folder = await temporaryFolder();
    const file = `${folder}/People.CSV`;

    expect(await run(file, '--type', 'User')).toMatchObject({ code: 0, stdout: '' });
    expect(rowsIn(await readFile(file))).toMatchObject([{ userName: 'ada' }, { userName: 'bob' }]);
    expect([await readdir(folder), (await stat(file)).mode & 0o777]).toEqual([['People.CSV'], 0o600]);
  });

  it.each([
    ['old.jsonl', ['--filter', 'userName eq'], 'Expected a value'],
    ['old.jsonl', ['--directory', 'nowhere'], 'nowhere'],
    ['missing/new.jsonl', [], 'Cannot write'],
  ])('fails for %s %j, and leaves an earlier file alone', async (name, args, text) => {
    const folder = await temporaryFolder();
    await writeFile(`${folder}/old.jsonl`, 'old');

    expect(await run(`${folder}/${name}`, ...args)).toMatchObject({ code: 1, stderr: expect.stringContaining(text) });
    expect([await readdir(folder), await readFile(`${folder}/old.jsonl`, 'utf8')]).toEqual([['old.jsonl'], 'old']);
  });

  it.each(['SIGINT', 'SIGTERM'])('leaves no part of a file behind at %s', async (signal) => {
    const folder = await temporaryFolder();
    await writeFile(`${folder}/old.jsonl`, 'old');
    const blocker = new pg.Client(databaseUrl);
    await blocker.connect();
    onTestFinished(() => blocker.end());
    await blocker.query('begin; lock table muster_members');
    const command = muster(['export', '--directory', small.slug, `${folder}/old.jsonl`], { DATABASE_URL: databaseUrl });
    const hasFiles = (count) => vi.waitUntil(async () => (await readdir(folder)).length === count, 20_000);
    await hasFiles(2);

    const ended = command.stop(signal);
    await hasFiles(1);
    await blocker.query('rollback');

    expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining('Interrupted') });
    expect([await readdir(folder), await readFile(`${folder}/old.jsonl`, 'utf8')]).toEqual([['old.jsonl'], 'old']);
  });
});
