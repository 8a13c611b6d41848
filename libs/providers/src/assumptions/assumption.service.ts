import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Assumption } from '#adapter';
import { Conflict, NotFound } from '#model';
import { Clock } from '#platform';
import { Providers } from '../provider.js';
import type { AssumptionAnswerEntity } from './assumption-answer.entity.js';
import type { AssumptionFindingEntity } from './assumption-finding.entity.js';
import type { AssumptionStatus, NewAnswer } from './assumption.dto.js';
import { AssumptionRepository } from './assumption.repository.js';

/** Says how each of a provider's assumptions stands, from what its traffic has shown and what it has answered. */
@Injectable()
export class AssumptionService implements OnApplicationBootstrap {
  constructor(
    private readonly assumptions: AssumptionRepository,
    private readonly providers: Providers,
    private readonly clock: Clock,
  ) {}

  /** Otherwise old findings would come back if a setting were changed back. */
  async onApplicationBootstrap(): Promise<void> {
    for (const { id, account } of this.providers.all) await this.assumptions.deleteOtherSetups(id, account.setup);
  }

  async list(providerId: string): Promise<AssumptionStatus[]> {
    const { id, dialect, account } = this.providers.get(providerId);
    const findings = await this.assumptions.findFindings(id, account.setup);
    const answers = await this.assumptions.findAnswers(id);
    return dialect.assumptions.map((assumption) => {
      const isAbout = (row: { assumption: string }): boolean => row.assumption === assumption.id;
      const { id: assumptionId, text, risksOrders = false, remedy, adjustment } = assumption;
      const standing =
        'ask' in assumption
          ? byAnswer(assumption, answers.find(isAbout), account.setup)
          : { shownBy: assumption.shownBy, ...byTraffic(findings.filter(isAbout)) };
      return { id: assumptionId, text, ...standing, risksOrders, remedy, adjustment };
    });
  }

  async answer(
    providerId: string,
    assumptionId: string,
    { holds, note }: NewAnswer,
    actor: string,
  ): Promise<AssumptionStatus | undefined> {
    const { id: provider, dialect, account } = this.providers.get(providerId);
    const assumption = dialect.assumptions.find(({ id }) => id === assumptionId);
    if (!assumption) throw new NotFound('The provider has no assumption with this id.');
    if (!('ask' in assumption))
      throw new Conflict('unsupported', 'Traffic shows whether this assumption holds, so it takes no answer.', {
        params: { provider },
      });
    const at = this.clock.date();
    await this.assumptions.saveAnswer({
      provider,
      assumption: assumptionId,
      setup: account.setup,
      holds,
      note,
      actor,
      at,
    });
    return (await this.list(provider)).find(({ id }) => id === assumptionId);
  }
}

type Standing = Pick<AssumptionStatus, 'status' | 'orderId' | 'notificationId' | 'lastSeen' | 'ask' | 'answer'>;

function byTraffic(findings: readonly AssumptionFindingEntity[]): Standing {
  const finding = findings.find(({ holds }) => !holds) ?? findings[0];
  if (!finding) return { status: 'unseen' };
  return {
    status: finding.holds ? 'confirmed' : 'contradicted',
    orderId: finding.orderId ?? undefined,
    notificationId: finding.notificationId ?? undefined,
    lastSeen: finding.lastSeen.toISOString(),
  };
}

/** A provider's yes does not depend on our settings. Its no counts until they change, since that may be the remedy. */
function byAnswer(
  { ask }: Assumption & { ask: string },
  answer: AssumptionAnswerEntity | undefined,
  setup: string,
): Standing {
  if (!answer) return { status: 'unseen', ask };
  const { holds, note, actor, at } = answer;
  const afterNo = answer.setup === setup ? 'contradicted' : 'unseen';
  return {
    status: holds ? 'confirmed' : afterNo,
    ask,
    answer: { holds, note, recordedBy: actor, recordedAt: at.toISOString() },
  };
}
