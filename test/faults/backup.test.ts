import { execFile, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, inject, it } from 'vitest';
import { query } from '../support/database.js';
import { temporaryFolder } from '../support/process.js';
import { expectEventsToLeadToState, startLoad } from './load.js';
import { DIRECTORY, emptyDatabase, readFeed, start } from './support.js';

const page = readFileSync(new URL('../../docs/operations.md', import.meta.url), 'utf8');
const commands = [...page.matchAll(/```sh\n(.*?)```/gs)].map(([, command]) => command);

/** Runs the manual's command that holds these words, as typed. */
function run(words: string, variables: Record<string, string>) {
  const command = commands.find((each) => each.includes(words)) ?? 'false';
  return promisify(execFile)('sh', ['-c', command], { env: { PATH: process.env.PATH, ...variables } });
}

const newPath = async () => path.join(await temporaryFolder(), 'backup');

/** 0 if it is not installed. */
const versionOf = (program: string) => Number(/\d+/.exec(String(spawnSync(program, ['--version']).stdout))?.[0] ?? 0);

const [{ server_version }] = await query(inject('postgresUrl'), 'show server_version');

/** Takes a backup under load, and checks that the copy is the directory as it was after one event. */
async function expectConsistentCopy(original, backUp: () => Promise<Record<string, string>>) {
  const load = await startLoad([original]);
  await load.advance(100);
  const { head } = (await original.api.get(`${DIRECTORY}/events`)).body;
  const settings = await backUp();
  await load.stopAndVerify();

  const copy = await start(settings);
  const events = await readFeed(copy);
  expect(events.length).toBeGreaterThanOrEqual(head);
  expect(events.map(({ id }) => id)).toEqual((await readFeed(original)).slice(0, events.length).map(({ id }) => id));
  await expectEventsToLeadToState(copy, events);
}

// pg_dump refuses a newer server, so CI runs this one on PostgreSQL 15.
it.runIf(versionOf('pg_dump') >= Number.parseInt(server_version, 10))('restores a dump taken under load', async () => {
  const [DATABASE_URL, restored, BACKUP] = [await emptyDatabase(), await emptyDatabase(), await newPath()];
  await expectConsistentCopy(await start({ DATABASE_URL }), async () => {
    await run('pg_dump', { DATABASE_URL, BACKUP });
    await run('pg_restore', { DATABASE_URL: restored, BACKUP });
    return { DATABASE_URL: restored };
  });
});

it.runIf(versionOf('psql') > 0)('restores a copy of the embedded database taken under load', async () => {
  const [DATA_DIR, BACKUP] = [await temporaryFolder(), await newPath()];
  await expectConsistentCopy(await start({ DATA_DIR }), async () => {
    await run('pg_backup_start', { DATA_DIR, BACKUP });
    return { DATA_DIR: BACKUP };
  });
  expect(readFileSync(path.join(BACKUP, 'postgres/postgres.log'), 'utf8')).toContain('completed backup recovery');
});

it.runIf(versionOf('psql') > 0).each(['tar', 'cp'])(
  'fails the copy of a running database when %s fails',
  async (program) => {
    const [DATA_DIR, BACKUP, programs] = [await temporaryFolder(), await newPath(), await temporaryFolder()];
    await start({ DATA_DIR });
    // It copies and then fails, as when the disk fills up at the last file.
    writeFileSync(path.join(programs, program), `#!/bin/sh\ncommand -p ${program} "$@"\nexit 2\n`, { mode: 0o755 });
    const PATH = `${programs}:${process.env.PATH}`;
    await expect(run('pg_backup_start', { DATA_DIR, BACKUP, PATH })).rejects.toMatchObject({
      stderr: expect.stringContaining('/complete'),
    });
  },
);

it('restores a copy of the stopped embedded database, and with it a leaver and the sequence', async () => {
  const [DATA_DIR, BACKUP] = [await temporaryFolder(), await newPath()];
  const first = await start({ DATA_DIR });
  const { id } = await first.scim.createUser();
  await expect(run('No backup', { DATA_DIR, BACKUP })).rejects.toMatchObject({
    stderr: expect.stringContaining('is running'),
  });
  await first.stop();
  await run('No backup', { DATA_DIR, BACKUP });

  const later = await start({ DATA_DIR });
  await later.api.post(`${DIRECTORY}/forget`, { resourceId: id });
  const lost = await readFeed(later);

  const restored = await start({ DATA_DIR: BACKUP });
  expect((await restored.scim.get(`/Users/${id}`)).body.active).toBe(true);
  expect((await restored.api.get(`${DIRECTORY}/events`, { after: lost.length })).status).toBe(400);
  await restored.scim.createUser();
  const events = await readFeed(restored);
  expect(events.map(({ sequence, id }) => id === lost[sequence - 1].id)).toEqual([true, false]);
});
