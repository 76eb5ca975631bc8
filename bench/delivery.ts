import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, percentile, send } from './client.js';
import { nameOf, range, userOf } from './people.js';
import { apiOf } from './population.js';
import { ms, report, type Size } from './report.js';
import type { Rig } from './servers.js';

const WRITES_A_SECOND = 50;

/** Measured from the moment that a write is sent, which is before its commit. */
export async function delivery(rig: Rig, { seconds, rounds }: Size): Promise<void> {
  const arrivals = new Map<string, number>();
  const endpoint = createServer(async (request, response) => {
    const { data } = (await json(request)) as { data: { userName: string } };
    arrivals.set(data.userName, performance.now());
    response.end();
  });
  await once(endpoint.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(endpoint.address() as AddressInfo).port}/`;

  // The webhook exists before the second server does, so the first one delivers.
  const delivering = await rig.muster();
  await send(apiOf(delivering), 'POST', '/directories/default/webhooks', { url });
  const replicas = Object.entries({
    'the same replica': delivering,
    'another replica': await rig.muster(delivering.databaseUrl),
  });
  const perRound = WRITES_A_SECOND * seconds;
  const writes = perRound * rounds;
  for (const [index, [name, server]] of replicas.entries()) {
    const sent = new Map<string, number>();
    for (const number of range(index * writes, (index + 1) * writes)) {
      sent.set(nameOf(number), performance.now());
      await Promise.all([send(server, 'POST', '/Users', userOf(number)), sleep(1000 / WRITES_A_SECOND)]);
    }
    await sleep(2000);
    assert.deepEqual([...arrivals.keys()].slice(-writes), [...sent.keys()]);
    const times = [...sent].map(([userName, start]) => Number(arrivals.get(userName)) - start);
    const work = `A write on ${name} to its webhook, 95th percentile`;
    const worst = range(0, rounds).map((round) =>
      percentile(times.slice(round * perRound, (round + 1) * perRound), 0.95),
    );
    report(work, worst, ' ms', { atMost: 250 }, `median ${ms(median(times))}`);
  }
  await Promise.all(replicas.map(([, server]) => server.stop()));
  endpoint.close();
}
