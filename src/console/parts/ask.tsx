import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Form, type FormProps, type Values } from './form.js';

function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}): VNode {
  const [dialog, id] = [useRef<HTMLDialogElement>(null), useId()];
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}

function focusMain(): void {
  document.querySelector('main')?.focus({ preventScroll: true });
}

interface AskProps extends Pick<FormProps, 'isDanger' | 'children'> {
  /** On the button that opens the dialog. */
  readonly label: string;
  readonly title: string;
  readonly submit?: string;
  readonly isPrimary?: boolean;
  /** What it returns, such as a new secret, is shown before the dialog closes. */
  readonly onSubmit: (values: Values, form: HTMLFormElement) => Promise<VNode | undefined>;
  readonly onDone?: () => void;
}

/** A button that asks before it acts. Its children say what it will touch, and hold any fields. */
export function Ask({
  label,
  title,
  submit = label,
  isDanger,
  isPrimary,
  onSubmit,
  onDone,
  children,
}: AskProps): VNode {
  const [state, setState] = useState<'closed' | 'asking' | VNode>('closed');
  const button = useRef<HTMLButtonElement>(null);
  // Its own action may take the button away, as with a row that is revoked.
  useLayoutEffect(() => {
    const element = button.current;
    return () => {
      if (document.activeElement === element) focusMain();
    };
  }, []);
  function close(): void {
    setState('closed');
    // Once the dialog has gone, since the page behind it takes no focus.
    setTimeout(() => {
      if (button.current) button.current.focus();
      else if (document.activeElement === document.body) focusMain();
    });
  }
  async function act(values: Values, form: HTMLFormElement): Promise<void> {
    const result = await onSubmit(values, form);
    if (result) setState(result);
    else close();
    onDone?.();
  }
  return (
    <>
      <button
        ref={button}
        type="button"
        class={isPrimary ? 'primary' : isDanger ? 'risky' : undefined}
        onClick={() => setState('asking')}
      >
        {label}
      </button>
      {state === 'asking' && (
        <Dialog title={title} onClose={close}>
          <Form submit={submit} isDanger={isDanger} onSubmit={act} onCancel={close}>
            {children}
          </Form>
        </Dialog>
      )}
      {typeof state === 'object' && (
        <Dialog title={title} onClose={close}>
          <Form submit="Done" onSubmit={async () => close()}>
            {state}
          </Form>
        </Dialog>
      )}
    </>
  );
}
