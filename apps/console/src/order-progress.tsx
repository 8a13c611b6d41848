import { Group, Text, ThemeIcon } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Api } from './api.js';
import { when, words } from './parts.js';

const UNHAPPY = ['cancelled', 'rejected', 'failed'];

export function OrderProgress({ order }: { order: Api['ProductOrder'] }): ReactNode {
  const { state, providerOrder, orderDate, completionDate, cancellationDate, expectedCompletionDate } = order;
  const unhappy = UNHAPPY.includes(state);
  const ended = unhappy || completionDate !== undefined;
  const confirmed = providerOrder.submission === 'confirmed';
  const steps = [
    { name: 'Accepted', reached: true, detail: when(orderDate) },
    { name: 'At the provider', reached: confirmed, detail: words(providerOrder.submission) },
    {
      name: 'Being delivered',
      reached: confirmed && !['acknowledged', 'rejected', 'cancelled'].includes(state),
      detail: ended ? '' : words(state),
    },
    {
      name: unhappy ? words(state) : 'Completed',
      reached: ended,
      detail: ended
        ? when(completionDate ?? cancellationDate)
        : expectedCompletionDate && `Expected ${when(expectedCompletionDate)}`,
    },
  ];
  return (
    <Group component="ol" aria-label="Progress" gap="xl" p={0} m={0}>
      {steps.map(({ name, reached, detail }, index) => (
        <Group component="li" key={name} gap="xs" wrap="nowrap">
          <ThemeIcon
            radius="xl"
            variant={reached ? 'filled' : 'default'}
            color={unhappy && index === 3 ? 'red.9' : undefined}
          >
            {reached ? '✓' : index + 1}
          </ThemeIcon>
          <div>
            <Text size="sm" fw={600}>
              {name}
            </Text>
            <Text size="xs">{detail}</Text>
          </div>
        </Group>
      ))}
    </Group>
  );
}
