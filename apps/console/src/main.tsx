import '@mantine/core/styles.css';
import '@mantine/charts/styles.css';
import './style.css';
import { Button, Container, Divider, Group, MantineProvider, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { QueryClient, QueryClientProvider, useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Link, Route, Router, Switch, useLocation } from 'wouter';
import { api, KEY, useRole } from './api.js';
import { Products, Subscribers } from './lists.js';
import { NewOrder } from './new-order.js';
import { Order } from './order.js';
import { Orders } from './orders.js';
import { Overview } from './overview.js';

const PAGES = { '/': 'Overview', '/orders': 'Orders', '/products': 'Products', '/subscribers': 'Subscribers' };

function SignIn(): ReactNode {
  const [key, setKey] = useState('');
  const check = useMutation({
    mutationFn: () => {
      sessionStorage.setItem(KEY, key.trim());
      return api.GET('/gateway/v1/me');
    },
    onSuccess: () => location.reload(),
    onError: () => sessionStorage.removeItem(KEY),
  });
  return (
    <Container component="main" size={380} pt="20vh">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          check.mutate();
        }}
      >
        <Stack>
          <Title size="h2">Order desk</Title>
          <PasswordInput
            label="API key"
            autoFocus
            value={key}
            error={check.error?.message}
            onChange={({ target }) => setKey(target.value)}
          />
          <Button type="submit" loading={check.isPending}>
            Sign in
          </Button>
        </Stack>
      </form>
    </Container>
  );
}

function SignedIn(): ReactNode {
  const [here] = useLocation();
  const role = useRole();
  return (
    <Container size="xl" py="sm">
      <Group component="nav" gap={4}>
        <Text fw={700} mr="md">
          Order desk
        </Text>
        {Object.entries(PAGES).map(([href, title]) => (
          <Button key={href} component={Link} href={href} variant={here === href ? 'light' : 'subtle'}>
            {title}
          </Button>
        ))}
        <Group ml="auto" gap="xs">
          {role !== 'viewer' && (
            <Button component={Link} href="/new">
              New order
            </Button>
          )}
          <Button
            variant="default"
            onClick={() => {
              sessionStorage.removeItem(KEY);
              location.reload();
            }}
          >
            Sign out
          </Button>
        </Group>
      </Group>
      <Divider my="sm" />
      <Stack component="main">
        <Switch>
          <Route path="/" component={Overview} />
          <Route path="/orders" component={Orders} />
          <Route path="/orders/:id">{({ id }) => <Order id={id} />}</Route>
          <Route path="/new" component={NewOrder} />
          <Route path="/products" component={Products} />
          <Route path="/subscribers" component={Subscribers} />
          <Route>There is no such page.</Route>
        </Switch>
      </Stack>
    </Container>
  );
}

createRoot(document.getElementById('root') ?? document.body).render(
  <MantineProvider defaultColorScheme="auto" theme={{ primaryColor: 'indigo', primaryShade: 8, defaultRadius: 'md' }}>
    <QueryClientProvider client={new QueryClient()}>
      <Router base="/console">{sessionStorage.getItem(KEY) ? <SignedIn /> : <SignIn />}</Router>
    </QueryClientProvider>
  </MantineProvider>,
);
