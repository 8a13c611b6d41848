import { Anchor, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Banner } from '../../components/banner.js';
import { keyOf, type Entered } from '../../forms/values.js';
import type { Draft } from './use-draft.js';

function nameIn(entered: Entered): string {
  const names = ['givenName', 'familyName'].map(
    (name) => entered[keyOf({ path: ['relatedParty', { role: 'customer' }, name] })],
  );
  return (
    names
      .filter((name) => typeof name === 'string')
      .join(' ')
      .trim() || 'an unnamed customer'
  );
}

export function UnfinishedOrders({ draft: { others, discard } }: { draft: Draft }): ReactNode {
  const drafts = others.filter(({ href }) => href.startsWith('/new'));
  if (drafts.length === 0) return null;
  return (
    <Banner tone="info" title="Begun, and not placed yet">
      {drafts.map(({ id, href, entered }) => (
        <Group key={id} gap="md">
          <Link href={href}>Go on with {nameIn(entered)}</Link>
          <Anchor
            component="button"
            type="button"
            aria-label={`Discard the order for ${nameIn(entered)}`}
            onClick={() => discard(id)}
          >
            Discard
          </Anchor>
        </Group>
      ))}
    </Banner>
  );
}
