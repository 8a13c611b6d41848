import type { OutgoingTask, PlacedOrder } from '#adapter';
import { unlessEmpty, withoutGaps, type OrderItem, type Product, type TaskEffect } from '#model';
import { changeOf, isEdit, overtakenSlots } from './changes.js';
import { sentParties } from './parties.js';
import { locationOf } from './product.js';

/** What an order shows once a task is granted. An answer, a closing and a cancellation change none of its content. */
export function effect({ kind, content }: OutgoingTask, order: PlacedOrder): TaskEffect {
  if (!isEdit(kind)) return {};
  const { day, items } = changeOf(content, order);
  return {
    requestedCompletionDate: day,
    productOrderItem: unlessEmpty(items.map(sentItem)),
    voidedSlots: unlessEmpty(overtakenSlots(content, order)),
    note: content.note?.map((note) => ({
      text: note.text,
      ...withoutGaps({ '@type': note['@type'], author: note.author, date: note.date }),
    })),
    relatedParty: unlessEmpty(sentParties(content.relatedParty)),
  };
}

function sentItem(item: OrderItem): OrderItem {
  const { id, action, productOffering, product, appointment, requestedTimeSlot: slot } = item;
  const qualification = item.productOfferingQualificationItem;
  const sent = withoutGaps({
    productOffering: productOffering && { id: productOffering.id },
    product: product && sentProduct(product),
    appointment: appointment && {
      id: appointment.id,
      ...withoutGaps({ href: appointment.href, name: appointment.name }),
    },
    requestedTimeSlot: slot && { startDateTime: slot.startDateTime, endDateTime: slot.endDateTime },
    productOfferingQualificationItem: qualification && {
      id: qualification.id,
      productOfferingQualificationId: qualification.productOfferingQualificationId,
    },
    productOrderItemRelationship: unlessEmpty(
      item.productOrderItemRelationship?.filter(({ relationshipType }) => relationshipType !== 'replaces'),
    ),
  });
  return { id, action, ...sent };
}

function sentProduct(product: Product): Product | undefined {
  const location = locationOf(product);
  const { id, country, city, locality, postcode, streetName, streetNr, streetNrSuffix, building } = location ?? {};
  const address = { id, country, city, locality, postcode, streetName, streetNr, streetNrSuffix, building };
  const sent = withoutGaps({
    id: product.id,
    productCharacteristic: product.productCharacteristic,
    place: location && [{ role: 'installationAddress', ...withoutGaps(address) }],
  });
  return Object.keys(sent).length > 0 ? sent : undefined;
}
