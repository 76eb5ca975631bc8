import type { VNode } from 'preact';
import { call } from '../lib/api.js';
import { useHere } from '../lib/directory.js';
import { count, shortPath } from '../lib/format.js';
import { useLoad } from '../lib/load.js';
import type { Undeclared } from '../lib/types.js';
import { Ask } from '../parts/ask.js';
import { Time } from '../parts/bits.js';
import { Check, Field, type Values } from '../parts/form.js';
import { Card } from '../parts/shell.js';
import { Problem } from '../parts/states.js';
import { Named, Table } from '../parts/table.js';

const MAX_LISTED = 10;

const TYPES = [
  ['string', 'Text'],
  ['boolean', 'True or false'],
  ['integer', 'Whole number'],
  ['decimal', 'Decimal number'],
  ['dateTime', 'Date and time'],
] as const;

function Declare({ resourceType, attribute, onDone }: Undeclared & { onDone: () => void }): VNode {
  const { api } = useHere();
  const declare = ({ type, multiValued }: Values): Promise<undefined> =>
    call('POST', `${api}/attributes`, { body: { resourceType, attribute, type, multiValued: Boolean(multiValued) } });
  return (
    <Ask label="Declare" title="Declare this attribute?" onSubmit={declare} onDone={onDone}>
      <p>
        <code>{attribute}</code> will be stored for each {resourceType} in this directory, from the next time that the
        provider sends it.
      </p>
      <Field
        label="Type"
        name="type"
        options={TYPES}
        hint="A request with a value of another type is refused, so check a request first."
      />
      <Check label="It is a list" name="multiValued" />
    </Ask>
  );
}

/** The most frequent ones or, with `among`, those of one request. Shows nothing if there are none. */
export function UndeclaredAttributes({ among }: { among?: readonly string[] }): VNode | null {
  const { api } = useHere();
  const { data, error, reload } = useLoad<{ attributes: Undeclared[] }>(`${api}/undeclared-attributes`);
  const all = data?.attributes.filter(({ attribute }) => among?.includes(attribute) ?? true) ?? [];
  if (all.length === 0) return <Problem error={error} retry={reload} />;
  const rest = all.length > MAX_LISTED && <span class="muted">The most frequent of {count(all.length)}</span>;
  return (
    <Card title="Sent, but not stored until declared" actions={rest}>
      <Table
        rows={all.slice(0, MAX_LISTED).map((each) => ({ ...each, id: `${each.resourceType} ${each.attribute}` }))}
        columns={[
          {
            label: 'Attribute',
            kind: 'main',
            cell: ({ attribute }) => <Named name={shortPath(attribute)} below={attribute.includes(':') && attribute} />,
          },
          { label: 'Type', kind: 'minor', cell: ({ resourceType }) => resourceType },
          { label: 'Times', kind: 'number', cell: (each) => count(each.count) },
          { label: 'Last sent', cell: ({ lastSeenAt }) => <Time value={lastSeenAt} /> },
          { label: 'Action', kind: 'action', cell: (each) => <Declare {...each} onDone={reload} /> },
        ]}
      />
    </Card>
  );
}
