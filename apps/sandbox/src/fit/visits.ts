import type { Item } from './schemas.js';

/** The seller grants every time slot that is asked for, unless the buyer has booked the visit itself. */
export function bookVisit(item: Item): void {
  const validFor = item.requestedTimeSlot?.validFor;
  item.appointment ??= validFor && { '@type': 'Appointment', validFor };
  item.endUserAppointmentIsNecessary = item.appointment !== undefined;
}
