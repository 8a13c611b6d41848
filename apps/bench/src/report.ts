import { perRequest, type Usage } from './cpu.js';
import { median } from './statistics.js';

export interface Aim {
  value: number;
  atLeast?: number;
  atMost?: number;
}

export function report(measure: string, figure: string, aim?: Aim): void {
  console.log(`${measure.padEnd(52)}${figure}${aim ? metOrMissed(aim) : ''}`);
}

function metOrMissed({ value, atLeast, atMost }: Aim): string {
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  return `  [${atLeast === undefined ? `at most ${atMost ?? ''}` : `at least ${atLeast}`}: ${met ? 'met' : 'MISSED'}]`;
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}

/** One round of a measure. */
export interface Rate {
  requests: number;
  perSecond: number;
  usage: Usage;
}

export function reportRates(measure: string, rounds: readonly Rate[]): void {
  const rates = rounds.map(({ perSecond }) => perSecond);
  report(measure, `${whole(median(rates))} (${whole(Math.min(...rates))} to ${whole(Math.max(...rates))})`);
  report('  CPU for each, µs', perRequest(rounds));
}

export function reportRatio(measure: string, rounds: readonly Rate[], base: readonly Rate[], atLeast: number): void {
  const [own = 0, other = 0] = [rounds, base].map((each) => median(each.map(({ perSecond }) => perSecond)));
  // Rounded down, so that a miss never reads as its aim.
  const value = Math.floor((100 * own) / other) / 100;
  report(measure, `${value.toFixed(2)} times`, { value, atLeast });
}
