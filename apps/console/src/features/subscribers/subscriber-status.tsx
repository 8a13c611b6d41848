import type { ReactNode } from 'react';
import type { Api } from '../../api/client.js';
import { Tag } from '../../components/tag.js';

export function SubscriberStatus({ of: { problem, failed } }: { of: Api['EventSubscription'] }): ReactNode {
  if (problem) return <Tag tone="bad">Failing</Tag>;
  return failed > 0 ? <Tag tone="warning">Missed events</Tag> : <Tag tone="good">Working</Tag>;
}
