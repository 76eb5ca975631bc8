import { expect, it } from 'vitest';
import { AREAS } from '../../src/client/verify/areas/index.js';
import { verify } from '../../src/client/verify/run.js';
import { serverForFile, TOKEN } from '../support/server.js';
import { devices } from './definitions.js';
import { FAULTS } from './faults.js';
import { faultyProxy } from './proxy.js';

const { scim } = await serverForFile({ definitions: [devices] });
await scim.createGroup([(await scim.createUser()).id]);

const directory = () => Promise.all(['/Users', '/Groups', '/Devices'].map(async (path) => (await scim.get(path)).body));
const untouched = await directory();
const checks = AREAS.flatMap((area) => area.checks.map(({ id, isAdvice }) => ({ id: `${area.id}/${id}`, isAdvice })));

it('passes every check through a proxy without a fault', async () => {
  const { url } = await faultyProxy(scim.baseUrl, (call, next) => next(call));
  const report = await verify({ url, token: TOKEN });
  expect(report.checks.filter(({ status }) => status !== 'passed')).toEqual([]);
  expect(report.checks.map(({ id }) => id)).toEqual(Object.keys(FAULTS));
  expect(await directory()).toEqual(untouched);
});

it.each(checks)('$id notices its fault, and leaves the directory as it was', async ({ id, isAdvice }) => {
  const [fault, message] = FAULTS[id];
  const { url } = await faultyProxy(scim.baseUrl, fault);
  const report = await verify({ url, token: TOKEN, only: [id] });
  expect(report.checks).toMatchObject([
    { status: isAdvice ? 'warning' : 'failed', message: expect.stringContaining(message) },
  ]);
  expect([report.ok, report.leftovers]).toEqual([Boolean(isAdvice), []]);
  expect(await directory()).toEqual(untouched);
});
