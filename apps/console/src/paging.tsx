import { Button, Group } from '@mantine/core';
import { useState, type ReactNode } from 'react';

const LIMIT = 50;

/** The query for a page of a list, and the buttons that turn it. */
export function usePaging(): {
  page: { offset: number; limit: number };
  turner: (rows: unknown[] | undefined) => ReactNode;
} {
  const [offset, setOffset] = useState(0);
  const turner = (rows: unknown[] | undefined): ReactNode =>
    (offset > 0 || rows?.length === LIMIT) && (
      <Group justify="end">
        <Button variant="default" disabled={offset === 0} onClick={() => setOffset(offset - LIMIT)}>
          Previous
        </Button>
        <Button variant="default" disabled={rows?.length !== LIMIT} onClick={() => setOffset(offset + LIMIT)}>
          Next
        </Button>
      </Group>
    );
  return { page: { offset, limit: LIMIT }, turner };
}
