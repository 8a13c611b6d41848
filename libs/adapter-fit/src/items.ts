import type { OrderItem } from '#model';
import { wireProduct } from './product.js';
import { localTime } from './time.js';
import { wireRef, type WireItem } from './wire.js';

/**
 * For each option, the items that it depends on; an item that is not here is a line. FIT has only `dependsOn`, so a
 * bundle is turned round: its parts depend on it.
 */
export function dependencies(items: readonly OrderItem[]): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  const depend = (option: string, on: string): unknown =>
    found.set(option, (found.get(option) ?? new Set<string>()).add(on));
  for (const item of items) {
    for (const { id, relationshipType } of item.productOrderItemRelationship ?? []) {
      if (relationshipType === 'reliesOn') depend(item.id, id);
      if (relationshipType === 'bundles') depend(id, item.id);
    }
  }
  return found;
}

export function wireItems(items: readonly OrderItem[]): WireItem[] {
  const options = dependencies(items);
  return items.map((item) => {
    const { id, action, productOffering, product, appointment, requestedTimeSlot: slot } = item;
    const qualification = item.productOfferingQualificationItem;
    const dependsOn = options.get(id);
    return {
      '@type': 'ProductOrderItem',
      id,
      action,
      productOffering: productOffering && { '@type': 'ProductOffering', name: productOffering.id },
      product: wireProduct(product, dependsOn !== undefined),
      requestedTimeSlot: slot && {
        '@type': 'TimeSlot',
        validFor: { startDateTime: localTime(slot.startDateTime), endDateTime: localTime(slot.endDateTime) },
      },
      appointment: appointment && wireRef('AppointmentRef', appointment),
      productOfferingQualificationItem: qualification && {
        '@type': 'ProductOfferingQualificationItemRef',
        itemId: qualification.id,
        productOfferingQualificationId: qualification.productOfferingQualificationId,
      },
      productOrderItemRelationship:
        dependsOn &&
        Array.from(dependsOn, (other) => ({
          '@type': 'OrderItemRelationship',
          id: other,
          relationshipType: 'dependsOn',
        })),
    };
  });
}
