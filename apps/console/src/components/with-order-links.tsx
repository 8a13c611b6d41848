import type { ReactNode } from 'react';
import { useRouter } from 'wouter';
import { orderHref } from '../links.js';

/** One of the gateway's sentences, in which each order that it names opens beside the form being filled in. */
export function WithOrderLinks({ text }: { text: string }): ReactNode {
  const { base } = useRouter();
  // Only a tab that has its opener shares the sign-in.
  return text.split(/(?<=[Oo]rder )([0-9A-Z]{26})\b/).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <a key={index} href={base + orderHref(part)} target="_blank" rel="opener">
        …{part.slice(-6)}
      </a>
    ),
  );
}
