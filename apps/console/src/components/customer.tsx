import { ActionIcon, CopyButton, Group, Text } from '@mantine/core';
import { IconCheck, IconCopy } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Api } from '../api/client.js';
import { countryName } from '../api/reference-data.js';
import { phoneText } from '../words/phone.js';
import { addressText } from '../words/vocabulary.js';
import { Lines } from './layout.js';

export function Phone({ number }: { number: string }): ReactNode {
  return <a href={`tel:${number.replace(/[^+\d]/g, '')}`}>{phoneText(number)}</a>;
}

export function Contact({ of: { name, phone, email } = {} }: { of?: Api['Customer'] }): ReactNode {
  return (
    <>
      <div>{name ?? 'No name is known'}</div>
      {phone && <Phone number={phone} />}
      {email && (
        <Text size="xs" c="dimmed">
          {email}
        </Text>
      )}
    </>
  );
}

export function Place({ of: address, country }: { of?: Api['Address']; country?: string }): ReactNode {
  return <Lines under={[country && countryName(country), address?.text && address.key]}>{addressText(address)}</Lines>;
}

/** An id that is read out or pasted when one calls the provider. */
export function Copyable({ text, what }: { text: string; what: string }): ReactNode {
  return (
    <Group gap={2} wrap="nowrap" align="flex-start">
      <Text span size={text.length > 20 ? 'xs' : undefined} mt={text.length > 20 ? 2 : 0}>
        {text}
      </Text>
      <CopyButton value={text}>
        {({ copied, copy }) => (
          <ActionIcon variant="transparent" c="dimmed" size={22} aria-label={`Copy ${what}`} onClick={copy}>
            {copied ? <IconCheck size={14} /> : <IconCopy size={14} />}
          </ActionIcon>
        )}
      </CopyButton>
    </Group>
  );
}
