// The one door to the outside. Only plain data passes through it, so every answer can be logged and fed back.

export type Plain = null | boolean | number | bigint | string | Uint8Array | Plain[] | { [key: string]: Plain };

export type Stream = 'stdout' | 'stderr';

/** A failure of the outside world that the program may catch. `code` is the system's, such as `ENOENT`. */
export class HostError extends Error {
  constructor(
    message: string,
    readonly code: string = 'EIO',
  ) {
    super(message);
  }
}

/** How an operation ended. */
export type Answer = { readonly value: Plain } | { readonly error: string; readonly code: string };

/** The end of an operation that a thread started and waits for. */
export interface Completion {
  readonly id: number;
  readonly answer: Answer;
}

/**
 * The world as the machine sees it. Operations are named `service.operation`, and those of a guest, which has a
 * directory, variables and files of its own, `service.operation@guest`.
 */
export interface Host {
  /** Does a quick operation at once. */
  ask(operation: string, args: Plain[]): Answer;
  /** Begins an operation whose completion a later `poll` reports. */
  start(id: number, operation: string, args: Plain[]): void;
  /** Gives up on a started operation; its completion is never reported. */
  cancel(id: number): void;
  poll(): Completion[];
  /** Resolves once `poll` may have something to report, or after `milliseconds`. */
  wait(milliseconds: number): Promise<void>;
  write(stream: Stream, text: string): void;
  /** Flushes output and releases every file, socket and worker. */
  close(): void;
}

/** What a service's operations may use. */
export interface ServiceContext {
  /** The program's working directory, which is not the process's: workers cannot change that. */
  directory: string;
  readonly environment: Record<string, string | undefined>;
  write(stream: Stream, text: string): void;
  /** Another service of the same host. */
  service(name: string): Service;
}

/**
 * A family of operations on the real world. One that is asked returns its answer; one that is started may return a
 * promise, and finds an `AbortSignal` after its arguments. Whatever it throws becomes the error answer.
 */
export interface Service {
  readonly operations: Readonly<Record<string, (...args: never[]) => Plain | Promise<Plain>>>;
  /** Releases what it holds. A promise stands for data that is still on its way out. */
  close?(): void | Promise<void>;
}

export type ServiceFactory = (context: ServiceContext) => Service;
