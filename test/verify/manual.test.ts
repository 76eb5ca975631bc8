import { execFile } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { AREAS } from '../../src/client/verify/areas/index.js';
import { muster, temporaryFolder } from '../support/process.js';
import { serverForFile, TOKEN } from '../support/server.js';
import { demanding } from './definitions.js';

const plain = await serverForFile();
const patterned = await serverForFile({
  definitions: [demanding([{ name: 'badge', pattern: '^B-\\d+$', uniqueness: 'server' }])],
});
const strict = await plain.api.newDirectory({ slug: 'strict', strict: true });

const page = await readFile('docs/verify.md', 'utf8');
const examples = [...page.matchAll(/```sh\n(.*?)\n```\n\n```text\n(.*?)\n```/gs)].map(([, command, shown]) => ({
  command,
  shown,
}));

it('shows the output of every command', () => {
  expect(examples).toHaveLength(page.split('```sh').length - 1);
});

it.each(examples)('runs $command', async ({ command, shown }) => {
  const cwd = await temporaryFolder();
  await writeFile(path.join(cwd, 'strict.token'), `${strict.token}\n`);
  await writeFile(path.join(cwd, 'values.json'), /```json\n(.*?)```/s.exec(page)[1]);
  const { origin } = command.includes('--values') ? patterned : plain;
  const here = (text: string) => text.replace('http://127.0.0.1:8080', origin);
  const script = `muster() { "$NODE" "$MAIN" "$@"; }; ${here(command)}`;
  const env = { NODE: process.execPath, MAIN: path.resolve('dist/cli/main.js'), VERIFY_TOKEN: TOKEN };
  const { stdout } = await promisify(execFile)('/bin/sh', ['-c', script], { cwd, env });
  const parts = here(shown)
    .split('…')
    .map((part) => part.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'));
  expect(stdout).toMatch(new RegExp(`^${parts.join('.*')}`, 's'));
});

it('fails once without the values, says what to do, and skips what would fail alike', async () => {
  const { code, stdout } = await muster(['verify', patterned.scim.baseUrl, '--only', 'patch'], { VERIFY_TOKEN: TOKEN })
    .ended;
  expect(stdout).toContain('use --values');
  expect(stdout).toMatch(/^0 passed, 1 failed/m);
  expect(code).toBe(1);
});

it('documents every option and area', async () => {
  const options = (await muster(['verify', '--help'], {}).ended).stdout.match(/(?<= {2})--[a-z-]+/g);
  expect(options).toContain('--json');
  expect([...options, ...AREAS.map(({ id }) => id)].filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
