import { expect } from 'vitest';
import { transfersOf } from '../imports/support.js';
import { serverForFile } from '../support/server.js';
import { browserFor, it } from './browser.js';

const server = await serverForFile({ allowsPrivateUrls: true });
server.services.worker.start();
const { origin, api } = server;
const { open } = browserFor(origin);

const MARKUP = '<img src=x onerror=alert(1)></bdi><b id=injected>';
const HOSTILE = `${MARKUP}\u202e${'W'.repeat(120)}`;
const ID = '../a/b?c#d%';

const { path, slug, scim, importFile } = await transfersOf(server, { name: HOSTILE });
const user = { id: ID, userName: HOSTILE, displayName: HOSTILE, title: HOSTILE, profileUrl: 'javascript:alert(1)' };
const rows = [user, { userName: `${HOSTILE}2`, active: MARKUP }];
const job = await importFile(JSON.stringify(rows), { fileName: HOSTILE });
const group = await scim.createGroup([ID], { displayName: HOSTILE });
const operations = [{ op: 'replace', path: MARKUP, value: MARKUP }];
const failed = await scim.patch(`/Users/${encodeURIComponent(ID)}`, operations, { headers: { 'user-agent': MARKUP } });
await scim.createUser({ [MARKUP.replace(/[ =].*/, '>')]: 1, externalId: MARKUP });
await api.connect(slug, { name: HOSTILE, expiresAt: new Date(Date.now() + 3_600_000) });
const webhook = await api.create(`${path}/webhooks`, { url: origin, name: HOSTILE, types: ['group.deleted'] });
const link = await api.create(`${path}/setup-links`, { name: HOSTILE });

const VIEWS = [
  '',
  `/setup#${link.token}`,
  ...[
    '',
    '/resources/User',
    `/resources/User/${encodeURIComponent(ID)}`,
    '/resources/Group',
    `/resources/Group/${group.id}`,
    `/requests/${failed.headers.get('x-request-id')}`,
    '/credentials',
    '/setup-links',
    '/webhooks',
    `/webhooks/${webhook.id}`,
    '/imports',
    `/imports/${job.id}`,
    '/restore?sequence=0',
    '/settings',
  ].map((view) => path + view),
];

it.each([360, 1280])('shows hostile names as text in every view, within a width of %i', async (width) => {
  const { page, shows } = await open('', { viewport: { width, height: 800 } });
  for (const view of VIEWS) {
    await page.goto(`${origin}/console${view}`);
    await shows(MARKUP);
    await expect.poll(() => page.getByRole('status', { name: 'Loading' }).count(), { timeout: 30_000 }).toBe(0);
    const found = await page.evaluate(() => ({
      injected: document.querySelectorAll('#injected, img[src=x], a[href^=javascript]').length,
      overflow: document.documentElement.scrollWidth > innerWidth,
    }));
    expect(found, view).toEqual({ injected: 0, overflow: false });
  }
});

it('has a policy under which no script could make markup of text', async () => {
  const { page } = await open('');
  const other = await (await page.context().browser().newContext()).newPage();
  await other.goto(`${origin}/console`);
  await expect(
    other.evaluate((markup) => document.body.insertAdjacentHTML('beforeend', markup), MARKUP),
  ).rejects.toThrow('TrustedHTML');
  await other.context().close();
});
