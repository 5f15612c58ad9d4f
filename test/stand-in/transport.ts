// The device's end of adb's transport: packets on one socket, and the streams that they carry.
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';

const version = 0x01000001;
const maxPayload = 256 * 1024;
const headerBytes = 24;
const banner =
  'device::ro.product.name=stand_in;ro.product.model=Stand_in;ro.product.device=stand_in;features=shell_v2,cmd';

/** Returns what serves the stream, or nothing to refuse it. */
export type Services = (name: string, transport: Transport) => ((stream: Duplex) => void) | undefined;

/** As on a device, there is no half-close and no reset: either end's close ends both directions. */
class Stream extends Duplex {
  remoteId = 0;
  /** Called on the other end's next OKAY. */
  acknowledged?: () => void;
  #owesOkay = false;
  #closed = false;

  constructor(
    readonly id: number,
    private readonly transport: Transport,
  ) {
    super({ allowHalfOpen: false });
    this.on('error', () => undefined);
  }

  receive(data: Buffer): void {
    this.#owesOkay = true;
    if (this.push(data)) this._read();
  }

  closedByHost(): void {
    this.#closed = true;
    this.push(null);
    this.acknowledged?.();
    this.emit('hangup');
  }

  override _read(): void {
    if (this.#owesOkay) this.transport.send('OKAY', this.id, this.remoteId);
    this.#owesOkay = false;
  }

  override _write(chunk: Buffer, encoding: BufferEncoding, done: () => void): void {
    if (this.#closed || chunk.length === 0) return done();
    if (!this.remoteId) return void (this.acknowledged = () => this._write(chunk, encoding, done));
    this.acknowledged = () => this._write(chunk.subarray(maxPayload), encoding, done);
    this.transport.send('WRTE', this.id, this.remoteId, chunk.subarray(0, maxPayload));
  }

  override _final(done: () => void): void {
    this.destroy();
    done();
  }

  override _destroy(_: unknown, done: () => void): void {
    if (!this.#closed && this.remoteId) this.transport.send('CLSE', this.id, this.remoteId);
    this.#closed = true;
    done();
  }
}

export class Transport {
  readonly #streams = new Map<number, Stream>();
  #received: Buffer = Buffer.alloc(0);
  #lastId = 0;

  constructor(
    readonly socket: Socket,
    private readonly services: Services,
    private readonly authorised: boolean,
  ) {
    socket.setNoDelay(true).on('error', () => undefined);
    socket.on('data', (data) => this.#parse(data));
    socket.on('close', () => this.#streams.forEach((stream) => stream.closedByHost()));
  }

  /** Opens a stream to the host, as a device does for each connection to a reversed port. */
  open(service: string): Duplex {
    const stream = this.#newStream();
    this.send('OPEN', stream.id, 0, Buffer.from(`${service}\0`));
    return stream;
  }

  send(command: string, arg0: number, arg1: number, payload: Buffer = Buffer.alloc(0)): void {
    const header = Buffer.alloc(headerBytes);
    header.write(command, 'latin1');
    [arg0, arg1, payload.length].forEach((word, index) => header.writeUInt32LE(word, 4 + index * 4));
    header.writeInt32LE(~header.readInt32LE(0), 20);
    if (this.socket.writable) this.socket.write(Buffer.concat([header, payload]));
  }

  #newStream(): Stream {
    const stream = new Stream(++this.#lastId, this);
    this.#streams.set(stream.id, stream);
    return stream.on('close', () => this.#streams.delete(stream.id));
  }

  #parse(data: Buffer): void {
    this.#received = Buffer.concat([this.#received, data]);
    while (this.#received.length >= headerBytes) {
      const packet = this.#received;
      const end = headerBytes + packet.readUInt32LE(12);
      if (packet.length < end) return;
      this.#received = packet.subarray(end);
      const [arg0, arg1] = [packet.readUInt32LE(4), packet.readUInt32LE(8)];
      this.#handle(packet.toString('latin1', 0, 4), arg0, arg1, packet.subarray(headerBytes, end));
    }
  }

  #handle(command: string, arg0: number, arg1: number, payload: Buffer): void {
    if (!this.authorised) return this.#challenge(command, arg0);
    if (command === 'CNXN') return this.send('CNXN', version, maxPayload, Buffer.from(banner));
    if (command === 'OPEN') return this.#accept(payload.toString().replace(/\0$/, ''), arg0);
    const stream = this.#streams.get(arg1);
    if (!stream) return void (command === 'OKAY' && this.send('CLSE', 0, arg0));
    if (command === 'WRTE') stream.receive(payload);
    else if (command === 'CLSE') stream.closedByHost();
    else if (command === 'OKAY') {
      const { acknowledged } = stream;
      Object.assign(stream, { remoteId: arg0, acknowledged: undefined });
      acknowledged?.();
    }
  }

  /** Turns down each signature. When the host offers its public key, nobody taps "Allow". */
  #challenge(command: string, kind: number): void {
    const [token, signature] = [1, 2];
    if (command === 'CNXN' || (command === 'AUTH' && kind === signature))
      this.send('AUTH', token, 0, Buffer.alloc(20, 7));
  }

  #accept(name: string, remoteId: number): void {
    const serve = this.services(name, this);
    if (!serve) return this.send('CLSE', 0, remoteId);
    const stream = Object.assign(this.#newStream(), { remoteId });
    this.send('OKAY', stream.id, remoteId);
    serve(stream);
  }
}
