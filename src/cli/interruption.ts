/** Aborts at Ctrl-C or SIGTERM, so that a command can tidy up. The same signal again ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => controller.abort());
  return controller.signal;
}
