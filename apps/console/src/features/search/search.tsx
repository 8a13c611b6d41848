import { Group, Loader } from '@mantine/core';
import { useDebouncedValue, useHotkeys } from '@mantine/hooks';
import { Spotlight, spotlight } from '@mantine/spotlight';
import { IconSearch } from '@tabler/icons-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { api } from '../../api/client.js';
import { CAPPED, usePage, type Page } from '../../api/queries.js';
import { Lines } from '../../components/layout.js';
import { problemText } from '../../components/states.js';
import { StatusTag } from '../../components/tag.js';
import { lineHref, orderHref } from '../../links.js';
import { countOf } from '../../words/numbers.js';
import { addressText, customerName, kindOfOrder, stateOf } from '../../words/vocabulary.js';
import { LINE_STATUSES } from '../lines/line-statuses.js';

const SHOWN = 6;

interface Hit {
  href: string;
  title: string;
  details?: (string | undefined)[];
  tag?: ReactNode;
}

/** Finds orders and lines from any page. */
export function Search(): ReactNode {
  const [, go] = useLocation();
  const [typed, setTyped] = useState('');
  const [q] = useDebouncedValue(typed.trim(), 180);
  const options = { every: false, enabled: q !== '' } as const;
  const query = { q, limit: SHOWN, ...CAPPED };
  const orders = usePage(
    ['search', 'orders', q],
    (signal) => api.GET('/gateway/v1/orders', { params: { query: { ...query, sort: '-orderDate' } }, signal }),
    options,
  );
  const lines = usePage(
    ['search', 'lines', q],
    (signal) => api.GET('/gateway/v1/lines', { params: { query }, signal }),
    options,
  );
  const error = orders.error ?? lines.error;
  const isBehind = q !== typed.trim() || [orders, lines].some((each) => each.isPlaceholderData || each.isLoading);
  const isBlank = typed.trim() === '';

  const more = (found: Page<unknown> | undefined, list: string, one: string): Hit[] =>
    found && found.total > SHOWN
      ? [
          {
            href: `/${list}?${new URLSearchParams({ q }).toString()}`,
            title: `See all ${found.isCapped ? list : countOf(found.total, one)}`,
          },
        ]
      : [];
  const groups: Record<string, Hit[]> = {
    Orders: [
      ...(orders.data?.rows ?? []).map((order) => ({
        href: orderHref(order.id),
        title: customerName(order),
        details: [kindOfOrder(order), order.offer?.name, addressText(order.address), order.externalId],
        tag: <StatusTag of={stateOf(order)} />,
      })),
      ...more(orders.data, 'orders', 'order'),
    ],
    Lines: [
      ...(lines.data?.rows ?? []).map((line) => ({
        href: lineHref(line.provider, line.id),
        title: customerName(line),
        details: [line.offer?.name, addressText(line.address)],
        tag: <StatusTag of={LINE_STATUSES[line.status]} />,
      })),
      ...more(lines.data, 'lines', 'line'),
    ],
  };
  // Hits of an earlier text are other customers, so Enter must never find them.
  const hits = isBlank || isBehind || error ? [] : Object.values(groups).flat();

  useHotkeys([['mod+K', spotlight.open]], []);
  // On a German keyboard the slash needs Shift, and on a French one too.
  useHotkeys([
    ['/', spotlight.open],
    ['shift+/', spotlight.open],
  ]);

  // Enter opens the first hit of what was typed, even if that comes after the key.
  const [wantsFirst, setWantsFirst] = useState(false);
  const list = useRef<HTMLDivElement>(null);
  const first = hits[0]?.href;
  useEffect(() => {
    if (!wantsFirst || isBehind) return;
    setWantsFirst(false);
    if (first === undefined) return;
    spotlight.close();
    go(first);
  }, [wantsFirst, isBehind, first, go]);

  return (
    <Spotlight.Root
      query={typed}
      onQueryChange={setTyped}
      shortcut={null}
      maxHeight={520}
      scrollable={hits.length > 7}
      attributes={{ content: { 'aria-label': 'Search' } }}
    >
      <Spotlight.Search
        aria-label="Search orders and lines"
        placeholder="Name, phone, address or any id"
        leftSection={<IconSearch size={18} aria-hidden />}
        rightSection={isBehind && !isBlank && <Loader size="xs" />}
        onKeyDown={({ key }) => setWantsFirst(key === 'Enter' && !list.current?.querySelector('[data-selected]'))}
      />
      <div ref={list}>
        <Spotlight.ActionsList>
          {hits.length > 0 &&
            Object.entries(groups).map(
              ([label, group]) =>
                group.length > 0 && (
                  <Spotlight.ActionsGroup key={label} label={label}>
                    {group.map(({ href, title, details = [], tag }) => (
                      <Spotlight.Action key={href} onClick={() => go(href)}>
                        <Group wrap="nowrap" w="100%" justify="space-between">
                          <div>
                            <Lines under={[details.filter(Boolean).join(' · ')]}>{title}</Lines>
                          </div>
                          {tag}
                        </Group>
                      </Spotlight.Action>
                    ))}
                  </Spotlight.ActionsGroup>
                ),
            )}
          {hits.length === 0 && (
            <Spotlight.Empty role="status">
              {isBlank
                ? 'Type the start of a name or street, a whole phone number, or any id.'
                : isBehind
                  ? 'Searching…'
                  : error
                    ? problemText(error)
                    : 'No order or line matches. A phone number or an id must be whole.'}
            </Spotlight.Empty>
          )}
        </Spotlight.ActionsList>
      </div>
    </Spotlight.Root>
  );
}
