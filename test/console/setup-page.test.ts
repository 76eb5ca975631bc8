import { expect } from 'vitest';
import { http, scimClient } from '../support/scim-client.js';
import { serverForFile } from '../support/server.js';
import { browserFor, it } from './browser.js';

const { origin, api } = await serverForFile();
const { open, visit } = browserFor(origin);

it("takes a customer's admin from a link to a working connection, and says why a request failed", async () => {
  const { path } = await api.newDirectory({ name: 'Acme Ltd' });
  const operator = await open(`${path}/setup-links`);
  await operator.press('New link');
  await operator.confirm('Create');
  const url = await operator.copy('Link');
  await operator.confirm('Done');

  const { page, link, press, copy, shows } = await visit(url);
  await shows(/For Acme Ltd.*Enterprise applications/);
  await link('Okta').click();
  await shows('Push New Users');
  await press('Create credential');
  const token = await copy('Bearer token');
  await page.getByText('Copied').waitFor({ state: 'detached' });
  const scimUrl = await copy('SCIM connector base URL');
  await shows("Waiting for your provider's first request");

  await scimClient(scimUrl, token.slice(0, -1)).get('/Users');
  await shows(/failed with 401.*The token is not valid for this URL/);
  await scimClient(scimUrl.replace('/v2', ''), token).get('/Users');
  await shows(/failed with 404.*Check that the URL/);
  expect((await scimClient(scimUrl, token).get('/Users')).status).toBe(200);
  await page.locator('.notice.good', { hasText: 'Connected' }).waitFor();
  await operator.shows('Connected');

  await operator.press('Revoke');
  await operator.confirm('Revoke');
  await operator.shows('No set-up links');
  await page.reload();
  await shows('This set-up link has been revoked.');
});

it('issues an OAuth client in place of a lost token', async () => {
  const { path } = await api.newDirectory();
  const { page, press, confirm, dialog, shows } = await visit((await api.create(`${path}/setup-links`, {})).url);
  await press('Create credential');
  await shows('shown only this once');
  await page.reload();
  await press('Replace it');
  await dialog.getByLabel('Authentication').selectOption('client');
  await confirm('Replace it');
  await shows('Client secret');
  const [, tokenUrl, client_id, client_secret] = await page.locator('.copy code').allInnerTexts();
  const rawBody = String(new URLSearchParams({ grant_type: 'client_credentials', client_id, client_secret }));
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  expect((await http('POST', tokenUrl, { rawBody, headers })).status).toBe(200);
  expect((await api.get(`${path}/tokens`)).body.tokens.map(({ name }) => name)).toEqual(['test']);
});

it('offers no secret that has been revoked, and is then no longer green', async () => {
  const { path, scim } = await api.newDirectory();
  const { page, press, copy, shows } = await visit((await api.create(`${path}/setup-links`, {})).url);
  await press('Create credential');
  await scimClient(scim.baseUrl, await copy('Secret token')).get('/Users');
  await page.locator('.notice.good').waitFor();
  const [{ credentialId }] = (await api.get(`${path}/setup-links`)).body.setupLinks;
  await api.delete(`${path}/tokens/${credentialId}`);
  await shows('No longer connected');
  expect(await page.locator('main').innerText()).not.toContain('muster_scim_');
});

it.each([
  ['/setup', 'This set-up link is incomplete.'],
  ['/setup#muster_setup_cut', 'This set-up link is not valid.'],
])('explains %s', async (place, text) => {
  await (await visit(place)).shows(text);
});
