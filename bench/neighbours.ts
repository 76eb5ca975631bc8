import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { filtered, median, percentile, send, type Target, timed } from './client.js';
import { nameOf, populate, range } from './people.js';
import { apiOf, type Population } from './population.js';
import { ms, report, type Size } from './report.js';
import { type Server, TOKEN } from './servers.js';

const QUIET_USERS = 1000;

async function createDirectory(server: Server, slug: string): Promise<Required<Target>> {
  await send(apiOf(server), 'POST', '/directories', { slug });
  const { token } = await send(apiOf(server), 'POST', `/directories/${slug}/tokens`, { name: 'bench' });
  return { url: server.url.replace('/scim/v2', `/scim/${slug}/v2`), token };
}

/** At a steady pace, whether or not the last has come back, so that a stall counts for as long as it lasts. */
async function lookUpTimes(quiet: Target, seconds: number): Promise<number[]> {
  const lookUp = async (number: number): Promise<void> => {
    const { totalResults } = await send(
      quiet,
      'GET',
      filtered('/Users', `userName eq "${nameOf(number % QUIET_USERS)}"`),
    );
    assert.equal(totalResults, 1);
  };
  const times: Promise<number>[] = [];
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(10)) {
    times.push(timed(() => lookUp(times.length)));
  }
  return Promise.all(times);
}

export async function neighbours({ server }: Population, { seconds, rounds }: Size): Promise<void> {
  const quiet = await createDirectory(server, 'quiet');
  await populate(quiet, QUIET_USERS);
  await lookUpTimes(quiet, 1);
  const idle = median(await lookUpTimes(quiet, seconds));

  for (const [index, name] of ['creates', 'Bulk creates', 'scans'].entries()) {
    const loud = name === 'scans' ? { url: server.url, token: TOKEN } : await createDirectory(server, `loud-${index}`);
    const args = [
      fileURLToPath(new URL('flood.js', import.meta.url)),
      name,
      loud.url,
      loud.token,
      String(rounds * seconds + 4),
    ];
    const ended = once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
    await sleep(2500);
    const worst: number[] = [];
    for (const _ of range(0, rounds)) worst.push(percentile(await lookUpTimes(quiet, seconds), 0.99));
    assert.deepEqual(await ended, [0, null]);
    const work = `A quiet directory beside a flood of ${name}, 99th percentile against its idle median`;
    report(
      work,
      worst.map((time) => time / idle),
      '×',
      { atMost: 50 },
      `${ms(median(worst))} against ${ms(idle)}`,
    );
    // Behind what the flood left waiting.
    if (name !== 'scans') await populate(loud, 1);
  }
}
