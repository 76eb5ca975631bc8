import assert from 'node:assert/strict';
import { CONNECTIONS, filtered, inTurns, type Load, median, rate, send, timed } from './client.js';
import { CUSTOM, keyOf, nameOf, patchOf, range } from './people.js';
import { apiOf, type Group, type Population } from './population.js';
import { count, ms, ratios, report, type Size } from './report.js';
import type { Server } from './servers.js';

const PAGE = 100;
/** At each end of a walk. */
const TIMED_PAGES = 50;
const CONSOLE_SEARCH = '/directories/default/resources/User';

type Request = ReturnType<Load['next']>;

const total = (results: number): string => `"totalResults":${results},`;

function pick<Item>(items: readonly Item[], number: number): Item {
  return items[number % items.length] ?? assert.fail('There is nothing to pick.');
}

function userBy(filter: string, number: number): Request {
  return { path: filtered('/Users', filter), expected: [total(1), `"${nameOf(number)}"`] };
}

const QUERIES: Record<string, (population: Population, number: number) => Request> = {
  'E-mail `eq`': (_, number) => userBy(`emails[type eq "work"].value eq "mail.${keyOf(number)}@example.com"`, number),
  'Custom attribute `eq`': (_, number) => userBy(`${CUSTOM}:badge eq "${keyOf(number)}"`, number),
  '`members eq`': ({ smallGroups, largeGroup }, number) => {
    const { id, memberIds } = pick(smallGroups, number);
    const filter = `members eq "${pick(memberIds, Math.floor(number / smallGroups.length))}"`;
    return {
      path: `${filtered('/Groups', filter)}&excludedAttributes=members`,
      expected: [total(2), id, largeGroup.id],
    };
  },
  '`groups eq`': ({ smallGroups }, number) => {
    const { id, memberIds } = pick(smallGroups, number);
    return { path: filtered('/Users', `groups.value eq "${id}"`), expected: [total(memberIds.length), ...memberIds] };
  },
  '`userName sw`': (_, number) => userBy(`userName sw "${keyOf(number)}"`, number),
  '`userName co`': (_, number) => userBy(`userName co "${keyOf(number)}"`, number),
  "The console's search by text": (_, number) => ({
    path: `${CONSOLE_SEARCH}?q=${keyOf(number)}`,
    expected: ['"total":1,', `"${nameOf(number)}"`],
  }),
  'The first page with its total': ({ userIds }) => ({
    path: '/Users',
    expected: [total(userIds.length), `"itemsPerPage":${PAGE},`],
  }),
};

/** A query for one user picks it from the whole directory, so the large one's rows are mostly not in shared buffers. */
export async function queries(small: Population, large: Population, { seconds, rounds }: Size): Promise<void> {
  for (const [name, query] of Object.entries(QUERIES)) {
    let number = 0;
    const measure = (population: Population) => async (): Promise<number> => {
      const next = (): Request => {
        number += 7919;
        return query(population, number % population.userIds.length);
      };
      const target = next().path.startsWith(CONSOLE_SEARCH) ? apiOf(population.server) : population.server;
      return (1000 * CONNECTIONS) / (await rate(target, { method: 'GET', next }, Math.ceil(seconds / 3)));
    };
    const work = `${name}, ${count(large.userIds.length)} users against ${count(small.userIds.length)}`;
    compare(work, await inTurns(rounds, [measure(large), measure(small)]), 2);
  }
}

function compare(work: string, [times = [], others = []]: number[][], atMost: number): void {
  report(work, ratios(times, others), '×', { atMost }, `${ms(median(times))} against ${ms(median(others))}`);
}

export async function membership(
  { server, userIds, smallGroups, largeGroup }: Population,
  { rounds }: Size,
): Promise<void> {
  const members = new Set(largeGroup.memberIds);
  const outsiders = userIds.filter((id) => !members.has(id)).slice(-CONNECTIONS);
  const head = async (): Promise<number> =>
    (await send(apiOf(server), 'GET', '/directories/default/events?limit=1')).head;
  const measure = (group: Group) => async (): Promise<number> => {
    const times: number[] = [];
    const toggle = async (id: string): Promise<void> => {
      const operations = [
        { op: 'add', path: 'members', value: [{ value: id }] },
        { op: 'remove', path: `members[value eq "${id}"]` },
      ];
      for (const operation of range(0, 10).flatMap(() => operations)) {
        times.push(await timed(() => send(server, 'PATCH', `/Groups/${group.id}`, patchOf(operation))));
      }
    };
    const before = await head();
    await Promise.all(outsiders.map(toggle));
    assert.equal(await head(), before + times.length, 'Each PATCH must log one change.');
    const { totalResults } = await send(
      server,
      'GET',
      `${filtered('/Users', `groups.value eq "${group.id}"`)}&count=0`,
    );
    assert.equal(totalResults, group.memberIds.length);
    return median(times);
  };
  const small = pick(smallGroups, 0);
  const work = `Add or remove a member, group of ${count(members.size)} against ${small.memberIds.length}`;
  compare(work, await inTurns(rounds, [measure(largeGroup), measure(small)]), 1.5);
}

/** In pages of 100, as Okta asks for, and to the end unless `pages` come first. Gives each page's time. */
async function walk(server: Server, method: string, pages: number): Promise<{ times: number[]; ids: string[] }> {
  const [times, ids]: [number[], string[]] = [[], []];
  let position: string | undefined = method === 'cursor' ? '' : '1';
  while (position !== undefined && times.length < pages) {
    const start = performance.now();
    const { Resources, nextCursor } = await send(server, 'GET', `/Users?count=${PAGE}&${method}=${position}`);
    times.push(performance.now() - start);
    ids.push(...Resources.map(({ id }) => id));
    if (method === 'cursor') position = nextCursor;
    else position = Resources.length === PAGE ? String(ids.length + 1) : undefined;
  }
  return { times, ids };
}

export async function walks({ server, userIds }: Population, { rounds }: Size): Promise<void> {
  for (const method of ['cursor', 'startIndex']) {
    // A cold start would slow the first pages, and so flatter the last.
    await walk(server, method, 2 * TIMED_PAGES);
    const [first, last]: [number[], number[]] = [[], []];
    for (const _ of range(0, rounds)) {
      const { times, ids } = await walk(server, method, Number.POSITIVE_INFINITY);
      assert.deepEqual([ids.length, new Set(ids).size], [userIds.length, userIds.length]);
      first.push(median(times.slice(0, TIMED_PAGES)));
      last.push(median(times.slice(-TIMED_PAGES)));
    }
    compare(`Walk ${count(userIds.length)} users by \`${method}\`, last pages against first`, [last, first], 2);
  }
}
