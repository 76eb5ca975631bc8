import type { VNode } from 'preact';
import { useHere } from '../lib/directory.js';
import { actorOf, detailOf, plural, relativeTime } from '../lib/format.js';
import { useLoad } from '../lib/load.js';
import type { HistoryEvent, LoggedRequest, RequestPage, Resource, Webhook } from '../lib/types.js';
import { Notice } from '../parts/states.js';
import { Source, type TimelineData } from './timeline.js';

// Answers "why is this person still active?" from what is on record.

/** A body may be cut short, and any dialect may be in it, so this looks at its text. */
function asksToDeactivate({ method, request, path }: LoggedRequest): boolean {
  if (/\/Groups\b/i.test(path)) return false;
  const body = typeof request === 'string' ? request : JSON.stringify(request);
  return (
    method === 'DELETE' ||
    /active\\?"\s*:\s*\\?"?false/i.test(body) ||
    (/active\\?"/i.test(body) && /"value":\s*"?false/i.test(body))
  );
}

function byWhom(event: HistoryEvent): VNode {
  return (
    <>
      {relativeTime(event.time)}, by <bdi>{actorOf(event)}</bdi>
    </>
  );
}

function WhyActive({ id, timeline }: { id: string; timeline: TimelineData }): VNode | null {
  const { api, directory, href } = useHere();
  const { data } = useLoad<RequestPage>(`${api}/requests`, {
    query: { resourceId: id, resourceType: 'User', limit: 100 },
  });
  const start = timeline.events.find(
    (event) => event.resourceId === id && /^user\.(created|reactivated)$/.test(event.type),
  );
  const since = (request: LoggedRequest): boolean => request.time >= (start?.time ?? '');
  const linkTo = ({ requestId }: LoggedRequest): VNode => (
    <a class="button" href={href(['requests', requestId])}>
      View request
    </a>
  );
  if (!data) return null;

  const attempts = [...timeline.failures, ...data.requests].filter((each) => since(each) && asksToDeactivate(each));
  const [attempt] = attempts.sort((a, b) => b.time.localeCompare(a.time));
  if (attempt) {
    const isRefused = attempt.status >= 400;
    return (
      <Notice
        tone="bad"
        title={`Still active: a request to deactivate them ${isRefused ? 'failed' : 'had no effect'} ${relativeTime(attempt.time)}`}
        action={linkTo(attempt)}
      >
        {isRefused ? detailOf(attempt.response) : 'The request shows what was sent, and what was skipped.'}
      </Notice>
    );
  }
  // The body of a request that is turned away is never read.
  const unread = timeline.failures.find((each) => since(each) && each.method !== 'GET' && each.request === null);
  if (unread) {
    return (
      <Notice
        tone="bad"
        title={`Still active: a change to them was turned away ${relativeTime(unread.time)}`}
        action={linkTo(unread)}
      >
        It may have been their deactivation. {detailOf(unread.response)}
      </Notice>
    );
  }
  if (start?.type === 'user.reactivated') {
    return (
      <Notice tone="warn" title={<>Active again: reactivated {byWhom(start)}</>} action={<Source event={start} />}>
        No request to deactivate them is on record since.
      </Notice>
    );
  }
  const { lastContactAt, enabled, health } = directory;
  const obstacle = !enabled
    ? 'The directory is disabled, so none can arrive.'
    : health.expiredCredentials > 0 && 'One of its credentials has expired.';
  return (
    <Notice tone={obstacle ? 'warn' : 'plain'} title="Active: no request to deactivate them is on record">
      {lastContactAt
        ? `The directory was last contacted ${relativeTime(lastContactAt)}.`
        : 'No provider has ever contacted the directory.'}{' '}
      {obstacle || 'If they have left, check that the provider has disabled or unassigned them.'}{' '}
      {health.errors > 0 && (
        <a href={href(['requests'], { status: 'failed' })}>
          {plural(health.errors, 'request')} failed in the last 24 hours.
        </a>
      )}
    </Notice>
  );
}

/** Here they have no access, but an application that has not heard of it still lets them in. */
function WhoKnows({ end }: { end: HistoryEvent }): VNode {
  const { api, href } = useHere();
  const { data } = useLoad<{ webhooks: Webhook[] }>(`${api}/webhooks`);
  const wants = ({ types }: Webhook): boolean =>
    types?.some((type) => [end.type, 'user.*', '*'].includes(type)) ?? true;
  const behind = data?.webhooks.filter((webhook) => webhook.position < end.sequence && wants(webhook));
  return (
    <>
      <Notice
        tone="plain"
        title={
          <>
            {end.type === 'user.deleted' ? 'Deleted' : 'Deactivated'} {byWhom(end)}
          </>
        }
        action={<Source event={end} />}
      />
      {behind?.map(({ id, name, url, status }) => (
        <Notice
          key={id}
          tone="bad"
          title={
            <>
              The webhook “<bdi>{name ?? url}</bdi>” has not delivered this
            </>
          }
          action={
            <a class="button" href={href(['webhooks', id])}>
              Attempts
            </a>
          }
        >
          It is {status === 'active' ? 'catching up' : status}, so its application may still let them in.
        </Notice>
      ))}
    </>
  );
}

export function Verdict({
  id,
  user,
  timeline,
}: {
  id: string;
  user: Resource | undefined;
  timeline: TimelineData;
}): VNode | null {
  if (timeline.isLoading || timeline.error) return null;
  if (user && user.active !== false) return <WhyActive id={id} timeline={timeline} />;
  const end = timeline.events.find(
    (event) => event.resourceId === id && /^user\.(deactivated|deleted)$/.test(event.type),
  );
  return end ? <WhoKnows end={end} /> : null;
}
