import fc from 'fast-check';
import { expect, it } from 'vitest';
import { linesOf, type Fact } from '#inventory';
import {
  at,
  customer,
  from,
  item,
  json,
  L,
  line,
  notified,
  offering,
  onOffer,
  order,
  reliesOn,
  removed,
  sorted,
  speed,
  store,
  under,
} from './facts.js';

// There are few names and days, so that the facts often concern each other, contradict each other and tie in time.
const optional = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const root = fc.constantFrom('P', 'Q', 'L');
const part = fc.constantFrom('data', 'box');
const lineId = optional(fc.constant(['L']));
const speeds = fc.constantFrom('100M', '300M', '600M');
const name = fc.constantFrom('Ewa', 'Jan');
const city = fc.constantFrom('Halle', 'Jena');
const offerId = fc.constantFrom('slow', 'fast');
const data = (value: string) => ({ ...offering('DATA'), characteristics: [{ name: 'speed', value }] });

/** Each gives a fact for day `n`. */
const makers: fc.Arbitrary<(n: number) => Fact> = fc.oneof(
  fc.tuple(root, name, lineId, offerId, optional(part)).map(
    ([id, who, aliases, offer, partId]) =>
      (n) =>
        order(
          n,
          line(id, who, { aliases, ...offering('ACCESS'), ...onOffer(offer) }),
          item('add', partId, { ...under(id), ...data('100M') }),
        ),
  ),
  fc.tuple(root, optional(part), speeds, offerId, name).map(
    ([id, partId, value, offer, who]) =>
      (n) =>
        order(n, item('modify', partId, { ...under(id), ...data(value), ofLine: customer(who) }), {
          id,
          ...onOffer(offer),
        }),
  ),
  fc.tuple(fc.oneof(root, part), lineId).map(
    ([id, aliases]) =>
      (n) =>
        order(n, item('delete', id, { aliases })),
  ),
  fc.tuple(root, root).map(
    ([old, id]) =>
      (n) =>
        order(n, item('delete', old), item('add', id, { replaces: old, ...L })),
  ),
  fc.tuple(part, root, speeds, fc.boolean()).map(
    ([id, parent, value, isCreated]) =>
      (n) =>
        notified(n, id, { isCreated, ...speed(value), ...reliesOn(parent) }),
  ),
  fc.tuple(root, city, optional(part)).map(
    ([id, where, listed]) =>
      (n) =>
        notified(n, id, { ...at({ city: where }), dependants: listed && [listed] }),
  ),
  fc.oneof(root, part).map((id) => (n) => removed(n, id)),
  fc.tuple(root, name, city, offerId).map(
    ([id, who, where, offer]) =>
      (n) =>
        from(
          'import',
          n,
          { id, isLine: true, ...customer(who), ...at({ city: where }), ...onOffer(offer) },
          { isNew: true, ...under(id), ...offering('DATA') },
        ),
  ),
  fc.tuple(root, fc.constantFrom('active' as const, 'terminated' as const), name).map(
    ([id, status, who]) =>
      (n) =>
        from('correction', n, { id, status, ...customer(who), clears: ['status', 'terminationDate', 'parties'] }),
  ),
);

const anyFacts = fc
  .array(fc.tuple(makers, fc.integer({ min: 1, max: 6 })), { minLength: 2, maxLength: 8 })
  .map((made) =>
    made.map(([make, n], index) => {
      const fact = make(n);
      return fact.source === 'inventory' ? fact : { ...fact, id: `${fact.id}.${index}` };
    }),
  );

const RUNS = { seed: 637, numRuns: Number(process.env.FACT_RUNS ?? 400) };

it('gives the same lines for every permutation and repetition of their facts', () => {
  const arrivals = anyFacts.chain((facts) =>
    fc.subarray(facts).chain((repeats) => {
      const all = [...facts, ...repeats];
      return fc.tuple(fc.constant(facts), fc.shuffledSubarray(all, { minLength: all.length }));
    }),
  );
  const property = fc.property(arrivals, ([facts, shuffled]) => {
    expect(sorted(store(shuffled))).toEqual(sorted(store(facts)));
  });
  fc.assert(property, RUNS);
});

it('gives, when a fact is removed, the lines that never had it', () => {
  const property = fc.property(anyFacts, fc.nat(), (facts, pick) => {
    const gone = facts[pick % facts.length];
    const without = store(facts.filter(({ id }) => id !== gone.id));
    expect(sorted(store([{ ...gone, mentions: [] }], store(facts)))).toEqual(sorted(without));
  });
  fc.assert(property, RUNS);
});

it('stores, from only the facts that share names, what all facts fold to', () => {
  const property = fc.property(anyFacts, (facts) => {
    const stored = store(facts);
    const products = linesOf(stored.facts).flatMap((each) => each.products);
    expect(sorted(stored)).toEqual(json(sorted({ products })));
  });
  fc.assert(property, RUNS);
});
