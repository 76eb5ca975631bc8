import type { VNode } from 'preact';
import { shortPath } from '../lib/format.js';
import type { Change } from '../lib/types.js';

/** Any attribute's value, always as text. */
export function Value({ value }: { value: unknown }): VNode {
  if (value === null || value === undefined) return <span class="muted">none</span>;
  if (value === '') return <span class="muted">empty</span>;
  if (typeof value !== 'object') return <bdi>{String(value)}</bdi>;
  if (Array.isArray(value)) {
    return (
      <>
        {value.map((element, index) => (
          <span key={index} class="line">
            <Value value={element} />
          </span>
        ))}
      </>
    );
  }
  const { value: main, type, primary, $ref, ...others } = value as Record<string, unknown>;
  const parts = Object.entries(others).map(
    ([name, part]) => `${name}: ${typeof part === 'string' ? part : JSON.stringify(part)}`,
  );
  const remarks = [type, primary && 'primary', ...(main === undefined ? [] : parts)].filter(Boolean);
  return (
    <>
      <Value value={main ?? parts.join(', ')} /> {remarks.length > 0 && <bdi class="muted">({remarks.join(', ')})</bdi>}
    </>
  );
}

export function Changes({ changes }: { changes: readonly Change[] }): VNode {
  return (
    <dl class="changes">
      {changes.map(({ path, from, to }) => (
        <div key={path}>
          <dt title={path}>{shortPath(path)}</dt>
          <dd>
            {from !== null && (
              <del>
                <Value value={from} />
              </del>
            )}
            {from !== null && <span class="muted"> → </span>}
            {to === null ? (
              <span class="muted">removed</span>
            ) : (
              <ins>
                <Value value={to} />
              </ins>
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** A body that was too long to keep whole is a string. */
export function Json({ value }: { value: unknown }): VNode {
  return <pre>{typeof value === 'string' ? value : JSON.stringify(value, null, 2)}</pre>;
}
