import { describe, expect, it, onTestFinished } from 'vitest';
import { formatJson, formatResult, formatSummary } from '../../src/client/verify/report.js';
import { verify } from '../../src/client/verify/run.js';
import { URN } from '../../src/scim/urns.js';
import { serverForFile, startServer, TOKEN } from '../support/server.js';
import { demanding, HR } from './definitions.js';
import { after, all, before, faultyProxy, instead } from './proxy.js';

const { api } = await serverForFile();
const set = Object.assign;

/** A directory with a user in a group, checked through a faulty proxy. */
async function run(fault, only, options = {}) {
  const { scim, token } = await api.newDirectory();
  const resident = await scim.createUser({ title: 'Private' });
  await scim.createGroup([resident.id]);
  const read = async () => [
    ...(await scim.get('/Users')).body.Resources,
    ...(await scim.get('/Groups')).body.Resources,
  ];
  const untouched = await read();
  const { url, requests } = await faultyProxy(scim.baseUrl, (call, next) => fault({ ...call, resident, token }, next));
  const report = await verify({ url, token, only, retryDelayMs: 1, ...options });
  const now = await read();
  const isOurs = ({ externalId }) => externalId?.startsWith('muster-verify-');
  expect(now.filter((each) => !isOurs(each))).toEqual(untouched);
  const statuses = report.checks.map(({ status }) => status);
  return { report, statuses, requests, resident, token, remaining: now.filter(isOurs) };
}

const loses = (method, reply) => async (call, next) => {
  const answer = await next(call);
  return call.method === method ? reply : answer;
};
const ignoresFilters = before('GET .*', ({ query }) => delete query.filter);
const denies = (...features) =>
  after('GET /ServiceProviderConfig', ({ body }) => features.map((name) => set(body[name], { supported: false })));

describe('removal', () => {
  it.each([
    ['drops the connection', loses('POST', 'drop')],
    ['answers 500', loses('POST', { status: 500 })],
    ['answers 400', loses('POST', { status: 400 })],
    ['gives no id', loses('POST', { status: 201, body: {} })],
    ['gives no id, and ignores filters', all(loses('POST', { status: 201, body: {} }), ignoresFilters)],
    ['gives no id, and has no filters', all(loses('POST', { status: 201, body: {} }), denies('filter'))],
    ["gives someone else's id", after('POST .*', ({ body }, { resident }) => set(body, { id: resident.id }))],
  ])('finds and removes what a server made, although it %s', async (_, fault) => {
    const { report, statuses, remaining } = await run(fault, ['crud/replace', 'bulk/create']);
    expect(statuses[0]).toBe('failed');
    expect([remaining, report.leftovers, report.created]).toEqual([[], [], 2]);
  });

  it.each([
    ['refuses DELETE', instead('DELETE .*', { status: 405 }), '405'],
    ['only pretends to delete', instead('DELETE .*', { status: 204 }), 'still returns it'],
    ['answers DELETE with 404', instead('DELETE .*', { status: 404 }), '404'],
  ])('names and deactivates what stays on a server that %s, and stops making more', async (_, fault, reason) => {
    const { report, statuses, remaining } = await run(fault, ['patch']);
    expect(statuses.slice(0, 5)).toEqual(['passed', 'passed', 'passed', 'skipped', 'skipped']);
    expect(remaining.map(({ active }) => active)).toEqual([false, false, false]);
    expect(report.leftovers).toEqual(
      remaining.map(({ id, userName }) => ({
        resourceType: 'User',
        id,
        name: userName,
        reason: expect.stringContaining(reason),
      })),
    );
    expect(report.ok).toBe(false);
    expect(formatSummary(report)).toContain(`User ${remaining[0].userName} (id ${remaining[0].id})`);
  });

  it('stops when the server does, and names what it may hold', async () => {
    let isDown = false;
    const fault = (call, next) => {
      isDown ||= call.method === 'POST';
      return isDown ? 'drop' : next(call);
    };
    const { report, statuses } = await run(fault, ['crud']);
    expect([statuses, report.stopped]).toEqual([['failed', 'failed', 'failed'], 'The server has stopped answering.']);
    expect(report.leftovers[0]).toMatchObject({
      id: undefined,
      reason: expect.stringContaining('may have been created'),
    });
  });

  it('writes nothing to an id that it made up, if the server finds someone there', async () => {
    const fault = before('.* /Users/f.*', (call) => set(call, { path: `/Users/${call.resident.id}` }));
    const { statuses, requests } = await run(fault, ['crud/replace-unknown', 'bulk/limit']);
    expect(statuses).toEqual(['failed', 'failed']);
    expect(requests.filter(({ method }) => method !== 'GET')).toEqual([]);
  });
});

describe('what a server lacks', () => {
  it('is skipped, and never asked for', async () => {
    const areas = ['filters', 'sorting', 'patch', 'etags', 'bulk'];
    const { report, requests } = await run(denies('filter', 'sort', 'patch', 'etag', 'bulk'), [
      ...areas,
      'entra',
      'okta',
    ]);
    const ran = report.checks.filter(({ status }) => status !== 'skipped').map(({ id }) => id);
    expect([ran, report.ok]).toEqual([
      ['entra/create-group', 'okta/connection', 'okta/update', 'okta/delete-group'],
      true,
    ]);
    expect(requests.filter(({ method, url }) => method === 'PATCH' || /Bulk|filter=|sortBy=/.test(url))).toEqual([]);
  });

  it('includes groups and attributes that its schemas leave out', async () => {
    const fault = all(
      after('GET /ResourceTypes', ({ body }) => set(body, { totalResults: 1, Resources: [body.Resources[0]] })),
      after('GET /Schemas', ({ body }) => {
        for (const schema of body.Resources)
          schema.attributes = schema.attributes.filter(({ name }) => name !== 'title');
      }),
    );
    const { statuses, requests } = await run(fault, ['crud/create', 'crud/replace', 'crud/group']);
    expect(statuses).toEqual(['passed', 'skipped', 'skipped']);
    expect(requests.filter(({ text }) => text.includes('title'))).toEqual([]);
  });

  it("is filled in from the RFC's schemas if it is discovery", async () => {
    const fault = instead('GET /(ServiceProviderConfig|ResourceTypes|Schemas)', { status: 404 });
    const { statuses } = await run(fault, ['discovery/config', 'crud/group', 'patch/add', 'bulk/create']);
    expect(statuses).toEqual(['failed', 'passed', 'passed', 'skipped']);
  });

  it('does not keep sorting from being checked if it is filters', async () => {
    expect((await run(denies('filter'), ['sorting'])).statuses).toEqual(Array(4).fill('passed'));
  });
});

it('waits out 429', async () => {
  let calls = 0;
  const { statuses } = await run((call, next) => (calls++ % 2 ? next(call) : { status: 429 }), ['crud/delete']);
  expect(statuses).toEqual(['passed']);
});

it.each([null, [], 7, { Resources: [null, 7, { id: {}, schemas: 7 }], totalResults: 1 }])(
  'reaches its end when every answer is %j',
  async (body) => {
    const isDiscovery = ({ path }) => /^\/(ServiceProviderConfig|ResourceTypes|Schemas)$/.test(path);
    let calls = 0;
    const fault = (call, next) => (isDiscovery(call) && calls++ < 3 ? next(call) : { body });
    const { report } = await run(fault, undefined);
    expect([report.ok, report.stopped]).toEqual([false, undefined]);
  },
);

describe('the report', () => {
  const print = (report) =>
    [...report.checks.map((each) => formatResult(each, undefined)), formatSummary(report), formatJson(report)].join(
      '\n',
    );

  it('shows no control character, token or password that the server sends', async () => {
    const nasty = '\u001b]0;x\u0007\u009b2J\r\u007f\u202e\u2028';
    const fault = all(
      after('POST /Users', (answer, { token, body }) => {
        set(answer, { status: 200, body: { ...answer.body, echo: [token, body.password, nasty] } });
        set(answer.headers, { etag: '\u009b2J' });
      }),
      instead('DELETE .*', { status: 400, body: nasty }),
      after('GET /Schemas', ({ body }) => set(body.Resources[0].attributes[0], { name: nasty, type: 7 })),
    );
    const { report, token } = await run(fault, ['discovery/schemas', 'okta/create'], {});
    const printed = print(report);
    expect(printed).toContain('\\u009b2J');
    expect(printed.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e\u2028]/u);
    expect(printed).not.toContain(token);
    expect(printed).toContain('"password":"[hidden]"');
    expect(JSON.parse(formatJson(report))).toEqual(JSON.parse(JSON.stringify(report)));
  });

  it("shows the directory's own people by id alone", async () => {
    const { report, resident } = await run(ignoresFilters, ['filters/eq']);
    expect(print(report)).toContain(resident.id);
    expect(print(report)).not.toMatch(new RegExp(`Private|${resident.userName}`));
  });
});

it('makes up a value for each required attribute', async () => {
  const attributes = [
    { name: 'badge', uniqueness: 'server', mutability: 'immutable' },
    { name: 'number', type: 'integer', uniqueness: 'server' },
    { name: 'rate', type: 'decimal' },
    { name: 'hired', type: 'dateTime' },
    { name: 'remote', type: 'boolean' },
    { name: 'key', type: 'binary' },
    { name: 'page', type: 'reference', referenceTypes: ['external'] },
    { name: 'level', canonicalValues: ['junior', 'senior'], enforceCanonicalValues: true },
    { name: 'pin', mutability: 'writeOnly', returned: 'never' },
    {
      name: 'sites',
      type: 'complex',
      multiValued: true,
      subAttributes: [{ name: 'note' }, { name: 'code', required: true }],
    },
  ];
  const costCenter = { id: URN.enterpriseUser, attributes: [{ name: 'costCenter', required: true }] };
  const server = await startServer({
    definitions: [demanding(attributes), { name: 'cost.json', content: costCenter }],
  });
  onTestFinished(server.close);
  const report = await verify({ url: server.scim.baseUrl, token: TOKEN });
  expect(report.checks.filter(({ status }) => status !== 'passed')).toMatchObject([{ id: 'resources/custom' }]);
  expect((await server.scim.post('/Users', { schemas: [URN.user], userName: 'bare' })).text).toContain(HR);
});
