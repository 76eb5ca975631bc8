import type { ComponentChildren, VNode } from 'preact';
import { hrefWith, useLocation } from '../lib/router.js';

interface Column<Row> {
  readonly label: string;
  readonly cell: (row: Row) => ComponentChildren;
  /** `main` takes the spare width. `minor` is left out on a phone. */
  readonly kind?: 'main' | 'number' | 'minor' | 'action';
}

interface TableProps<Row> {
  readonly rows: readonly Row[];
  readonly columns: readonly (Column<Row> | false)[];
  readonly empty?: VNode;
}

/** On a phone, each row is a small block with its labels. */
export function Table<Row>({ rows, columns: given, empty }: TableProps<Row>): VNode | null {
  if (rows.length === 0) return empty ?? null;
  const columns = given.filter((column) => column !== false);
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ label, kind }) => (
            <th key={label} scope="col" class={kind}>
              <span>{label}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={(row as { id?: string }).id ?? index}>
            {columns.map(({ label, kind, cell }) => (
              <td key={label} class={kind} data-label={label}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** A name with a line under it. */
export function Named({ href, name, below }: { href?: string; name: string; below?: ComponentChildren }): VNode {
  return (
    <div class="named">
      {href ? <a href={href}>{name}</a> : <strong>{name}</strong>}
      {below && <small>{below}</small>}
    </div>
  );
}

interface PagerProps {
  /** The parameter of the URL that holds the position. */
  readonly name: string;
  readonly next: string | number | undefined;
  readonly children?: ComponentChildren;
}

/** The browser's Back button gives the page before. */
export function Pager({ name, next, children }: PagerProps): VNode | null {
  const isFirst = useLocation().query[name] === undefined;
  if (isFirst && next === undefined && !children) return null;
  const toTop = ({ currentTarget }: { currentTarget: HTMLElement }): void =>
    currentTarget.closest('.card')?.scrollIntoView();
  return (
    <footer class="pager">
      <span class="muted" role="status">
        {children}
      </span>
      {!isFirst && (
        <a class="button" href={hrefWith({ [name]: undefined })} onClick={toTop}>
          First page
        </a>
      )}
      {next !== undefined && (
        <a class="button" href={hrefWith({ [name]: next })} onClick={toTop}>
          Next page
        </a>
      )}
    </footer>
  );
}
