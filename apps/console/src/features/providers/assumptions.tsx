import { Code, Stack, Text } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, byId, type Api } from '../../api/client.js';
import { useRead } from '../../api/queries.js';
import { useRights } from '../../api/reference-data.js';
import { DataTable, type Column } from '../../components/data-table.js';
import { DialogButton } from '../../components/dialogs.js';
import { Lines, Section } from '../../components/layout.js';
import { Loaded } from '../../components/states.js';
import { StatusTag, type Tone } from '../../components/tag.js';
import { FormDialog } from '../../forms/form-dialog.js';
import { orderHref } from '../../links.js';
import { moment } from '../../words/dates.js';

type Assumption = Api['AssumptionStatus'];

/** In the sequence in which they are listed. */
const STATUSES: Record<Assumption['status'], { label: string; tone: Tone }> = {
  contradicted: { label: 'Contradicted', tone: 'bad' },
  unseen: { label: 'Not seen yet', tone: 'neutral' },
  confirmed: { label: 'Confirmed', tone: 'good' },
};

const rank = ({ status }: Assumption): number => Object.keys(STATUSES).indexOf(status);

export function useAssumptions(provider: string): UseQueryResult<Assumption[]> {
  return useRead(['assumptions', provider], () => api.GET('/gateway/v1/providers/{id}/assumptions', byId(provider)));
}

export function Assumptions({ provider }: { provider: string }): ReactNode {
  const assumptions = useAssumptions(provider);
  const columns: Column<Assumption>[] = [
    { title: 'Assumption', cell: (row) => <Statement of={row} /> },
    { title: 'Status', isTight: true, cell: ({ status }) => <StatusTag of={STATUSES[status]} /> },
    { title: 'Evidence', width: '34%', cell: (row) => <Evidence provider={provider} of={row} /> },
  ];
  return (
    <Section title="Assumptions">
      <Text c="dimmed">What the provider’s documents leave open, and what its traffic or its answers have shown.</Text>
      <Loaded query={assumptions}>
        {(rows) => (
          <DataTable
            label="Assumptions"
            columns={columns}
            rows={rows.toSorted((a, b) => rank(a) - rank(b))}
            idOf={({ id }) => id}
          />
        )}
      </Loaded>
    </Section>
  );
}

function Statement({ of: { id, text, status, risksOrders, remedy, adjustment } }: { of: Assumption }): ReactNode {
  return (
    <>
      <Lines under={[risksOrders ? `${id} · could lose or double an order` : id]}>
        <Prose text={text} />
      </Lines>
      <details open={status === 'contradicted'}>
        <Text component="summary" size="xs" c="dimmed">
          Remedy
        </Text>
        <Prose text={remedy} />
        {adjustment && (
          <Code block mt={4} style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
            {adjustment}
          </Code>
        )}
      </details>
    </>
  );
}

function Evidence({ provider, of: assumption }: { provider: string; of: Assumption }): ReactNode {
  const { ask, answer, orderId, lastSeen, shownBy = '' } = assumption;
  const { isOperator } = useRights();
  if (ask === undefined) {
    if (!lastSeen)
      return (
        <Text c="dimmed" inherit>
          Shown by: <Prose text={shownBy} />
        </Text>
      );
    const link = orderId && <Link href={`${orderHref(orderId)}?tab=exchanges`}>An order that shows it</Link>;
    return <Lines under={[moment(lastSeen)]}>{link ?? 'A message about no order'}</Lines>;
  }
  return (
    <Stack gap={4} align="flex-start">
      <div>
        Ask: <Prose text={ask} />
      </div>
      {answer && (
        <div>
          <Lines under={[`${answer.recordedBy} · ${moment(answer.recordedAt)}`]}>{answer.note}</Lines>
        </div>
      )}
      {isOperator && (
        <DialogButton size="compact-xs" dialog={<AnswerDialog provider={provider} assumption={assumption} />}>
          Record the answer
        </DialogButton>
      )}
    </Stack>
  );
}

function AnswerDialog({ provider, assumption }: { provider: string; assumption: Assumption }): ReactNode {
  const choices = [
    { value: 'true', label: 'The assumption is right' },
    { value: 'false', label: 'The assumption is wrong' },
  ];
  return (
    <FormDialog
      title="The provider’s answer"
      button="Record"
      fields={[
        { path: ['holds'], label: 'The provider says', type: 'choice', required: true, choices },
        { path: ['note'], label: 'What was said, and by whom', type: 'longText', required: true },
      ]}
      send={({ holds, note }, headers) =>
        api.POST('/gateway/v1/providers/{id}/assumptions/{assumptionId}/answer', {
          params: { path: { id: provider, assumptionId: assumption.id } },
          body: { holds: holds === 'true', note: String(note) },
          headers,
        })
      }
      done={() => 'The answer is recorded.'}
    >
      <Text>
        <Prose text={assumption.text} />
      </Text>
    </FormDialog>
  );
}

/** An assumption's texts have names between backticks. */
function Prose({ text }: { text: string }): ReactNode {
  return text.split('`').map((part, index) => (index % 2 === 1 ? <Code key={index}>{part}</Code> : part));
}
