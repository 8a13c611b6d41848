import { distinct, unlessEmpty } from '#model';
import { namesIn, type Fact, type Mention } from '../lines/fact.js';

/**
 * An order's fact as it is to be stored among `held`, the facts of its lines.
 *
 * Whatever the provider's clock says, an order comes after all that we knew of its line when we placed it. Once stored,
 * its fact never moves to a later time, so that a late notification or ruling cannot overtake a later order.
 */
export function placed(fact: Fact, held: readonly Fact[]): Fact {
  const earlier = held.find(({ id }) => id === fact.id);
  const names = new Set(namesIn(fact));
  const known = held.filter(
    (other) =>
      other.source !== 'inventory' &&
      other.noticedAt <= (fact.orderedAt ?? -Infinity) &&
      other !== earlier &&
      namesIn(other).some((name) => names.has(name)),
  );
  const at = known.reduce((latest, other) => Math.max(latest, other.at + 1), fact.at);
  return earlier ? { ...fact, at: Math.min(at, earlier.at), noticedAt: earlier.noticedAt } : { ...fact, at };
}

/**
 * Keeps, as aliases, the ids that the provider gave an order's products before it replaced them. A later order may have
 * used such an id. `formerIds` has the latest of them, by the id that took its place.
 */
export function withFormerIds(fact: Fact, earlier: Fact | undefined, formerIds: ReadonlyMap<string, string>): Fact {
  const held = new Map(earlier?.mentions.toReversed().map(({ id, aliases }) => [id, aliases]));
  const mentions = fact.mentions.map((mention): Mention => {
    const { id, aliases = [] } = mention;
    if (id === undefined || !mention.status) return mention;
    const former = formerIds.get(id);
    const all = [...aliases, ...(held.get(former ?? id) ?? []), ...(former === undefined ? [] : [former])];
    return { ...mention, aliases: unlessEmpty(distinct(all.filter((name) => name !== id || aliases.includes(id)))) };
  });
  return { ...fact, mentions };
}
