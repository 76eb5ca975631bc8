import { PassThrough } from 'node:stream';
import swagger from '@fastify/swagger';
import Fastify from 'fastify';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { muster } from '../../src/library/fastify.js';
import { URN } from '../../src/scim/urns.js';
import { createDatabase } from '../support/database.js';
import { http, scimClient, unique } from '../support/scim-client.js';
import { ADMIN_TOKEN, TOKEN } from '../support/server.js';
import { databaseForFile, hostForTest, TOKENS } from './support.js';

const databaseUrl = await databaseForFile();
const host = (options = {}) => hostForTest({ databaseUrl, ...options });

async function listening(app) {
  onTestFinished(() => app.close());
  return app.listen({ host: '127.0.0.1', port: 0 });
}

describe('a prefix', () => {
  it.each([
    ['', ''],
    ['/', ''],
    ['/identity/', '/identity'],
    ['/api/v1/sso', '/api/v1/sso'],
    ['/scim', '/scim'],
    ['/docs', '/docs'],
    ['/identité', '/identit%C3%A9'],
    ['/regions/:region', '/regions/eu'],
  ])("of '%s' is in every URL that is written", async (prefix, path) => {
    const { origin } = await host({ prefix });
    const root = origin + path;
    const scim = scimClient(`${root}/scim/v2`, TOKEN);
    const created = await scim.post('/Users', { userName: unique() });
    const location = `${root}/scim/v2/Users/${created.body.id}`;
    expect([created.headers.get('location'), created.body.meta.location]).toEqual([location, location]);
    expect((await scim.createGroup([created.body.id])).members[0].$ref).toBe(location);

    const slug = unique();
    const headers = { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' };
    const directory = await http('POST', `${root}/api/v1/directories`, { headers, body: { slug } });
    expect(directory.headers.get('location')).toBe(`${root}/api/v1/directories/${slug}`);
    expect(directory.body.scimUrl).toBe(`${root}/scim/${slug}/v2`);

    const links = [...(await http('GET', `${root}/docs`)).text.matchAll(/(?:src|href)="([^"]+)"/g)];
    expect(links.length).toBeGreaterThan(3);
    for (const [, link] of links) expect((await http('GET', origin + link)).status, link).toBe(200);
    expect((await fetch(`${root}/docs/static/index.html`)).url).toBe(`${root}/docs/`);
    expect((await http('GET', `${root}/docs/json`)).body.servers).toEqual([{ url: path || '/' }]);
  });

  it('may be nested', async () => {
    const app = Fastify().register(
      async (outer) => outer.register(muster, { prefix: '/b', databaseUrl, settings: TOKENS }),
      { prefix: '/a' },
    );
    const scim = scimClient(`${await listening(app)}/a/b/scim/v2`, TOKEN);
    const { id, meta } = await scim.createUser();
    expect(meta.location).toBe(`${scim.baseUrl}/Users/${id}`);
  });

  it('keeps two instances apart, also when one lies under the other', async () => {
    const other = await createDatabase();
    onTestFinished(() => other.drop());
    const after = (app) => app.register(muster, { prefix: '/scim', databaseUrl: other.url, settings: TOKENS });
    const { origin, scim } = await host({ prefix: '', after });
    const second = scimClient(`${origin}/scim/scim/v2`, TOKEN);
    const [ada, bob] = [await scim.createUser(), await second.createUser()];
    expect((await second.get('/Users')).body.Resources).toEqual([bob]);
    expect((await scim.get(`/Users/${ada.id}`)).status).toBe(200);
  });

  it.each([
    ['https://example.com', 'https://example.com/identity'],
    ['https://example.com/identity/', 'https://example.com/identity'],
    ['https://example.com/edge/sso', 'https://example.com/edge/sso'],
  ])('under the PUBLIC_URL %s gives %s', async (PUBLIC_URL, root) => {
    const { scim } = await host({ settings: { ...TOKENS, PUBLIC_URL } });
    const { id, meta } = await scim.createUser();
    expect(meta.location).toBe(`${root}/scim/v2/Users/${id}`);
  });

  it('serves OAuth, keys, health and metrics too', async () => {
    const { root, api } = await host();
    const client = await api.create('/directories/default/clients', { name: 'Entra' });
    expect(client.tokenUrl).toBe(`${root}/oauth/token`);
    const form = { grant_type: 'client_credentials', client_id: client.clientId, client_secret: client.clientSecret };
    const granted = await (await fetch(client.tokenUrl, { method: 'POST', body: new URLSearchParams(form) })).json();
    await scimClient(`${root}/scim/v2`, granted.access_token).createUser();
    const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
    for (const path of ['/.well-known/jwks.json', '/healthz', '/readyz', '/metrics']) {
      expect((await http('GET', root + path, { headers })).status, path).toBe(200);
    }
  });
});

describe('the host', () => {
  it.each(['before', 'after'])("keeps its routes and wildcards, added %s Muster's", async (when) => {
    const add = (app) => {
      for (const url of ['/healthz', '/api/:version/orders', '/*']) app.get(url, async () => `host ${url}`);
      app.options('*', async () => 'host *');
    };
    const { origin, scim } = await host({ prefix: '', [when]: add });
    const texts = ['/healthz', '/api/v1/orders', '/index.html', '/.well-known/security.txt', '/oauth/callback'].map(
      async (path) => (await http('GET', origin + path)).text,
    );
    expect(await Promise.all(texts)).toEqual([
      'host /healthz',
      'host /api/:version/orders',
      ...Array(3).fill('host /*'),
    ]);
    expect((await http('OPTIONS', `${origin}/orders`)).text).toBe('host *');
    expect((await scim.get('/Users')).body.schemas).toEqual([URN.listResponse]);
  });

  it("keeps its not-found handler, error handler and parsers, and none of them touches Muster's requests", async () => {
    const { origin, root, scim, api } = await host({
      fastify: { bodyLimit: 100, routerOptions: { maxParamLength: 5, querystringParser: () => ({}) } },
      before(app) {
        app.decorate('httpErrors', 'its own').decorateReply('notFound', 'its own');
        app.addContentTypeParser('application/scim+json', { parseAs: 'string' }, async (_, text) => ({ text }));
        app.setNotFoundHandler((_, reply) => reply.code(404).send('not here'));
        app.setErrorHandler((_, __, reply) => reply.code(418).send('teapot'));
        app.post('/echo', async ({ body }) => body);
      },
    });
    for (const url of [`${origin}/scim/v2/Users`, root, `${root}/`, `${root}/other`, `${root}2/scim/v2/Users`]) {
      expect((await http('GET', url)).text, url).toBe('not here');
    }
    const headers = { 'content-type': 'application/scim+json' };
    expect((await http('POST', `${origin}/echo`, { headers, rawBody: '{' })).body).toEqual({ text: '{' });

    const user = await scim.createUser({ title: 'x'.repeat(1_100_000) });
    expect((await scim.get('//users/', { filter: `id eq "${user.id}"` })).body.totalResults).toBe(1);
    expect((await scim.request('POST', '/Users', { rawBody: '{' })).body.scimType).toBe('invalidSyntax');
    expect((await scim.get('/Nothing')).body).toMatchObject({ schemas: [URN.error], status: '404' });
    expect((await api.get('/nothing')).body).toMatchObject({ type: 'about:blank', status: 404 });
  });

  it.each(['', 'nonsense'])("lets through a DELETE with the Content-Type '%s'", async (type) => {
    const { scim } = await host();
    const { id } = await scim.createUser();
    const headers = { 'content-type': type };
    expect((await scim.delete(`/Users/${id}`, { headers })).status).toBe(204);
    expect((await scim.post('/Users', { userName: 'a' }, { headers })).body.schemas).toEqual([URN.error]);
  });

  it("has none of Muster's routes in its OpenAPI document", async () => {
    const { app } = await host({ before: (app) => app.register(swagger), after: (app) => app.get('/own', () => '') });
    expect(Object.keys(app.swagger().paths)).toEqual(['/own']);
  });

  it('runs its hooks first, keeps their headers, and sees the request as it was sent', async () => {
    const seen = [];
    const { scim } = await host({
      before(app) {
        app.addHook('onRequest', async (_, reply) => void reply.header('x-frame-options', 'DENY'));
        app.addHook('preHandler', async ({ headers }, reply) => {
          if (headers['x-blocked']) return reply.code(451).send(headers['content-type']);
        });
        app.addHook('onResponse', async ({ url }, { statusCode }) => void seen.push([url, statusCode]));
      },
    });
    const user = { userName: unique() };
    const blocked = await scim.post('/Users', user, { headers: { 'x-blocked': '1' } });
    expect([blocked.status, blocked.text]).toEqual([451, 'application/scim+json']);
    expect((await scim.post('/Users', user)).headers.get('x-frame-options')).toBe('DENY');
    await vi.waitUntil(() => seen.length === 2);
    expect(seen).toEqual([451, 201].map((status) => ['/identity/scim/v2/Users', status]));
  });

  it('may read the body in a hook and pass a copy on', async () => {
    const copy = async (_, __, payload) => new PassThrough().end(Buffer.concat(await payload.toArray()));
    const { scim } = await host({ before: (app) => app.addHook('preParsing', copy) });
    expect((await scim.createUser({ title: 'Copied' })).title).toBe('Copied');
  });

  it('hands a request over before its body has arrived', async () => {
    const body = new PassThrough();
    const authenticate = () => {
      body.end('"}');
      return { actor: 'uploader' };
    };
    const { scim } = await host({ authenticate });
    body.write(`{"userName": "${unique()}`);
    const headers = { 'content-type': 'application/json' };
    expect((await fetch(`${scim.baseUrl}/Users`, { method: 'POST', headers, body, duplex: 'half' })).status).toBe(201);
  });

  it.each([
    [true, /^https:\/\/example\.com\/identity\/scim/, '192.0.2.7'],
    [false, /^http:\/\/127\.0\.0\.1:\d+\/identity\/scim/, '127.0.0.1'],
  ])('decides by trustProxy (%s) what is believed of a proxy', async (trustProxy, location, address) => {
    const { api } = await host({ fastify: { trustProxy } });
    const { scim, path } = await api.newDirectory();
    const headers = { 'x-forwarded-host': 'example.com', 'x-forwarded-proto': 'https', 'x-forwarded-for': '192.0.2.7' };
    expect((await scim.post('/Users', { userName: 'ada' }, { headers })).body.meta.location).toMatch(location);
    await vi.waitFor(async () => {
      expect((await api.get(`${path}/requests`)).body.requests).toMatchObject([{ address, status: 201 }]);
    }, 30_000);
  });

  it("gets Muster's log lines under its own request id, and may choose Muster's", async () => {
    const before = (app) => app.addHook('onRequest', async (_, reply) => void reply.header('x-request-id', 'own-7'));
    const { scim, logs } = await host({ before });
    expect((await scim.get('/Users')).headers.get('x-request-id')).toBe('own-7');
    const line = await vi.waitUntil(() => logs.find(({ msg }) => msg === 'request'), 30_000);
    expect(line).toMatchObject({ reqId: 'req-1', requestId: 'own-7', status: 200, directory: 'default' });
  });

  it('can inject requests without listening or logging', async () => {
    const app = Fastify().register(muster, { prefix: '/identity', databaseUrl, settings: TOKENS });
    onTestFinished(() => app.close());
    const inject = (token, path, rest = {}) =>
      app.inject({ url: `/identity${path}`, headers: { authorization: `Bearer ${token}` }, ...rest });
    const created = await inject(TOKEN, '/scim/v2/Users', { method: 'POST', payload: { userName: unique() } });
    const { id } = created.json();
    expect([created.statusCode, created.headers.location]).toEqual([
      201,
      `http://localhost:80/identity/scim/v2/Users/${id}`,
    ]);
    expect((await inject(TOKEN, `/scim/v2/Users/${id}`, { method: 'HEAD' })).statusCode).toBe(200);
    expect((await inject(ADMIN_TOKEN, '/api/v1/directories/default/snapshot')).body).toContain(id);
    expect((await inject(TOKEN, `/scim/v2/Users/${id}`, { method: 'DELETE' })).statusCode).toBe(204);
  });
});
