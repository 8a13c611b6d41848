import { FIRST_ITEM, type FormField } from '#adapter';
import { namesUsedBy, type Offering } from '#catalog';
import { isObject, type OrderType, type Party } from '#model';
import type { Provider } from '#providers';

const REFERENCE: FormField = {
  path: ['externalId'],
  label: 'CRM reference',
  isKeptOnly: true,
};

const KEEP_OR_CHANGE = [
  { value: 'true', label: 'With it' },
  { value: 'false', label: 'Without it' },
];

/** What the dialect asks for, less what the gateway fills in, and with what the offer adds. */
export function orderFields(
  { dialect }: Provider,
  orderType: OrderType,
  offering: Offering | undefined,
  partiesOfLine: readonly Party[] = [],
): FormField[] {
  const build = offering?.build;
  const isNewLine = orderType === 'new' || orderType === 'switch';
  const supplied = new Set([...(build?.parties ?? []), ...partiesOfLine].map(({ role }) => role));
  const asked = (dialect.forms.orders[orderType] ?? [])
    .filter(
      ({ path: [list, entry] }) => !(list === 'relatedParty' && isObject(entry) && supplied.has(entry.role as string)),
    )
    .map((field) => {
      if (field.type === 'date' && build?.leadDays !== undefined)
        return { ...field, required: false, hint: `In ${build.leadDays} days, unless you choose a day.` };
      const isNeeded =
        isNewLine &&
        (['appointment', 'requestedTimeSlot'] as const).some(
          (what) => build?.requires.includes(what) && field.path[2] === what,
        );
      return isNeeded ? { ...field, required: true, hint: field.type === 'slot' ? undefined : field.hint } : field;
    });
  return [...(offering && orderType !== 'terminate' ? offerFields(offering, isNewLine) : []), ...asked, REFERENCE];
}

function offerFields({ offer, build }: Offering, isNewLine: boolean): FormField[] {
  const used = namesUsedBy(build);
  const about = (name: string, label: string): FormField => ({
    path: [...FIRST_ITEM, 'product', 'productCharacteristic', { name }, 'value'],
    label,
    section: 'Options',
    hint: isNewLine ? undefined : 'It stays as it is, unless you choose.',
  });
  const options = Object.entries(offer.options).filter(([name]) => used.options.includes(name));
  const parameters = Object.entries(offer.parameters).filter(([name]) => used.parameters.includes(name));
  return [
    ...options.map(([name, { description, default: isOnByDefault }]): FormField => ({
      ...about(name, description),
      ...(isNewLine ? { type: 'flag', isOnByDefault } : { type: 'choice', choices: KEEP_OR_CHANGE }),
    })),
    ...parameters.map(([name, { description, choices, required, default: usual }]): FormField => ({
      ...about(name, description),
      ...(choices && { type: 'choice', choices: choices.map((value) => ({ value, label: value })) }),
      ...(isNewLine && usual !== undefined && { hint: `${usual}, unless you give another.` }),
      required: isNewLine && required && usual === undefined,
    })),
  ];
}
