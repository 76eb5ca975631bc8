import { expect, it } from 'vitest';
import { relayTo } from '../support/relay.js';
import { gaps, startLoad } from './load.js';
import { emptyDatabase, expectCleanEnd, expectUnavailable, readFeed, start, until } from './support.js';

const COMMIT = 'commit\0';

async function behindRelay() {
  const network = await relayTo(await emptyDatabase());
  return { network, server: await start({ DATABASE_URL: network.url }) };
}

it('loses no acknowledged write when connections are cut at any step of a transaction', async () => {
  const { network, server } = await behindRelay();
  const load = await startLoad([server]);
  const faults = [
    ...['for no key update', 'muster_events', COMMIT].flatMap((text) =>
      [false, true].map((isDelivered) => () => network.failAt(text, 'cut', isDelivered)),
    ),
    network.cutAll,
  ];
  for (const [index, gap] of gaps(faults.length).entries()) {
    await load.advance(gap);
    await faults[index % faults.length]();
  }
  await load.advance(20);
  await load.stopAndVerify();
  expect(load.counts.failures).toBeGreaterThan(0);
  await expectCleanEnd(server);
});

it.each([
  ['the commit', false],
  ['the answer to the commit', true],
])('answers 503 when %s is lost, and the retry deactivates once', async (_, isDelivered) => {
  const { network, server } = await behindRelay();
  const { id } = await server.scim.createUser();
  const deactivate = () => server.scim.patch(`/Users/${id}`, [{ op: 'replace', path: 'active', value: false }]);

  // Background work commits too, and may take the fault instead.
  const refusal = await until(async () => {
    await server.scim.patch(`/Users/${id}`, [{ op: 'replace', path: 'active', value: true }]);
    const before = (await readFeed(server)).length;
    void network.failAt(COMMIT, 'cut', isDelivered);
    const response = await deactivate();
    return response.status !== 200 && { response, before };
  });
  expectUnavailable(refusal.response);
  await until(async () => (await server.scim.get(`/Users/${id}`)).body.active === !isDelivered);

  expect((await deactivate()).body.active).toBe(false);
  expect((await readFeed(server)).slice(refusal.before).map(({ type }) => type)).toEqual(['user.deactivated']);
});
