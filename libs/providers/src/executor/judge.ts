import { object, text, type Adapter, type ProviderReply } from '#adapter';
import { checkLists } from '#input';
import type { Refusal } from '#model';
import { messageOf, retryAfterOf } from '#platform';
import type { Account } from '../accounts.js';
import { adjustIncoming } from '../adjustments/adjust-bodies.js';
import type { AdjustedCall, Call } from './call.js';
import type { CallMonitorService } from './call-monitor.service.js';
import type { Outcome, Verdict } from './outcome.js';
import type { Secrets } from './secrets.js';
import { examine, whatItProves, type Evidence } from './what-replies-prove.js';

const MAX_QUOTE = 300;
/** Only a bound for the arithmetic. `assessFailure` cuts the wait to the order's deadline. */
const MAX_RETRY_AFTER_MS = 365 * 86_400_000;

type Judged<Result> = Verdict<Result> & Pick<Outcome, 'quote'>;

/** Has the adapter read a reply as it came, and gives what that proves with the secrets masked. */
export class Judge {
  constructor(
    private readonly account: Account,
    private readonly adapter: Pick<Adapter, 'readError'>,
    private readonly secrets: Secrets,
    private readonly monitor?: CallMonitorService,
  ) {}

  async judge<Result>(call: AdjustedCall<Result>, raw: ProviderReply): Promise<Judged<Result>> {
    const { dialect } = this.account;
    const { adjusted, failure } = await this.adjust(raw);
    const read = (reply: ProviderReply): Result | undefined => (failure ? undefined : this.read(call, reply));
    const { result, ...evidence } = examine(adjusted, { ...call.operation, read }, { ...dialect, ...this.adapter });
    const kind = whatItProves(evidence);
    const isTaken = kind === 'accepted' || kind === 'taken';
    const complaint = kind === 'refused' ? JSON.stringify(this.adapter.readError(adjusted).reasons) : undefined;
    this.monitor?.replied(this.account, call, { reply: adjusted, isTaken, complaint });
    const answered = `it answered ${raw.status}`;
    if (kind === 'accepted') {
      const reply = this.secrets.maskInData(raw);
      return { kind, reply, problem: answered, result: this.secrets.maskInResult(result as Result) };
    }

    const [reply, error] = this.secrets.maskInError([raw, adjusted] as const);
    const refusal = this.refusalIn(error);
    const holdsComplaint = !evidence.isAnswer || evidence.body === 'error';
    const quote = holdsComplaint ? quoteOf(error, refusal) : undefined;
    const said = { reply, quote, problem: answered + whatIsAmiss(error, evidence, failure) };
    if (kind === 'refused') return { ...said, kind, refusal };
    if (kind === 'notTaken') return { ...said, kind, retryAfterMs: retryAfterOf(raw.headers, MAX_RETRY_AFTER_MS) };
    if (kind === 'misconfigured') return { ...said, kind, mayBeOldToken: dialect.isTokenExpired?.(adjusted) };
    return { ...said, kind };
  }

  /** A reply that has too long a list, or that the adjustment fails on, is judged as it came, and holds no result. */
  private async adjust(reply: ProviderReply): Promise<{ adjusted: ProviderReply; failure?: string }> {
    try {
      checkLists(reply.body);
      return { adjusted: { ...reply, body: await adjustIncoming(this.account.adjustments, reply.body) } };
    } catch (error) {
      return { adjusted: reply, failure: messageOf(error) };
    }
  }

  private read<Result>(call: Call<Result>, reply: ProviderReply): Result | undefined {
    try {
      return call.operation.read(reply);
    } catch (error) {
      this.monitor?.readerFailed(this.account.id, call, error);
      return undefined;
    }
  }

  private refusalIn(reply: ProviderReply): Refusal {
    const refusal = this.adapter.readError(reply);
    if (refusal.reasons.length > 0) return refusal;
    return { ...refusal, reasons: [{ code: String(reply.status), text: 'The provider gave no reason.' }] };
  }
}

/** The end of a sentence that begins with the reply's status. */
function whatIsAmiss({ body }: ProviderReply, { isAnswer, body: kind }: Evidence, adjustmentFailure?: string): string {
  const code = text(object(body).code)?.slice(0, 40);
  if (isAnswer && adjustmentFailure) return `, but ${adjustmentFailure}`;
  if (code !== undefined) return ` with code ${code}`;
  if (kind === 'page') return ' with a web page';
  if (isAnswer && body === '') return ' with no body';
  return isAnswer ? ', but the body is not what was asked for' : '';
}

function quoteOf({ body }: ProviderReply, { reasons }: Refusal): string | undefined {
  const said = typeof body === 'string' ? body.replace(/<[^<>]*>/g, ' ') : body ? reasons[0]?.text : undefined;
  return said?.replace(/\s+/g, ' ').trim().slice(0, MAX_QUOTE) || undefined;
}
