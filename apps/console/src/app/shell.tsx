import { ActionIcon, AppShell, Box, Burger, Button, Group, Kbd, Stack, Text, UnstyledButton } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { spotlight } from '@mantine/spotlight';
import { IconPlus, IconSearch } from '@tabler/icons-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useIdentity, useProviderStatus, useRights } from '../api/reference-data.js';
import { Loaded } from '../components/states.js';
import { Search } from '../features/search/search.js';
import { ErrorBoundary } from './error-boundary.js';
import { Navigation } from './navigation.js';
import { Routes } from './routes.js';
import classes from './shell.module.css';

export function Shell(): ReactNode {
  const [here] = useLocation();
  const [isMenuOpen, menu] = useDisclosure();
  const { canOrder } = useRights();
  const identity = useIdentity();
  const providers = useProviderStatus(15_000);
  const main = useRef<HTMLElement>(null);
  const shown = useRef(here);

  // A new page starts at its top, for the eye and for the keyboard.
  useEffect(() => {
    if (shown.current === here) return;
    shown.current = here;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [here]);

  return (
    <AppShell header={{ height: 56 }} navbar={{ width: 216, breakpoint: 'md', collapsed: { mobile: !isMenuOpen } }}>
      <AppShell.Header px="md">
        <button type="button" className={classes.skip} onClick={() => main.current?.focus()}>
          Skip to the page
        </button>
        <Group h="100%" gap="sm" wrap="nowrap">
          <Burger
            opened={isMenuOpen}
            onClick={menu.toggle}
            hiddenFrom="md"
            size="sm"
            aria-label="Menu"
            aria-expanded={isMenuOpen}
          />
          <Box className={classes.brand} w={212} visibleFrom="md">
            Order desk
          </Box>
          <UnstyledButton className={classes.search} onClick={spotlight.open}>
            <IconSearch size={16} aria-hidden />
            <Text span truncate flex={1}>
              Search by name, phone, address or id
            </Text>
            <Kbd size="xs" visibleFrom="sm" aria-hidden>
              /
            </Kbd>
          </UnstyledButton>
          {canOrder && (
            <>
              <Button component={Link} href="/new" ml="auto" leftSection={<IconPlus size={16} />} visibleFrom="xs">
                New order
              </Button>
              <ActionIcon component={Link} href="/new" size={36} aria-label="New order" hiddenFrom="xs">
                <IconPlus size={18} />
              </ActionIcon>
            </>
          )}
        </Group>
      </AppShell.Header>
      <AppShell.Navbar p="sm" className={classes.navbar} visibleFrom={isMenuOpen ? undefined : 'md'}>
        <Navigation onChoose={menu.close} />
      </AppShell.Navbar>
      <AppShell.Main ref={main} tabIndex={-1}>
        <Stack maw={1280} mx="auto" px={{ base: 'md', md: 'xl' }} pt="lg" pb={80} gap="lg">
          <ErrorBoundary key={here}>
            <Loaded query={identity} isQuiet>
              {() => (
                <Loaded query={providers} isQuiet>
                  {() => <Routes />}
                </Loaded>
              )}
            </Loaded>
          </ErrorBoundary>
        </Stack>
      </AppShell.Main>
      <Search />
    </AppShell>
  );
}
