import type { ReactNode } from 'react';
import classes from './components.module.css';

export type Tone = 'neutral' | 'info' | 'good' | 'warning' | 'bad';

export function Tag({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className={classes.tag} data-tone={tone}>
      {children}
    </span>
  );
}

/** A status as its table of labels has it. */
export function StatusTag({ of: { label, tone } }: { of: { label: string; tone: Tone } }): ReactNode {
  return <Tag tone={tone}>{label}</Tag>;
}
