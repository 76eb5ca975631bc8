import { field } from '../../read.js';
import { type Area, fail, skip } from '../check.js';
import { expectStatus, expectValues, show } from '../expect.js';
import { person, trio } from '../fixtures.js';
import { supports } from '../profile.js';
import type { Made, Session } from '../session.js';

const REFERENCE = 'RFC 7644 §3.14';

async function tagOf(session: Session, { path }: Made): Promise<string> {
  return (await session.get(path)).headers.get('etag') ?? skip('The server sends no ETag.');
}

/** A user who has changed since their tag was read. */
async function changedUser(session: Session) {
  const user = await session.create(session.user, person(session));
  const stale = await tagOf(session, user);
  expectStatus(await session.put(user, { ...user.draft, title: 'Countess' }), 200);
  return { user, stale };
}

export const etags: Area = {
  id: 'etags',
  title: 'ETags',
  needs: ['etag'],
  checks: [
    {
      id: 'header',
      title: 'A user comes with an ETag, which meta.version repeats',
      reference: 'RFC 7644 §3.14, RFC 7643 §3.1',
      async run(session) {
        const { headers, body } = expectStatus(await session.get((await trio(session)).ann.path), 200);
        const [tag, version] = [headers.get('etag') ?? undefined, field(body, 'meta', 'version')];
        if (!/^(W\/)?"[^"]*"$/.test(tag ?? '')) fail(`The ETag header is ${show(tag)}, which is not an entity tag.`);
        if (version !== undefined && version !== tag)
          fail(`meta.version is ${show(version)}, but the ETag is ${show(tag)}.`);
      },
    },
    {
      id: 'changes',
      title: 'The tag changes with the user',
      reference: REFERENCE,
      uses: ['title'],
      async run(session) {
        const { user, stale } = await changedUser(session);
        if ((await tagOf(session, user)) === stale) fail('The tag is the same after the change.');
      },
    },
    {
      id: 'not-modified',
      title: 'If-None-Match with the current tag gets 304',
      reference: REFERENCE,
      async run(session) {
        const { ann } = await trio(session);
        expectStatus(await session.get(ann.path, {}, { headers: { 'if-none-match': await tagOf(session, ann) } }), 304);
      },
    },
    {
      id: 'current',
      title: 'If-Match with the current tag lets a write through',
      reference: REFERENCE,
      async run(session) {
        const user = await session.create(session.user);
        expectStatus(await session.put(user, user.draft, { headers: { 'if-match': await tagOf(session, user) } }), 200);
      },
    },
    {
      id: 'stale',
      title: 'If-Match with an old tag gets 412, and changes nothing',
      reference: REFERENCE,
      uses: ['title'],
      async run(session) {
        const { user, stale } = await changedUser(session);
        const headers = { 'if-match': stale };
        expectStatus(await session.put(user, user.draft, { headers }), 412);
        if (supports(session.setting.profile, 'patch')) {
          expectStatus(await session.patch(user, [{ op: 'replace', path: 'title', value: 'Late' }], { headers }), 412);
        }
        expectValues(await session.read(user), { title: 'Countess' });
      },
    },
  ],
};
