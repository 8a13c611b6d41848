import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { freePort } from '#rig';

/** A CRM's callback, on loopback. `answer` gives the status for each event; nothing leaves the request hanging. */
export async function listen(answer: (event: any) => number | undefined = () => 204) {
  const port = await freePort();
  const listener = {
    port,
    url: `http://127.0.0.1:${port}/events`,
    answer,
    headers: {},
    tries: [] as any[],
    taken: [] as any[],
  };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const event = JSON.parse(body);
    const status = listener.answer(event);
    listener.tries.push({ body, event, headers: request.headers, path: request.url, at: Date.now() });
    if (status && status < 300) listener.taken.push(event);
    if (status) response.writeHead(status, { Location: '/elsewhere', ...listener.headers }).end();
  });
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return listener;
}
