import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Router } from 'wouter';
import { useSession } from '../api/session.js';
import { DialogProvider } from '../components/dialogs.js';
import { Shell } from './shell.js';
import { SignIn, SignInAgain, SigningOut } from './sign-in.js';
import { theme } from './theme.js';

export function App(): ReactNode {
  const { status } = useSession();
  return (
    <MantineProvider defaultColorScheme="auto" theme={theme}>
      <Notifications position="bottom-left" autoClose={6000} limit={3} />
      <Router base="/console">
        {status === 'out' && <SignIn />}
        {(status === 'in' || status === 'runOut') && <Desk />}
        {status === 'signingOut' && <SigningOut />}
      </Router>
      {status === 'runOut' && <SignInAgain />}
    </MantineProvider>
  );
}

/** What it has read goes with it on signing out. */
function Desk(): ReactNode {
  const [client] = useState(
    () =>
      new QueryClient({
        defaultOptions: {
          queries: { retry: false, staleTime: 1000, networkMode: 'always' },
          // A change that waited for the network could go out long after its form was closed.
          mutations: { networkMode: 'always' },
        },
      }),
  );
  return (
    <QueryClientProvider client={client}>
      <DialogProvider>
        <Shell />
      </DialogProvider>
    </QueryClientProvider>
  );
}
