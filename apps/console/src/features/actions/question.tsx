import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Api } from '../../api/client.js';
import { Facts, type Fact } from '../../components/layout.js';
import { moment } from '../../words/dates.js';
import { label, valueText } from '../../words/labels.js';
import { instructionText, reasonText } from '../../words/reasons.js';

export type Question = Api['RequiredAction'];

const LEAVING_LABELS: Partial<Record<string, string>> = {
  requestedCompletionDate: 'Leaves on',
  'agreement.id': 'Agreement',
  'product.id': 'Line',
};

/** Each value that a yes would accept, and the names of what is asked for. */
export function questionFacts({ kind, fields, value }: Question, timeZone: string | undefined): Fact[] {
  const given = fields.filter((field) => field.value !== undefined);
  const wanted = new Set(fields.flatMap((field) => (field.value === undefined ? label(field.name).toLowerCase() : [])));
  const nameOf = (name: string): string =>
    (kind === 'providerChange' ? LEAVING_LABELS[name] : undefined) ?? label(name);
  // A question that release 0.2.0 stored has its value and no fields.
  const alone: Fact[] =
    fields.length === 0 && typeof value === 'string'
      ? [[kind === 'costEstimate' ? 'Estimated cost' : 'About', valueText(value, timeZone)]]
      : [];
  return [
    ...alone,
    ...given.map((field): Fact => [nameOf(field.name), valueText(field.value, timeZone)]),
    ['Asked for', [...wanted].join(', ')],
  ];
}

export function questionReason({ reason }: Question): string | undefined {
  return reasonText([reason]);
}

interface Props {
  question: Question;
  timeZone?: string;
  /** The order's, to show a figure that has changed since we answered. */
  tasks?: Api['TaskSummary'][];
}

export function QuestionDetails({ question, timeZone, tasks = [] }: Props): ReactNode {
  const earlier = tasks.findLast(({ kind }) => kind === 'accept' || kind === 'decline')?.answered;
  const hasChanged = question.kind === 'costEstimate' && typeof earlier === 'string' && earlier !== question.value;
  const { dueBy, instruction, kind } = question;
  return (
    <>
      <Text mb={6}>{questionReason(question)}</Text>
      <Facts
        of={[
          ...questionFacts(question, timeZone),
          ['When we last answered', hasChanged && valueText(earlier, timeZone)],
          ['Answer by', dueBy && moment(dueBy)],
        ]}
      />
      {instruction && kind !== 'followUpOrder' && <Text mt={6}>{instructionText(question)}</Text>}
    </>
  );
}
