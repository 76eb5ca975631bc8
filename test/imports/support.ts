import { expect, vi } from 'vitest';
import { ADMIN_TOKEN, type ServerOptions, serverForFile, type TestServer } from '../support/server.js';

type Query = Record<string, string>;
type Place = Pick<TestServer, 'api' | 'origin'>;

/** Importing and exporting for one new directory. */
export async function transfersOf({ api, origin }: Place, settings: object = {}) {
  const directory = await api.newDirectory(settings);
  const urlOf = (path: string, query: Query) =>
    `${origin}/api/v1${directory.path}${path}?${new URLSearchParams(query)}`;
  const authorization = `Bearer ${ADMIN_TOKEN}`;
  const upload = (body: string | Buffer, query: Query = {}, type = 'text/csv') =>
    fetch(urlOf('/imports', query), { method: 'POST', body, headers: { authorization, 'content-type': type } });
  const report = async (id: string) => (await api.get(`${directory.path}/imports/${id}`)).body;
  const finished = (id: string) =>
    vi.waitUntil(async () => report(id).then((each) => each.finishedAt && each), { timeout: 60_000, interval: 20 });
  return {
    ...directory,
    upload,
    report,
    finished,
    /** Fails the test unless the file is accepted, and returns the final report. */
    async importFile(...args: Parameters<typeof upload>) {
      const response = await upload(...args);
      const text = await response.text();
      expect(response.status, text).toBe(202);
      return finished(JSON.parse(text).id);
    },
    download: (query: Query = {}) => fetch(urlOf('/export', query), { headers: { authorization } }),
  };
}

/** A server whose worker runs, for all the tests of a file. */
export async function importServer(options?: ServerOptions) {
  const server = await serverForFile(options);
  server.services.worker.start();
  return { ...server, newDirectory: (settings?: object) => transfersOf(server, settings) };
}

export function jsonLines(...resources: object[]) {
  return resources.map((resource) => `${JSON.stringify(resource)}\n`).join('');
}
