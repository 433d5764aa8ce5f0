// The debugger's handle on the process that calls C. Node can only wait for a child on its event loop, and a C call
// has to block, so the connection and the waiting are C's own.

import type { ChildProcess } from 'node:child_process';
import { closeSync, fstatSync, ftruncateSync, readSync } from 'node:fs';
import { allowPause } from '../../values/long-work.ts';
import type { Answer, ServiceContext } from '../host.ts';
import { nodeModule } from '../node-modules.ts';
import { openScratchFile } from '../scratch-file.ts';
import { commandFor } from '../start-worker.ts';
import { systemError } from '../system-errors.ts';
import { loadKoffi } from './koffi.ts';
import { encode, type Request, receive, send } from './wire.ts';

/** How the process ended: by C's `exit`, or by a signal. */
export type Death = { readonly status: number } | { readonly signal: string };

const [AF_UNIX, SOCK_STREAM, F_SETFD, FD_CLOEXEC, POLLIN] = [1, 1, 2, 1, 1];
/** In milliseconds. A thread that waits in C cannot be interrupted, so it comes out this often. */
const LONGEST_POLL = 50;

/** A file that stands for one of the process's output streams. Unlike a pipe, it never fills up. */
class Capture {
  readonly descriptor = openScratchFile();
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  take(): string {
    const bytes = Buffer.alloc(fstatSync(this.descriptor).size);
    if (bytes.length === 0) return '';
    readSync(this.descriptor, bytes, 0, bytes.length, 0);
    ftruncateSync(this.descriptor);
    return this.decoder.decode(bytes, { stream: true });
  }
}

export class HelperProcess {
  private readonly libc = loadKoffi().load(null);
  private readonly poll = this.libc.func('int poll(void *, unsigned long, int)');
  /** In a worker, Node warns of closing a descriptor that it did not open. */
  private readonly closeInC = this.libc.func('int close(int)');
  readonly stdout = new Capture();
  readonly stderr = new Capture();
  private readonly connection: number;
  private readonly child: ChildProcess;
  /** A request whose answer has not been read, because a pause interrupted the wait for it. */
  private unanswered: Buffer | undefined = undefined;

  constructor({ directory, environment }: ServiceContext) {
    const ends = new Int32Array(2);
    if (this.libc.func('int socketpair(int, int, int, void *)')(AF_UNIX, SOCK_STREAM, 0, ends) !== 0) {
      throw systemError('EMFILE');
    }
    for (const end of ends) this.libc.func('int fcntl(int, int, ...)')(end, F_SETFD, 'int', FD_CLOEXEC);
    this.connection = ends[0];
    // In a worker the terminal belongs to the debugger.
    const input = nodeModule('worker_threads').isMainThread ? 'inherit' : 'ignore';
    this.child = nodeModule('child_process').spawn(process.execPath, commandFor('host/foreign/foreign-helper'), {
      cwd: directory,
      env: environment,
      stdio: [input, this.stdout.descriptor, this.stderr.descriptor, ends[1]],
    });
    // One that could not start shows as a connection that has ended.
    this.child.on('error', () => undefined).unref();
    this.closeInC(ends[1]);
  }

  ask(request: Request): Answer | Death {
    const bytes = encode(request);
    // The run that goes on after a pause asks the same again, and the call is not made twice.
    if (this.unanswered?.equals(bytes) === false && this.answer() === undefined) return this.death();
    if (this.unanswered === undefined) {
      this.unanswered = bytes;
      send(this.connection, bytes);
    }
    return this.answer() ?? this.death();
  }

  /** An idle process ends by itself, and so flushes the files that C has open. */
  close(): void {
    if (this.unanswered !== undefined) this.child.kill('SIGKILL');
    this.closeInC(this.connection);
    for (const descriptor of [this.stdout.descriptor, this.stderr.descriptor]) closeSync(descriptor);
  }

  private answer(): Answer | undefined {
    while (this.poll(Int32Array.of(this.connection, POLLIN), 1, LONGEST_POLL) <= 0) allowPause();
    const answer = receive(this.connection) as Answer | undefined;
    this.unanswered = undefined;
    return answer;
  }

  private death(): Death {
    const { pid, exitCode, signalCode } = this.child;
    if (signalCode !== null) return { signal: signalCode };
    if (exitCode !== null || pid === undefined) return { status: exitCode ?? 1 };
    const status = new Int32Array(1);
    this.libc.func('int waitpid(int, void *, int)')(pid, status, 0);
    const number = status[0] & 0x7f;
    if (number === 0) return { status: (status[0] >> 8) & 0xff };
    const [name] = Object.entries(nodeModule('os').constants.signals).find(([, each]) => each === number) ?? [];
    return { signal: name ?? `signal ${number}` };
  }
}
