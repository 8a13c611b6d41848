import http from 'node:http';
import https from 'node:https';

const TIMEOUT_MS = 10_000;

/** Posts JSON over kept-alive connections. */
export class WebhookClient {
  private readonly plain = new http.Agent({ keepAlive: true });
  private readonly secure = new https.Agent({ keepAlive: true });

  /** True on a 2xx; every failure is false, since all are retried alike. */
  post(url: string, headers: Record<string, string>, body: string | Buffer): Promise<boolean> {
    return new Promise<boolean>((resolve) => {
      const [client, agent] = new URL(url).protocol === 'https:' ? [https, this.secure] : [http, this.plain];
      const request = client.request(
        url,
        { method: 'POST', agent, timeout: TIMEOUT_MS, headers: { 'content-type': 'application/json', ...headers } },
        (response) => {
          response.on('error', () => resolve(false)).resume();
          resolve(Math.floor((response.statusCode ?? 0) / 100) === 2);
        },
      );
      request.on('timeout', () => request.destroy());
      request.on('error', () => resolve(false));
      request.end(body);
    }).catch(() => false);
  }

  close(): void {
    this.plain.destroy();
    this.secure.destroy();
  }
}
