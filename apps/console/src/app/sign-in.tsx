import { Button, Container, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { api, Refusal } from '../api/client.js';
import { authorization, signIn } from '../api/session.js';

export function SignIn(): ReactNode {
  const [key, setKey] = useState('');
  const [problem, setProblem] = useState<string>();
  const [isChecking, setIsChecking] = useState(false);

  const check = async (): Promise<void> => {
    setIsChecking(true);
    try {
      await api.GET('/gateway/v1/me', { headers: { Authorization: authorization(key.trim()) } });
      signIn(key.trim());
    } catch (error) {
      setProblem(
        error instanceof Refusal && error.status !== 401 ? error.message : 'The gateway does not know this key.',
      );
      setIsChecking(false);
    }
  };

  return (
    <Container component="main" size={400} pt="22vh">
      <title>Sign in · Order desk</title>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void check();
        }}
      >
        <Stack>
          <div>
            <Title>Order desk</Title>
            <Text c="dimmed">Sign in with the key that your administrator gave you.</Text>
          </div>
          <PasswordInput
            label="API key"
            autoFocus
            value={key}
            error={problem}
            onChange={({ target }) => setKey(target.value)}
          />
          <Button type="submit" loading={isChecking}>
            Sign in
          </Button>
        </Stack>
      </form>
    </Container>
  );
}
