import { Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { api, byId, Refusal, type Api } from '../../api/client.js';
import { useProviders } from '../../api/reference-data.js';
import { Copyable } from '../../components/customer.js';
import { Facts } from '../../components/layout.js';
import { FormDialog } from '../../forms/form-dialog.js';
import type { Send } from '../../forms/use-submission.js';
import { keyOf, type Entered, type Field } from '../../forms/values.js';
import { capital } from '../../words/labels.js';
import { FINAL_STATES, STATES, TASKS } from '../../words/vocabulary.js';
import { useOrderDetails } from '../order/queries.js';
import { OrderLine } from './order-line.js';
import { otherCustomerOf } from './other-customer.js';

export type Resolution = Api['Resolution']['resolution'];

interface Props {
  order: Api['OrderSummary'];
  task?: Api['TaskSummary'];
  resolution: Resolution;
}

const NOTE: Field = {
  path: ['note'],
  label: 'What the provider said',
  type: 'longText',
  hint: 'Who you spoke to, and when. It goes on the timeline.',
};
const STATE: Field = { path: ['state'], label: 'Final state', type: 'choice', required: true };
const LINK_ANYWAY: Field = { path: ['confirmed'], label: 'I have checked: it is this order', type: 'flag' };
const MOST_PRODUCT_FIELDS = 20;

export function resolutionTitle({ order, task, resolution }: Props): string {
  if (task)
    return {
      link: 'The provider has the request',
      unlink: '',
      resend: 'Send the request again',
      abandon: 'Give the request up',
      setState: 'Record the provider’s answer',
    }[resolution];
  const link = order.providerOrderId ? 'Correct the link' : 'The provider has it';
  return {
    link,
    unlink: 'Remove the link',
    resend: 'Send it again',
    abandon: 'Give the order up',
    setState: 'Record a final state',
  }[resolution];
}

function effectOf({ task, resolution }: Props): string {
  const what = task ? `the ${TASKS[task.kind].noun}` : 'the order';
  return {
    link: task
      ? 'The gateway then waits for the provider’s answer.'
      : 'The gateway follows the provider’s order of this number from here on.',
    unlink:
      'All that the provider said under this number is forgotten, and nobody knows any more whether the order arrived.',
    resend: `If the provider has ${what} after all, it gets it twice, and we may pay twice.`,
    abandon: `We stop following ${what}${task ? '' : ' and show it as failed'}. The provider is not told, and may still carry it out.`,
    setState:
      'Use this when the provider gave its word by phone or e-mail. The CRM is told as if the provider had sent it.',
  }[resolution];
}

function fieldsOf({ task, resolution }: Props, parts: Api['OrderPart'][], entered: Entered): Field[] {
  if (resolution === 'link')
    return task
      ? [{ path: ['providerTaskId'], label: 'Provider’s number for it' }, NOTE]
      : [{ path: ['providerOrderId'], label: 'Provider’s order number', required: true }, NOTE];
  if (resolution === 'resend')
    return [
      { path: ['confirmed'], label: 'The provider has told me that it does not have it', type: 'flag', required: true },
      NOTE,
    ];
  if (resolution !== 'setState') return [NOTE];

  const granted = task?.kind === 'cancel' ? [] : [{ value: 'done', label: 'Granted' }];
  const choices = task
    ? [...granted, { value: 'terminatedWithError', label: 'Refused' }]
    : FINAL_STATES.map((value) => ({ value, label: STATES[value].label }));
  const unnamed =
    entered[keyOf(STATE)] === 'completed'
      ? parts.filter(({ action, productId }) => action === 'add' && !productId)
      : [];
  const products = unnamed.slice(0, MOST_PRODUCT_FIELDS).map(({ itemId, name, offering = itemId }, index) => ({
    path: ['products', { itemId }, 'productId'],
    label: name ? `${capital(name)} (${offering})` : offering,
    section: 'The provider’s product ids',
    hint: index === 0 ? 'Without it, the line does not appear under Lines.' : undefined,
  }));
  return [{ ...STATE, choices }, { ...NOTE, required: true }, ...products];
}

/** An operator's word on what the gateway cannot find out. */
export function ResolveDialog(props: Props): ReactNode {
  const { order, task, resolution } = props;
  const parts = useOrderDetails(order.id).data?.parts ?? [];
  const provider = useProviders().find(order.provider);
  const [doubted, setDoubted] = useState<string>();

  const send: Send<unknown> = async ({ confirmed, ...given }, headers) => {
    const body = given as Api['Resolution'];
    const id = body.providerOrderId;
    const other = id !== undefined && !(confirmed && id === doubted) && (await otherCustomerOf(order, id));
    if (!other) return api.POST('/gateway/v1/orders/{id}/resolve', { ...byId(order.id), body, headers });
    setDoubted(id);
    const message = `${provider.name} has this number for ${other}. Check it.`;
    throw new Refusal(message, 409, '', [{ path: '/providerOrderId', code: 'otherCustomer', message }]);
  };

  return (
    <FormDialog
      title={resolutionTitle(props)}
      button={resolution === 'link' ? 'Link' : resolutionTitle(props)}
      isDangerous={resolution !== 'link' && resolution !== 'setState'}
      body={{ resolution, taskId: task?.id }}
      fields={(entered) => [...fieldsOf(props, parts, entered), ...(doubted ? [LINK_ANYWAY] : [])]}
      send={send}
      done={() => 'Recorded on the order.'}
    >
      <OrderLine order={order} />
      <Facts
        of={[
          [`Our reference at ${provider.name}`, <Copyable text={order.id} what="our reference" />],
          ['Linked to', order.providerOrderId],
        ]}
      />
      <Text>{effectOf(props)}</Text>
    </FormDialog>
  );
}
