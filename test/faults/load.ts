import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished } from 'vitest';
import { unique } from '../support/scim-client.js';
import { SCALE, SEED } from './settings.js';
import { expectUnavailable, readFeed, type Server, until } from './support.js';

const CLIENTS = 8;
const MAX_PEOPLE = 20_000 * SCALE;

/** For each fault, the number of writes that come before it. */
export const gaps = (faults: number) =>
  fc.sample(fc.integer({ min: 20, max: 120 }), { seed: SEED, numRuns: faults * SCALE });

async function readAll({ scim }: Server, endpoint: string) {
  const resources = [];
  for (;;) {
    const { body } = await scim.get(endpoint, { startIndex: resources.length + 1, count: 1000 });
    resources.push(...body.Resources);
    if (body.Resources.length > 0) continue;
    expect(resources).toHaveLength(body.totalResults);
    return resources;
  }
}

/** The users and members that the events lead to. An event that repeats, or lacks its subject, fails the test. */
function replay(events) {
  const [users, members] = [new Map(), new Set()];
  for (const { type, resourceId, data, sequence } of events) {
    const which = `${type} at ${sequence}`;
    if (type.startsWith('user.')) {
      expect(users.has(resourceId), which).toBe(type !== 'user.created');
      if (data) users.set(resourceId, data.active);
      else users.delete(resourceId);
    } else if (type.startsWith('group.member_')) {
      expect([users.has(data.id), members.has(data.id)], which).toEqual([true, type === 'group.member_removed']);
      if (!members.delete(data.id)) members.add(data.id);
    }
  }
  return { users, members };
}

export async function expectEventsToLeadToState(server: Server, events) {
  const users = new Map((await readAll(server, '/Users')).map(({ id, active }) => [id, active]));
  const [{ members }] = await readAll(server, '/Groups');
  expect({ users, members: new Set(members.map(({ value }) => value)) }).toEqual(replay(events));
}

/**
 * Clients that hire people, add them to a group, deactivate them and delete some, each step on the next of `servers`.
 * A test may replace the servers in that list. The only failure allowed is a 503, unless `mayLoseAnswers`.
 */
export async function startLoad(servers: Server[], { mayLoseAnswers = false } = {}) {
  const group = await servers[0].scim.createGroup();
  const acknowledged: string[] = [];
  const counts = { requests: 0, failures: 0, people: 0 };
  let isRunning = true;

  async function send(method: string, path: string, body?: object) {
    const { scim } = servers[counts.requests++ % servers.length];
    const response = await scim.request(method, path, { body }).catch((error) => {
      if (!mayLoseAnswers) throw error;
    });
    if (response && response.status < 300) return response;
    if (response) expectUnavailable(response);
    counts.failures += 1;
    await sleep(50);
    return undefined;
  }

  async function hire(inBulk: boolean) {
    const data = { userName: unique() };
    if (!inBulk) return (await send('POST', '/Users', data))?.body.id;
    const response = await send('POST', '/Bulk', {
      Operations: [{ method: 'POST', path: '/Users', bulkId: 'a', data }],
    });
    if (!response) return undefined;
    const [{ status, location }] = response.body.Operations;
    expect(['201', '503']).toContain(status);
    return status === '201' ? location.split('/').at(-1) : undefined;
  }

  async function career(number: number) {
    const id = await hire(number % 4 === 0);
    if (!id) return;
    acknowledged.push(`user.created ${id}`);
    const steps = [
      ['group.member_added', 'PATCH', `/Groups/${group.id}`, { op: 'add', path: 'members', value: [{ value: id }] }],
      ['user.deactivated', 'PATCH', `/Users/${id}`, { op: 'replace', path: 'active', value: false }],
      ['user.deleted', 'DELETE', `/Users/${id}`],
    ] as const;
    for (const [type, method, path, operation] of steps.slice(0, 1 + (number % 3))) {
      if (await send(method, path, operation && { Operations: [operation] })) acknowledged.push(`${type} ${id}`);
    }
  }

  const done = Promise.all(
    Array.from({ length: CLIENTS }, async () => {
      while (isRunning && counts.people < MAX_PEOPLE) await career(counts.people++);
    }),
  );
  const stop = () => {
    isRunning = false;
    return done;
  };
  done.catch(stop).catch(() => {});
  onTestFinished(() => void stop().catch(() => {}));

  return {
    counts,
    /** Waits for this many more writes to be acknowledged. */
    async advance(writes: number) {
      const target = acknowledged.length + writes;
      await Promise.race([done, until(() => acknowledged.length >= target)]);
    },
    /** Every acknowledged write has its event, the events have no gap, and they lead to exactly what is stored. */
    async stopAndVerify() {
      await stop();
      const events = await readFeed(servers[0]);
      expect(events.map(({ sequence }) => sequence)).toEqual(events.map((_, index) => index + 1));
      const logged = new Set(events.map(({ type, resourceId, data }) => `${type} ${data?.id ?? resourceId}`));
      expect(acknowledged.filter((write) => !logged.has(write))).toEqual([]);
      for (const server of servers) await expectEventsToLeadToState(server, events);
    },
  };
}
