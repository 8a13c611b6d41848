import type { ProviderReply } from '#adapter';
import type { Refusal } from '#model';

/** What a call proved. `what-replies-prove.ts` decides which it is. */
export type Verdict<Result = unknown> = { problem: string; reply?: ProviderReply } & (
  | { kind: 'accepted'; reply: ProviderReply; result: Result }
  /** The provider has the write, but its reply does not say under which id. */
  | { kind: 'taken'; reply: ProviderReply }
  | { kind: 'refused'; reply: ProviderReply; refusal: Refusal }
  | NotTaken
  /** `mayBeOldToken` is false for a 401 that the dialect knows not to be about an expired token. */
  | { kind: 'misconfigured'; mayBeOldToken?: boolean }
  | { kind: 'unknown' }
);

interface NotTaken {
  kind: 'notTaken';
  retryAfterMs?: number;
  /** We held it back ourselves, so it says nothing of the provider or the order. */
  withheld?: boolean;
  /** The token server turned our credentials down, or the provider the tokens that it gave. */
  tokenRefused?: boolean;
}

/** How a call ended. All of it may be stored and shown: secrets are masked, and `reply` is as it came, unadjusted. */
export type Outcome<Result = unknown> = Verdict<Result> & {
  /** The provider's own words in an error reply. They may hold personal data. */
  quote?: string;
};

export function isWithheld(verdict: Verdict): boolean {
  return verdict.kind === 'notTaken' && verdict.withheld === true;
}

export function refusesCredentials(verdict: Verdict): boolean {
  return verdict.reply?.status === 401 || (verdict.kind === 'notTaken' && verdict.tokenRefused === true);
}

/** Whether a failure says by itself that it is about the provider or our account, and not about what was sent. */
export function isAboutAccount({ kind, reply }: Verdict): boolean {
  return kind === 'notTaken' || reply?.status === 401;
}
