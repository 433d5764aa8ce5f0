// The language server's thread. Its parent passes on standard input, with null for the end, and prints what it posts.

import { PassThrough, Writable } from 'node:stream';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { serve } from './server.ts';

const parent = parentPort as MessagePort;
const input = new PassThrough();
const output = new Writable({
  write(piece: Buffer, _encoding, done) {
    parent.postMessage(piece.toString());
    done();
  },
});

const leave = serve(input, output, { includePaths: workerData, exit: (status) => process.exit(status) });
parent.on('message', (bytes: Uint8Array | null) => (bytes === null ? leave() : input.write(bytes)));
