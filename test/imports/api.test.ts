import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ADMIN_TOKEN, serverForFile } from '../support/server.js';
import { counts, directoryOn, leftovers, lines, until } from './directory.js';

const MAX_BYTES = 3 * 1024 * 1024;
const server = await serverForFile({ maxImportBytes: MAX_BYTES });
const { api, origin, sql, databaseUrl, logs } = server;
server.services.worker.start();

const FILE = lines('userName', 'ada');
const listed = async ({ path }, query = {}) => (await api.get(`${path}/imports`, query)).body;
const isClean = async () => (await leftovers(databaseUrl)) === 0;

/** An upload that the test writes piece by piece. */
function openUpload({ path }, headers: Record<string, number> = {}) {
  const options = { method: 'POST', headers: { authorization: `Bearer ${ADMIN_TOKEN}`, ...headers }, agent: false };
  const upload = request(`${origin}/api/v1${path}/imports`, options).on('error', () => {});
  onTestFinished(() => void upload.destroy());
  upload.write(FILE);
  const answer = async () => json((await once(upload, 'response'))[0]);
  return { upload, answer };
}

async function halfSent(directory) {
  const opened = openUpload(directory);
  opened.upload.write('\n'.repeat(MAX_BYTES / 2));
  await until(async () => (await sql('select from muster_import_chunks')).length);
  return opened;
}

describe('an upload', () => {
  it.each(['text/csv', 'application/json', 'application/x-www-form-urlencoded'])('is accepted as %s', async (type) => {
    const { upload, finished, path } = await directoryOn(server);
    const response = await upload(FILE, {}, type);
    const { id } = await response.json();
    expect([response.status, response.headers.get('location')]).toEqual([202, `${origin}/api/v1${path}/imports/${id}`]);
    expect(await finished(id)).toMatchObject(counts({ created: 1 }));
  });

  it.each([
    [{ dryrun: 'true' }, 400, 'dryrun'],
    [{ dryRun: 'perhaps' }, 400, 'dryRun'],
    [{ type: 'Robot' }, 400, 'Robot'],
    [{ mapping: 'a=b' }, 400, 'mapping'],
    [{ mapping: '{"a\\u0000":"title"}' }, 400, 'mapping'],
    [{ encoding: 'klingon' }, 400, 'klingon'],
    [{}, 415, 'body itself', 'multipart/form-data; boundary=x'],
  ])('is refused for %j with %i', async (parameters, status, cause, type = undefined) => {
    const directory = await directoryOn(server);
    const response = await directory.upload(FILE, parameters, type);
    expect([response.status, (await response.json()).detail]).toEqual([status, expect.stringContaining(cause)]);
    expect(await listed(directory)).toEqual({ imports: [] });
  });

  it('may have exactly MAX_IMPORT_BYTES, and a client that sends more gets the refusal', async () => {
    const { upload, importFile } = await directoryOn(server);
    expect(await importFile(FILE.padEnd(MAX_BYTES), { dryRun: 'true' })).toMatchObject(counts({ created: 1 }));
    for (const size of [MAX_BYTES + 1, 10 * MAX_BYTES]) expect((await upload(FILE.padEnd(size))).status).toBe(413);
  });

  it.each([
    ['its Content-Length', { 'content-length': MAX_BYTES + 1 }, 0],
    ['its chunks', {}, MAX_BYTES],
  ])('is refused before it ends if too large by %s', async (_, headers, sent) => {
    const directory = await directoryOn(server);
    const { upload, answer } = openUpload(directory, headers);
    upload.write('\n'.repeat(sent));
    expect(await answer()).toMatchObject({ status: 413, detail: expect.stringContaining('MAX_IMPORT_BYTES') });
    expect(await listed(directory)).toEqual({ imports: [] });
    await until(isClean);
  });

  it('leaves nothing behind if it is cut off', async () => {
    const directory = await directoryOn(server);
    (await halfSent(directory)).upload.destroy();
    await until(isClean);
    expect([await listed(directory), await directory.head()]).toEqual([{ imports: [] }, 0]);
    expect(logs.filter((line) => /^\{"level":[56]0/.test(line))).toEqual([]);
  });

  it.each([
    ['is cancelled', (path, id) => api.post(`${path}/imports/${id}/cancel`, {})],
    ['loses its directory', (path) => api.delete(path)],
  ])('is refused if it %s on its way', async (_, interfere) => {
    const directory = await directoryOn(server);
    const { upload, answer } = await halfSent(directory);
    await interfere(directory.path, (await listed(directory)).imports[0].id);
    upload.end('bob\n');
    expect(await answer()).toMatchObject({ status: 409 });
    await until(isClean);
  });
});

it('lists imports newest first, in pages', async () => {
  const directory = await directoryOn(server);
  for (const fileName of 'abcd') await directory.importFile(FILE, { fileName });
  const one = await listed(directory, { limit: 2 });
  const two = await listed(directory, { limit: 2, before: one.next });
  expect([[...one.imports, ...two.imports].map(({ fileName }) => fileName).join(''), two.next]).toEqual([
    'dcba',
    undefined,
  ]);
  await api.delete(`${directory.path}/imports/${one.next}`);
  expect(await listed(directory, { before: one.next })).toMatchObject({ status: 404 });
});

it("serves the admin token only, and never another directory's import", async () => {
  const [own, other] = [await directoryOn(server), await directoryOn(server)];
  const { id } = await own.importFile(FILE);
  const ofImport = [
    ['GET', ''],
    ['GET', '/errors'],
    ['GET', '/warnings'],
    ['POST', '/cancel'],
    ['DELETE', ''],
  ].map(([method, rest]) => [method, `/imports/${id}${rest}`]);
  for (const [method, route] of [['POST', '/imports'], ['GET', '/imports'], ...ofImport]) {
    for (const authorization of [null, `Bearer ${own.token}`]) {
      const { status } = await api.request(method, own.path + route, { headers: { authorization } });
      expect([401, 403], `${method} ${route}`).toContain(status);
    }
  }
  for (const [method, route] of [...ofImport, ['GET', '/imports/%00']]) {
    expect((await api.request(method, other.path + route)).status, `${method} ${route}`).toBe(404);
  }
  expect([await listed(other), await listed(own)]).toMatchObject([{ imports: [] }, { imports: [{ id }] }]);
});
