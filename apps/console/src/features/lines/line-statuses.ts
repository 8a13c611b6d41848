import type { Api } from '../../api/client.js';
import type { Tone } from '../../components/tag.js';

export const LINE_STATUSES: Record<Api['LineSummary']['status'], { label: string; tone: Tone }> = {
  active: { label: 'In service', tone: 'good' },
  pendingActive: { label: 'Not activated', tone: 'warning' },
  terminated: { label: 'Ended', tone: 'neutral' },
};
