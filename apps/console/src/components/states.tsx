import { Button, Skeleton, Stack, Text, VisuallyHidden } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Refusal } from '../api/client.js';
import { faultSentence, type Sentence } from '../words/fault-words.js';
import { Banner } from './banner.js';

export function Loading({ rows = 5 }: { rows?: number }): ReactNode {
  return (
    <Stack gap="sm" role="status" aria-busy>
      <VisuallyHidden>Loading</VisuallyHidden>
      {Array.from({ length: rows }, (_, index) => (
        <Skeleton key={index} height={34} />
      ))}
    </Stack>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <Stack align="center" gap={4} py={56} px="md" ta="center" bg="var(--surface)" bdrs="md">
      <Text fw={650} size="lg">
        {title}
      </Text>
      <Text component="div" c="dimmed" maw={460}>
        {children}
      </Text>
    </Stack>
  );
}

/** An error in a clerk's words. Of several faults, it gives the first. */
export function problemSentence(error: Error): Sentence {
  return error instanceof Refusal ? faultSentence(error.details[0] ?? error) : { text: error.message };
}

export function problemText(error: Error): string {
  return problemSentence(error).text;
}

interface Props<T> {
  query: UseQueryResult<T>;
  /** Another part of the page says when what is shown may be out of date. */
  isQuiet?: boolean;
  children: (data: T) => ReactNode;
}

/** What has been read stays in view when reading it again fails, under a warning. */
export function Loaded<T>({ query: { data, error, refetch }, isQuiet, children }: Props<T>): ReactNode {
  const retry = (
    <Button variant="default" size="xs" onClick={() => void refetch()}>
      Try again
    </Button>
  );
  if (data === undefined && !error) return <Loading />;
  if (error instanceof Refusal && error.status === 404 && !isQuiet)
    return <Empty title="Not found">{error.message}</Empty>;
  return (
    <>
      {error && (data === undefined || !isQuiet) && (
        <Banner
          tone={data === undefined ? 'bad' : 'warning'}
          title={data === undefined ? 'This could not be loaded' : 'This may be out of date'}
          actions={retry}
        >
          {problemText(error)}
        </Banner>
      )}
      {data !== undefined && children(data)}
    </>
  );
}
