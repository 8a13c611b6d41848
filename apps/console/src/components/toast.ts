import { notifications } from '@mantine/notifications';

export function toast(message: string, color: 'brand' | 'red' = 'brand'): void {
  notifications.show({ message, color, withBorder: true, closeButtonProps: { 'aria-label': 'Hide this message' } });
}
