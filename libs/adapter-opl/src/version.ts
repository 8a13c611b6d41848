import { object, objects, text, type ProviderReply } from '#adapter';
import { isObject, type JsonObject } from '#model';

/** An ETag, and the order that it stands for if the same reply showed that whole. */
export interface Version {
  etag: string;
  order?: JsonObject;
}

export function versionIn(body: unknown, headers: ProviderReply['headers'] | undefined): Version | undefined {
  const etag = text(headers?.etag);
  if (etag === undefined) return undefined;
  return { etag, order: isObject(body) && objects(body.orderItem).length > 0 ? body : undefined };
}

/** One key, so that an ETag is never paired with the order of another reply. */
export function remember(version: Version | undefined): JsonObject | undefined {
  return version && { version };
}

export function recall(memo: JsonObject): Version | undefined {
  const { etag, order } = object(memo.version);
  return typeof etag === 'string' ? { etag, order: isObject(order) ? order : undefined } : undefined;
}
