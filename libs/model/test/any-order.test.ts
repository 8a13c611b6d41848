import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { OrderState, Report } from '#model';
import { after, at, confirmed, says, shown } from './orders.js';

const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const few = <T>(arbitrary: fc.Arbitrary<T>) => maybe(fc.array(arbitrary, { maxLength: 2 }));
const word = fc.constantFrom('a', 'b', 'c');
const wireId = fc.constantFrom('1', '2', '7');

/** Everything that a notification can say besides the order's state. */
const facts = fc.record({
  reasons: few(fc.record({ code: word })),
  dates: maybe(
    fc.record({ expectedCompletionDate: fc.constantFrom('2027-04-01T10:00:00.000Z', '2027-05-01T10:00:00.000Z') }),
  ),
  details: maybe(fc.dictionary(word, word)),
  milestones: few(fc.record({ name: word, itemId: maybe(wireId) })),
  alerts: few(fc.record({ id: word, kind: fc.constant('error'), status: fc.constantFrom('open', 'closed') })),
  notes: few(fc.record({ text: word })),
  questions: few(
    fc.record({
      kind: fc.constantFrom('costEstimate', 'appointment'),
      value: word,
      answers: fc.constant([]),
      itemId: maybe(wireId),
    }),
  ),
  items: few(
    fc.record({
      id: wireId,
      state: maybe(fc.constantFrom('inProgress', 'pending', 'held', 'cancelled')),
      productId: maybe(word),
      characteristics: few(fc.record({ name: word, value: word })),
      item: maybe(fc.record({ action: fc.constant('add'), productOffering: fc.record({ id: word }) })),
    }),
  ),
}) as fc.Arbitrary<Report>;

const open = fc.constantFrom<OrderState>(
  'acknowledged',
  'inProgress',
  'held',
  'pending',
  'assessingCancellation',
  'pendingCancellation',
);
const final = fc.constantFrom<OrderState>('completed', 'cancelled', 'rejected', 'failed');

/** Times never fall and may repeat; a final state, if there is one, comes last. */
const history = fc
  .tuple(
    fc.array(fc.tuple(fc.nat(1), maybe(open), facts), { minLength: 1, maxLength: 8 }),
    maybe(fc.tuple(final, facts)),
  )
  .map(([steps, ending]) => {
    let minute = 1;
    const updates = steps.map(([gap, state, more]) => at((minute += gap), state ? says(state, more) : more));
    return ending ? [...updates, at(minute + 1, says(...ending))] : updates;
  });

it('ends in the same order however a consistent history is shuffled and repeated', () => {
  const delivered = history.chain((tidy) =>
    fc.array(fc.constantFrom(...tidy), { maxLength: 6 }).chain((repeats) => {
      const all = [...tidy, ...repeats];
      return fc.tuple(fc.constant(tidy), fc.shuffledSubarray(all, { minLength: all.length }));
    }),
  );
  fc.assert(
    fc.property(delivered, ([tidy, shuffled]) => {
      expect(shown(confirmed(), ...shuffled)).toEqual(shown(confirmed(), ...tidy));
      const { concerns } = after(confirmed(), ...shuffled).progress;
      expect(concerns).toEqual(after(confirmed(), ...tidy).progress.concerns);
      expect(concerns.filter(({ code }) => code !== 'nothingDone' && code !== 'partlyDone')).toEqual([]);
    }),
    { seed: 622, numRuns: 400 },
  );
});
