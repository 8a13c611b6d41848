import { describe, expect, it } from 'vitest';
import { adapter, asSent } from './support.js';

describe("OPL's errors", () => {
  const read = (status: number, body: unknown) => asSent(adapter.readError({ status, headers: {}, body }));

  it("keeps the code, OPL's words and every detail", () => {
    expect(
      read(400, { code: 23, reason: 'Brak pola', message: 'Brak pola', details: [{ message: 'orderItem' }] }),
    ).toEqual({
      reasons: [{ code: '23', text: 'A required field is missing. OPL says: Brak pola' }, { text: 'orderItem' }],
    });
  });

  it('suspects a duplicate when a detail says that the appointment is used', () => {
    expect(read(422, { code: -1, reason: 'Błąd', details: [{ code: 1001, message: 'Zajęte' }] }).maybeDuplicate).toBe(
      true,
    );
  });

  it.each([
    [422, -1, 'business rules'],
    [422, 1, 'business rules'],
    [500, 1, 'internal error'],
  ])('explains the general code by its status (%i, %i)', (status, code, text) => {
    expect(read(status, { code, reason: 'Błąd' }).reasons).toEqual([
      { code: String(code), text: expect.stringContaining(text) },
    ]);
  });

  it('names the status when the body says nothing', () => {
    expect(read(502, '<html>').reasons).toEqual([{ text: expect.stringContaining('502') }]);
  });
});
