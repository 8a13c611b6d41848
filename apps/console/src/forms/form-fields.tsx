import { Box, Fieldset, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { FieldErrors } from './faults.js';
import { FieldInput } from './field-input.js';
import { earliestIn, keyOf, valueOf, type Entered, type Field, type Form, type Value } from './values.js';

interface Props {
  form: Form;
  entered: Entered;
  errors: FieldErrors;
  onChange: (key: string, value: Value) => void;
  /** A heading for the fields that have no section. With it they come last, and without it first. */
  otherTitle?: string;
}

export function FormFields({ form, entered, errors, onChange, otherTitle }: Props): ReactNode {
  const named = [...new Set(form.fields.flatMap(({ section }) => section ?? []))];
  const sections = otherTitle ? [...named, undefined] : [undefined, ...named];
  return sections.map((section) => {
    const fields = form.fields.filter((field) => field.section === section);
    if (fields.length === 0) return null;
    const title = section ?? otherTitle;
    const isAllKept = title !== undefined && fields.every(({ isKeptOnly }) => isKeptOnly);
    const inputs = fields.map((field) => (
      <Box key={keyOf(field)} style={{ gridColumn: isWide(field) ? '1 / -1' : undefined }}>
        <FieldInput
          field={field}
          value={valueOf(field, form, entered)}
          errors={errors.get(keyOf(field))}
          hidesKeptOnly={isAllKept}
          earliest={earliestIn(form)}
          onChange={(value) => onChange(keyOf(field), value)}
        />
      </Box>
    ));
    if (title === undefined)
      return (
        <Stack key="" gap="sm">
          {inputs}
        </Stack>
      );
    return (
      <Fieldset
        key={title}
        variant="unstyled"
        miw={0}
        legend={
          <Text span fw={650} size="lg">
            {title}
          </Text>
        }
      >
        {isAllKept && (
          <Text size="xs" c="dimmed" mb="xs">
            Kept for our desk. The provider does not get this.
          </Text>
        )}
        <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="sm">
          {inputs}
        </SimpleGrid>
      </Fieldset>
    );
  });
}

function isWide({ type }: Field): boolean {
  return type === 'longText' || type === 'flag';
}
