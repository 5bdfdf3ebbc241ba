import type { Dispatcher, Response } from 'undici';
import { errorCode, errorMessage, refuse } from '../../base/problems.js';

export interface HttpReply {
  readonly status: number;
  readonly body: Buffer;
  /** The pause that the service asks for, in seconds. */
  readonly retryAfter?: number;
}

export interface Failure {
  readonly failure: string;
  /** Asking again would bring the same. */
  readonly isFinal?: boolean;
  readonly retryAfter?: number;
}

export interface Client {
  /** A whole reply, or why none came. */
  readonly get: (url: string, accept: string) => Promise<HttpReply | Failure>;
  readonly close: () => Promise<void>;
}

/** PTAX since 1984 is 1 MB. */
const MOST_REPLY_BYTES = 16 * 2 ** 20;

/** OpenSSL's codes for a certificate whose signer Node does not trust. */
const UNKNOWN_SIGNER = [
  'DEPTH_ZERO_SELF_SIGNED_CERT',
  'SELF_SIGNED_CERT_IN_CHAIN',
  'UNABLE_TO_GET_ISSUER_CERT',
  'UNABLE_TO_GET_ISSUER_CERT_LOCALLY',
  'UNABLE_TO_VERIFY_LEAF_SIGNATURE',
];

/** The value is never quoted, as it may hold a password. Like curl, this takes a bare `host:port` for HTTP. */
function proxyIn(variable: string): string {
  const value = process.env[variable.toLowerCase()] ?? process.env[variable] ?? '';
  const url = value === '' || value.includes('://') ? value : `http://${value}`;
  return url === '' || (/^https?:/i.test(url) && URL.canParse(url))
    ? url
    : refuse(`${variable} is not the address of an HTTP proxy; write it as http://host:port`);
}

async function readBody({ body }: Response): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of (body ?? []) as AsyncIterable<Uint8Array>) {
    size += part.length;
    if (size > MOST_REPLY_BYTES) throw new Error(`the reply is over ${MOST_REPLY_BYTES / 2 ** 20} MB`);
    parts.push(part);
  }
  return Buffer.concat(parts);
}

/** `fetch` says only that it failed; the reason is the innermost cause. */
function describeFailure(error: unknown): Failure {
  if (error instanceof Error && error.cause instanceof Error) return describeFailure(error.cause);
  const code = errorCode(error);
  if (!UNKNOWN_SIGNER.includes(code ?? ''))
    return { failure: errorMessage(error) || (code ?? 'the connection failed') };
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  const cure = extra
    ? `NODE_EXTRA_CA_CERTS names ${extra}, so check that this file can be read and holds the signer's certificate as PEM`
    : "if your company's proxy signed it, set NODE_EXTRA_CA_CERTS to a PEM file with the company's certificate";
  return {
    failure: `Node does not trust the signer of the server's certificate (${code}); ${cure}`,
    isFinal: true,
  };
}

/** Goes through the proxy that HTTPS_PROXY, HTTP_PROXY and NO_PROXY choose. The time-out is for a whole reply. */
export async function openClient(timeoutSeconds: number): Promise<Client> {
  const httpProxy = proxyIn('HTTP_PROXY');
  const httpsProxy = proxyIn('HTTPS_PROXY');
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  // Proxies commonly allow a tunnel to HTTPS only. The time-out makes TCP's keep-alive needless, and Wine refuses it.
  const dispatcher: Dispatcher = new EnvHttpProxyAgent({
    httpProxy,
    httpsProxy,
    proxyTunnel: false,
    connect: { keepAlive: false },
  });
  return {
    get: async (url, accept) => {
      const signal = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
      try {
        const response = await fetch(url, { dispatcher, signal, headers: { accept } });
        const retryAfter = Number(response.headers.get('retry-after')) || undefined;
        return { status: response.status, body: await readBody(response), retryAfter };
      } catch (error) {
        return signal.aborted ? { failure: `no whole reply came in ${timeoutSeconds} s` } : describeFailure(error);
      }
    },
    close: () => dispatcher.destroy(),
  };
}
