import { Anchor, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useLocation, useSearch } from 'wouter';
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
      .trim() || 'what you typed'
  );
}

export function UnfinishedOrders({ draft: { others, discard } }: { draft: Draft }): ReactNode {
  const [[path], search] = [useLocation(), useSearch()];
  const lineOf = (query = ''): string | null => new URLSearchParams(query).get('id');
  const drafts = others.filter(({ href, entered }) => {
    const [itsPath, itsSearch] = href.split('?');
    return itsPath === path && lineOf(itsSearch) === lineOf(search) && Object.keys(entered).length > 0;
  });
  if (drafts.length === 0) return null;
  return (
    <Banner tone="info" title="Begun, and not placed yet">
      {drafts.map(({ id, href, entered }) => (
        <Group key={id} gap="md">
          <Link href={href}>Go on with {nameIn(entered)}</Link>
          <Anchor
            component="button"
            type="button"
            aria-label={`Discard ${nameIn(entered)}`}
            onClick={() => discard(id)}
          >
            Discard
          </Anchor>
        </Group>
      ))}
    </Banner>
  );
}
