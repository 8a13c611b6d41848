import {
  Autocomplete,
  Checkbox,
  Group,
  Input,
  NativeSelect,
  TagsInput,
  Text,
  Textarea,
  TextInput,
} from '@mantine/core';
import { getTimeRange } from '@mantine/dates';
import type { ReactNode } from 'react';
import { DayInput } from '../components/day-input.js';
import { WithOrderLink } from '../components/with-order-link.js';
import type { Sentence } from '../words/fault-words.js';
import { readDay } from '../words/dates.js';
import type { Field, Times, Value } from './values.js';

const HALF_HOURS = getTimeRange({ startTime: '06:00', endTime: '22:00', interval: '00:30' }).map((time) =>
  time.slice(0, 5),
);

interface Props {
  field: Field;
  value: Value;
  errors?: Sentence[];
  /** True if the section's heading already says that its fields are not sent to the provider. */
  hidesKeptOnly: boolean;
  /** The calendar offers no day before this. */
  earliest?: string;
  onChange: (value: Value) => void;
}

export function FieldInput({ field, value, errors, hidesKeptOnly, earliest = '', onChange }: Props): ReactNode {
  const { type = 'text', label, required, hint, sample, choices, isKeptOnly } = field;
  const description =
    [hint, isKeptOnly && !hidesKeptOnly && 'Not sent to the provider.'].filter(Boolean).join(' ') || undefined;
  const error = errors?.map((sentence, index) => (
    <span key={index}>
      {index > 0 && ' '}
      <WithOrderLink sentence={sentence} />
    </span>
  ));
  const common = { label, description, error, required };
  const text = {
    ...common,
    value: value as string,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  const placeholder = sample && `e.g. ${sample}`;

  switch (type) {
    case 'longText':
      return <Textarea {...text} autosize minRows={2} maxRows={8} />;
    case 'choice':
      return <NativeSelect {...text} data={[{ value: '', label: required ? 'Choose…' : '—' }, ...(choices ?? [])]} />;
    case 'flag':
      return <Checkbox {...common} checked={value as boolean} onChange={({ target }) => onChange(target.checked)} />;
    case 'date':
      // Text that is no date is kept as the value, so that it is refused and not sent as the date before it.
      return (
        <DayInput
          {...common}
          fixOnBlur={readDay(value as string) !== null}
          excludeDate={(day) => day < earliest}
          popoverProps={{ offset: error ? 26 : 8 }}
          value={readDay(value as string)}
          onChange={(day) => onChange(day ?? '')}
          onInput={({ currentTarget }) => readDay(currentTarget.value) ?? onChange(currentTarget.value)}
        />
      );
    case 'list':
      return (
        <TagsInput
          {...common}
          value={value as string[]}
          onChange={onChange}
          splitChars={[',', ';', ' ']}
          placeholder="Type, then Enter"
        />
      );
    case 'slot': {
      const times = value as Times;
      const end = (name: keyof Times): ReactNode => (
        <NativeSelect
          data={[...new Set(['', ...HALF_HOURS, times[name]])].sort()}
          flex={1}
          aria-label={`${label} ${name}`}
          error={Boolean(error)}
          value={times[name]}
          onChange={({ target }) => onChange({ ...times, [name]: target.value })}
        />
      );
      return (
        <Input.Wrapper {...common} labelElement="div">
          <Group gap="xs" wrap="nowrap" mb={5}>
            {end('from')} to {end('to')}
          </Group>
        </Input.Wrapper>
      );
    }
    default:
      if (!choices?.length)
        return (
          <TextInput {...text} type={type === 'phone' ? 'tel' : type} placeholder={placeholder} autoComplete="off" />
        );
      return (
        <Autocomplete
          {...text}
          onChange={onChange}
          placeholder={placeholder ?? 'Pick or type'}
          data={choices.map((choice) => choice.value)}
          renderOption={({ option }) => (
            <span>
              {option.value}{' '}
              <Text span c="dimmed">
                {choices.find((choice) => choice.value === option.value && choice.label !== choice.value)?.label}
              </Text>
            </span>
          )}
        />
      );
  }
}
