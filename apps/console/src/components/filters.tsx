import { Button, NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { useOffers, useProviders } from '../api/reference-data.js';
import classes from './components.module.css';
import { Empty } from './states.js';
import type { Filters } from './use-filters.js';

export function FilterBar({ children }: { children: ReactNode }): ReactNode {
  return <div className={classes.filters}>{children}</div>;
}

interface Props {
  filters: Filters;
  name: string;
  label: string;
}

export function TextFilter({ filters, name, label, placeholder }: Props & { placeholder?: string }): ReactNode {
  // What is typed is shown until the URL has caught up with it.
  const [typed, setTyped] = useState<string>();
  const apply = useDebouncedCallback((text: string) => filters.set({ [name]: text.trim() }), 250);
  return (
    <div data-wide>
      <TextInput
        type="search"
        size="xs"
        label={label}
        placeholder={placeholder}
        leftSection={<IconSearch size={14} aria-hidden />}
        value={typed ?? filters.get(name) ?? ''}
        onChange={({ target }) => {
          setTyped(target.value);
          apply(target.value);
        }}
        onBlur={() => {
          apply.flush();
          setTyped(undefined);
        }}
      />
    </div>
  );
}

export function ChoiceFilter({
  filters,
  name,
  label,
  choices,
}: Props & { choices: Record<string, { label: string }> }): ReactNode {
  const data = Object.entries(choices).map(([value, choice]) => ({ value, label: choice.label }));
  return (
    <NativeSelect
      size="xs"
      label={label}
      data={[{ value: '', label: 'Any' }, ...data]}
      value={filters.get(name) ?? ''}
      onChange={({ target }) => filters.set({ [name]: target.value })}
    />
  );
}

const byId = (named: { id: string; name: string }[]): Record<string, { label: string }> =>
  Object.fromEntries(named.map(({ id, name }) => [id, { label: name }]));

export function ProviderFilter({ filters }: { filters: Filters }): ReactNode {
  return <ChoiceFilter filters={filters} name="provider" label="Provider" choices={byId(useProviders().all)} />;
}

export function OfferFilter({ filters }: { filters: Filters }): ReactNode {
  return <ChoiceFilter filters={filters} name="offer" label="Offer" choices={byId(useOffers().data ?? [])} />;
}

export function NoMatch({ filters, what }: { filters: Filters; what: string }): ReactNode {
  return (
    <Empty title={`No ${what} matches`}>
      <Button variant="default" mt="xs" onClick={filters.clear}>
        Clear the filters
      </Button>
    </Empty>
  );
}
