import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { stub } from '../client/stub.js';
import { muster, temporaryFolder } from '../support/process.js';
import { serverForFile, TOKEN } from '../support/server.js';
import { after, faultyProxy } from './proxy.js';

const { api, scim } = await serverForFile();
const run = (args: string[], settings = {}) => muster(['verify', ...args], settings).ended;

async function fileWith(content: string | Buffer) {
  const file = path.join(await temporaryFolder(), 'file');
  await writeFile(file, content);
  return file;
}

it('passes on a strict directory, with a warning for each dialect that it refuses', async () => {
  const { scim, token } = await api.newDirectory({ strict: true });
  // Settings that would stop any other command.
  const { code, stdout } = await run([scim.baseUrl, '--token', token, '--json'], { DATABASE_URL: 'none', PORT: 'x' });
  const { ok, summary, checks } = JSON.parse(stdout);
  expect([code, ok, summary.failed]).toEqual([0, true, 0]);
  expect(checks.filter(({ status }) => status === 'warning').map(({ id }) => id)).toEqual(
    ['dotted-keys', 'new-element', 'manager', 'disable', 'create-group', 'members'].map((id) => `entra/${id}`),
  );
  expect((await run([scim.baseUrl, '--token', token, '--only', 'entra/disable', '--fail-on-warning'])).code).toBe(1);
});

it('reports a failure with its RFC section, the request and the answer', async () => {
  const { url } = await faultyProxy(
    scim.baseUrl,
    after('DELETE .*', (answer) => Object.assign(answer, { status: 200, body: 'gone' })),
  );
  const { code, stdout } = await run([url, '--only', 'crud/delete'], { VERIFY_TOKEN: TOKEN });
  expect(stdout.replace(/[\da-f-]{36}/, 'ID').replace(/ +< (content-type|etag).*\n/g, '')).toBe(
    `Create, read, replace and delete
  FAIL  DELETE answers 204, and the user is then gone for every request
        RFC 7644 §3.6 (crud/delete)
        The status is 200, not 204.
        > DELETE /scim/v2/Users/ID
        < 200
        < gone

0 passed, 1 failed, 0 warnings, 0 skipped.
Failed: crud/delete
Removed everything that the checks created (1).
`,
  );
  expect(code).toBe(1);
});

it('reads a token file as Windows saves it, in preference to VERIFY_TOKEN', async () => {
  const file = await fileWith(Buffer.from(`\ufeffBearer ${TOKEN}\r\n`, 'utf16le'));
  expect((await run([scim.baseUrl, '--token-file', file, '--only', 'http'], { VERIFY_TOKEN: 'wrong' })).code).toBe(0);
});

it("never sends SCIM_TOKEN, which is the local server's own", async () => {
  const { code, stderr } = await run([scim.baseUrl, '--only', 'crud/delete'], { SCIM_TOKEN: TOKEN });
  expect([code, stderr]).toEqual([1, expect.stringContaining('Give a token')]);
});

describe('says in one line why it cannot start', () => {
  const closed = async () => {
    const { url, server } = await stub(() => ({}));
    server.close();
    return [url];
  };

  it.each([
    ['no token', async () => [scim.baseUrl], 1, 'Give a token'],
    ['a wrong token', async () => [scim.baseUrl, '--token', 'a-secret'], 1, 'Check the token'],
    ['a token of two lines', async () => [scim.baseUrl, '--token', 'a-secret\nb'], 1, 'one line'],
    ['an empty token file', async () => [scim.baseUrl, '--token-file', await fileWith('\n')], 1, 'is empty'],
    [
      'a folder as the token file',
      async () => [scim.baseUrl, '--token-file', await temporaryFolder()],
      1,
      'Cannot read',
    ],
    [
      'values without a type',
      async () => [scim.baseUrl, '--values', await fileWith('{"title": "x"}')],
      1,
      'each resource type',
    ],
    ['the URL of an endpoint', async () => [`${scim.baseUrl}/Users`, '--token', TOKEN], 1, 'base URL'],
    ['a web page', async () => [(await stub(() => ({ body: '<html>\u001b[2J' }))).url], 1, '<html>\\u001b[2J'],
    ['a closed port', closed, 1, 'ECONNREFUSED'],
    ['a password in the URL', async () => [scim.baseUrl.replace('//', '//a:a-secret@')], 2, 'must not hold'],
    ['an unknown area', async () => [scim.baseUrl, '--only', 'pach'], 2, 'discovery, http'],
  ])('with %s', async (_, args, code, message) => {
    const result = await run(await args());
    expect(result).toMatchObject({ code, stdout: '' });
    expect(result.stderr).toContain(message);
    expect(result.stderr.replace(/^Add --help.*\n/m, '')).toMatch(/^.*\n$/);
    expect(result.stderr).not.toContain('a-secret');
  });
});

describe('Ctrl-C', () => {
  /** Interrupts the command while the server holds back its answer to the first group, which follows three users. */
  async function interrupt(holdsRemoval: boolean) {
    const { scim, token } = await api.newDirectory();
    let release: (() => void) | undefined;
    const { url, requests } = await faultyProxy(scim.baseUrl, async (call, next) => {
      if (holdsRemoval && call.method === 'DELETE') return 'hang';
      const answer = await next(call);
      if (call.method === 'POST' && call.path === '/Groups') {
        await new Promise<void>((resolve) => {
          release = resolve;
        });
      }
      return answer;
    });
    const command = muster(['verify', url, '--only', 'crud/group,patch', '--json'], { VERIFY_TOKEN: token });
    await vi.waitUntil(() => release, 60_000);
    command.stop('SIGINT');
    await vi.waitUntil(() => command.output.stderr.includes('Stopping'), 60_000);
    release();
    const ids = async (path) => (await scim.get(path)).body.Resources.map(({ id }) => id);
    return { command, requests, stored: async () => [...(await ids('/Users')), ...(await ids('/Groups'))] };
  }

  it('removes everything, including what was being created', async () => {
    const { command, stored } = await interrupt(false);
    const { code, stdout } = await command.ended;
    expect(JSON.parse(stdout)).toMatchObject({
      ok: false,
      stopped: 'Interrupted.',
      checks: [],
      created: 4,
      leftovers: [],
    });
    expect([code, await stored()]).toEqual([1, []]);
  });

  it('a second time leaves at once, and names what stays', async () => {
    const { command, requests, stored } = await interrupt(true);
    await vi.waitUntil(() => requests.some(({ method }) => method === 'DELETE'), 60_000);
    const { code, stdout } = await command.stop('SIGINT');
    expect(
      JSON.parse(stdout)
        .leftovers.map(({ id }) => id)
        .reverse(),
    ).toEqual(await stored());
    expect([code, (await stored()).length]).toEqual([1, 4]);
  });
});
