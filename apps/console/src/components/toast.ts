import { notifications } from '@mantine/notifications';

const LOOKS = { withBorder: true, closeButtonProps: { 'aria-label': 'Hide this message' } };

export function toast(message: string): void {
  notifications.show({ ...LOOKS, message, role: 'status' });
}

/** It stays until it is closed. */
export function warn(message: string): void {
  notifications.show({ ...LOOKS, message, color: 'red', autoClose: false });
}
