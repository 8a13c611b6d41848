import { type Findings, type OutgoingOrder } from '#adapter';
import type { OrderContent } from '#model';
import { Checks } from './checks.js';
import { TITLE } from './buyer.js';
import { checkItems } from './item-rules.js';
import { checkOptions, optionsOf } from './options.js';
import { checkParties } from './parties.js';
import { checkPlaces, hasSite } from './place-rules.js';
import { routePlaces } from './places.js';
import type { Roles } from './roles.js';
import { treeOf, type Tree } from './tree.js';

/** Orange checks most rules only after its 201, so each one caught here saves the CRM a late rejection. */
export function validate(order: OutgoingOrder, roles: Roles): Findings {
  const checks = new Checks();
  const tree = treeOf(order.content);
  const options = optionsOf(order);
  const places = routePlaces(tree, options);

  checkOptions(order, hasSite(places), checks);
  checkItems(tree, order.orderType, options, checks);
  checkPlaces(places, tree, order.orderType === 'new', checks);
  checkParties(order, tree, roles, checks);
  checkAgreements(order.content, tree, checks);
  checkNotes(order.content, checks);
  return checks;
}

function checkAgreements({ agreement }: OrderContent, { nodes, root }: Tree, checks: Checks): void {
  const lists = nodes.map(({ item, path }) => ({ refs: item.product?.agreement, owner: `${path}/product` }));
  if (agreement?.length && root?.item.product?.agreement?.length) {
    checks.notSent('/agreement', `${TITLE} gets the agreement of the contract item instead.`);
  } else {
    lists.push({ refs: agreement, owner: '' });
  }
  for (const { refs, owner } of lists) {
    refs?.forEach(({ id }, index) => {
      checks.need(`${owner}/agreement/${index}/id`, id || undefined, "the agreement's number", { code: 'AGR_0001_A' });
    });
  }
}

function checkNotes({ note }: OrderContent, checks: Checks): void {
  note?.forEach(({ text }, index) => {
    checks.need(`/note/${index}/text`, text || undefined, 'text in a note', { code: 'PRO_0007_A' });
  });
}
