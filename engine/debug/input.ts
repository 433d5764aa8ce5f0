/** The program's standard input, when the debugger's client supplies it. */
export class ClientInput {
  private readonly queued: Uint8Array[] = [];
  private reader: ((bytes: Uint8Array) => void) | undefined = undefined;

  constructor(private readonly onWait: () => void) {}

  get isAwaited(): boolean {
    return this.reader !== undefined;
  }

  read(): Promise<Uint8Array> {
    return new Promise((resolve) => {
      const bytes = this.queued.shift();
      if (bytes !== undefined) return resolve(bytes);
      this.reader = resolve;
      queueMicrotask(this.onWait);
    });
  }

  provide(text: string): void {
    const { reader } = this;
    this.reader = undefined;
    if (reader === undefined) this.queued.push(Buffer.from(text));
    else reader(Buffer.from(text));
  }
}
