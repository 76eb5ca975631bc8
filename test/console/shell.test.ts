import { expect } from 'vitest';
import { ADMIN_TOKEN, serverForFile, TOKEN } from '../support/server.js';
import { browserFor, it } from './browser.js';

const { origin, api, scim } = await serverForFile();
const { visit, open } = browserFor(origin);
await scim.createUser({ userName: 'ada' });

it('signs in with the admin token only, and lands on the directories', async () => {
  const { page, shows } = await visit('');
  await page.getByLabel('Admin token').fill(TOKEN);
  await page.keyboard.press('Enter');
  await shows('That is not the admin token.');
  await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
  await page.keyboard.press('Enter');
  await shows(/Directories.*Default default Healthy 1 0/);
  expect(await page.evaluate(() => [localStorage.length, document.cookie])).toEqual([0, '']);
});

it('gives each view a URL that survives a reload, a new tab and the Back button', async () => {
  const { page, link, shows } = await open('/directories/default');
  await link('Users').click();
  await link('ada').click();
  await shows('Timeline');
  await page.reload();
  await shows('Timeline');
  const tab = await page.context().newPage();
  await tab.goto(page.url());
  await tab.getByRole('heading', { name: 'ada' }).waitFor();
  await page.goBack();
  await shows('1 in all');
  expect([new URL(page.url()).pathname, await page.title()]).toEqual([
    '/console/directories/default/resources/User',
    'Users · Muster',
  ]);

  await tab.getByRole('button', { name: 'Sign out' }).click();
  await shows('Admin token');
});

it('creates a directory by keyboard alone, and gives the focus back after a dialog', async () => {
  const { page, dialog, shows } = await open('');
  const focused = () => page.evaluate(() => document.activeElement?.textContent);
  await shows('Default');
  for (let presses = 0; presses < 10 && (await focused()) !== 'New directory'; presses += 1)
    await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await dialog.waitFor();
  await page.keyboard.press('Escape');
  await dialog.waitFor({ state: 'detached' });
  await expect.poll(focused).toBe('New directory');
  await page.keyboard.press('Enter');
  await dialog.waitFor();
  await page.keyboard.type('Keys Ltd');
  await page.keyboard.press('Tab');
  await page.keyboard.type('keys\n');
  await shows(/Keys Ltd.*No provider has connected yet/);
  expect((await api.get('/directories/keys')).body.name).toBe('Keys Ltd');
});

it('has a menu at phone width', async () => {
  const { page, link, press, shows } = await open('/directories/default', { viewport: { width: 360, height: 700 } });
  await shows('Last contact');
  expect(await page.getByRole('navigation', { name: 'Directory' }).isVisible()).toBe(false);
  await press('Menu');
  await link('Webhooks').click();
  await shows('No webhooks');
});

it('follows the light and the dark scheme', async () => {
  const { page } = await open('');
  const redOf = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return Number(/\d+/.exec(await page.evaluate(() => getComputedStyle(document.body).backgroundColor))[0]);
  };
  expect([(await redOf('light')) > 200, (await redOf('dark')) < 50]).toEqual([true, true]);
});

it('says when it is loading, when the server is away, and when there is no such thing', async () => {
  const { page, link, press, shows } = await open('/directories/default');
  await shows('Last contact');
  const held = [];
  await page.route('**/resources/Group*', (route) => held.push(route));
  await link('Groups').click();
  await page.getByRole('status', { name: 'Loading' }).waitFor();
  await expect.poll(() => held.length).toBe(1);
  await held[0].abort();
  await shows('The server cannot be reached.');
  await page.unrouteAll();
  await press('Try again');
  await shows('No groups yet');

  for (const [path, text] of [
    ['/directories/nope', "There is no directory 'nope'."],
    ['/directories/default/resources/User/nope', "There is no User with the id 'nope'."],
    ['/directories/default/nope', 'There is nothing at this address'],
  ]) {
    await page.goto(`${origin}/console${path}`);
    await shows(text);
  }
});

const prefixed = await serverForFile({ publicUrl: 'https://example.com/identity' });
const behindProxy = browserFor(prefixed.origin);

it("works under PUBLIC_URL's path", async () => {
  const { page, link, shows } = await behindProxy.open(`${prefixed.origin}/identity/console/directories/default`);
  await shows('https://example.com/identity/scim/v2');
  await link('Credentials').click();
  await shows('Bearer tokens');
  expect(new URL(page.url()).pathname).toBe('/identity/console/directories/default/credentials');
});
