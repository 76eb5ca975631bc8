import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { hrefWith, navigate, useLocation } from '../lib/router.js';

const TYPING_MS = 250;

interface Props {
  /** The parameter of the URL that holds the text. */
  readonly name: string;
  readonly label: string;
  readonly placeholder?: string;
  /** Half a filter is an error, so code waits for Enter. */
  readonly isCode?: boolean;
}

export function SearchBox({ name, label, placeholder = label, isCode }: Props): VNode {
  const value = useLocation().query[name] ?? '';
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);
  const sent = useRef<string | undefined>(undefined);
  // Follows the Back button, and leaves alone what has been typed since a search began.
  useEffect(() => {
    if (input.current && value !== sent.current) input.current.value = value;
    sent.current = undefined;
  }, [value]);
  useEffect(() => () => clearTimeout(timer.current), []);

  function search(): void {
    clearTimeout(timer.current);
    sent.current = input.current?.value;
    navigate(hrefWith({ [name]: sent.current, after: undefined, before: undefined }), {
      replace: !isCode && value !== '',
    });
  }
  return (
    <form
      class="search"
      onSubmit={(event) => {
        event.preventDefault();
        search();
      }}
    >
      <input
        ref={input}
        type="search"
        class={isCode ? 'code' : undefined}
        aria-label={label}
        placeholder={placeholder}
        spellcheck={false}
        autocapitalize="off"
        onInput={() => {
          clearTimeout(timer.current);
          if (!isCode) timer.current = setTimeout(search, TYPING_MS);
        }}
      />
      {isCode && <button type="submit">Apply</button>}
    </form>
  );
}
