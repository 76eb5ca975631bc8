import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import { scimClient } from '../support/scim-client.js';
import { serverForFile } from '../support/server.js';
import { browserFor, it, shows as showsIn } from './browser.js';

const { origin, api, services } = await serverForFile({ allowsPrivateUrls: true });
services.worker.start();
const { open } = browserFor(origin);
const DEACTIVATE = [{ op: 'replace', path: 'active', value: false }];
const SOON = { timeout: 30_000 };

it("shows a directory's health, and releases its guard", async () => {
  const { path, slug, scim } = await api.newDirectory();
  await api.put(`${path}/guard`, { count: 0, hold: true });
  await api.connect(slug, { name: 'Okta', expiresAt: new Date(Date.now() + 3 * 86_400_000) });
  await scim.patch(`/Users/${(await scim.createUser()).id}`, DEACTIVATE);
  await scim.get('/Users/nobody');
  const { page, link, press, confirm, dialog, shows } = await open(`?q=${slug}`);
  await shows('Guard tripped 1 credential expiring 1 error in 24 h');
  await link(slug).click();
  await shows(/guard against mass deactivation tripped.*“Okta” expires in 3 days.*404 GET \/Users\/nobody/);
  await page.getByRole('img', { name: '3 requests, of which 1 failed' }).waitFor();
  await press('Release');
  await showsIn(dialog, 'the events that were held');
  await confirm('Release');
  await expect.poll(async () => (await api.get(`${path}/guard`)).body.trippedAt, SOON).toBeNull();
});

it('declares an attribute that a provider keeps sending', async () => {
  const { path, scim } = await api.newDirectory();
  const extension = { 'urn:example:acme:2.0:User': { floor: 3 } };
  await scim.createUser(extension);
  const { page, link, card, press, confirm, dialog } = await open(`${path}/requests`);
  await link('POST /Users').click();
  await showsIn(card('Skipped or coerced'), 'floor Skipped: no schema declares it');
  await press('Declare');
  await showsIn(dialog, 'It was last sent as 3');
  await confirm('Declare');
  await page.getByText('not stored until declared').waitFor({ state: 'detached' });
  expect(await scim.createUser(extension)).toMatchObject(extension);
});

it('declares no attribute that is sent as an object, which would refuse its requests', async () => {
  const { path, scim } = await api.newDirectory();
  await scim.createUser({ desk: { floor: 3 } });
  const { press, confirm, dialog } = await open(`${path}/requests`);
  await press('Declare');
  await showsIn(dialog, 'It has sub-attributes');
  await confirm('Declare');
  await dialog.getByRole('alert').waitFor();
  expect((await scim.post('/Users', { userName: 'ada', desk: { floor: 3 } })).status).toBe(201);
});

it('creates a token, and revokes it only after asking', async () => {
  const { path, scim } = await api.newDirectory();
  const { page, press, confirm, copy, dialog } = await open(`${path}/credentials`);
  await press('New token');
  await dialog.getByLabel('Name').fill('Reports');
  await dialog.getByLabel('Access').selectOption('read');
  await confirm('Create');
  const client = scimClient(scim.baseUrl, await copy('Token'));
  await confirm('Done');
  expect((await client.post('/Users', { userName: 'ada' })).status).toBe(403);

  const revoke = page.getByRole('row', { name: 'Reports' }).getByRole('button', { name: 'Revoke' }).first();
  await revoke.click();
  await showsIn(dialog, '“Reports” stops working');
  await confirm('Cancel');
  expect((await client.get('/Users')).status).toBe(200);
  await revoke.click();
  await confirm('Revoke');
  await page.getByRole('row', { name: 'Reports' }).waitFor({ state: 'detached' });
  expect((await client.get('/Users')).status).toBe(401);
  await expect.poll(() => page.evaluate(() => document.activeElement.tagName)).toBe('MAIN');
});

it("shows a webhook's attempts, retries it and replays it", async () => {
  const { path, scim } = await api.newDirectory();
  let [status, delivered] = [500, 0];
  const receiver = createServer((_, response) => {
    delivered += Number(status === 204);
    response.writeHead(status).end();
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  onTestFinished(() => void receiver.close());

  const { link, card, press, confirm, copy, dialog, shows } = await open(`${path}/webhooks`);
  await press('New webhook');
  await dialog.getByLabel('URL').fill(`http://127.0.0.1:${receiver.address().port}`);
  await dialog.getByLabel('Name').fill('Doors');
  await confirm('Create');
  expect(await copy('Signing secret')).toMatch(/^whsec_/);
  await confirm('Done');
  await scim.createUser();
  await link('Doors').click();
  await showsIn(card('Attempts'), '500 user.created');
  await press('Pause');
  await confirm('Pause');
  await shows('An operator paused it.');
  status = 204;
  await press('Resume');
  await shows('Event 1 of 1');
  const before = delivered;
  await press('Replay');
  await confirm('Replay');
  await expect.poll(() => delivered, SOON).toBe(before + 1);
});

it('previews a file, imports it, exports it and undoes it', async () => {
  const { path, scim } = await api.newDirectory();
  const total = async () => (await scim.get('/Users')).body.totalResults;
  const { page, link, press, confirm, dialog, shows } = await open(`${path}/imports`);
  await press('Import a file');
  const buffer = Buffer.from('E-mail,Active,Shoe\nada@example.com,Yes,38\nbob@example.com,perhaps,44\n');
  await dialog.getByLabel('File').setInputFiles({ name: 'people.csv', mimeType: 'text/csv', buffer });
  await confirm('Preview');
  await shows(/A preview.*Created 1.*Shoe.*3 bob@example.com 'perhaps'/);
  expect(await total()).toBe(0);
  await press('Import');
  await showsIn(dialog, 'This creates 1 resource');
  await confirm('Import');
  await shows('Done, with errors');
  expect(await total()).toBe(1);

  await link('Import and export').click();
  await press('Export');
  const [download] = await Promise.all([page.waitForEvent('download'), confirm('Download')]);
  expect(await readFile(await download.path(), 'utf8')).toContain(',ada@example.com,');

  await link('people.csv').click();
  await link('Restore to before it').click();
  await shows(/Lose access: 1.*ada@example.com/);
  await press('Restore');
  await confirm('Restore');
  await shows('Restored to event 0');
  expect(await total()).toBe(0);
});

it('says whom a file reactivates, and imports none whose preview is older than a deactivation', async () => {
  const { path, scim } = await api.newDirectory();
  await scim.createUser({ userName: 'ada', active: false });
  const { id } = await scim.createUser({ userName: 'bob' });
  const { press, confirm, dialog, shows } = await open(`${path}/imports`);
  await press('Import a file');
  const buffer = Buffer.from('userName,Active\nada,Yes\nbob,Yes\n');
  await dialog.getByLabel('File').setInputFiles({ name: 'people.csv', mimeType: 'text/csv', buffer });
  await confirm('Preview');
  await shows(/A preview.*It deactivates 0 people, and reactivates 1/);
  await scim.patch(`/Users/${id}`, DEACTIVATE);
  await press('Import');
  await confirm('Import');
  await showsIn(dialog, 'Someone has left since this preview');
  expect((await api.get(`${path}/imports`)).body.imports).toHaveLength(1);
});

it('names who would regain access, and refuses a restore whose preview is out of date', async () => {
  const { path, scim } = await api.newDirectory();
  const { id } = await scim.createUser({ userName: 'ada' });
  await scim.patch(`/Users/${id}`, DEACTIVATE);
  const { page, press, confirm, dialog, shows } = await open(`${path}/restore`);
  await page.getByLabel('Or to just after this event').fill('1');
  await press('Preview');
  await shows(/Regain access: 1.*ada/);
  await scim.createUser();
  await press('Restore');
  await showsIn(dialog, '1 person regains access');
  await confirm('Restore');
  await dialog.getByRole('alert').waitFor();
  expect((await scim.get(`/Users/${id}`)).body.active).toBe(false);
});

it('sets the guard, and deletes a directory only when its slug is typed', async () => {
  const { path, slug, scim } = await api.newDirectory();
  await scim.createUser();
  const { press, confirm, dialog, shows } = await open(`${path}/settings`);
  await press('Set up');
  await dialog.getByLabel('in percent').fill('20');
  await confirm('Save');
  await shows('more than 20% of users leave within 60 minutes');
  await press('Delete directory');
  await showsIn(dialog, 'This deletes 1 user and 0 groups');
  await dialog.getByLabel('to confirm').fill('yes');
  await confirm('Delete directory');
  await dialog.getByRole('alert').waitFor();
  expect((await api.get(path)).status).toBe(200);
  await dialog.getByLabel('to confirm').fill(slug);
  await confirm('Delete directory');
  await shows('One for each customer');
  expect((await api.get(path)).status).toBe(404);
});
