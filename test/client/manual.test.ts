import { execFile } from 'node:child_process';
import { mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/process.js';
import { serverForFile, TOKEN } from '../support/server.js';

const { origin } = await serverForFile();
const page = await readFile('docs/client.md', 'utf8');
const examples = [...page.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code).join('\n');

/** Runs Node in a project that has the package installed and holds this file. */
async function runWith(name: string, code: string, args: string[]) {
  const cwd = await temporaryFolder();
  await mkdir(path.join(cwd, 'node_modules'));
  await symlink(path.resolve(), path.join(cwd, 'node_modules/muster-scim'));
  await symlink(path.resolve('node_modules/@types'), path.join(cwd, 'node_modules/@types'));
  await writeFile(path.join(cwd, name), code);
  const env = { SCIM_TOKEN: TOKEN };
  const { stdout } = await promisify(execFile)(process.execPath, [...args, name], { cwd, env }).catch((error) =>
    expect.unreachable(error.stdout + error.stderr),
  );
  return stdout;
}

it('prints what the examples say that they print', async () => {
  const said = [...examples.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`);
  expect(said).toHaveLength(4);
  expect(await runWith('example.mjs', examples.replace('http://127.0.0.1:8080', origin), [])).toBe(said.join(''));
});

it('has types that accept the examples and refuse mistakes', async () => {
  const mistakes = [
    "client.users.create({ displayName: 'no userName' })",
    "client.users.create({ userName: 'a', active: 'yes' })",
    "client.users.patch('a', [{ op: 'remove' }])",
    'group.userName',
  ].map((mistake) => `// @ts-expect-error\n${mistake};\n`);
  const custom = "await client.endpoint('/Devices', 'urn:example:Device').create({ serial: 'x', ports: [1] });\n";
  const options = '--noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node'.split(' ');
  const tsc = path.resolve('node_modules/typescript/bin/tsc');
  expect(await runWith('example.mts', examples + custom + mistakes.join(''), [tsc, ...options])).toBe('');
});
