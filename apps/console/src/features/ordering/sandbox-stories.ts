import { api } from '../../api/client.js';
import { useRead } from '../../api/queries.js';
import type { Body } from '../../forms/paths.js';
import type { Field } from '../../forms/values.js';

/** A field that picks what the simulator does. Only the sandbox has stories, so elsewhere there is none. */
export function useStoryField(provider: string): Field[] {
  const stories = useRead(['stories'], () => api.GET('/sandbox/stories'), { every: false }).data ?? [];
  const choices = stories
    .filter((story) => story.provider === provider)
    .map(({ tag, description }) => ({ value: `[sandbox:${tag}]`, label: `${tag}: ${description}` }));
  const hint = 'What the simulated provider does with the order. It completes it unless you choose.';
  return choices.length > 0 ? [{ path: ['description'], label: 'Sandbox story', type: 'choice', choices, hint }] : [];
}

/** An order that is placed again should not meet the same fate. */
export function withoutStories({ description, ...body }: Body): Body {
  const rest = typeof description === 'string' ? description.replace(/\[sandbox:[^\]]*\]/gi, '').trim() : '';
  return { ...body, description: rest || undefined };
}
