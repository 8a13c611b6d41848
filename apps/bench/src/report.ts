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
