import { BUYER, CATALOGUE, COMBO_MODEL, isService, type Kind, kindOfOffering } from './catalogue.js';
import { refusal } from './errors.js';
import { type ItemRequest, type OrderRequest, valueOf } from './schema.js';

export type Process = 'new line' | 'migration' | 'option change' | 'termination' | 'assistance';

/** `broken` is true of a request that breaks the rule; `code` is OPL's error code. */
interface Rule<Subject> {
  only?: Process[];
  code: 23 | 24 | 50 | -1;
  message: string;
  broken: (subject: Subject, order: OrderRequest) => boolean;
}

export function kindOf(item: ItemRequest): Kind {
  const kind = kindOfOffering(item.productOffering.id);
  if (!kind) throw new Error(`Offering ${item.productOffering.id} is not in the catalogue`);
  return kind;
}

export const adds = (item: ItemRequest, kind: Kind): boolean => item.action === 'add' && kindOf(item) === kind;

const partyId = (order: OrderRequest, role: 'owner' | 'donor'): string | undefined =>
  order.relatedParty.flatMap((party) => (party.role === role ? [party.id] : []))[0];

const option = (order: OrderRequest, name: string): string | undefined =>
  valueOf(order.productOrderCharacteristic, name);
const setting = (item: ItemRequest, name: string): string | undefined => valueOf(item.product.characteristic, name);
const count = (order: OrderRequest, role: string): number =>
  order.relatedParty.filter((party) => party.role === role).length;
const replacedBy = (item: ItemRequest): string[] =>
  (item.orderItemRelationship ?? []).flatMap(({ id, type }) => (type === 'IS_TARGETED' ? id : []));
const changesOwner = (order: OrderRequest): boolean =>
  ['OWNER_CHANGE', 'CHANGE_OWNER'].includes(option(order, 'additionalCategory') ?? '');

/** Nothing on the wire names the process: it follows from the items, the parties and the characteristics. */
export function processOf(order: OrderRequest): Process {
  const items = order.orderItem;
  if (count(order, 'donor') > 0 || changesOwner(order)) return 'migration';
  if (items.some((item) => adds(item, 'access'))) return 'new line';
  const endsService = items.some((item) => item.action === 'delete' && isService(kindOf(item)));
  if (endsService || option(order, 'deactivationType')) return 'termination';
  return items.every((item) => item.action === 'add') ? 'assistance' : 'option change';
}

const ORDER_RULES: Rule<OrderRequest>[] = [
  { code: 23, message: 'relatedParty needs one customer', broken: (order) => count(order, 'customer') !== 1 },
  { code: 23, message: 'relatedParty needs one owner', broken: (order) => count(order, 'owner') !== 1 },
  {
    code: 50,
    message: 'the owner in relatedParty is not the operator that signed in',
    broken: (order) => ![BUYER, undefined].includes(partyId(order, 'owner')),
  },
  {
    code: 24,
    message: 'orderItem ids must be unique',
    broken: ({ orderItem }) => new Set(orderItem.map((item) => item.id)).size < orderItem.length,
  },
  {
    only: ['new line', 'migration'],
    code: 23,
    message: 'orderItem must add one ACCESS and a broadband service',
    broken: ({ orderItem }) =>
      orderItem.filter((item) => adds(item, 'access')).length !== 1 ||
      !orderItem.some((item) => adds(item, 'broadband')),
  },
  {
    only: ['migration'],
    code: 23,
    message: 'a migration needs one donor in relatedParty',
    broken: (order) => count(order, 'donor') !== 1,
  },
  {
    only: ['migration'],
    code: 23,
    message: 'a migration needs the characteristic additionalCategory = OWNER_CHANGE',
    broken: (order) => !changesOwner(order),
  },
  {
    only: ['migration'],
    code: 24,
    message: 'the donor must be another operator',
    broken: (order) => partyId(order, 'donor') === BUYER,
  },
  {
    only: ['termination'],
    code: 23,
    message: 'a termination needs the characteristic deactivationType',
    broken: (order) => !option(order, 'deactivationType'),
  },
];

const ITEM_RULES: Rule<ItemRequest>[] = [
  {
    code: 23,
    message: 'product.id is required to modify or delete',
    broken: (item) => item.action !== 'add' && !item.product.id,
  },
  {
    code: 24,
    message: 'product.id of a new product is given by OPL',
    broken: (item) => item.action === 'add' && item.product.id !== undefined,
  },
  {
    code: 23,
    message: 'product.productSpecification is required',
    broken: (item) => item.action !== 'delete' && !item.product.productSpecification,
  },
  {
    code: 24,
    message: 'product.productSpecification does not belong to the offering',
    broken: (item) => {
      const id = item.product.productSpecification?.id;
      return id !== undefined && !CATALOGUE[kindOf(item)].ids.includes(id);
    },
  },
  {
    code: 23,
    message:
      'product.characteristic lacks technology (ACCESS), serviceOption (broadband), modelCode (CPE, STB) or taskTypeId',
    broken: (item) => {
      const { needs } = CATALOGUE[kindOf(item)];
      return item.action === 'add' && needs !== undefined && !setting(item, needs);
    },
  },
  {
    code: 23,
    message: 'product.characteristic is required to modify',
    broken: (item) => item.action === 'modify' && !item.product.characteristic?.length,
  },
  {
    code: 24,
    message: 'technology must be FTTH',
    broken: (item) => (setting(item, 'technology') ?? 'FTTH') !== 'FTTH',
  },
  { code: 23, message: 'product.place is required', broken: (item) => adds(item, 'access') && !item.product.place },
  {
    code: 24,
    message: 'orderItemRelationship must name another item of this order',
    broken: (item, order) =>
      (item.orderItemRelationship ?? []).some(
        ({ id }) => id === item.id || !order.orderItem.some((other) => other.id === id),
      ),
  },
  {
    code: -1,
    message: 'IS_TARGETED must lead from the added product to the item that deletes the one it replaces',
    broken: (item, order) =>
      replacedBy(item).some(
        (id) => item.action !== 'add' || order.orderItem.find((other) => other.id === id)?.action !== 'delete',
      ),
  },
  {
    only: ['option change'],
    code: 23,
    message: 'a device that replaces another needs IS_TARGETED to the item that deletes it',
    broken: (item, { orderItem }) =>
      (adds(item, 'cpe') || adds(item, 'stb')) &&
      replacedBy(item).length === 0 &&
      orderItem.some(
        (old) =>
          old.action === 'delete' && kindOf(old) === kindOf(item) && !orderItem.flatMap(replacedBy).includes(old.id),
      ),
  },
  { only: ['new line'], code: 24, message: 'action must be add', broken: (item) => item.action !== 'add' },
  {
    only: ['migration'],
    code: 24,
    message: 'action must be add or delete',
    broken: (item) => item.action === 'modify',
  },
  { only: ['termination'], code: 24, message: 'action must be delete', broken: (item) => item.action !== 'delete' },
  {
    only: ['option change', 'assistance'],
    code: -1,
    message: 'a service can be added only with its ACCESS',
    broken: (item) => adds(item, 'broadband'),
  },
  {
    code: 24,
    message: 'deliveryType must be TECHNICAL_PARTNER_DELIVERY or NONE',
    broken: (item) => !['TECHNICAL_PARTNER_DELIVERY', 'NONE', undefined].includes(setting(item, 'deliveryType')),
  },
  {
    only: ['new line'],
    code: 24,
    message: 'deliveryType of a new line must be TECHNICAL_PARTNER_DELIVERY',
    broken: (item) => setting(item, 'deliveryType') === 'NONE',
  },
  {
    only: ['new line', 'migration', 'option change'],
    code: 23,
    message: 'equipment that OPL installs needs at least one entry in documents',
    broken: (item, order) =>
      (adds(item, 'cpe') || adds(item, 'stb')) && setting(item, 'deliveryType') !== 'NONE' && !order.documents?.length,
  },
  {
    only: ['new line'],
    code: 23,
    message: 'a CPE with a built-in ONT needs accessTerminal = true',
    broken: (item) => setting(item, 'modelCode') === COMBO_MODEL && setting(item, 'accessTerminal') !== 'true',
  },
  {
    code: -1,
    message: 'a CPE with accessTerminal = true excludes an ACCESS_TERMINAL item',
    broken: (item, order) =>
      adds(item, 'cpe') &&
      setting(item, 'accessTerminal') === 'true' &&
      order.orderItem.some((other) => adds(other, 'terminal')),
  },
  {
    only: ['assistance'],
    code: 23,
    message: "activating the ONT in the operator's own CPE needs equipmentNetId",
    broken: (item) =>
      setting(item, 'accessTerminal') === 'true' &&
      setting(item, 'deliveryType') === 'NONE' &&
      !setting(item, 'equipmentNetId'),
  },
];

/** Step 1a of every process: what OPL refuses at once, from the request alone. */
export function checkRules(order: OrderRequest, process: Process): void {
  const applies = ({ only }: { only?: Process[] }): boolean => only?.includes(process) ?? true;
  const [first, ...others] = [
    ...ORDER_RULES.filter((rule) => applies(rule) && rule.broken(order, order)),
    ...order.orderItem.flatMap((item, index) =>
      ITEM_RULES.filter((rule) => applies(rule) && rule.broken(item, order)).map(({ code, message }) => ({
        code,
        message: `orderItem[${index}]: ${message}`,
      })),
    ),
  ];
  if (first) throw refusal(first.code, first.message, others);
}
