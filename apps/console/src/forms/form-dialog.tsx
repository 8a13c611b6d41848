import { Button, Group, Stack, Text } from '@mantine/core';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { Banner } from '../components/banner.js';
import { Dialog, useDialogs } from '../components/dialogs.js';
import { toast } from '../components/toast.js';
import { WithOrderLink } from '../components/with-order-link.js';
import type { Sentence } from '../words/fault-words.js';
import { FormFields } from './form-fields.js';
import type { Body } from './paths.js';
import { useEntered, useSubmission, type Send } from './use-submission.js';
import type { Entered, Field } from './values.js';

interface Props<Result> {
  fields?: Field[] | ((entered: Entered) => Field[]);
  body?: Body;
  timeZone?: string;
  looksAhead?: boolean;
  needsSomething?: boolean;
  button: string;
  isDangerous?: boolean;
  isBlocked?: boolean;
  send: Send<Result>;
  /** What to say afterwards, or the dialog that follows. */
  done: (result: Result) => string | ReactElement;
  children?: ReactNode;
}

export function FormDialog<Result>({ title, ...props }: Props<Result> & { title: string }): ReactNode {
  return (
    <Dialog title={title}>
      <DialogForm {...props} />
    </Dialog>
  );
}

export function DialogForm<Result>(props: Props<Result>): ReactNode {
  const {
    fields = [],
    body = {},
    timeZone,
    looksAhead,
    needsSomething,
    button,
    isDangerous,
    isBlocked,
    send,
    done,
    children,
  } = props;
  const { open, close } = useDialogs();
  const [entered, enter] = useEntered();
  const form = {
    body,
    timeZone,
    looksAhead,
    needsSomething,
    fields: typeof fields === 'function' ? fields(entered) : fields,
  };
  const submission = useSubmission(form, entered, send, (result, isShown) => {
    if (isShown) close();
    const next = done(result);
    if (typeof next === 'string') toast(next);
    else open(next);
  });
  // Focus the first field. If there is none, focus the form and not a button, which a stray Enter would press.
  const { ref } = submission.props;
  useEffect(() => {
    const first = ref.current?.querySelector<HTMLElement>('input, select, textarea') ?? ref.current;
    first?.setAttribute('data-autofocus', '');
    first?.focus();
  }, [ref]);

  return (
    <form {...submission.props} tabIndex={-1} style={{ outline: 'none' }}>
      <Stack>
        {children}
        <FormFields form={form} entered={entered} errors={submission.errors} onChange={enter} />
        <Problems of={isBlocked ? [] : submission.problems} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={close}>
            Back
          </Button>
          <Button
            type="submit"
            color={isDangerous ? 'red.9' : undefined}
            loading={submission.isPending}
            disabled={isBlocked}
          >
            {button}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

export function Problems({ of: problems }: { of: Sentence[] }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <Banner tone="bad">
      {problems.map((problem) => (
        <Text key={problem.text}>
          <WithOrderLink sentence={problem} />
        </Text>
      ))}
    </Banner>
  );
}
