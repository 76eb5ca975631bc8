import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { muster, temporaryFolder } from '../support/process.js';
import { serverForFile } from '../support/server.js';
import { times } from '../writes/support.js';
import { counts, directoryOn, leftovers, lines, pauseAt, until } from './directory.js';

const MAIN = path.resolve('dist/cli/main.js');
const server = await serverForFile();
server.services.worker.start();
const settings = { DATABASE_URL: server.databaseUrl };

async function saved(content: string) {
  const file = path.join(await temporaryFolder(), 'people.csv');
  await writeFile(file, content);
  return file;
}

function withInput(slug: string) {
  const child = spawn(process.execPath, [MAIN, 'import', '-', '--directory', slug], { env: settings });
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, code: once(child, 'close').then(([code]) => code) };
}

describe('muster import', () => {
  it('prints the counts, the errors and the unused columns, and exits with 1 if a row failed', async () => {
    const { slug } = await directoryOn(server);
    const file = await saved(lines('userName,Active,Groups,Shoe\x1b size', 'ada,yes,Staff,5', 'bob,perhaps,,6'));
    const { code, stdout } = await muster(['import', file, '--directory', slug], settings).ended;
    expect([code, ...stdout.split('\n')]).toEqual([
      1,
      '2 rows: 1 created, 0 updated, 0 unchanged, 1 failed.',
      'Memberships: 1 added, 0 removed. New groups: 1.',
      expect.stringMatching(/^Unused columns: Shoe\P{Cc}+size\./u),
      'Errors:',
      expect.stringMatching(/^ {2}Row 3 \(bob\): 'perhaps'/),
      '',
    ]);
  });

  it('takes its options, and prints every error with --json', async () => {
    const { slug, head } = await directoryOn(server);
    const file = await saved(lines('Konto,An=Aus', 'ada,yes', ...times(1001, (index) => `u${index},perhaps`)));
    const options = ['--map', 'Konto=userName', '--map', 'An=Aus=active', '--dry-run', '--replace', '--json'];
    const report = JSON.parse((await muster(['import', file, '--directory', slug, ...options], settings).ended).stdout);
    expect(report).toMatchObject(
      counts({ created: 1, failed: 1001, dryRun: true, replace: true, fileName: 'people.csv' }),
    );
    expect([report.errors.length, await head()]).toEqual([1001, 0]);
  });

  it('does the work itself when no server runs', async () => {
    const args = ['import', await saved(lines('userName', 'ada')), '--json'];
    const { code, stdout } = await muster(args, { DATA_DIR: await temporaryFolder() }).ended;
    expect([code, JSON.parse(stdout)]).toMatchObject([0, counts({ created: 1 })]);
  });

  it('reads standard input', async () => {
    const { slug, userCount } = await directoryOn(server);
    const { child, code } = withInput(slug);
    child.stdin.end(lines('userName', 'ada', 'bob'));
    expect([await code, await userCount()]).toEqual([0, 2]);
  });

  it('draws a progress bar on a terminal', async (context) => {
    if (process.platform !== 'linux') context.skip("`script` is util-linux's");
    const { slug } = await directoryOn(server);
    const env = {
      ...settings,
      PATH: process.env.PATH,
      NODE: process.execPath,
      MAIN,
      FILE: await saved(lines('userName', 'a', 'b')),
    };
    const command = `stty cols 100; "$NODE" "$MAIN" import "$FILE" --directory ${slug}`;
    const { stdout } = await promisify(execFile)('script', ['-qec', command, '/dev/null'], { env });
    expect(stdout).toMatch(/\[={30}\] 100% {2}2 of 2.*\n2 rows: 2 created/s);
  });

  it.each([
    [['missing.csv'], {}, 'there is no such file'],
    [['.'], {}, 'is a folder'],
    [['package.json', '--directory', 'nowhere'], {}, 'nowhere'],
    [['package.json', '--type', 'Robot'], {}, 'Robot'],
    [['package.json', '--encoding', 'klingon'], {}, 'klingon'],
    [['package.json'], { MAX_IMPORT_BYTES: '1024' }, 'MAX_IMPORT_BYTES'],
    [['--from', 'nonsense'], {}, 'URL'],
  ])('explains the failure of %j in one line', async (args, more, cause) => {
    const { code, stdout, stderr } = await muster(['import', ...args], { ...settings, ...more }).ended;
    expect([code, stdout, stderr]).toEqual([1, '', expect.stringMatching(`^muster: .*${cause}.*\n$`)]);
  });

  it.each([[[]], [['a.csv', '--from', 'http://127.0.0.1']], [['a.csv', '--map', 'title']]])(
    'exits with 2 for %j',
    async (args) => {
      expect((await muster(['import', ...args], settings).ended).code).toBe(2);
    },
  );
});

describe('Ctrl-C', () => {
  it('imports nothing while the input is still awaited', async () => {
    const { slug, path: at, head } = await directoryOn(server);
    const { child, code } = withInput(slug);
    child.stdin.write(lines('userName', 'ada'));
    const imports = async () => (await server.api.get(`${at}/imports`)).body.imports;
    await until(async () => (await imports()).length);
    child.kill('SIGINT');
    expect([await code, await imports(), await head()]).toEqual([1, [], 0]);
  });

  it('cancels the job, and reports what it has written', async () => {
    const { slug, userCount } = await directoryOn(server);
    const pause = await pauseAt(server.databaseUrl, 'insert', 'muster_resources', "new.name = 'last'");
    const file = await saved(lines('userName', ...times(2500, (index) => `u${index}`), 'last'));
    const command = muster(['import', file, '--directory', slug, '--json'], settings);
    await pause.reached();
    const ended = command.stop('SIGINT');
    await until(async () => (await server.sql("select from muster_imports where progress ? 'failure'")).length);
    await pause.resume();
    const { code, stdout } = await ended;
    expect([code, JSON.parse(stdout)]).toMatchObject([
      1,
      { status: 'failed', total: 2501, created: await userCount() },
    ]);
    expect(await userCount()).toBeLessThan(2501);
    await until(async () => (await leftovers(server.databaseUrl)) === 0);
  });
});
