import { SerialPort } from 'serialport';
import type { SerialAddress } from '../../model/link-settings';
import type { Cancel, Clock } from '../../util/time/clock';
import { REOPEN_MS } from './transport';
import type { Transport, TransportListener } from './transport';

export class SerialTransport implements Transport {
  private port: SerialPort | undefined;
  private cancelTimer: Cancel | undefined;
  private closing = false;

  constructor(
    private readonly address: SerialAddress,
    private readonly clock: Clock,
  ) {}

  open(listener: TransportListener): void {
    const { path, baud, parity, stopBits } = this.address;
    const port = new SerialPort({ path, baudRate: baud, parity, stopBits, dataBits: 8, autoOpen: false });
    this.port = port;
    const lost = (error: Error | null): void => {
      if (this.port !== port) return;
      this.port = undefined;
      if (port.isOpen) port.close(() => undefined);
      if (this.closing) return;
      this.cancelTimer = this.clock.after(REOPEN_MS, () => this.open(listener));
      listener.closed(error?.message.replace(/^Error: /, '') ?? 'port closed');
    };
    port.on('error', lost);
    port.on('close', lost);
    port.open((error) => {
      if (error || this.closing) return lost(error);
      // Bytes that arrived before we opened the port answer nothing that we asked.
      port.flush(() => {
        port.on('data', (bytes: Buffer) => listener.data(bytes));
        listener.opened();
      });
    });
  }

  write(bytes: Uint8Array): void {
    if (this.port?.isOpen) this.port.write(bytes);
  }

  reset(): void {
    if (this.port?.isOpen) this.port.flush(() => undefined);
  }

  close(): Promise<void> {
    this.closing = true;
    this.cancelTimer?.();
    const port = this.port;
    return new Promise((resolve) => (port?.isOpen ? port.close(() => resolve()) : resolve()));
  }
}
