import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Banner } from '../../components/banner.js';
import { day, slot } from '../../words/dates.js';
import { TASKS, type TaskKind } from '../../words/vocabulary.js';
import { useOrderResource, type Order } from '../order/queries.js';
import { requestOf } from './task-words.js';

/** What a new request would replace or queue behind, which a colleague may have arranged a moment ago. */
export function AsItStands({ order, kind, timeZone }: { order: Order; kind: TaskKind; timeZone?: string }): ReactNode {
  const items = useOrderResource(order.id).data?.productOrderItem ?? [];
  const visit = items.find(({ requestedTimeSlot }) => requestedTimeSlot)?.requestedTimeSlot;
  const open = order.tasks.filter(({ state }) => state === 'acknowledged' || state === 'inProgress');
  return (
    <>
      {kind === 'reschedule' && order.dueDate && (
        <Text>
          {visit
            ? `This replaces the visit of ${slot(visit, timeZone)}.`
            : `The order is now due on ${day(order.dueDate, timeZone)}.`}
        </Text>
      )}
      {open.map((task) => (
        <Banner key={task.id} tone="warning" title={`Our ${TASKS[task.kind].noun} is still under way`}>
          {requestOf(task, timeZone).filter(Boolean).join(' · ')}
        </Banner>
      ))}
    </>
  );
}
