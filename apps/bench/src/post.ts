import { request, type Agent } from 'node:http';

/** The reply's body. Anything but a success is an error. */
export function post(agent: Agent, url: string, headers: Record<string, string>, body: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { agent, method: 'POST', headers: { 'content-type': 'application/json', ...headers } };
    const sent = request(url, options, (reply) => {
      let text = '';
      reply.setEncoding('utf8').on('data', (chunk: string) => (text += chunk));
      reply.on('end', () => ((reply.statusCode ?? 500) < 300 ? resolve(text) : reject(new Error(`${url}: ${text}`))));
    });
    sent.on('error', reject).end(body);
  });
}
