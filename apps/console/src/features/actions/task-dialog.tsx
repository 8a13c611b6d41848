import { Box, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, ORDERING, type Api } from '../../api/client.js';
import { useReadOnce } from '../../api/queries.js';
import { useProviders } from '../../api/reference-data.js';
import { Banner } from '../../components/banner.js';
import { Dialog, DialogButton } from '../../components/dialogs.js';
import { Loaded } from '../../components/states.js';
import { warn } from '../../components/toast.js';
import { warningsOf } from '../../forms/faults.js';
import { DialogForm } from '../../forms/form-dialog.js';
import { faultSentence } from '../../words/fault-words.js';
import { TASKS, type TaskKind } from '../../words/vocabulary.js';
import { useOrderDetails } from '../order/queries.js';
import { AsItStands } from './as-it-stands.js';
import { OrderLine } from './order-line.js';
import { QuestionDetails, type Question } from './question.js';

interface Props {
  order: Api['OrderSummary'];
  kind: TaskKind;
  /** The question to answer. By default, the order's first question that this kind of task answers. */
  question?: Question;
}

function wording({ order, kind, question }: Props): { title: string; effect?: string } {
  if (kind === 'cancel')
    return order.isProviders
      ? { title: 'Ask to stop the move', effect: 'Do this only if the customer has withdrawn. The provider decides.' }
      : { title: 'Cancel order', effect: 'The provider decides. If it refuses, the order goes on.' };
  if (kind !== 'accept' && kind !== 'decline') return { title: TASKS[kind].button };
  if (question?.kind === 'providerChange')
    return kind === 'accept'
      ? { title: 'Let the customer go', effect: 'The line ends on that day.' }
      : { title: 'Object to the move', effect: 'Give a reason code or a reason in words.' };
  const what = question?.kind === 'costEstimate' ? ' estimate' : '';
  return kind === 'accept'
    ? { title: `Accept${what}`, effect: 'This accepts exactly what is shown above.' }
    : { title: `Decline${what}`, effect: 'Declining ends the order: the provider cancels it.' };
}

export function TaskDialog(props: Props): ReactNode {
  const { order, kind } = props;
  const question =
    props.question ?? order.requiredAction.find(({ answers }) => answers.some((answer) => answer === kind));
  const provider = useProviders().find(order.provider);
  const forms = useReadOnce(['task-forms', order.id, 'once'], () =>
    api.GET('/gateway/v1/orders/{id}/task-forms', byId(order.id)),
  );
  const latest = useOrderDetails(order.id);
  const now = latest.isFetchedAfterMount ? latest.data : undefined;
  const hasChanged = question && now && !now.requiredAction.some(({ id }) => id === question.id);
  const successor = now?.requiredAction.find((each) => each.kind === question?.kind) ?? now?.requiredAction[0];
  const { title, effect } = wording({ order, kind, question });

  return (
    <Dialog title={title}>
      <Loaded query={forms}>
        {(all) => {
          const form = all.find((each) => each.kind === kind);
          if (!form?.allowed && !hasChanged)
            return (
              <Banner tone="warning" title="This cannot be done now">
                {form?.whyNot ? faultSentence(form.whyNot).text : `${provider.name} does not take this.`}
              </Banner>
            );
          return (
            <DialogForm
              fields={form?.fields}
              body={{ ...form?.body, requiredActionId: question?.id }}
              timeZone={provider.timeZone}
              looksAhead
              needsSomething={
                kind === 'amend' || kind === 'addInformation' || (kind === 'decline' && Boolean(form?.fields.length))
              }
              button={title}
              isDangerous={kind === 'cancel' || kind === 'decline'}
              isBlocked={hasChanged}
              send={(body, headers) =>
                kind === 'cancel'
                  ? api.POST(`${ORDERING}/cancelProductOrder`, {
                      body: body as Api['CancelProductOrderCreate'],
                      headers,
                    })
                  : api.POST(`${ORDERING}/changeProductOrder`, {
                      body: body as Api['ChangeProductOrderCreate'],
                      headers,
                    })
              }
              done={({ data }: { data?: Pick<Api['ChangeProductOrder'], 'state' | 'warning'> }) => {
                const warnings = warningsOf(data?.warning ?? [], form?.fields ?? [], {});
                if (warnings.length > 0) warn(warnings.map(({ text }) => text).join(' '));
                return data?.state === 'done'
                  ? 'The order is cancelled. It had not left yet.'
                  : `On its way to ${provider.name}. If it is refused, the inbox will say so.`;
              }}
            >
              <OrderLine order={order} />
              {question && (
                <Box bg="var(--surface)" p="sm" bdrs="md">
                  <QuestionDetails question={question} timeZone={provider.timeZone} tasks={latest.data?.tasks} />
                </Box>
              )}
              {latest.data && <AsItStands order={latest.data} kind={kind} timeZone={provider.timeZone} />}
              {hasChanged ? (
                <Banner
                  tone="bad"
                  title={successor ? 'The provider has changed its question' : 'This question is no longer open'}
                  actions={
                    successor?.answers.some((answer) => answer === kind) && (
                      <DialogButton size="xs" dialog={<TaskDialog order={now} kind={kind} question={successor} />}>
                        Answer the new question
                      </DialogButton>
                    )
                  }
                >
                  {successor ? (
                    <QuestionDetails question={successor} timeZone={provider.timeZone} />
                  ) : (
                    'It has been answered or withdrawn.'
                  )}
                </Banner>
              ) : (
                effect && <Text>{effect}</Text>
              )}
            </DialogForm>
          );
        }}
      </Loaded>
    </Dialog>
  );
}
