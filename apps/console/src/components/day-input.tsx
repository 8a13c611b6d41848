import { DateInput, type DateInputProps } from '@mantine/dates';
import { IconCalendar } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { readDay } from '../words/dates.js';

/** A day that is typed or picked. Its value is as 2027-04-06. */
export function DayInput(props: DateInputProps): ReactNode {
  return (
    <DateInput
      valueFormat="D MMM YYYY"
      placeholder="dd.mm.yyyy"
      dateParser={readDay}
      allowDeselect
      highlightToday
      hideOutsideDates
      weekendDays={[]}
      leftSection={<IconCalendar size={15} aria-hidden />}
      leftSectionPointerEvents="none"
      ariaLabels={{ previousMonth: 'Previous month', nextMonth: 'Next month' }}
      {...props}
    />
  );
}
