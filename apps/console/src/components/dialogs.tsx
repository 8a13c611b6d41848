import { Button, Modal, type ButtonProps } from '@mantine/core';
import { createContext, Fragment, use, useMemo, useRef, useState, type ReactNode } from 'react';

import { useSession } from '../api/session.js';

interface Dialogs {
  open: (dialog: ReactNode) => void;
  close: () => void;
}

const DialogContext = createContext<Dialogs>({ open: () => undefined, close: () => undefined });

/** A dialog keeps what it was opened with, and stays open if the row that opened it changes or goes. */
export function DialogProvider({ children }: { children: ReactNode }): ReactNode {
  const [shown, setShown] = useState<{ dialog?: ReactNode; count: number }>({ count: 0 });
  const opener = useRef<Element>(null);
  const dialogs = useMemo<Dialogs>(
    () => ({
      open(dialog) {
        const menu = document.activeElement?.closest('[role=menu]');
        opener.current = menu
          ? document.getElementById(menu.getAttribute('aria-labelledby') ?? '')
          : document.activeElement;
        setShown(({ count }) => ({ dialog, count: count + 1 }));
      },
      close() {
        setShown(({ count }) => ({ count }));
        const back = opener.current?.isConnected ? opener.current : document.querySelector('main');
        if (back instanceof HTMLElement) requestAnimationFrame(() => back.focus({ preventScroll: true }));
      },
    }),
    [],
  );
  return (
    <DialogContext value={dialogs}>
      {children}
      <Fragment key={shown.count}>{shown.dialog}</Fragment>
    </DialogContext>
  );
}

export function useDialogs(): Dialogs {
  return use(DialogContext);
}

export function Dialog({
  title,
  size = 520,
  children,
}: {
  title: string;
  size?: number;
  children: ReactNode;
}): ReactNode {
  return (
    <Modal
      opened
      onClose={useDialogs().close}
      title={title}
      size={size}
      xOffset={12}
      padding="lg"
      closeOnClickOutside={false}
      closeOnEscape={useSession().status === 'in'}
      returnFocus={false}
      styles={{ title: { fontWeight: 650, fontSize: '1.05rem' } }}
    >
      {children}
    </Modal>
  );
}

export function DialogButton({ dialog, ...button }: ButtonProps & { dialog: ReactNode }): ReactNode {
  const { open } = useDialogs();
  return <Button variant="default" {...button} onClick={() => open(dialog)} />;
}
