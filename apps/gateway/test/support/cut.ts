import { connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { freePort } from '#rig';

/** A loopback relay in front of a server, which a test can cut and mend. */
export class Cut {
  private readonly sockets = new Set<Socket>();
  private broken = false;

  /** The same URL, through the relay. */
  async before(url: string): Promise<string> {
    const target = new URL(url);
    const { hostname, port } = target;
    const server = createServer((near) => {
      if (this.broken) return void near.resetAndDestroy();
      const far = connect(Number(port), hostname);
      for (const [from, to] of [
        [near, far],
        [far, near],
      ]) {
        this.sockets.add(from.setNoDelay());
        from.pipe(to);
        from.on('error', () => to.destroy()).on('close', () => to.destroy());
      }
    });
    target.port = String(await freePort());
    await new Promise<void>((resolve) => server.listen(Number(target.port), '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    return target.href;
  }

  cut() {
    this.broken = true;
    for (const socket of this.sockets) socket.destroy();
  }

  mend() {
    this.broken = false;
  }
}
