import { ActionIcon, Box, Group, Stack, Text, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import {
  IconBuildingBroadcastTower,
  IconChartBar,
  IconClipboardList,
  IconHome,
  IconInbox,
  IconLogout,
  IconMailDown,
  IconMoon,
  IconSun,
  IconWebhook,
  type Icon,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useIdentity, useProviders } from '../api/reference-data.js';
import { signOut } from '../api/session.js';
import { Tag } from '../components/tag.js';
import { totalOf, useInboxCounts } from '../features/inbox/queries.js';
import { count } from '../words/numbers.js';
import classes from './shell.module.css';

const ROLES = { viewer: 'Can look', crm: 'Can order', operator: 'Operator' };

export function Navigation({ onChoose }: { onChoose: () => void }): ReactNode {
  const [here] = useLocation();
  const waiting = totalOf(useInboxCounts().data);
  const troubled = useProviders().all.filter(({ health }) => health.status === 'down' || health.paused).length;
  const me = useIdentity().data;
  const { setColorScheme } = useMantineColorScheme();
  const isDark = useComputedColorScheme() === 'dark';

  const link = (href: string, label: string, Picture: Icon, tag?: ReactNode): ReactNode => (
    <Link
      href={href}
      className={classes.link}
      onClick={onChoose}
      aria-current={here === href || here.startsWith(`${href}/`) ? 'page' : undefined}
    >
      <Picture size={18} stroke={1.7} aria-hidden />
      <Box flex={1}>{label}</Box>
      {tag}
    </Link>
  );

  return (
    <Stack gap={2} h="100%">
      {link('/', 'Inbox', IconInbox, waiting > 0 && <Tag tone="info">{count(waiting)}</Tag>)}
      {link('/orders', 'Orders', IconClipboardList)}
      {link('/lines', 'Lines', IconHome)}
      {link('/reports', 'Reports', IconChartBar)}
      <Text size="xs" c="dimmed" fw={600} px={10} mt="md" mb={2}>
        Integrations
      </Text>
      {link('/providers', 'Providers', IconBuildingBroadcastTower, troubled > 0 && <Tag tone="bad">{troubled}</Tag>)}
      {link('/notifications', 'Notifications', IconMailDown)}
      {link('/subscribers', 'Subscribers', IconWebhook)}
      <Group mt="auto" pt="md" pl={10} gap={4} wrap="nowrap">
        <Box flex={1} miw={0}>
          <Text fw={600} truncate>
            {me?.name}
          </Text>
          <Text size="xs" c="dimmed">
            {me && ROLES[me.role]}
          </Text>
        </Box>
        <ActionIcon
          variant="default"
          size="lg"
          aria-label={isDark ? 'Use the light theme' : 'Use the dark theme'}
          title={isDark ? 'Use the light theme' : 'Use the dark theme'}
          onClick={() => setColorScheme(isDark ? 'light' : 'dark')}
        >
          {isDark ? <IconSun size={17} /> : <IconMoon size={17} />}
        </ActionIcon>
        <ActionIcon variant="default" size="lg" aria-label="Sign out" title="Sign out" onClick={() => void signOut()}>
          <IconLogout size={17} />
        </ActionIcon>
      </Group>
    </Stack>
  );
}
