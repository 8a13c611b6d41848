import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, INVENTORY, ORDERING, type Api } from '../../api/client.js';
import { useRead } from '../../api/queries.js';
import { useRights } from '../../api/reference-data.js';
import { DataTable, type Column } from '../../components/data-table.js';
import { DialogButton } from '../../components/dialogs.js';
import { Lines, PageHeader } from '../../components/layout.js';
import { Empty, Loaded } from '../../components/states.js';
import { FormDialog } from '../../forms/form-dialog.js';
import { count } from '../../words/numbers.js';
import { SecretDialog } from './secret-dialog.js';
import { SubscriberStatus } from './subscriber-status.js';

type Subscriber = Api['EventSubscription'];

const hrefOf = ({ id }: Subscriber): string => `/subscribers/${id}`;

const COLUMNS: Column<Subscriber>[] = [
  {
    title: 'Address',
    cell: (subscriber) => (
      <Lines under={[`Added by ${subscriber.createdBy}`]}>
        <Link href={hrefOf(subscriber)}>{subscriber.callback}</Link>
      </Lines>
    ),
  },
  { title: 'Status', isTight: true, cell: (subscriber) => <SubscriberStatus of={subscriber} /> },
  { title: 'Waiting', isTight: true, needsTitle: true, cell: ({ pending }) => count(pending) },
  { title: 'Given up', isTight: true, needsTitle: true, cell: ({ failed }) => count(failed) },
];

export function SubscribersPage(): ReactNode {
  const subscribers = useRead(['subscribers'], async () => {
    const [ofOrders, ofLines] = await Promise.all([api.GET(`${ORDERING}/hub`), api.GET(`${INVENTORY}/hub`)]);
    return { response: ofOrders.response, data: [...(ofOrders.data ?? []), ...(ofLines.data ?? [])] };
  });
  return (
    <>
      <PageHeader
        title="Subscribers"
        actions={useRights().canOrder && <DialogButton dialog={<AddDialog />}>Add a subscriber</DialogButton>}
      >
        Our own systems that are told when an order or a line changes, such as the CRM and billing.
      </PageHeader>
      <Loaded query={subscribers}>
        {(rows) =>
          rows.length > 0 ? (
            <DataTable label="Subscribers" columns={COLUMNS} rows={rows} idOf={({ id }) => id} hrefOf={hrefOf} />
          ) : (
            <Empty title="No subscribers">Until there is one, the CRM learns of changes only by asking.</Empty>
          )
        }
      </Loaded>
    </>
  );
}

function AddDialog(): ReactNode {
  return (
    <FormDialog
      title="Add a subscriber"
      button="Add"
      fields={[
        {
          path: ['callback'],
          label: 'Address to post events to',
          required: true,
          sample: 'https://crm.example.org/events',
        },
        {
          path: ['query'],
          label: 'Only these events',
          hint: 'All of them, unless you pick or write a filter.',
          choices: [
            { value: 'eventType=ProductOrderStateChangeEvent', label: 'Each change of state' },
            { value: 'eventType=ProductOrderInformationRequiredEvent', label: 'Questions' },
            { value: 'state=completed,partial,rejected,failed,cancelled', label: 'Orders that have ended' },
          ],
          sample: 'state=completed,rejected',
        },
      ]}
      send={(body, headers) => api.POST(`${ORDERING}/hub`, { body: body as Api['EventSubscriptionInput'], headers })}
      done={({ data }) => <SecretDialog secret={data?.secret} />}
    />
  );
}
