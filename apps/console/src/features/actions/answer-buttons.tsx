import { Button, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Api } from '../../api/client.js';
import { useProviders, useRights } from '../../api/reference-data.js';
import { Copyable } from '../../components/customer.js';
import { Dialog, DialogButton } from '../../components/dialogs.js';
import { Facts } from '../../components/layout.js';
import { orderHref } from '../../links.js';
import { TASKS } from '../../words/vocabulary.js';
import { NoteDialog } from './note-dialog.js';
import { OrderLine } from './order-line.js';
import { QuestionDetails, type Question } from './question.js';
import { TaskDialog } from './task-dialog.js';

interface Props {
  order: Api['OrderSummary'];
  question: Question;
}

const FOR_LEAVING: Partial<Record<string, string>> = { accept: 'Let them go', decline: 'Object' };

export function AnswerButtons({ order, question }: Props): ReactNode {
  if (!useRights().canOrder) return null;
  if (question.kind === 'followUpOrder')
    return (
      <Button size="xs" variant="default" component={Link} href={`${orderHref(order.id)}/follow-up`}>
        Place the follow-up
      </Button>
    );
  if (question.answers.length === 0)
    return (
      <>
        <DialogButton size="xs" dialog={<HowToAnswer order={order} question={question} />}>
          How to answer
        </DialogButton>
        <DialogButton size="xs" dialog={<NoteDialog order={order} />}>
          Add a note
        </DialogButton>
      </>
    );
  return question.answers.map((kind) => (
    <DialogButton key={kind} size="xs" dialog={<TaskDialog order={order} kind={kind} question={question} />}>
      {(question.kind === 'providerChange' ? FOR_LEAVING[kind] : undefined) ?? TASKS[kind].button}
    </DialogButton>
  ));
}

function HowToAnswer({ order, question }: Props): ReactNode {
  const { name, timeZone } = useProviders().find(order.provider);
  return (
    <Dialog title={`Answer ${name} directly`}>
      <Stack>
        <OrderLine order={order} />
        <div>
          <QuestionDetails question={question} timeZone={timeZone} />
        </div>
        <Facts
          of={[
            [
              'Their order number',
              order.providerOrderId && <Copyable text={order.providerOrderId} what="their order number" />,
            ],
            ['Afterwards', `This leaves the inbox when ${name} goes on with the order.`],
          ]}
        />
      </Stack>
    </Dialog>
  );
}
