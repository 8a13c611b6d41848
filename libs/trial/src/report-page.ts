import type { AssumptionStatus } from '#providers';
import { Html, html } from './html.js';
import { summaryOf, type Report, type ScenarioReport } from './report.js';

const STYLE = new Html(`
  body { font: 15px/1.45 system-ui, sans-serif; color: #1c2330; max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
  h1 { margin-bottom: .2rem } h2 { margin: 2.2rem 0 .3rem } p, ol { margin: .3rem 0 } ol { padding-left: 1.3rem }
  table { width: 100%; border-collapse: collapse } tr { break-inside: avoid }
  th, td { text-align: left; vertical-align: top; padding: .55rem .6rem; border-bottom: 1px solid #d9dee7 }
  thead th { font-size: .8rem; color: #566074 } td { overflow-wrap: anywhere } td > :first-child { margin-top: 0 }
  code, pre { font: .85em ui-monospace, monospace } small, .open { color: #566074 }
  pre { background: #f3f5f9; padding: .6rem; margin: .4rem 0; white-space: pre-wrap }
  .tag { padding: .1rem .5rem; border-radius: 1rem; font-weight: 600; white-space: nowrap; background: #e9ecf2 }
  .passed, .confirmed { background: #dcf3e3; color: #14592b } .waiting { background: #fdf0cf; color: #6b4c00 }
  .failed, .contradicted { background: #fde1df; color: #92190f } .nowrap { white-space: nowrap }
  .evidence { width: 30% }`);

const BY_STATUS = ['contradicted', 'unseen', 'confirmed'];

/** One page with no script and nothing to load, so that it can be mailed. */
export function reportPage(report: Report): string {
  const { provider, dialect, version, startedAt, writtenAt, scenarios, assumptions } = report;
  const questions = assumptions.filter(({ ask }) => ask !== undefined);
  const tested = assumptions
    .filter(({ ask }) => ask === undefined)
    .sort((a, b) => BY_STATUS.indexOf(a.status) - BY_STATUS.indexOf(b.status));
  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Trial of ${provider}</title>
        <style>
          ${STYLE}
        </style>
      </head>
      <body>
        <h1>Trial of ${provider}</h1>
        <p>
          <small>
            ${dialect}, test environment. From ${time(startedAt)} to ${time(writtenAt)}; all times are UTC. Made with
            order-gateway ${version}. Each request, reply and notification is in exchanges.har.
          </small>
        </p>
        <p><strong>${summaryOf(report)}</strong></p>
        <h2>Scenarios</h2>
        ${table(['Scenario', 'Result', 'Steps', 'Order'], scenarios.map(scenarioRow))}
        <h2>Assumptions that traffic can show</h2>
        <p>
          The documents leave these points open. An unseen one has not come up in any exchange yet, and the last column
          says what would show it.
        </p>
        ${table(
          ['Assumption', 'Status', 'What we assume', 'Shown by'],
          tested.map((each) => assumptionRow(each, trafficOf(each, scenarios))),
        )}
        <h2>Questions for the provider</h2>
        <p>Traffic cannot settle these.</p>
        ${table(
          ['Assumption', 'Status', 'What we assume', 'Question'],
          questions.map((each) => assumptionRow(each, questionOf(each))),
        )}
      </body>
    </html>`;
  return page.markup;
}

function scenarioRow(scenario: ScenarioReport): Html {
  const { name, result, expected, found, outcome, orderId, providerOrderId, orderedAt } = scenario;
  const steps = scenario.steps.map(({ text, at, providerTaskId }) => {
    const task = providerTaskId && html`, the provider’s task <code>${providerTaskId}</code>`;
    return at ? html`<li>${text} <small>${time(at)}${task}</small></li>` : html`<li class="open">${text}</li>`;
  });
  const fact = (label: string, value: string | undefined): Html | undefined =>
    value ? html`<p><small>${label}</small> <code>${value}</code></p>` : undefined;
  return html`<tr>
    <th scope="row">${name}</th>
    <td class="nowrap">${tag(result)}</td>
    <td>
      <ol>
        ${steps}
      </ol>
      ${expected && html`<p><strong>Expected:</strong> ${prose(expected)}</p>`}
      ${found && html`<p>${expected && html`<strong>Found:</strong>`} ${found}</p>`}
      ${result === 'passed' && html`<p><small>${outcome}</small></p>`}
    </td>
    <td class="nowrap">
      ${fact('Ours', orderId)} ${fact('Provider’s', providerOrderId)} ${fact('Placed', orderedAt && time(orderedAt))}
    </td>
  </tr>`;
}

function assumptionRow({ id, status, text, remedy, adjustment }: AssumptionStatus, evidence: Html): Html {
  const mending = html`<p><strong>Remedy:</strong> ${prose(remedy)}</p>
    ${adjustment && html`<pre>${adjustment}</pre>`}`;
  return html`<tr>
    <th scope="row" class="nowrap"><code>${id}</code></th>
    <td class="nowrap">${tag(status)}</td>
    <td>
      <p>${prose(text)}</p>
      ${status === 'contradicted' && mending}
    </td>
    <td class="evidence">${evidence}</td>
  </tr>`;
}

/** The gateway judges all of a provider's traffic, so the evidence may come from outside this trial. */
function trafficOf({ shownBy = '', orderId, lastSeen }: AssumptionStatus, scenarios: readonly ScenarioReport[]): Html {
  if (lastSeen === undefined) return html`<p class="open">${prose(shownBy)}</p>`;
  const scenario = scenarios.find((each) => orderId !== undefined && each.orderId === orderId);
  const other = orderId ? html`Order <code>${orderId}</code>, which is not in this report` : 'A message about no order';
  return html`<p>
    ${scenario ? `The scenario ${scenario.name}` : other} <small class="nowrap">${time(lastSeen)}</small>
  </p>`;
}

function questionOf({ ask = '', answer }: AssumptionStatus): Html {
  const answered = answer && html`<p><strong>Answer of ${answer.recordedAt.slice(0, 10)}:</strong> ${answer.note}</p>`;
  return html`<p>${prose(ask)}</p>
    ${answered}`;
}

function table(titles: readonly string[], rows: readonly Html[]): Html {
  return html`<table>
    <thead>
      <tr>
        ${titles.map((title) => html`<th scope="col">${title}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

function tag(word: string): Html {
  return html`<span class="tag ${word}">${word}</span>`;
}

/** An assumption's text has names between backticks. */
function prose(text: string): (Html | string)[] {
  return text.split('`').map((part, index) => (index % 2 === 1 ? html`<code>${part}</code>` : part));
}

function time(instant: string): string {
  return instant.slice(0, 19).replace('T', ' ');
}
