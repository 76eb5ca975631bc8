export type Token = string | (() => string | Promise<string>);

const SECRET_HEADER = /auth|key|token|secret|cookie/i;

/** Hiding anything shorter would only garble the text around it. */
const SHORTEST_SECRET = 4;

/** The headers of every request, and the means to keep the secret ones out of messages. */
export class Credentials {
  readonly #token: Token | undefined;
  readonly #headers: Readonly<Record<string, string>>;
  /** A request may still be out with the token before the current one. */
  #recentTokens: string[] = [];

  constructor(token: Token | undefined, headers: Readonly<Record<string, string>> = {}) {
    this.#token = typeof token === 'string' ? checked('The token', token) : token;
    this.#headers = Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name.toLowerCase(), checked(`The header ${name}`, value)]),
    );
  }

  async headers(): Promise<Record<string, string>> {
    const token = typeof this.#token === 'function' ? checked('The token', await this.#token()) : this.#token;
    if (!token) return { ...this.#headers };
    if (!this.#recentTokens.includes(token)) this.#recentTokens = [token, ...this.#recentTokens.slice(0, 7)];
    return { ...this.#headers, authorization: `Bearer ${token}` };
  }

  /** Servers echo a credential in their errors: as it is, inside JSON or inside a URL. */
  conceal(text: string): string {
    const fromHeaders = Object.entries(this.#headers)
      .filter(([name]) => SECRET_HEADER.test(name))
      .map(([, value]) => value.replace(/^\w+ +/, ''));
    return [...this.#recentTokens, ...fromHeaders]
      .filter((secret) => secret.length >= SHORTEST_SECRET)
      .flatMap((secret) => {
        const inJson = JSON.stringify(secret).slice(1, -1);
        return [secret, inJson, inJson.replaceAll('/', '\\/'), encodeURIComponent(secret)];
      })
      .reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
  }
}

/** fetch would refuse such a value too, with a message that quotes it. */
function checked(what: string, value: string): string {
  const trimmed = value.trim();
  if (/[^ -~]/.test(trimmed)) throw new TypeError(`${what} holds a line break or a character that is not ASCII.`);
  return trimmed;
}
