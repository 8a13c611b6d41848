/** A subscriber has at most two attention items: one while it fails, and one for events that were given up. */
export function attentionKeys(subscriptionId: string): { failing: string; gaveUp: string } {
  return { failing: `subscriber:${subscriptionId}`, gaveUp: `undelivered:${subscriptionId}` };
}
