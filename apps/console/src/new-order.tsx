import { Alert, Button, Checkbox, List, NativeSelect, SimpleGrid, TextInput, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { api, ORDERING, Refusal, useLive, type Api } from './api.js';
import { Json, Loaded, Panel, Problem } from './parts.js';

const CUSTOMER = { givenName: 'Given name', familyName: 'Family name', phone: 'Phone', email: 'Email' };
const PLACE = {
  id: 'Address key',
  streetName: 'Street',
  streetNr: 'Number',
  postcode: 'Postcode',
  city: 'City',
  building: 'Building',
  staircase: 'Staircase',
  floor: 'Floor',
};
const OTHER = {
  externalId: 'Your reference',
  requestedCompletionDate: 'Wanted on (YYYY-MM-DD)',
  appointment: 'Appointment id',
};

export function NewOrder(): ReactNode {
  const [, go] = useLocation();
  const [values, setValues] = useState<Partial<Record<string, string>>>({});
  const [attempt] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join('-'));
  const offers = useLive(['offers'], () => api.GET('/gateway/v1/offers'), false).data ?? [];
  const stories = useLive(['stories'], () => api.GET('/sandbox/stories'), false).data;
  const offer = offers.find(({ id }) => id === values.offer) ?? offers[0];
  const provider = offer?.providers.find(({ id }) => id === values.provider) ?? offer?.providers[0];
  const tags = stories?.filter((story) => story.provider === provider?.id).map(({ tag }) => tag);
  const pick = (fields: object): object => Object.fromEntries(Object.keys(fields).map((name) => [name, values[name]]));
  const settings = [...(provider?.parameters ?? []), ...(provider?.options ?? [])].flatMap((name) => {
    const value = values[`offer ${name}`];
    return value === undefined ? [] : { name, value };
  });
  const body: Api['ProductOrderCreate'] = {
    provider: provider?.id,
    externalId: values.externalId,
    requestedCompletionDate: values.requestedCompletionDate,
    description: values.story && tags?.includes(values.story) ? `[sandbox:${values.story}]` : undefined,
    relatedParty: [{ role: 'customer', ...pick(CUSTOMER) }],
    productOrderItem: [
      {
        id: '1',
        action: 'add',
        productOffering: offer && { id: offer.id },
        appointment: values.appointment ? { id: values.appointment } : undefined,
        product: {
          productCharacteristic: settings,
          place: [{ role: 'installationAddress', country: provider?.country, ...pick(PLACE) }],
        },
      },
    ],
  };
  const [settled] = useDebouncedValue(JSON.stringify(body), 300);
  const preview = useLive(
    ['preview', settled],
    () => api.POST('/gateway/v1/preview', { body: JSON.parse(settled) as typeof body }),
    false,
  );
  const place = useMutation({
    mutationFn: () => api.POST(`${ORDERING}/productOrder`, { body, headers: { 'Idempotency-Key': attempt } }),
    onSuccess: ({ data }) => go(`/orders/${data?.id ?? ''}`),
  });
  const faults = preview.error instanceof Refusal ? preview.error.details : [];
  const bind = (name: string): object => ({
    onChange: ({ target }: { target: { value: string } }) =>
      setValues({ ...values, [name]: target.value || undefined }),
  });
  const inputs = (fields: Record<string, string>, under: string): ReactNode =>
    Object.entries(fields).map(([name, label]) => (
      <TextInput
        key={name}
        label={label}
        error={(values[name] ?? place.isError) && faults.find(({ path }) => path.endsWith(`${under}/${name}`))?.message}
        {...bind(name)}
      />
    ));
  return (
    <>
      <Title size="h2">New order</Title>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Panel title="A new line">
          <SimpleGrid cols={{ base: 1, xs: 2 }}>
            <NativeSelect
              label="Offer"
              value={offer?.id ?? ''}
              data={offers.map(({ id, name }) => ({ value: id, label: name }))}
              {...bind('offer')}
            />
            <NativeSelect
              label="Provider"
              value={provider?.id ?? ''}
              data={offer?.providers.map(({ id }) => id) ?? []}
              {...bind('provider')}
            />
            {inputs(CUSTOMER, '/relatedParty/0')}
            {inputs(PLACE, '/place/0')}
            {inputs(OTHER, '')}
            {offer?.parameters
              .filter(({ name }) => provider?.parameters.includes(name))
              .map(({ name, description, choices }) =>
                choices ? (
                  <NativeSelect key={name} label={description} data={['', ...choices]} {...bind(`offer ${name}`)} />
                ) : (
                  <TextInput key={name} label={description} {...bind(`offer ${name}`)} />
                ),
              )}
            {offer?.options
              .filter(({ name }) => provider?.options.includes(name))
              .map(({ name, description, default: included }) => (
                <Checkbox
                  key={name}
                  label={description}
                  defaultChecked={included}
                  onChange={({ target }) => setValues({ ...values, [`offer ${name}`]: String(target.checked) })}
                />
              ))}
            {tags && <NativeSelect label="Sandbox story" data={['', ...tags]} {...bind('story')} />}
          </SimpleGrid>
          <Problem error={place.error} />
          <Button loading={place.isPending} onClick={() => place.mutate()}>
            Place order
          </Button>
        </Panel>
        <Panel title="What the provider will get">
          {faults.length > 0 ? (
            <Alert color="gray" title="Still needed">
              <List size="sm">
                {faults.map(({ message }, index) => (
                  <List.Item key={index}>{message}</List.Item>
                ))}
              </List>
            </Alert>
          ) : (
            <Loaded query={preview}>{({ request }) => <Json value={request} />}</Loaded>
          )}
        </Panel>
      </SimpleGrid>
    </>
  );
}
