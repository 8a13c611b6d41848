import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useProviders } from '../../api/reference-data.js';
import { Banner } from '../../components/banner.js';

export function PausedProviders({ only }: { only?: string }): ReactNode {
  const paused = useProviders().all.filter(({ id, health }) => health.paused && (only ?? id) === id);
  return paused.map(({ id, name }) => (
    <Banner key={id} tone="warning">
      <Text>
        Sending to {name} is <Link href="/providers">paused</Link>. Orders and answers wait until it is resumed.
      </Text>
    </Banner>
  ));
}
