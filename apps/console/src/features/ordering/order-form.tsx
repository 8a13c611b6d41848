import { Button, Grid, Paper, Stack, Text, Title } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { useRef, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { api, ORDERING, type Api } from '../../api/client.js';
import { useProviders, useRights } from '../../api/reference-data.js';
import { Banner } from '../../components/banner.js';
import { WithOrderLink } from '../../components/with-order-link.js';
import { Json } from '../../components/layout.js';
import { Empty, Loaded } from '../../components/states.js';
import { toast } from '../../components/toast.js';
import { warningsOf, withoutDoubles } from '../../forms/faults.js';
import { Problems } from '../../forms/form-dialog.js';
import { FormFields } from '../../forms/form-fields.js';
import type { Body } from '../../forms/paths.js';
import { useSubmission } from '../../forms/use-submission.js';
import { bodyOf, gapsIn, keyOf, withValuesOf, type Field } from '../../forms/values.js';
import { orderHref } from '../../links.js';
import type { Sentence } from '../../words/fault-words.js';
import { PausedProviders } from '../providers/paused-providers.js';
import { useStoryField, withoutStories } from './sandbox-stories.js';
import { UnfinishedOrders } from './unfinished-orders.js';
import { useDraft, type Draft } from './use-draft.js';
import { previewOf, usePreview } from './use-preview.js';

interface Props {
  query: UseQueryResult<Api['OrderForm']>;
  /** The choices that decide which form this is. */
  choices?: ReactNode;
  button: string;
  isAdoption?: boolean;
  /** Values to start from, in the shape of the body. */
  known?: Body;
}

const AT_PROVIDER = 'At the provider';

const ADOPTION: Field[] = [
  { path: ['providerOrderId'], label: 'Provider’s order number', section: AT_PROVIDER, required: true },
  {
    path: ['orderDate'],
    label: 'Placed on',
    type: 'date',
    section: AT_PROVIDER,
    hint: 'Today, unless you choose a day.',
  },
];

/** The fields come from the API. What has been entered outlives a change of offer or provider. */
export function OrderForm({ query, choices, ...props }: Props): ReactNode {
  const draft = useDraft();
  const { canOrder, isOperator } = useRights();
  if (!(props.isAdoption ? isOperator : canOrder))
    return <Empty title="Your key cannot do this">Ask an administrator for one that can.</Empty>;
  return (
    <>
      <UnfinishedOrders draft={draft} />
      {choices}
      <Loaded query={query}>
        {(form) => <Filling key={draft.id} {...props} given={form} isStale={query.isPlaceholderData} draft={draft} />}
      </Loaded>
    </>
  );
}

interface FillingProps extends Pick<Props, 'button' | 'isAdoption' | 'known'> {
  given: Api['OrderForm'];
  isStale: boolean;
  draft: Draft;
}

function Filling({ given, isStale, draft, button, isAdoption, known = {} }: FillingProps): ReactNode {
  const { entered } = draft;
  const [, go] = useLocation();
  const { name, timeZone } = useProviders().find(given.provider);
  const story = useStoryField(given.provider);
  const fields = [...given.fields, ...(isAdoption ? ADOPTION : story)];
  const start = withValuesOf(known, fields, story.length > 0 ? withoutStories(given.body) : given.body);
  const form = { body: start, fields, timeZone };
  const { providerOrderId, orderDate, ...body } = bodyOf(form, entered);
  const gaps = gapsIn(form, entered);
  const preview = usePreview(body, fields, gaps.size === 0);
  const warnings = isAdoption ? [] : preview.warnings;
  const [late, setLate] = useState<{ body: string; warnings: Sentence[] }>();
  const posted = useRef<string>(undefined);
  const shown = preview.isCurrent || late?.body !== JSON.stringify(body) ? warnings : late.warnings;

  // An order is never sent past a warning that had not been shown yet, however quickly the button is pressed.
  const send = async (whole: Body, headers: Record<string, string>): Promise<Api['ProductOrder'] | undefined> => {
    // Save the draft even if nothing was typed, so that its id, which is the Idempotency-Key, survives a reload.
    draft.save({});
    if (isAdoption)
      return (await api.POST('/gateway/v1/orders/adopt', { body: whole as Api['Adoption'], headers })).data;
    const text = JSON.stringify(whole);
    // Skip the preview when the same body is sent again after a lost answer. It would warn that the order is like itself.
    const { data } = posted.current === text ? {} : await previewOf(whole);
    const found = data ? warningsOf(data.warning, fields, whole) : [];
    if (found.some((warning) => !shown.some((seen) => seen.text === warning.text))) {
      setLate({ body: text, warnings: found });
      return undefined;
    }
    posted.current = text;
    return (await api.POST(`${ORDERING}/productOrder`, { body: whole as Api['ProductOrderCreate'], headers })).data;
  };
  const submission = useSubmission(
    form,
    entered,
    send,
    (order, isShown) => {
      if (!order) return;
      toast(isAdoption ? 'The order is followed from here on.' : `The order for ${name} is stored.`);
      if (isShown) go(orderHref(order.id), { replace: true });
      draft.discard(draft.id);
    },
    draft.id,
  );
  const errors = new Map([...preview.faults.byField, ...submission.errors]);
  const missing = fields
    .filter((field) => gaps.has(keyOf(field)) || errors.has(keyOf(field)))
    .map(({ label }) => label);
  const problems = withoutDoubles([...preview.faults.others, ...submission.problems]);

  return (
    // Enter in a field must not book a technician.
    <form
      {...submission.props}
      onKeyDown={(event) => event.key === 'Enter' && event.target instanceof HTMLInputElement && event.preventDefault()}
    >
      <Grid gap={{ base: 'xl', lg: 48 }}>
        <Grid.Col span={{ base: 12, sm: 7.5 }}>
          <Stack gap="xl">
            <FormFields
              form={form}
              entered={entered}
              errors={errors}
              onChange={(key, value) => draft.save({ [key]: value })}
              otherTitle="Other details"
            />
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, sm: 4.5 }}>
          <Paper withBorder p="md" pos="sticky" top={76}>
            <Stack gap="sm">
              <Title order={2}>{isAdoption ? 'Before adopting' : 'Before sending'}</Title>
              {missing.length > 0 && <Text>Still to fill in or correct: {missing.join(', ')}.</Text>}
              {preview.changesNothing && <Text>Choose another offer, or an option to change.</Text>}
              {!isAdoption && <PausedProviders only={given.provider} />}
              <Problems of={problems} />
              {shown.length > 0 && (
                <Banner tone="warning" title="Check this first">
                  {shown.map((warning) => (
                    <Text key={warning.text} mb={4}>
                      <WithOrderLink sentence={warning} />
                    </Text>
                  ))}
                </Banner>
              )}
              {gaps.size === 0 && !preview.isCurrent && shown.length === 0 && <Text c="dimmed">Checking…</Text>}
              {preview.request && shown.length + problems.length + missing.length === 0 && (
                <Banner tone="good">The order passes the rules of {name}.</Banner>
              )}
              <Button
                type="submit"
                size="md"
                loading={submission.isPending}
                disabled={isStale || preview.changesNothing}
              >
                {shown.length > 0 ? `${button} anyway` : button}
              </Button>
              {preview.request && !isAdoption && (
                <details>
                  <Text component="summary" size="xs" c="dimmed" mb="xs">
                    The exact request
                  </Text>
                  <Json label="The request" value={preview.request.body} />
                </details>
              )}
            </Stack>
          </Paper>
        </Grid.Col>
      </Grid>
    </form>
  );
}
