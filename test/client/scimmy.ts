import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import SCIMMY from 'scimmy';
import SCIMMYRouters from 'scimmy-routers';

// The store only keeps documents and refuses a name that is taken. Parsing, filters, PATCH, sorting, paging, projection
// and Bulk are SCIMMY's own, so a fault in them is too.

const SCIMMY_TOKEN = 'the-token-of-the-scimmy-server';

export interface ScimmyOptions {
  /** Stored as they are, so a resource keeps the `id` that it is given. */
  users?: object[];
  groups?: object[];
  /** The most that a page holds, whatever `count` asks for. */
  pageCap?: number;
  /** Runs before SCIMMY, to throttle or to break requests. */
  before?: express.RequestHandler;
}

// SCIMMY's declarations are global, so each request brings its server's store as its context.
function declare(Resource, kind: 'users' | 'groups', nameKey: string) {
  const missing = (id) => new SCIMMY.Types.Error(404, null, `Resource ${id} not found`);
  SCIMMY.Resources.declare(Resource)
    .ingress(({ id }, instance, context) => {
      const store = context[kind];
      if (id && !store.has(id)) throw missing(id);
      const document = JSON.parse(JSON.stringify(instance));
      const name = document[nameKey].toLowerCase();
      if ([...store.values()].some((other) => other.id !== id && other[nameKey].toLowerCase() === name)) {
        throw new SCIMMY.Types.Error(409, 'uniqueness', `The ${nameKey} is taken`);
      }
      const now = new Date().toISOString();
      const meta = { created: store.get(id)?.meta?.created ?? now, lastModified: now };
      const stored = { ...document, id: id ?? randomUUID(), meta };
      store.set(stored.id, stored);
      return stored;
    })
    .egress((resource, context) => {
      const store = context[kind];
      if (resource.id) {
        if (!store.has(resource.id)) throw missing(resource.id);
        return store.get(resource.id);
      }
      const { pageCap } = context;
      if (pageCap) {
        resource.constraints = {
          ...resource.constraints,
          count: Math.min(resource.constraints?.count ?? pageCap, pageCap),
        };
      }
      return resource.filter ? resource.filter.match([...store.values()]) : [...store.values()];
    })
    .degress(({ id }, context) => {
      if (!context[kind].delete(id)) throw missing(id);
    });
}

declare(SCIMMY.Resources.User.extend(SCIMMY.Schemas.EnterpriseUser, false), 'users', 'userName');
declare(SCIMMY.Resources.Group, 'groups', 'displayName');

/** SCIMMY on a loopback port. `users` and `groups` are its live store, by id. The caller closes it. */
export async function startScimmy({ users = [], groups = [], pageCap, before }: ScimmyOptions = {}) {
  const byId = (resources) =>
    new Map<string, object>(resources.map((each) => ({ id: randomUUID(), ...each })).map((each) => [each.id, each]));
  const store = { users: byId(users), groups: byId(groups) };
  const routers = new SCIMMYRouters({
    type: 'bearer',
    handler: (request) => {
      if (request.header('authorization') !== `Bearer ${SCIMMY_TOKEN}`) throw new Error('Wrong token');
      return 'test';
    },
    context: () => ({ ...store, pageCap }),
    baseUri: (request) => `http://${request.header('host')}`,
  });
  // Express would add entity tags of its own, and print each error.
  const app = express().set('etag', false).set('env', 'test');
  if (before) app.use(before);
  const server = app.use('/scim', routers).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/scim`,
    token: SCIMMY_TOKEN,
    ...store,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
