import { CONNECTIONS, filtered, inTurns, type Load, median, rate, send, type Target } from './client.js';
import { bulkCreations, creations, nameOf, populate, range, userOf } from './people.js';
import { count, ratios, report, type Size } from './report.js';
import { query, type Rig } from './servers.js';

const USERS = 10_000;
/** Small enough that each connection completes many requests within a round. */
const OPERATIONS = 100;

async function createSingly(target: Target): Promise<void> {
  const load = async (lane: number): Promise<void> => {
    for (let number = lane; number < USERS; number += CONNECTIONS) await send(target, 'POST', '/Users', userOf(number));
  };
  await Promise.all(range(0, CONNECTIONS).map(load));
}

function lookUps(): Load {
  let number = 0;
  return {
    method: 'GET',
    next() {
      number = (number + 1) % USERS;
      const name = `"${nameOf(number)}"`;
      return { path: filtered('/Users', `userName eq ${name}`), expected: [name, '"totalResults":1'] };
    },
  };
}

function compare(work: string, [muster = [], floor = [], scimmy = []]: number[][], atLeast: number): void {
  const against = (other: number[]): string => `${count(median(muster))} against ${count(median(other))} a second`;
  report(`${work}, against the floor`, ratios(muster, floor), '×', { atLeast }, against(floor));
  if (scimmy.length > 0)
    report(`${work}, against SCIMMY`, ratios(muster, scimmy), '×', { atLeast: 2 }, against(scimmy));
}

export async function throughput(rig: Rig, { seconds, rounds }: Size): Promise<void> {
  const [muster, floor, scimmy] = [await rig.muster(), await rig.other('floor'), await rig.other('scimmy')];
  const all = [muster, floor, scimmy];
  await populate(muster, USERS);
  for (const other of [floor, scimmy]) await createSingly(other);
  for (const { databaseUrl } of all) await query(databaseUrl, 'vacuum analyze');

  const eachWith = (load: () => Load): (() => Promise<number>)[] =>
    all.map((server) => () => rate(server, load(), seconds));
  compare('Look-up by `userName eq`', await inTurns(rounds, eachWith(lookUps)), 0.6);
  compare('Create a user', await inTurns(rounds, eachWith(creations)), 0.3);
  const inBulk = async (): Promise<number> => {
    const perSecond = OPERATIONS * (await rate(muster, bulkCreations(OPERATIONS), seconds));
    // Waits behind the requests that were cut off at the end of the round, which would slow the floor's turn.
    await send(muster, 'POST', '/Users', JSON.parse(creations().next().body ?? ''));
    return perSecond;
  };
  compare('Creates by Bulk', await inTurns(rounds, [inBulk, () => rate(floor, creations(), seconds)]), 0.5);
  await Promise.all(all.map((server) => server.stop()));
}
