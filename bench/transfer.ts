import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { request } from 'undici';
import { filtered, median, send } from './client.js';
import { keyOf, nameOf, populate, range, userOf } from './people.js';
import { apiOf } from './population.js';
import { count, ratios, report, type Size } from './report.js';
import { ADMIN_TOKEN, query, type Rig, type Server } from './servers.js';

const DIRECTORY = '/directories/default';
const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };

/** The users of `userOf`, as a spreadsheet has them. */
function* csvOf(users: number): Generator<string> {
  yield 'User Name,External ID,Active,Display Name,First Name,Last Name,E-mail,Department,Employee Number\r\n';
  for (let start = 0; start < users; start += 1000) {
    const rows = range(start, Math.min(start + 1000, users)).map((number) => {
      const [key, given, family] = [keyOf(number), `Given${number % 997}`, `Family${number % 4999}`];
      const person = `${given} ${family},${given},${family},mail.${key}@example.com`;
      return `${nameOf(number)},external-${key},Yes,${person},Department ${number % 50},${number}\r\n`;
    });
    yield rows.join('');
  }
}

async function importUsers(server: Server, users: number): Promise<void> {
  const url = `${apiOf(server).url}${DIRECTORY}/imports`;
  const body = Readable.from(csvOf(users), { objectMode: false });
  const accepted = await request(url, { method: 'POST', headers: { ...headers, 'content-type': 'text/csv' }, body });
  let job = (await accepted.body.json()) as { id: string; status: string; created: number; finishedAt: string | null };
  assert.equal(accepted.statusCode, 202);
  while (!job.finishedAt) {
    await sleep(200);
    job = (await (await request(`${url}/${job.id}`, { headers })).body.json()) as typeof job;
  }
  assert.deepEqual([job.status, job.created], ['done', users]);
}

async function exportUsers(server: Server, users: number): Promise<void> {
  const { body } = await request(`${apiOf(server).url}${DIRECTORY}/export`, { headers });
  let lines = 0;
  for await (const chunk of body) for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines += 1;
  assert.equal(lines, users);
}

async function perSecond(server: Server, users: number, load: () => Promise<unknown>): Promise<number> {
  // Or else this turn would pay for writing out the last one's pages.
  await query(server.databaseUrl, 'checkpoint').catch(() => {});
  const start = performance.now();
  await load();
  const seconds = (performance.now() - start) / 1000;
  const { Resources } = await send(server, 'GET', filtered('/Users', `userName eq "${nameOf(users - 1)}"`));
  const { id, meta, ...attributes } = Resources[0] as Record<string, unknown>;
  assert.deepEqual(attributes, userOf(users - 1));
  return users / seconds;
}

/** Both ways fill an empty database with the same users. A million of them take long enough to need no repeat. */
export async function transfer(rig: Rig, { users, rounds }: Size): Promise<void> {
  const [bulk, imported, importPeak, exportPeak]: [number[], number[], number[], number[]] = [[], [], [], []];
  for (const _ of range(0, users >= 1_000_000 ? 1 : rounds)) {
    const [other, server] = [await rig.muster(), await rig.muster()];
    bulk.push(await perSecond(other, users, () => populate(other, users)));
    await rig.discard(other);
    imported.push(await perSecond(server, users, () => importUsers(server, users)));
    importPeak.push(server.peakMegabytes());
    const fresh = await rig.muster(server.databaseUrl);
    await exportUsers(fresh, users);
    exportPeak.push(fresh.peakMegabytes());
    await fresh.stop();
    await rig.discard(server);
  }
  const rates = `${count(median(imported))} against ${count(median(bulk))} a second`;
  report(`Import ${count(users)} rows, against Bulk`, ratios(imported, bulk), '×', { atLeast: 1 }, rates);
  report(`Memory: import ${count(users)} rows`, importPeak, ' MB', { atMost: 400 }, 'CSV');
  report(`Memory: export ${count(users)} users`, exportPeak, ' MB', { atMost: 400 }, 'JSON Lines');
}
