import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { collect, cut, people, stub } from './stub.js';

const all = people(23);
const list = (Resources, rest = {}) => ({ body: { totalResults: all.length, Resources, ...rest } });
const idsOf = (resources) => resources.map(({ id }) => id);

async function serverWith(page, config?) {
  const server = await stub(({ path, query }) => {
    if (path !== '/ServiceProviderConfig') return page(query);
    return config ? { body: config } : { status: 404 };
  });
  const queries = () => server.requests.filter(({ path }) => path === '/Users').map(({ query }) => query);
  return { users: server.client.users, queries };
}

describe('by index', () => {
  it.each([
    ['is correct', (query) => list(cut(all, query))],
    ['caps count', (query) => list(cut(all, query, 4))],
    ['gives one at a time', (query) => list(cut(all, query, 1))],
    ['gives pages of any length', (query) => list(cut(all, query, 1 + (Number(query.startIndex) % 5)))],
    ['ignores count', ({ startIndex }) => list(cut(all, { startIndex, count: '17' }))],
    ['ignores startIndex', ({ count }) => list(cut(all, { count }))],
    ['ignores both', () => list(all)],
    ['leaves totalResults out', (query) => list(cut(all, query, 4), { totalResults: undefined })],
    ['says that totalResults is 0', (query) => list(cut(all, query, 4), { totalResults: 0 })],
    ['says that totalResults is -1', (query) => list(cut(all, query, 4), { totalResults: -1 })],
    ["gives the page's length as the total", (q) => list(cut(all, q, 4), { totalResults: cut(all, q, 4).length })],
    ['writes totalResults as a string', (query) => list(cut(all, query), { totalResults: '23' })],
    ['spells Resources in lower case', (query) => list(undefined, { resources: cut(all, query) })],
    ['leaves Resources out of an empty page', (q) => list(Number(q.startIndex) > 23 ? undefined : cut(all, q, 1))],
    ['refuses a start past the end', (q) => (Number(q.startIndex) > 23 ? { status: 400 } : list(cut(all, q, 1)))],
    ['starts again past the end', (query) => list(cut(all, Number(query.startIndex) > 23 ? {} : query, 1))],
    [
      'rounds startIndex down to a page, and has no totalResults',
      ({ startIndex, count }) => {
        const start = Math.floor((startIndex - 1) / count) * count;
        return list(all.slice(start, start + Number(count)), { totalResults: undefined });
      },
    ],
  ])('reads everything once, in order, from a server that %s', async (_, page) => {
    const { users } = await serverWith(page);
    expect(await collect(users.list({ pageSize: 10 }))).toEqual(all);
  });

  it('reads any number of resources in pages of any and changing length, whatever the total says', async () => {
    let world = { stored: all, cap: 1, claim: 'true', lengths: [9] };
    let pages = 0;
    const { users } = await serverWith((query) => {
      const page = cut(world.stored, query, Math.min(world.cap, world.lengths[pages++ % world.lengths.length]));
      return list(page, { totalResults: { true: world.stored.length, page: page.length }[world.claim] });
    });
    const small = fc.integer({ min: 1, max: 8 });
    const claims = fc.constantFrom('true', 'page', 'none');
    const lengths = fc.array(small, { minLength: 1, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(fc.nat(17), small, small, claims, lengths, async (size, cap, pageSize, claim, lengths) => {
        world = { stored: people(size), cap, claim, lengths };
        pages = 0;
        expect(await collect(users.list({ pageSize }))).toEqual(world.stored);
      }),
      { seed: 7, numRuns: 80 },
    );
  });

  it('goes on past pages that the server emptied after it cut them', async () => {
    const stored = people(60);
    const isVisible = (user) => stored.indexOf(user) < 13 || stored.indexOf(user) > 47;
    const { users } = await serverWith((query) => list(cut(stored, query).filter(isVisible), { totalResults: 60 }));
    const doubts = [];
    const read = await collect(users.list({ pageSize: 10, onShortfall: (message) => doubts.push(message) }));
    expect(read).toEqual(stored.filter(isVisible));
    expect(doubts).toEqual([expect.stringContaining('Read 25 of 60')]);
  });

  it.each([
    ['each resource as it comes', (stored, user) => stored.splice(stored.indexOf(user), 1)],
    [
      'earlier resources, while others are created',
      (stored, user) => user.id === 'u9' && stored.push(...stored.splice(0, 7)),
    ],
  ])('misses nobody when the caller deletes %s', async (_, change) => {
    const stored = [...all];
    const { users } = await serverWith((query) => list(cut(stored, query), { totalResults: stored.length }));
    const read = [];
    for await (const { id } of users.list({ pageSize: 5 })) {
      read.push(id);
      change(stored, all[read.length - 1]);
    }
    expect(read).toEqual(idsOf(all));
  });

  it.each([
    ['caps count and ignores startIndex', () => list(all.slice(0, 4)), 4, 'whatever the startIndex'],
    ['does that without a total', () => list(all.slice(0, 4), { totalResults: null }), 4, 'may hold more'],
    ['serves only the first 12', (query) => list(cut(all.slice(0, 12), query)), 12, 'Read 12 of 23'],
    ['counts from 0', (query) => list(cut(all.slice(1), query)), 22, 'Read 22 of 23'],
    ['claims a huge total', (query) => list(cut(all, query), { totalResults: 2 ** 31 }), 23, 'totalResults is wrong'],
    ['never sends Resources', () => list(undefined), 0, 'Read 0 of 23'],
  ])('gives what it can and then fails, on a server that %s', async (_, page, count, message) => {
    const { users, queries } = await serverWith(page);
    const read = [];
    await expect(collect(users.list({ pageSize: 10 }), read)).rejects.toMatchObject({
      code: 'incomplete',
      message: expect.stringContaining(message),
    });
    expect(read).toHaveLength(count);
    expect(queries().length).toBeLessThan(50);
  });

  it('fails even with onShortfall when the server has more and does not page', async () => {
    const { users } = await serverWith(() => list(all.slice(0, 4)));
    await expect(collect(users.list({ onShortfall() {} }))).rejects.toThrow('Read 4 of 23');
  });

  it('ends a listing that never does', async () => {
    let next = 0;
    const { users } = await serverWith(() => list([{ id: `${next++}` }, { id: `${next++}` }]));
    await expect(collect(users.list({ maxResources: 30 }))).rejects.toThrow('maxResources');
  });

  it.each([
    ['a sign-in page', { body: '<html>Sign in</html>' }, 'invalidResponse'],
    ['an empty object', { body: {} }, 'invalidResponse'],
    ['a list of nulls', list([null]), 'invalidResponse'],
    ['404', { status: 404 }, 'refused'],
  ])('does not take %s for the end', async (_, reply, code) => {
    const { users } = await serverWith((query) => (query.startIndex === '1' ? list(cut(all, query)) : reply));
    await expect(collect(users.list({ pageSize: 10 }))).rejects.toMatchObject({ code });
  });

  it('fetches no page before it is needed, and keeps to the announced page size', async () => {
    const { users, queries } = await serverWith((query) => list(cut(all, query)), { filter: { maxResults: 5 } });
    for await (const { id } of users.list({ pageSize: 50, filter: 'title pr' })) if (id === 'u4') break;
    expect(queries()).toEqual([{ filter: 'title pr', startIndex: '1', count: '5' }]);
  });
});

describe('by cursor', () => {
  const offered = { pagination: { cursor: true, maxPageSize: 10 } };
  const pageAt = ({ cursor }) => {
    const start = Number(cursor || 0);
    return list(all.slice(start, start + 10), { nextCursor: start + 10 < 23 ? String(start + 10) : undefined });
  };

  it('repeats the other parameters with each cursor', async () => {
    const { users, queries } = await serverWith(pageAt, offered);
    expect(await collect(users.list({ sortBy: 'title' }))).toEqual(all);
    expect(queries()).toEqual(['', '10', '20'].map((cursor) => ({ sortBy: 'title', count: '10', cursor })));
  });

  it.each([
    ['sends cursors unasked', pageAt, undefined],
    ['announces cursors and ignores them', (query) => list(cut(all, query)), offered],
    ['starts with an empty page', (query) => (query.cursor ? pageAt(query) : list([], { nextCursor: '0' })), offered],
    [
      'ends with an empty page and the same cursor',
      ({ cursor }) => list(cursor ? [] : all, { nextCursor: 'end' }),
      offered,
    ],
  ])('reads everything from a server that %s', async (_, page, config) => {
    const { users } = await serverWith(page, config);
    expect(await collect(users.list())).toEqual(all);
  });

  it.each([
    ['repeats a cursor', () => list(all.slice(0, 10), { nextCursor: 'again' })],
    ['goes round in a circle', ({ cursor }) => list(all.slice(0, 2), { nextCursor: cursor === 'a' ? 'b' : 'a' })],
    ['drops the cursor early', (query) => (query.cursor ? list(all.slice(10, 20)) : pageAt(query))],
  ])('fails on a server that %s', async (_, page) => {
    const { users } = await serverWith(page, offered);
    await expect(collect(users.list())).rejects.toMatchObject({ code: 'incomplete' });
  });
});
