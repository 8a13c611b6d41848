import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** The path of a file with this content, which goes when the test ends. */
export function adjustmentsFile(yaml: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'adjustments-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'adjustments.yaml'), yaml);
  return join(folder, 'adjustments.yaml');
}
