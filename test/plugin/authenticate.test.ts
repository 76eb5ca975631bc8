import { beforeEach, describe, expect, it, vi } from 'vitest';
import { ScimError } from '../../src/library/fastify.js';
import { apiClient } from '../support/api-client.js';
import { http, scimClient } from '../support/scim-client.js';
import { hostForFile } from './support.js';

const SECRET = 'a text that is for the log alone';
const OWN = 'a-token-of-the-application';

let identify = () => undefined;
const { root, scim, api, logs } = await hostForFile({
  before(app) {
    app.decorateRequest('user', null);
    app.addHook('preHandler', async (request) => {
      if (request.headers.authorization === `Bearer ${OWN}`) request.user = { name: 'okta' };
    });
  },
  authenticate: (request, target) => (request.user ? identify(request, target) : undefined),
});
const acme = await api.newDirectory();
const own = (slug) => scimClient(`${root}/scim/${slug ? `${slug}/` : ''}v2`, OWN);
const ownApi = apiClient(root, OWN);
const metrics = () => http('GET', `${root}/metrics`, { headers: { authorization: `Bearer ${OWN}` } });
const statuses = async (responses) => (await Promise.all(responses)).map(({ status }) => status);

beforeEach(() => {
  identify = () => undefined;
});

it("gets the host's request and the URL's directory, except on public routes", async () => {
  const calls = [];
  identify = ({ url, user }, { directory }) => void calls.push([url, user.name, directory]);
  await own().get('/Users');
  await own('ACME').get('/Users');
  await ownApi.get('/directories');
  await ownApi.get('/directories/acme/tokens');
  await own().get('/ServiceProviderConfig');
  expect(calls).toEqual([
    ['/identity/scim/v2/Users', 'okta', 'default'],
    ['/identity/scim/ACME/v2/Users', 'okta', 'acme'],
    ['/identity/api/v1/directories', 'okta', undefined],
    ['/identity/api/v1/directories/acme/tokens', 'okta', 'acme'],
  ]);
});

it("leaves a request that it does not know to Muster's credentials", async () => {
  const refused = await own().get('/Users');
  expect([refused.status, refused.headers.get('www-authenticate')]).toEqual([401, expect.stringMatching(/^Bearer/)]);
  const responses = [scim.get('/Users'), api.get('/directories'), http('GET', `${root}/scim/v2/Users`), metrics()];
  expect(await statuses(responses)).toEqual([200, 200, 401, 401]);
});

it.each([
  ['names no directory', { actor: 'a' }, [200, 403, 403, 200, 403, 403, 403, 403]],
  ['names a directory', { actor: 'a', directory: acme.slug.toUpperCase() }, [403, 200, 403, 403, 200, 403, 403, 403]],
  ['names one that is missing', { actor: 'a', directory: 'missing' }, [403, 403, 404, 403, 403, 403, 403, 403]],
  ['has a directory of undefined', { actor: 'a', directory: undefined }, Array(8).fill(403)],
  ['is called admin', { actor: 'admin' }, [200, 403, 403, 200, 403, 403, 403, 403]],
  ['has no scope', { actor: 'a', scopes: [] }, Array(8).fill(403)],
  ['reads one type', { actor: 'a', scopes: ['READ:user'] }, [200, ...Array(7).fill(403)]],
  ['has a filter', { actor: 'a', filter: 'title pr' }, [200, ...Array(7).fill(403)]],
  ["is an operator's", { operator: true }, [403, 403, 403, 200, 200, 200, 200, 200]],
])('opens only its own routes to an identity that %s', async (_, identity, expected) => {
  identify = async () => identity;
  const responses = [
    ...[undefined, acme.slug, 'missing'].map((slug) => own(slug).get('/Users')),
    ...['/directories/default/events', `${acme.path}/events`, `${acme.path}/tokens`, '/directories'].map((path) =>
      ownApi.get(path),
    ),
    metrics(),
  ];
  expect(await statuses(responses)).toEqual(expected);
});

describe('an identity', () => {
  it('is the actor of its events and of its entries in the request log', async () => {
    const { slug, path } = await api.newDirectory();
    identify = () => ({ actor: 'admin', directory: slug });
    const { id } = await own(slug).createUser();
    expect((await api.get(`${path}/events`)).body.events).toMatchObject([{ resourceId: id, actor: 'app:admin' }]);
    await vi.waitFor(async () => {
      expect((await api.get(`${path}/requests`)).body.requests).toMatchObject([{ actor: 'app:admin', status: 201 }]);
    }, 30_000);
  });

  it('is held to its scopes and its filter', async () => {
    const { slug, scim: full } = await api.newDirectory();
    const [inside, outside] = [await full.createUser({ title: 'Sales' }), await full.createUser()];
    identify = () => ({ actor: 'a', directory: slug, scopes: ['read', 'write:User'], filter: 'title eq "Sales"' });
    expect((await own(slug).get('/Users')).body.Resources).toEqual([inside]);
    const responses = [own(slug).delete(`/Users/${outside.id}`), own(slug).post('/Groups', { displayName: 'a' })];
    expect(await statuses(responses)).toEqual([404, 403]);
  });

  it("is held to the directory's settings", async () => {
    const { slug, path } = await api.newDirectory({ rateLimit: 1 });
    identify = () => ({ actor: 'a', directory: slug });
    expect(await statuses(Array.from({ length: 20 }, () => own(slug).get('/Users')))).toContain(429);
    await api.patch(path, { enabled: false });
    expect((await own(slug).get('/Users')).body.detail).toContain('disabled');
  });

  it.each([
    [true, 'expected object'],
    [{}, 'actor'],
    [{ actor: '' }, 'must not be empty'],
    [{ actor: 'a', scope: ['read'] }, 'scope'],
    [{ actor: 'a', tenant: 'acme' }, 'tenant'],
    [{ actor: 'a', scopes: ['everything'] }, 'is not a scope'],
    [{ actor: 'a', filter: '' }, 'filter'],
    [{ actor: 'a', filter: 'title eq' }, 'filter'],
    [{ operator: false }, 'operator'],
    [{ operator: true, directory: 'acme' }, 'directory'],
  ])('such as %j is a 500, with the cause in the log', async (identity, cause) => {
    identify = () => identity;
    const { status, headers } = await own().get('/Users');
    expect(status).toBe(500);
    const { err } = logs.find((line) => line.err && line.requestId === headers.get('x-request-id'));
    expect(err.message).toMatch(new RegExp(`^authenticate returned .*${cause}`));
  });
});

it.each([
  ['an error', new Error(SECRET), 401, 'The application has refused the credential.'],
  ['nothing', undefined, 401, 'The application has refused the credential.'],
  ['a 403 of Fastify', Object.assign(new Error(SECRET), { statusCode: 403 }), 403, expect.not.stringContaining(SECRET)],
  ['a ScimError', new ScimError(503, 'Try again.'), 503, 'Try again.'],
])('refuses a request by throwing %s', async (_, error, status, detail) => {
  identify = () => Promise.reject(error);
  expect((await own().post('/Users', { userName: 'refused' })).body).toMatchObject({ status: String(status), detail });
  expect((await ownApi.get('/directories')).body).toMatchObject({ status, detail });
  expect((await scim.get('/Users', { filter: 'userName eq "refused"' })).body.totalResults).toBe(0);
});
