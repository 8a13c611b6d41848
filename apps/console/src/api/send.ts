import { endSession, secret } from './session.js';

const MOST_TRIES = 6;

/** Sends a request as whoever is signed in. A 401 or a 429 has done nothing, so it is safe to send it again. */
export async function send(request: Request): Promise<Response> {
  if (request.headers.has('Authorization')) return fetch(request);
  const first = await secret();
  let reply = await sendPatiently(request, first);
  const second = reply.status === 401 ? await secret(first) : undefined;
  if (second !== undefined) reply = await sendPatiently(request, second);
  if (reply.status === 401 && first !== undefined) {
    const { code, message } = (await reply.clone().json()) as { code: string; message: string };
    endSession(
      code === 'wrongKey' && second === undefined ? undefined : `The gateway does not take this sign-in. ${message}`,
    );
  }
  return reply;
}

async function sendPatiently(request: Request, bearer = ''): Promise<Response> {
  for (let tries = 1; ; tries++) {
    const attempt = request.clone();
    attempt.headers.set('Authorization', `Bearer ${bearer}`);
    const reply = await fetch(attempt);
    if (reply.status !== 429 || tries === MOST_TRIES) return reply;
    // A page's requests were refused together, and must not come back together.
    const seconds = Number(reply.headers.get('Retry-After') ?? 1) + Math.random();
    await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  }
}
