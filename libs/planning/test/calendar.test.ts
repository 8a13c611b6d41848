import { expect, it } from 'vitest';
import { FitModule } from '#adapter-fit';
import { OplModule } from '#adapter-opl';
import { UnitedWayModule } from '#adapter-united-way';
import { workingDayAfter } from '../src/calendar.js';
import { sendingTime } from '../src/order-dates.js';

const [PL, FR, DE] = [OplModule, UnitedWayModule, FitModule].map(({ dialect }) => dialect);

it.each([
  ['a weekday stays', DE, '2027-03-01T10:00:00Z', 2, '2027-03-03'],
  ['the day has begun in Berlin', DE, '2027-03-01T23:30:00Z', 2, '2027-03-04'],
  ['a weekend', FR, '2027-03-01T10:00:00Z', 5, '2027-03-08'],
  ['Good Friday to Easter Monday', DE, '2027-03-25T10:00:00Z', 1, '2027-03-30'],
  ['Poland works on Good Friday', PL, '2027-03-25T10:00:00Z', 1, '2027-03-26'],
  ['Corpus Christi', PL, '2027-05-26T10:00:00Z', 1, '2027-05-28'],
  ['Christmas Eve', PL, '2027-12-23T10:00:00Z', 1, '2027-12-27'],
  ['Ascension', FR, '2027-05-05T10:00:00Z', 1, '2027-05-07'],
  ['14 July', FR, '2027-07-13T10:00:00Z', 1, '2027-07-15'],
])('picks a working day: %s', (_, dialect, from, days, expected) => {
  expect(workingDayAfter(Date.parse(from), days, dialect)).toBe(expected);
});

const START = '2027-06-01T08:00:00.000Z';
// Half past midnight on 1 July in Paris.
const DUE = '2027-06-30T22:30:00.000Z';

it.each([
  [FR, 'terminate', { requestedCompletionDate: DUE }, '2027-06-30T22:00:00.000Z'],
  [FR, 'change', { requestedStartDate: START, requestedCompletionDate: DUE }, '2027-06-30T22:00:00.000Z'],
  [FR, 'change', { requestedStartDate: DUE, requestedCompletionDate: DUE }, DUE],
  [FR, 'new', { requestedCompletionDate: DUE }, undefined],
  [PL, 'terminate', { requestedCompletionDate: DUE }, undefined],
  [DE, 'new', { requestedStartDate: START, requestedCompletionDate: DUE }, START],
])('works out when an order leaves: case %#', (dialect, orderType, content, expected) => {
  const time = sendingTime({ orderType, content } as any, dialect);
  expect(time && new Date(time.at).toISOString()).toBe(expected);
});
