import http, { type ClientRequest, type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { checkServerIdentity, TLSSocket, type PeerCertificate, type SecureContextOptions } from 'node:tls';
import { HttpsProxyAgent } from 'https-proxy-agent';

/** How a server is reached. */
export interface Route {
  tls?: SecureContextOptions;
  proxyUrl?: string;
}

interface Watcher {
  /** Ends a connection to the proxy that is still being made. */
  signal: AbortSignal;
  /** Called at the last moment at which no byte of the request has been written. False calls it off. */
  mayWrite(): boolean;
}

/** The proxy would not make a tunnel, so nothing went through it. */
export class ProxyRefused extends Error {}

/** A kept connection that the provider has just closed would turn a safe retry into an unknown outcome. */
const AGENTS = { http: new http.Agent({ keepAlive: false }), https: new https.Agent({ keepAlive: false }) };

/**
 * Opens a request on a connection of its own. A proxy is always asked for a tunnel, also for plain HTTP. Its own errors
 * then come before the request is written, and cannot be taken for the server's.
 */
export function openRequest(
  { tls, proxyUrl }: Route,
  watcher: Watcher,
  options: RequestOptions,
  onReply: (reply: IncomingMessage) => void,
): ClientRequest {
  const isSecure = options.protocol === 'https:';
  const direct = isSecure ? AGENTS.https : AGENTS.http;
  const request = (isSecure ? https : http).request(
    {
      ...options,
      ...tls,
      agent: proxyUrl ? new HttpsProxyAgent(proxyUrl, { signal: watcher.signal }) : direct,
      // In a tunnel to an IP address, Node would look for the proxy's name in the certificate.
      ...(proxyUrl && {
        checkServerIdentity: (_: string, certificate: PeerCertificate) =>
          checkServerIdentity(options.hostname ?? '', certificate),
      }),
    },
    onReply,
  );
  request.once('proxyConnect', ({ statusCode }: { statusCode: number }) => {
    if (statusCode !== 200) request.destroy(new ProxyRefused(`the proxy answered ${statusCode}`));
    else if (!isSecure && !watcher.mayWrite()) request.destroy();
  });
  return request.once('socket', (socket) => {
    socket.prependOnceListener(socket instanceof TLSSocket ? 'secureConnect' : 'connect', () => {
      if (!watcher.mayWrite()) socket.destroy();
    });
  });
}
