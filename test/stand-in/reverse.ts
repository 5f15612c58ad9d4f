import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { Transform, type Duplex } from 'node:stream';
import type { StandIn } from './stand-in.js';
import type { Transport } from './transport.js';

const withLength = (text: string): string => text.length.toString(16).padStart(4, '0') + text;

/** Joins a socket on the device to an adb stream. However either ends, the other is closed in order. */
function splice(socket: Socket, stream: Duplex, { activities }: StandIn): void {
  const unlessFrozen = new Transform({
    transform: (data, _, pass) => void Promise.resolve(activities.frozen).then(() => pass(null, data)),
  });
  socket.setNoDelay(true).on('error', () => undefined);
  socket.on('close', () => stream.end());
  socket.pipe(stream).pipe(unlessFrozen).pipe(socket);
  stream.on('close', () => unlessFrozen.end());
}

/** `adb reverse`. The device's loopback is this machine's, so a port that is taken here cannot be bound. */
export class ReversedPorts {
  /** How many connections each host port has been given. */
  readonly connections = new Map<number, number>();
  readonly #ports = new Map<number, { listener: Server; host: string; transport: Transport }>();

  constructor(private readonly standIn: StandIn) {}

  list(): string[] {
    return [...this.#ports].map(([port, { host }]) => `tcp:${port} ${host}`);
  }

  async serve(request: string, transport: Transport): Promise<string> {
    const [, device, host] = /^forward:tcp:(\d+);(tcp:\d+)$/.exec(request) ?? [];
    const removed = /^killforward:tcp:(\d+)$/.exec(request)?.[1];
    try {
      if (request === 'list-forward')
        return withLength(
          this.list()
            .map((ends) => `host-1 ${ends}\n`)
            .join(''),
        );
      if (device) {
        const port = await this.#add(Number(device), host, transport);
        return device === '0' ? `OKAY${withLength(String(port))}` : 'OKAY';
      }
      if (request !== 'killforward-all' && !this.#ports.has(Number(removed)))
        throw new Error(`listener not found: ${request}`);
      await this.remove((port) => removed === undefined || port === Number(removed));
      return 'OKAY';
    } catch (error) {
      return `FAIL${withLength((error as Error).message)}`;
    }
  }

  /** Connections that are already open stay open. */
  async remove(chosen: (port: number, transport: Transport) => boolean): Promise<void> {
    for (const [port, { listener, transport }] of this.#ports) {
      if (chosen(port, transport) && this.#ports.delete(port)) listener.close();
    }
    await this.#tellDevice();
  }

  async #add(wanted: number, host: string, transport: Transport): Promise<number> {
    const listener = this.#ports.get(wanted)?.listener ?? (await this.#listen(wanted));
    const { port } = listener.address() as AddressInfo;
    this.#ports.set(port, { listener, host, transport });
    await this.#tellDevice();
    return port;
  }

  async #listen(wanted: number): Promise<Server> {
    const listener = createServer((socket) => {
      const ends = this.#ports.get(socket.localPort!);
      const hostPort = Number(ends?.host.slice('tcp:'.length));
      socket.on('error', () => undefined);
      if (!ends || this.standIn.faults.dropConnection?.(hostPort)) return void socket.resume().end();
      this.connections.set(hostPort, (this.connections.get(hostPort) ?? 0) + 1);
      splice(socket, ends.transport.open(ends.host), this.standIn);
    });
    await once(listener.listen(wanted, '127.0.0.1'), 'listening').catch(() => {
      throw new Error('cannot bind listener: Address already in use');
    });
    return listener;
  }

  /** The embedded device keeps these open in airplane mode, as Android does. */
  #tellDevice(): Promise<void> {
    return this.standIn.device.setProperty('backcourt.reversed_ports', [...this.#ports.keys()].join(','));
  }
}
