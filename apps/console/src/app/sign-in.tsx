import { Button, Container, Divider, Group, Modal, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { api, Refusal } from '../api/client.js';
import { signInAgain, signInWithAccount, signInWithKey, signOut, useSession } from '../api/session.js';
import { Banner } from '../components/banner.js';

export function SignIn(): ReactNode {
  const { methods } = useSession();
  const hasAccounts = methods.issuer !== undefined;
  const hasKeys = methods.hasKeys || !hasAccounts;
  return (
    <Container component="main" size={400} pt="22vh">
      <title>Sign in · Order desk</title>
      <Stack>
        <div>
          <Title>Order desk</Title>
          <Text c="dimmed">
            {hasAccounts
              ? 'What you do here is recorded under your name.'
              : 'Sign in with the key that your administrator gave you.'}
          </Text>
        </div>
        <Problem />
        {hasAccounts && (
          <Button autoFocus onClick={() => void signInWithAccount()}>
            Sign in with your company account
          </Button>
        )}
        {hasAccounts && hasKeys && <Divider label="or" />}
        {hasKeys && <KeyForm isOnlyWay={!hasAccounts} />}
      </Stack>
    </Container>
  );
}

export function SignInAgain(): ReactNode {
  return (
    <Modal
      opened
      onClose={() => undefined}
      withCloseButton={false}
      title="Your sign-in has run out"
      zIndex={1000}
      padding="lg"
      styles={{ title: { fontWeight: 650, fontSize: '1.05rem' } }}
    >
      <Stack>
        {/* Not the button: this opens while people type, and a space would press it. */}
        <Text data-autofocus tabIndex={-1} style={{ outline: 'none' }}>
          Sign in again to go on. This page stays as it is, with all that you have typed.
        </Text>
        <Problem />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={() => void signOut()}>
            Sign out
          </Button>
          <Button onClick={() => void signInAgain()}>Sign in again</Button>
        </Group>
      </Stack>
    </Modal>
  );
}

export function SigningOut(): ReactNode {
  return (
    <Container component="main" size={400} pt="22vh">
      <Text role="status" c="dimmed">
        Signing out…
      </Text>
    </Container>
  );
}

function Problem(): ReactNode {
  const { problem } = useSession();
  return problem && <Banner tone="bad">{problem}</Banner>;
}

function KeyForm({ isOnlyWay }: { isOnlyWay: boolean }): ReactNode {
  const [key, setKey] = useState('');
  const [problem, setProblem] = useState<string>();
  const [isChecking, setIsChecking] = useState(false);

  const check = async (): Promise<void> => {
    setIsChecking(true);
    try {
      await api.GET('/gateway/v1/me', { headers: { Authorization: `Bearer ${key.trim()}` } });
      signInWithKey(key.trim());
    } catch (error) {
      setProblem(
        error instanceof Refusal && error.status !== 401 ? error.message : 'The gateway does not know this key.',
      );
      setIsChecking(false);
    }
  };

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        void check();
      }}
    >
      <Stack>
        <PasswordInput
          label="API key"
          autoFocus={isOnlyWay}
          value={key}
          error={problem}
          onChange={({ target }) => setKey(target.value)}
        />
        <Button type="submit" variant={isOnlyWay ? 'filled' : 'default'} loading={isChecking}>
          {isOnlyWay ? 'Sign in' : 'Sign in with the key'}
        </Button>
      </Stack>
    </form>
  );
}
