import type { ServerResponse } from 'node:http';

/** Node closes idle connections once, when closing begins. One that became idle later would hold the host up. */
function closeConnectionAfter(response: ServerResponse): void {
  const { socket, req } = response;
  if (req.httpVersionMajor !== 1) return;
  if (response.headersSent) response.once('finish', () => socket?.end());
  else response.setHeader('connection', 'close');
}

/** Muster's responses that are under way. The host's own are its own affair. */
export class OpenResponses {
  readonly #closings = new Map<ServerResponse, Promise<void>>();

  add(response: ServerResponse): void {
    if (response.destroyed) return;
    const closed = new Promise<void>((resolve) => response.once('close', resolve));
    this.#closings.set(response, closed);
    void closed.then(() => this.#closings.delete(response));
  }

  /** Resolves when those now under way have ended, or have been cut off. */
  async drain(timeoutMs: number, onTimeout: () => void): Promise<void> {
    for (const response of this.#closings.keys()) closeConnectionAfter(response);
    const deadline = setTimeout(() => {
      onTimeout();
      for (const response of this.#closings.keys()) response.destroy();
    }, timeoutMs);
    await Promise.all(this.#closings.values());
    clearTimeout(deadline);
  }
}
