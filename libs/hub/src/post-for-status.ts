import http, { type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { unescape } from 'node:querystring';
import { codeOf, TimedOut } from '#platform';

/**
 * Resolves with the head of the reply, by `deadline` on `performance.now()`. The request must be safe to repeat: it is
 * sent again if a kept connection turns out to have been closed. Node follows no redirect and uses no proxy.
 */
export function postForStatus(
  url: URL,
  options: RequestOptions,
  body: string,
  deadline: number,
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const { protocol, origin, pathname, search, username, password } = url;
    // Node's own reading of these throws on a stray percent sign.
    const auth = username || password ? `${unescape(username)}:${unescape(password)}` : undefined;
    const all = { method: 'POST', path: pathname + search, auth, ...options };
    let isAnswered = false;
    const request = (protocol === 'https:' ? https : http).request(origin, all, (reply) => {
      isAnswered = true;
      // The body is read only so that the connection can be kept. One that did not come with the head may never end.
      reply.on('error', () => undefined).resume();
      setImmediate(() => reply.complete || request.destroy());
      resolve(reply);
    });
    const timer = setTimeout(() => request.destroy(new TimedOut()), deadline - performance.now());
    request.on('error', (error) => {
      const wasStale = !isAnswered && request.reusedSocket && ['ECONNRESET', 'EPIPE'].includes(codeOf(error) ?? '');
      if (wasStale) resolve(postForStatus(url, options, body, deadline));
      else reject(error);
    });
    request.on('close', () => {
      clearTimeout(timer);
      reject(new Error('The connection ended.'));
    });
    request.end(body);
  });
}
