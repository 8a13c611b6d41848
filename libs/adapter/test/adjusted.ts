import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import type { TaskKind } from '#model';
import { SettingsReader } from '#platform';
import { adjustIncoming, readAdjustments } from '#providers';
import { DIALECTS } from '../../../apps/gateway/src/adapters.js';
import { adjustRequest } from '../../providers/src/adjustments/adjust-bodies.js';
import { withWaivedRules } from '../../providers/src/adjustments/waive-rules.js';
import type { Adapter, ProviderRequest } from '../src/index.js';

/** The adjustments that remedy a dialect's assumptions, each by the comment on its first line. */
export function documentedAdjustments(dialect: string): Map<string, string> {
  const { assumptions } = DIALECTS.find(({ name }) => name === dialect)!;
  return new Map(
    assumptions.flatMap(({ adjustment }) =>
      adjustment ? [[/^# (.+)/.exec(adjustment)![1], adjustment] as const] : [],
    ),
  );
}

/** An adapter as the gateway runs it with this adjustments file. */
export function adjusted(adapter: Adapter, yaml: string, env: Record<string, string> = {}) {
  const file = join(mkdtempSync(join(tmpdir(), 'adjustments-')), 'adjustments.yaml');
  writeFileSync(file, yaml);
  const read = new SettingsReader({ ...env, FILE: file });
  const adjustments = readAdjustments(read, 'FILE', DIALECTS);
  rmSync(dirname(file), { recursive: true });
  expect(read.faults).toEqual([]);
  return {
    adapter: withWaivedRules(adapter, adjustments.warnOnly),
    path: async (operation: any) => (await adjustRequest(adjustments, { operation, purpose: 'lookup' })).path,
    headers: adjustments.headers,
    outgoing: async (kind: 'submit' | TaskKind, request: ProviderRequest, reference?: string): Promise<any> => {
      const about = kind === 'submit' ? { purpose: 'order' } : { purpose: 'task', task: { kind } };
      return (await adjustRequest(adjustments, { operation: { request }, orderId: reference, ...about } as any)).body;
    },
    incoming: (body: unknown): Promise<any> => adjustIncoming(adjustments, body),
  };
}
