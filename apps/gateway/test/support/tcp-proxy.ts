import { connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { freePort } from '#rig';

/** A loopback relay in front of a server, which a test can cut and mend. */
export class TcpProxy {
  private readonly sockets = new Set<Socket>();
  private broken = false;
  private target = new URL('tcp://unset');
  /** When each connection came that it turned away. */
  readonly refused: number[] = [];
  /** It is cut when a client sends this text. */
  cutAt?: string;
  /** It is cut when a client comes after this many. */
  clientsLeft = Infinity;

  /** The same URL, through the relay. */
  async before(url: string): Promise<string> {
    const target = new URL(url);
    this.leadTo(url);
    const server = createServer((near) => {
      if (this.clientsLeft-- === 0) this.cut();
      if (this.broken) {
        this.refused.push(performance.now());
        return void near.resetAndDestroy();
      }
      const far = connect(Number(this.target.port), this.target.hostname);
      near.on('data', (data) => this.cutAt && data.includes(this.cutAt) && this.cut());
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

  /** The connections that are open go silent, as when a firewall forgets them. New ones work. */
  swallow() {
    for (const socket of this.sockets) socket.unpipe().resume();
  }

  /** Where new connections go. */
  leadTo(url: string) {
    this.target = new URL(url);
  }

  mend() {
    this.broken = false;
  }
}
