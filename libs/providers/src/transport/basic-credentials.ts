/** What follows `Basic` in an `Authorization` header. */
export function basicCredential(name: string, secret: string): string {
  return Buffer.from(`${name}:${secret}`).toString('base64');
}

/**
 * RFC 6749, 2.3.1 form-encodes a client's id and secret before they go into Basic, and some token servers want them as
 * they are. This gives the first form, and the second too if that differs.
 */
export function clientCredentials({ clientId, clientSecret }: { clientId: string; clientSecret: string }): string[] {
  const encoded = basicCredential(formEncoded(clientId), formEncoded(clientSecret));
  return [...new Set([encoded, basicCredential(clientId, clientSecret)])];
}

export function formEncoded(value: string): string {
  return new URLSearchParams({ value }).toString().slice('value='.length);
}
