import type { HubOperations } from '#adapter';
import { attentionStatement, type AttentionStatement } from '#attention';
import { fingerprint } from '#platform';
import type { HubState, Outcome, Provider, ProviderStateRepository } from '#providers';

/**
 * Brings a provider's hub to exactly one entry, with this callback. A hub cannot be listed, so every id is stored
 * until the provider has confirmed that it is gone. The caller holds the provider's lock.
 */
export class ProviderHubEntry {
  private state: HubState = { hubId: null, hubFingerprint: null, hubRetired: [], hubUnanswered: null };
  private readonly wanted: string;

  constructor(
    private readonly states: ProviderStateRepository,
    private readonly provider: Provider,
    private readonly hub: HubOperations,
    private readonly callback: string,
    /** Told when an entry may be left that we cannot delete: we never learnt its id, or it is not ours to delete. */
    private readonly onStray: (entryId?: string) => Promise<void>,
  ) {
    // An entry belongs to the application and the buyer that made it, so others need one of their own.
    this.wanted = fingerprint([callback, provider.account.values, provider.account.credentials]);
  }

  /** Returns what is still wrong, for a person to read. */
  async ensure(): Promise<AttentionStatement | undefined> {
    const { id } = this.provider;
    this.state = (await this.states.findHub(id)) ?? this.state;
    if (this.state.hubUnanswered !== null && this.state.hubUnanswered !== this.wanted) {
      await this.onStray();
      await this.save({ hubUnanswered: null });
    }
    const unregistered = this.state.hubFingerprint === this.wanted ? undefined : await this.register();
    if (unregistered) return attentionStatement('hubNotRegistered', { provider: id, problem: unregistered });
    const undeleted = await this.deleteRetired();
    return undeleted ? attentionStatement('hubEntryNotDeleted', { provider: id, problem: undeleted }) : undefined;
  }

  /** The new entry is made before the old one goes, so that no notification falls between them. */
  private async register(): Promise<string | undefined> {
    const { hubId, hubFingerprint, hubRetired, hubUnanswered } = this.state;
    await this.save({ hubUnanswered: this.wanted });
    const outcome = await this.provider.executor.run({ operation: this.hub.register(this.callback), purpose: 'hub' });
    if (!mayHaveArrived(outcome)) await this.save({ hubUnanswered });
    const conflict = outcome.kind === 'refused' && outcome.reply.status === 409;
    if (outcome.kind !== 'accepted' && !conflict) return outcome.problem;

    const earlier = hubId === null ? hubRetired : [...hubRetired, hubId];
    if (conflict && earlier.length > 0) {
      // The entry in the way may be one that we know. Only with those gone does a conflict prove that ours is there.
      await this.save({ hubId: null, hubFingerprint: null, hubRetired: earlier });
      const undeleted = await this.deleteRetired();
      return undeleted ? `an earlier entry may be in the way, and deleting it failed: ${undeleted}` : this.register();
    }
    const isOldIdUnknown = hubFingerprint !== null && hubId === null;
    if (!conflict && (hubUnanswered !== null || isOldIdUnknown)) await this.onStray();
    const newId = (outcome.kind === 'accepted' ? outcome.result.id : undefined) ?? null;
    // A hub may answer with the entry that it already has, and another server may reuse the id.
    const retired = earlier.filter((id) => id !== newId);
    await this.save({ hubId: newId, hubFingerprint: this.wanted, hubRetired: retired, hubUnanswered: null });
    return undefined;
  }

  private async deleteRetired(): Promise<string | undefined> {
    for (const id of this.state.hubRetired) {
      const { kind, reply, problem } = await this.provider.executor.run({
        operation: this.hub.unregister(id),
        purpose: 'hub',
      });
      // An entry that earlier credentials made is closed to the present ones, however often we try.
      if (kind === 'misconfigured' && reply?.status === 403) await this.onStray(id);
      else if (kind !== 'accepted' && reply?.status !== 404 && reply?.status !== 410) return problem;
      await this.save({ hubRetired: this.state.hubRetired.filter((other) => other !== id) });
    }
    return undefined;
  }

  private async save(changes: Partial<HubState>): Promise<void> {
    await this.states.save(this.provider.id, changes);
    Object.assign(this.state, changes);
  }
}

/** Unlike an order, an entry too many does no harm, so the provider's own error reply is believed. */
function mayHaveArrived({ kind, reply }: Outcome): boolean {
  return (
    kind === 'accepted' || kind === 'taken' || (kind === 'unknown' && (reply === undefined || reply.status === 504))
  );
}
