import { Group, Stack, Text } from '@mantine/core';
import { IconAlertTriangle, IconCircleCheck, IconInfoCircle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import classes from './components.module.css';
import type { Tone } from './tag.js';

interface Props {
  tone: Tone;
  title?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Banner({ tone, title, actions, children }: Props): ReactNode {
  const Picture =
    tone === 'good' ? IconCircleCheck : tone === 'bad' || tone === 'warning' ? IconAlertTriangle : IconInfoCircle;
  return (
    <div className={classes.banner} data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      <Picture size={18} aria-hidden />
      <Stack gap={4} flex={1} miw={0}>
        {title && <Text fw={650}>{title}</Text>}
        {children && <div>{children}</div>}
        {actions && (
          <Group gap="xs" mt={4}>
            {actions}
          </Group>
        )}
      </Stack>
    </div>
  );
}
