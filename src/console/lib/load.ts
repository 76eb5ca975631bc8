import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import { call } from './api.js';
import { type Query, searchOf } from './router.js';

export interface Loaded<Data> {
  readonly data: Data | undefined;
  readonly error: Error | undefined;
  /** `data` is still that of the query before. */
  readonly isStale: boolean;
  readonly reload: () => void;
}

interface Options<Data> {
  readonly query?: Query;
  readonly token?: string;
  /** Milliseconds until it is read again, or false. */
  readonly refresh?: (data: Data) => number | false;
}

const RETRY_MS = 5000;

/** Reads from the API, and again when the path or the query changes. An undefined path reads nothing. */
export function useLoad<Data>(path: string | undefined, { query, token, refresh }: Options<Data> = {}): Loaded<Data> {
  const target = path && path + searchOf(query);
  const [state, setState] = useState<{ path?: string; target?: string; data?: Data; error?: Error }>({});
  const [round, setRound] = useState(0);
  const reload = useCallback(() => setRound((count) => count + 1), []);
  const latestRefresh = useRef(refresh);
  latestRefresh.current = refresh;

  useEffect(() => {
    if (target === undefined) return undefined;
    const controller = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const again = (delay: number | false | undefined): void => {
      if (delay) timer = setTimeout(reload, document.hidden ? Math.max(delay, RETRY_MS) : delay);
    };
    call<Data>('GET', target, { token, signal: controller.signal }).then(
      (data) => {
        if (controller.signal.aborted) return;
        setState({ path, target, data });
        again(latestRefresh.current?.(data));
      },
      (error: Error & { status?: number }) => {
        if (controller.signal.aborted) return;
        const mayPass = !error.status || error.status >= 500;
        setState((old) => ({ path, target, error, data: mayPass && old.target === target ? old.data : undefined }));
        again(mayPass && latestRefresh.current && RETRY_MS);
      },
    );
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [target, token, round]);

  const isStale = state.target !== target;
  return {
    data: state.path === path ? state.data : undefined,
    error: isStale ? undefined : state.error,
    isStale,
    reload,
  };
}

export interface Action {
  readonly isBusy: boolean;
  readonly error: Error | undefined;
  /** Does nothing while an earlier run is under way, so a double click acts once. */
  readonly run: (work: () => Promise<unknown>) => Promise<void>;
}

export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; error?: Error }>({ isBusy: false });
  const isRunning = useRef(false);
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    const error = await work().then(
      () => undefined,
      (failure: Error) => failure,
    );
    isRunning.current = false;
    setState({ isBusy: false, error });
  }
  return { isBusy: state.isBusy, error: state.error, run };
}
