import { secret, turnAway } from './session.js';

const MOST_TRIES = 6;

/** The last key or token that the gateway took. */
let proven: string | undefined;

/** Sends a request as whoever is signed in. A 401 or a 429 has done nothing, so it is safe to send it again. */
export async function send(request: Request): Promise<Response> {
  if (request.headers.has('Authorization')) return fetch(request);
  let used = await secret();
  let reply = await sendPatiently(request, used);
  let refusal = await refusalIn(reply);
  // A token that never worked, and has not expired, would be followed by another like it.
  const renewed = refusal && (refusal.code === 'expiredToken' || used === proven) ? await secret(used) : undefined;
  if (renewed !== undefined) {
    reply = await sendPatiently(request, (used = renewed));
    refusal = await refusalIn(reply);
  }
  if (reply.ok) proven = used;
  if (refusal && used !== undefined)
    turnAway(`The gateway does not take this sign-in. ${refusal.message ?? ''} Tell your administrator.`);
  return reply;
}

/** Why the caller is not let in at all, if that is what the reply says. */
async function refusalIn(reply: Response): Promise<{ code?: string; message?: string } | undefined> {
  if (reply.status !== 401 && reply.status !== 403) return undefined;
  const body = (await reply
    .clone()
    .json()
    .catch(() => ({}))) as { code?: string; message?: string };
  return reply.status === 401 || body.code === 'noRole' ? body : undefined;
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
