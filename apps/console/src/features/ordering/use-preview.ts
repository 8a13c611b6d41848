import { useDebouncedValue } from '@mantine/hooks';
import { api, Refusal, type Api } from '../../api/client.js';
import { useRead } from '../../api/queries.js';

import { problemSentence } from '../../components/states.js';
import { placeFindings, warningsOf, type Placed } from '../../forms/faults.js';
import type { Body } from '../../forms/paths.js';
import type { Field } from '../../forms/values.js';
import type { Sentence } from '../../words/fault-words.js';

export interface Preview {
  /** False while the gateway has not yet answered for the form's present values. */
  isCurrent: boolean;
  faults: Placed;
  warnings: Sentence[];
  /** The order would leave its line as it is, as every change does until something is chosen. */
  changesNothing: boolean;
  request?: Api['PreviewedRequest'];
}

export function previewOf(body: Body): Promise<{ data?: Api['Preview']; response: Response }> {
  return api.POST('/gateway/v1/preview', { body: body as Api['ProductOrderCreate'] });
}

/** Asks the gateway what it would make of the order, whenever typing pauses. */
export function usePreview(body: Body, fields: Field[], isComplete: boolean): Preview {
  const text = JSON.stringify(body);
  const [settled] = useDebouncedValue(text, 400);
  const { data, error } = useRead(['preview', settled], () => previewOf(JSON.parse(settled) as Body), {
    every: false,
    enabled: isComplete && settled === text,
  });
  const isCurrent = isComplete && settled === text && Boolean(data ?? error);
  const details = error instanceof Refusal ? error.details : [];

  const changesNothing = isCurrent && details.some(({ code }) => code === 'noChange');
  const faults = placeFindings(isCurrent && !changesNothing ? details : [], fields, body);
  if (isCurrent && error && details.length === 0) faults.others.push(problemSentence(error));
  return {
    isCurrent,
    changesNothing,
    faults,
    warnings: isCurrent && data ? warningsOf(data.warning, fields, body) : [],
    request: isCurrent && !error ? data?.request : undefined,
  };
}
