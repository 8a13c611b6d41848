import { KitProblem } from './http.js';
import { QUESTION_MS, SLOW_MS } from './steps.js';

export interface Story {
  tag: string;
  description: string;
}

export const LOST_REPLY: Story = {
  tag: 'lost-reply',
  description: 'The provider takes the order, but its reply is lost and its notifications are held back.',
};

export const BLOCKED: Story = {
  tag: 'blocked',
  description: 'A firewall at the provider answers this order with 403, however often it is sent.',
};

export const FRONT_DOOR: Story = {
  tag: 'front-door',
  description: 'A proxy at the provider answers this order with 400 and a web page, however often it is sent.',
};

export const SERVER_ERROR: Story = {
  tag: 'server-error',
  description: 'The provider answers this order with 500 and does not take it, however often it is sent.',
};

export const STALLED: Story = {
  tag: 'stalled',
  description: 'With a slow story: its wait is 30 days, not ten minutes.',
};

export const MANUAL: Story = {
  tag: 'manual',
  description: 'The provider does nothing by itself. Each POST /sandbox/orders/{id}/advance moves the story one step.',
};

export const ON_DATE: Story = {
  tag: 'on-date',
  description: 'The provider does not deliver before the date that it was sent has really come.',
};

export function slowMs(tags: readonly string[]): number {
  return tags.includes(STALLED.tag) ? QUESTION_MS : SLOW_MS;
}

export function readTags(description: string | undefined, stories: readonly Story[]): string[] {
  const tags = [...(description ?? '').matchAll(/\[sandbox:([^[\]]*)\]/gi)].map(([, tag = '']) => tag.trim());
  const known = stories.map((story) => story.tag);
  const unknown = tags.find((tag) => !known.includes(tag));
  if (unknown !== undefined) {
    throw new KitProblem('invalidField', `Unknown sandbox story "${unknown}". Known stories: ${known.join(', ')}`);
  }
  return [...new Set(tags)];
}
