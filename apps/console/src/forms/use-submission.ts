import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useEffect, useRef, useState, type RefObject, type SubmitEvent } from 'react';
import { newIdempotencyKey, Refusal } from '../api/client.js';
import { problemSentence, problemText } from '../components/states.js';
import { warn } from '../components/toast.js';
import type { Sentence } from '../words/fault-words.js';
import { placeFindings, type FieldErrors } from './faults.js';
import type { Body } from './paths.js';
import { bodyOf, gapsIn, type Entered, type Form, type Value } from './values.js';

export type Send<Result> = (body: Body, headers: { 'Idempotency-Key': string }) => Promise<Result>;

export interface Submission {
  /** For the `form` element. */
  props: { ref: RefObject<HTMLFormElement | null>; noValidate: true; onSubmit: (event: SubmitEvent) => void };
  errors: FieldErrors;
  /** The faults and errors that belong to no single field. */
  problems: Sentence[];
  error: Error | null;
  isPending: boolean;
}

export function useEntered(): [Entered, (key: string, value: Value) => void] {
  const [entered, setEntered] = useState<Entered>({});
  return [entered, (key, value) => setEntered((before) => ({ ...before, [key]: value }))];
}

/** Checks a form, sends it, and puts each fault at its field until that field is changed. */
export function useSubmission<Result>(
  form: Form,
  entered: Entered,
  send: Send<Result>,
  /** `isShown` is false if the person has left the form meanwhile. Then `onDone` must not close a dialog or navigate. */
  onDone: (result: Result, isShown: boolean) => void,
  givenKey?: string,
): Submission {
  const client = useQueryClient();
  const ref = useRef<HTMLFormElement>(null);
  const [ownKey] = useState(newIdempotencyKey);
  const [tries, setTries] = useState(0);
  const mutation = useMutation({
    mutationFn: (given: Entered) => send(bodyOf(form, given), { 'Idempotency-Key': givenKey ?? ownKey }),
    onSuccess: (result) => onDone(result, ref.current !== null),
    onError: (cause) => {
      if (!ref.current) warn(`What you sent a moment ago was not confirmed. ${problemText(cause)}`);
    },
    onSettled: () => void client.invalidateQueries(),
  });
  const { error, variables: sent = {}, isPending } = mutation;

  const details = error instanceof Refusal && error.code !== 'questionChanged' ? error.details : [];
  const { byField, others } = placeFindings(details, form.fields, bodyOf(form, sent));
  const standing = [...byField].filter(([field]) => sent[field] === entered[field]);
  const gaps = gapsIn(form, entered);
  const shownGaps = tries > 0 ? Array.from(gaps, ([field, text]): [string, Sentence[]] => [field, [{ text }]]) : [];

  useEffect(
    () => ref.current?.querySelector<HTMLElement>('[aria-invalid=true], input[data-error]')?.focus(),
    [tries, error],
  );

  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    setTries(tries + 1);
    if (gaps.size === 0 && !isPending) mutation.mutate(entered);
  };
  return {
    props: { ref, noValidate: true, onSubmit },
    errors: new Map([...standing, ...shownGaps]),
    problems: error && details.length === 0 ? [problemSentence(error)] : others,
    error,
    isPending,
  };
}
