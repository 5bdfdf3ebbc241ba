import type { Dispatcher, Response } from 'undici';
import { errorCode, errorMessage, refuse } from '../../base/problems.js';

export interface HttpReply {
  readonly status: number;
  readonly body: Buffer;
  /** The pause that the service asks for, in seconds. */
  readonly retryAfter?: number;
}

export interface Client {
  /** A whole reply, or why none came. */
  readonly get: (url: string) => Promise<HttpReply | { readonly failure: string }>;
  readonly close: () => Promise<void>;
}

/** PTAX since 1984 is 1 MB. */
const MOST_REPLY_BYTES = 16 * 2 ** 20;

/** Never quoted, as it may hold a password. Like curl, this takes a bare `host:port` for HTTP. */
function proxyIn(variable: string): string {
  const value = process.env[variable.toLowerCase()] ?? process.env[variable] ?? '';
  const url = value === '' || value.includes('://') ? value : `http://${value}`;
  return url === '' || (/^https?:/i.test(url) && URL.canParse(url))
    ? url
    : refuse(`${variable} is not the address of an HTTP proxy; write it as http://host:port`);
}

async function bodyOf({ body }: Response): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += part.length) > MOST_REPLY_BYTES)
      throw new Error(`the reply is over ${MOST_REPLY_BYTES / 2 ** 20} MB`);
    parts.push(part);
  }
  return Buffer.concat(parts);
}

/** `fetch` says only that it failed; the reason is the innermost cause. */
function reasonOf(error: unknown): string {
  if (error instanceof Error && error.cause instanceof Error) return reasonOf(error.cause);
  return errorMessage(error) || (errorCode(error) ?? 'the connection failed');
}

/** Goes through the proxy that HTTPS_PROXY, HTTP_PROXY and NO_PROXY choose. The time-out is for a whole reply. */
export async function openClient(timeoutSeconds: number): Promise<Client> {
  const [httpProxy, httpsProxy] = [proxyIn('HTTP_PROXY'), proxyIn('HTTPS_PROXY')];
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  // Proxies commonly allow a tunnel to HTTPS only. The time-out makes TCP's keep-alive needless, and Wine refuses it.
  const dispatcher: Dispatcher = new EnvHttpProxyAgent({
    httpProxy,
    httpsProxy,
    proxyTunnel: false,
    connect: { keepAlive: false },
  });
  return {
    get: async (url) => {
      const signal = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
      try {
        const response = await fetch(url, { dispatcher, signal, headers: { accept: 'application/json' } });
        const retryAfter = Number(response.headers.get('retry-after')) || undefined;
        return { status: response.status, body: await bodyOf(response), retryAfter };
      } catch (error) {
        return { failure: signal.aborted ? `no whole reply came in ${timeoutSeconds} s` : reasonOf(error) };
      }
    },
    close: () => dispatcher.destroy(),
  };
}
