import { Button } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { Banner } from '../components/banner.js';

/** Keeps the navigation when one page fails, as it does when the gateway is upgraded under an open tab. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasFailed) return this.props.children;
    return (
      <Banner
        tone="bad"
        title="This page could not be shown"
        actions={<Button onClick={() => location.reload()}>Reload</Button>}
      >
        If reloading does not help, tell whoever runs the gateway.
      </Banner>
    );
  }
}
