import {
  Alert,
  Badge,
  Button,
  Code,
  Group,
  Modal,
  NativeSelect,
  Paper,
  Skeleton,
  Stack,
  Table,
  Text,
  TextInput,
  Title,
} from '@mantine/core';
import { useMutation, useQueryClient, type UseQueryResult } from '@tanstack/react-query';
import { useState, type ChangeEvent, type ReactNode } from 'react';
import { Refusal } from './api.js';

const TONES = {
  green: 'completed ok active delivered applied',
  red: 'failed rejected down',
  orange: 'pending held partial degraded paused unmatched unreadable',
  indigo: 'acknowledged inProgress',
};

export const words = (name: string): string =>
  name.replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`).replace(/^./, (c) => c.toUpperCase());
export const when = (at?: string): string =>
  at ? new Date(at).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' }) : '';

export function State({ is = '' }: { is?: string }): ReactNode {
  const color = Object.entries(TONES).find(([, states]) => states.split(' ').includes(is))?.[0] ?? 'gray';
  return (
    <Badge variant="dot" color={color} tt="none" miw="max-content">
      {words(is)}
    </Badge>
  );
}

export function Panel({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Paper withBorder p="md" miw={0}>
      <Title order={2} size="h5" mb="sm">
        {title}
      </Title>
      <Stack gap="xs">{children}</Stack>
    </Paper>
  );
}

export function Json({ value }: { value: unknown }): ReactNode {
  return (
    <Code block mah={440} tabIndex={0}>
      {JSON.stringify(value, null, 2)}
    </Code>
  );
}

export function Problem({ error }: { error: Error | null }): ReactNode {
  const details = error instanceof Refusal ? error.details : [];
  return (
    error && (
      <Alert color="red">
        {details.length === 0 && error.message}
        {details.map(({ path, message }) => (
          <div key={path + message}>{message}</div>
        ))}
      </Alert>
    )
  );
}

export function Loaded<T>({
  query,
  children,
}: {
  query: UseQueryResult<T>;
  children: (data: T) => ReactNode;
}): ReactNode {
  if (query.isPending) return <Skeleton h={120} />;
  return (
    <>
      <Problem error={query.error} />
      {query.data !== undefined && children(query.data)}
    </>
  );
}

export function Rows<T>({
  query,
  empty,
  columns,
}: {
  query: UseQueryResult<T[]>;
  empty: string;
  columns: Record<string, (row: NoInfer<T>) => ReactNode>;
}): ReactNode {
  return (
    <Loaded query={query}>
      {(rows) =>
        rows.length === 0 ? (
          <Text py="md" size="sm">
            {empty}
          </Text>
        ) : (
          <Table.ScrollContainer minWidth={560} type="native" tabIndex={0}>
            <Table
              highlightOnHover
              data={{
                head: Object.keys(columns),
                body: rows.map((row) => Object.values(columns).map((show) => show(row))),
              }}
            />
          </Table.ScrollContainer>
        )
      }
    </Loaded>
  );
}

interface Action {
  label: string;
  warning?: string;
  fields?: Record<string, string>;
  /** For the fields that take one of a few words. */
  choices?: Partial<Record<string, string[]>>;
  run: (values: Partial<Record<string, string>>) => Promise<unknown>;
}

/** A button that asks before it acts, and shows a refusal in place. */
export function Act({ label, warning, fields = {}, choices = {}, run }: Action): ReactNode {
  const [opened, open] = useState(false);
  const [values, setValues] = useState<Partial<Record<string, string>>>({});
  const cache = useQueryClient();
  const act = useMutation({
    mutationFn: () => run(values),
    onSuccess: () => {
      open(false);
      setValues({});
      void cache.invalidateQueries();
    },
  });
  return (
    <>
      <Button
        size="xs"
        variant="default"
        onClick={() => {
          act.reset();
          open(true);
        }}
      >
        {label}
      </Button>
      <Modal opened={opened} onClose={() => open(false)} title={label} closeButtonProps={{ 'aria-label': 'Close' }}>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            act.mutate();
          }}
        >
          <Stack>
            {warning && <Alert color="orange">{warning}</Alert>}
            {Object.entries(fields).map(([name, title]) => {
              const options = choices[name]?.map((value) => ({ value, label: words(value) }));
              const field = {
                label: title,
                value: values[name] ?? '',
                onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement>) =>
                  setValues({ ...values, [name]: target.value || undefined }),
              };
              return options ? (
                <NativeSelect key={name} {...field} data={['', ...options]} />
              ) : (
                <TextInput key={name} {...field} />
              );
            })}
            <Problem error={act.error} />
            <Group justify="end">
              <Button type="submit" loading={act.isPending}>
                Confirm
              </Button>
            </Group>
          </Stack>
        </form>
      </Modal>
    </>
  );
}
