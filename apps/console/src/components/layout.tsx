import { Box, Group, Stack, Text, Title, UnstyledButton } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import { asItWasLeft } from './list-memory.js';
import classes from './components.module.css';

interface HeaderProps {
  title: string;
  back?: { href: string; label: string };
  tags?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function PageHeader({ title, back, tags, actions, children }: HeaderProps): ReactNode {
  return (
    <Group justify="space-between" align="flex-end" gap="sm">
      <title>{`${title} · Order desk`}</title>
      <Box miw={0} maw="100%">
        {back && <Link href={asItWasLeft(back.href)}>← {back.label}</Link>}
        <Group gap="xs">
          <Title maw="100%">{title}</Title>
          {tags}
        </Group>
        {children && <Text c="dimmed">{children}</Text>}
      </Box>
      <Group gap="xs">{actions}</Group>
    </Group>
  );
}

export function Section({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <Stack component="section" gap="xs" aria-label={title}>
      <Group justify="space-between" gap="xs">
        <Title order={2}>{title}</Title>
        {aside}
      </Group>
      {children}
    </Stack>
  );
}

export type Fact = [name: string, value: ReactNode];

/** Those without a value are left out. */
export function Facts({ of }: { of: Fact[] }): ReactNode {
  return (
    <dl className={classes.facts}>
      {of
        .filter(([, value]) => Boolean(value))
        .map(([name, value], index) => (
          <Fragment key={index}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}

/** The few facts at the top of a page, side by side. */
export function Headlines({ of }: { of: Fact[] }): ReactNode {
  return (
    <dl className={classes.headlines}>
      {of.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A line of text, and lesser ones under it. */
export function Lines({ children, under = [] }: { children: ReactNode; under?: ReactNode[] }): ReactNode {
  return (
    <>
      <div>{children ?? '—'}</div>
      {under.filter(Boolean).map((line, index) => (
        <Text key={index} component="div" size="xs" c="dimmed">
          {line}
        </Text>
      ))}
    </>
  );
}

interface ViewsProps {
  views: { value: string | undefined; label: string }[];
  value: string | undefined;
  onChange: (value: string | undefined) => void;
}

export function Views({ views, value, onChange }: ViewsProps): ReactNode {
  return (
    <div className={classes.views} role="group" aria-label="View">
      {views.map((view) => (
        <UnstyledButton
          key={view.value ?? ''}
          className={classes.view}
          aria-pressed={view.value === value}
          onClick={() => onChange(view.value)}
        >
          {view.label}
        </UnstyledButton>
      ))}
    </div>
  );
}

export function Json({ value, label }: { value: unknown; label: string }): ReactNode {
  return (
    <pre className={classes.json} tabIndex={0} role="group" aria-label={label}>
      {typeof value === 'string' ? value : JSON.stringify(value, null, 2)}
    </pre>
  );
}
