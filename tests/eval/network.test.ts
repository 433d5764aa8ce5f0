import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import test, { type ExecutionContext } from 'ava';
import fc from 'fast-check';
import { EVALTUI } from '../support/command.ts';
import { mutationsOf } from '../support/mutations.ts';
import { run } from '../support/run.ts';

const HOST = '127.0.0.1';
const LARGE = 'añb🙂'.repeat(1_000_000);

async function listen(t: ExecutionContext, server: net.Server): Promise<number> {
  await once(server.listen(0, HOST, 1024), 'listening');
  t.teardown(() => server.close());
  return (server.address() as net.AddressInfo).port;
}

/** Runs Eval statements that have `client`, an HttpClient of the Node server. */
async function withClient(t: ExecutionContext, server: net.Server, statements: string): Promise<string> {
  const result = await run(`define client = HttpClient("${HOST}", ${await listen(t, server)}); ${statements}`);
  t.is(result.stderr, '');
  return result.stdout;
}

/** Keeps a TcpServer running while `visit` does, and gives the server's final counts. */
function withServer(t: ExecutionContext, handler: string, visit: (port: number) => Promise<void>): Promise<string> {
  const control = http.createServer(async (request, response) => {
    await t.notThrowsAsync(visit(Number(request.url?.slice(1))));
    response.end();
  });
  return withClient(
    t,
    control,
    `define read_through = function(sock, ending) {
       define pieces = [sock->recv(65536)];
       while(!car(pieces)->ends_with(ending)) pieces = cons(sock->recv(65536), pieces);
       ""->join(reverse(pieces));
     };
     define reply = function(sock, body) sock->send("HTTP/1.0 200 OK\\r\\n\\r\\n" ++ body);
     define server = TcpServer(0, function(sock, address, port) ${handler});
     server->start();
     client->get("/" ++ \`number->string\`(server->port));
     while(server->connections() > 0) thread_sleep(0.001);
     print(server->requests());`,
  );
}

async function fetchText(port: number, path: string, body?: string): Promise<string> {
  const request = http.request({ host: HOST, port, path, method: body ? 'POST' : 'GET', agent: false }).end(body);
  const [response] = await once(request, 'response');
  return text(response);
}

test('a TcpServer holds 200 of Node’s requests at once', async (t) => {
  const handler = `{
    define path = read_through(sock, "\\r\\n\\r\\n")->split(" ")[1];
    while(server->requests() < 200) thread_sleep(0.005);
    reply(sock, path);
  }`;
  const paths = Array.from({ length: 200 }, (_, index) => `/${index}`);
  const served = await withServer(t, handler, async (port) => {
    t.deepEqual(await Promise.all(paths.map((path) => fetchText(port, path))), paths);
  });
  t.is(served, '200\n');
});

test('a TcpServer takes and gives a large body', async (t) => {
  await withServer(t, 'reply(sock, read_through(sock, "$"))', async (port) => {
    t.true((await fetchText(port, '/', `${LARGE}$`)).endsWith(`\r\n\r\n${LARGE}$`));
  });
});

test('a TcpServer outlives a peer that resets', async (t) => {
  const handler =
    '{ sock->send("HTTP/1.0 200 OK\\r\\n\\r\\n"); read_through(sock, "\\r\\n\\r\\n"); sock->send("fine"); }';
  const served = await withServer(t, handler, async (port) => {
    const rude = net.connect(port, HOST);
    await once(rude, 'data');
    rude.resetAndDestroy();
    t.is(await fetchText(port, '/'), 'fine');
  });
  t.is(served, '2\n');
});

test('HttpClient has 200 requests open at once', async (t) => {
  const waiting: (() => void)[] = [];
  const server = http.createServer((request, response) => {
    if (waiting.push(() => response.end(request.url?.slice(1))) === 200) for (const answer of waiting) answer();
  });
  const program = `define replies = [async client->get("/" ++ \`number->string\`(n)) for n in iota(200)];
    print([await(reply)[1]->to_number() for reply in replies] == iota(200));`;
  t.is(await withClient(t, server, program), '#t\n');
});

test('HttpClient posts and reads a large body, with and without a stated length', async (t) => {
  const server = http.createServer(async (request, response) => {
    const body = await text(request);
    if (request.url === '/stated') response.setHeader('Content-Length', Buffer.byteLength(body));
    response.end(body);
  });
  const program = `define body = "añb🙂"->repeat(1000000);
    print([client->post(path, body) == [200, body] for path in ["/stated", "/unstated"]]);`;
  t.is(await withClient(t, server, program), '(#t #t)\n');
});

test('HttpClient joins a character that is split across packets', async (t) => {
  const server = http.createServer(async (_, response) => {
    response.setHeader('Content-Length', 4);
    for (const byte of Buffer.from('🙂')) await sleep(5, response.write(Uint8Array.of(byte)));
    response.end();
  });
  t.is(await withClient(t, server, 'print(client->get("/"));'), '(200 "🙂")\n');
});

test('HttpClient gives status 0 when the peer resets', async (t) => {
  const server = http.createServer((request) => request.socket.resetAndDestroy());
  t.is(await withClient(t, server, 'print(client->get("/"));'), '(0 "")\n');
});

/** A server that answers each request with the next of these, in pieces of three bytes, and then closes. */
function scripted(responses: string[], requests: string[] = []): net.Server {
  return net.createServer({ noDelay: true }, async (socket) => {
    socket.on('error', () => {});
    requests.push(String(await once(socket, 'data')));
    const response = Buffer.from(responses[requests.length - 1]);
    for (let at = 0; at < response.length; at += 3) await sleep(0, socket.write(response.subarray(at, at + 3)));
    socket.end();
  });
}

const CHUNKED = 'HTTP/1.1 200 OK\r\nTransfer-Encoding: Chunked\r\n';
// biome-ignore format: a table
const RESPONSES = [
  ['HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\nHTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 OK\r\n\r\nreal', '(200 "real")'],
  [`${CHUNKED}Content-Length: 2\r\n\r\n2;a=b\r\né\r\n00A\r\n0123\r\n6789\r\n0\r\nSum: 1\r\n\r\n`, '(200 "é0123\\r\\n6789")'],
  ['HTTP/1.1 200 OK\r\ncontent-length:\r\n 2, 2\r\n\r\nabcd', '(200 "ab")'],
  ['HTTP/1.1 304 Not Modified\r\nContent-Length: 9\r\n\r\n', '(304 "")'],
  ['HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\nfour', 'HttpClient: the response ends after 4 of its 100 bytes'],
  ['HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab', 'HttpClient: the response has an invalid Content-Length: 1, 2'],
  [`${CHUNKED}\r\n2\r\nab\r\n`, 'HttpClient: the response ends before its last chunk'],
  [`${CHUNKED}\r\n2\r\nabc\r\n0\r\n\r\n`, 'HttpClient: the response has a malformed chunk'],
  ['HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip\r\n\r\n', 'HttpClient: the response has a transfer coding that is not supported: gzip'],
];
const getting = (count: number) =>
  `for(let n in iota(${count})) print(try client->get("/") catch(e) \`error-object-message\`(e));`;

test('HttpClient reads a response as it is framed, or says what is wrong with it', async (t) => {
  const printed = await withClient(t, scripted(RESPONSES.map(([sent]) => sent)), getting(RESPONSES.length));
  t.deepEqual(
    printed.trimEnd().split('\n'),
    RESPONSES.map(([, result]) => result),
  );
});

test('mutations of a response are read, or refused in our own words', async (t) => {
  const mutants = fc.sample(mutationsOf(RESPONSES.map(([sent]) => sent)), { seed: 4, numRuns: 150 });
  const server = net.createServer((socket) => socket.once('data', () => socket.end(mutants.pop() as string)));
  const printed = await withClient(t, server, getting(mutants.length));
  t.is(printed.match(/^(\(\d+ "|HttpClient: the response )/gm)?.length, 150);
});

test('HttpClient names the port, and escapes the path once', async (t) => {
  const requests: string[] = [];
  const server = scripted(['', ''], requests);
  await withClient(t, server, 'client->get("/a b/é%20%?q=<1>&r=/#part"); client->get("");');
  const host = `Host: ${HOST}:${(server.address() as net.AddressInfo).port}`;
  t.deepEqual(
    requests.map((request) => request.split('\r\n', 2)),
    [
      ['GET /a%20b/%C3%A9%20%25?q=%3C1%3E&r=/ HTTP/1.0', host],
      ['GET / HTTP/1.0', host],
    ],
  );
});

test('a refused connection names the address and the cause', async (t) => {
  const { stderr } = await run(
    `define server = TcpServer(0, list); server->stop(); TcpClient("${HOST}", server->port);`,
  );
  t.regex(stderr, /TcpClient: couldn't connect to 127\.0\.0\.1:\d+: Connection refused/);
});

test('data still queued when the process ends is delivered', async (t) => {
  const server = net.createServer();
  const directory = mkdtempSync(join(tmpdir(), 'evaltui-net-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  const program = join(directory, 'send.eval');
  writeFileSync(
    program,
    `TcpClient("${HOST}", ${await listen(t, server)})->send("x"->repeat(4000000)); print("sent");`,
  );
  const child = spawn(process.execPath, [EVALTUI, 'run', program]);
  const [[socket]] = await Promise.all([once(server, 'connection'), once(child.stdout, 'data')]);
  t.is((await text(socket)).length, 4_000_000);
});
