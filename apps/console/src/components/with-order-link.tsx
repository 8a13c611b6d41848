import { Fragment, type ReactNode } from 'react';
import { useRouter } from 'wouter';
import { orderHref } from '../links.js';
import type { Sentence } from '../words/fault-words.js';

/** Shows a sentence with its order's id as a link. That opens in a new tab, so that the form being filled in stays. */
export function WithOrderLink({ sentence: { text, orderId } }: { sentence: Sentence }): ReactNode {
  const { base } = useRouter();
  if (orderId === undefined) return text;
  return text.split(orderId).map((part, index) => (
    <Fragment key={index}>
      {index > 0 && (
        // Without `opener`, the new tab would not get a copy of this tab's session storage, which holds the sign-in.
        <a href={base + orderHref(orderId)} target="_blank" rel="opener">
          …{orderId.slice(-6)}
        </a>
      )}
      {part}
    </Fragment>
  ));
}
