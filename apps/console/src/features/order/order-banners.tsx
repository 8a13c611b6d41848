import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Api } from '../../api/client.js';
import { useRights, type Provider } from '../../api/reference-data.js';
import { Banner } from '../../components/banner.js';
import { Facts } from '../../components/layout.js';
import { orderHref } from '../../links.js';
import { day } from '../../words/dates.js';
import { reasonText } from '../../words/reasons.js';
import { addressText, customerStays, questionTitle } from '../../words/vocabulary.js';
import { AnswerButtons } from '../actions/answer-buttons.js';
import { QuestionDetails } from '../actions/question.js';
import { Successor } from './successor.js';
import { ItemActions } from '../inbox/item-actions.js';
import { KINDS, reasonOf } from '../inbox/item-words.js';
import { Particulars } from '../inbox/particulars.js';
import { questionOf, useInbox } from '../inbox/queries.js';
import type { Order } from './queries.js';

const MOST_ALERTS = 3;

interface Props {
  order: Order;
  provider: Provider;
}

/** All that is wrong with an order or waits for us, each with what settles it. */
export function OrderBanners({ order, provider, alerts }: Props & { alerts: Api['Alert'][] }): ReactNode {
  const items = useInbox({ orderId: order.id }).data?.rows.filter((item) => item.canDismiss && !questionOf(item)) ?? [];
  // A provider may ask the same of each item.
  const questions = new Map(
    order.requiredAction.map((each) => [JSON.stringify([each.kind, each.reason, each.value]), each]),
  );
  const asked = order.requiredAction.map(({ reason }) => reason?.text);
  const open = alerts.filter(({ status, message }) => status === 'open' && order.waitsFor && !asked.includes(message));
  const why = reasonText(order.stateReason);
  return (
    <>
      {order.successor && <Successor of={order.successor} />}
      {['rejected', 'failed', 'cancelled', 'partial'].includes(order.state) && !customerStays(order) && (
        <Ending order={order} provider={provider} />
      )}
      {order.waitsFor === 'hold' && why && (
        <Banner tone="warning" title="On hold">
          {why}
        </Banner>
      )}
      {[...questions.values()].map((question) => (
        <Banner
          key={question.id}
          tone="warning"
          title={questionTitle(question)}
          actions={<AnswerButtons order={order} question={question} />}
        >
          <QuestionDetails question={question} timeZone={provider.timeZone} tasks={order.tasks} />
        </Banner>
      ))}
      {items.map((item) => {
        const { title, text } = reasonOf(item, provider.timeZone);
        return (
          <Banner key={item.id} tone={KINDS[item.kind].tone} title={title} actions={<ItemActions item={item} />}>
            {text}
            <Particulars item={item} />
          </Banner>
        );
      })}
      {open.slice(-MOST_ALERTS).map(({ id, kind, message, code }) => (
        <Banner
          key={id}
          tone="warning"
          title={kind === 'jeopardy' ? 'The date is at risk' : 'The provider reports a fault'}
        >
          {reasonText([{ code, text: message }])}
        </Banner>
      ))}
    </>
  );
}

function Ending({ order, provider: { name, timeZone } }: Props): ReactNode {
  const { canOrder } = useRights();
  const { state, proposal: { alternative, correctedAddress, retryDate } = {} } = order;
  const titles: Partial<Record<string, string>> = {
    rejected: `${name} rejected the order`,
    failed: 'The order failed',
    cancelled: 'The order was cancelled',
  };
  const ours = order.tasks.findLast(
    ({ kind, state: outcome }) => (kind === 'cancel' || kind === 'decline') && outcome === 'done',
  );
  const ourReason =
    ours &&
    [ours.kind === 'cancel' ? 'We cancelled it.' : `We declined what ${name} asked for.`, ...ours.details].join(' ');
  const why = reasonText(order.stateReason);
  return (
    <Banner
      tone={state === 'cancelled' ? 'neutral' : 'bad'}
      title={titles[state] ?? 'Only a part was carried out'}
      actions={
        canOrder &&
        !order.isProviders &&
        !order.successor &&
        state !== 'partial' && (
          <Button size="xs" component={Link} href={`${orderHref(order.id)}/again`}>
            Order again
          </Button>
        )
      }
    >
      <Text mb={order.proposal ? 6 : 0}>{ourReason ?? why ?? 'No reason was given.'}</Text>
      <Facts
        of={[
          ['It can deliver instead', alternative?.name],
          ['It knows the address as', addressText(correctedAddress)],
          ['Worth ordering again from', retryDate && day(retryDate, timeZone)],
        ]}
      />
    </Banner>
  );
}
