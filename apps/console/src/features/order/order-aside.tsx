import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Api } from '../../api/client.js';
import type { Provider } from '../../api/reference-data.js';
import { Contact, Copyable } from '../../components/customer.js';
import { Facts, Lines, Section, type Fact } from '../../components/layout.js';
import { lineHref } from '../../links.js';
import { moment } from '../../words/dates.js';
import { faultSentence } from '../../words/fault-words.js';
import { countOf } from '../../words/numbers.js';
import { label } from '../../words/labels.js';
import { shownDetails, slotIfCurrent } from './provider-details.js';
import type { Order } from './queries.js';

const MOST_SHOWN = 20;

interface Props {
  order: Order;
  provider: Provider;
  resource: Partial<Api['ProductOrder']>;
}

function contactOf({
  role = 'contact',
  name,
  givenName,
  familyName,
  phone,
  mobile,
  email,
  id,
}: Api['RelatedParty']): Fact {
  const whole = name ?? ([givenName, familyName].filter(Boolean).join(' ') || id);
  return [
    role === 'donor' ? 'Previous operator' : role === 'recipient' ? 'New operator' : label(role),
    <Contact of={{ name: whole, phone: phone ?? mobile, email }} />,
  ];
}

/** A warning, after the name of the attribute that it is about. */
function remarkOf(warning: Api['Warning']): string {
  const attribute = warning.path.replace(/\/\d+/g, '').replaceAll('/', '.');
  return `${label(attribute)}: ${faultSentence(warning, { isStored: true }).text}`;
}

export function OrderAside({ order, provider, resource }: Props): ReactNode {
  const { id, externalId, providerOrderId, lineId, customer } = order;
  const { relatedParty = [], note = [], warning = [], providerDocument = [] } = resource;
  const contacts = relatedParty.filter(({ role = 'customer' }) => role !== 'customer' && role !== 'owner');
  const confirmedTimeSlot = slotIfCurrent(resource.providerDetails?.confirmedTimeSlot, resource, provider.timeZone);
  // The banner has the alternative, under our own name for it.
  const details = shownDetails(
    { ...resource.providerDetails, confirmedTimeSlot, alternateProductOffering: undefined },
    provider.timeZone,
  );
  const warnings = [...new Set(warning.map(remarkOf))];
  const search = customer?.phone ?? customer?.name;
  return (
    <Stack gap="xl">
      <Section title="References">
        <Facts
          of={[
            ['CRM', externalId && <Copyable text={externalId} what="the CRM reference" />],
            ['Provider’s', providerOrderId && <Copyable text={providerOrderId} what="the provider’s number" />],
            ['Ours', <Copyable text={id} what="our reference" />],
            ['Line', lineId && <Link href={lineHref(order.provider, lineId)}>Open the line</Link>],
            [
              'Customer',
              search && <Link href={`/orders?${new URLSearchParams({ q: search }).toString()}`}>All their orders</Link>,
            ],
          ]}
        />
      </Section>
      {contacts.length > 0 && (
        <Section title="Other contacts">
          <Facts of={contacts.slice(0, MOST_SHOWN).map(contactOf)} />
        </Section>
      )}
      {details.length + providerDocument.length > 0 && (
        <Section title="From the provider">
          <Facts
            of={[
              ...details,
              ...providerDocument.slice(0, MOST_SHOWN).map((each): Fact => ['Document', each.name ?? each.id]),
            ]}
          />
        </Section>
      )}
      {note.length > 0 && (
        <Section title="Notes">
          {note.slice(-MOST_SHOWN).map(({ text, author, date }, index) => (
            <div key={index} style={{ whiteSpace: 'pre-line' }}>
              <Lines under={[[author, date && moment(date)].filter(Boolean).join(' · ')]}>{text}</Lines>
            </div>
          ))}
        </Section>
      )}
      {warnings.length > 0 && (
        <details>
          <Text component="summary" c="dimmed">
            {countOf(warnings.length, 'remark')} on what was entered
          </Text>
          {warnings.slice(0, MOST_SHOWN).map((text) => (
            <Text key={text} size="xs" mt={6}>
              {text}
            </Text>
          ))}
        </details>
      )}
    </Stack>
  );
}
