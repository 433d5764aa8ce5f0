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
import { EVALTUI } from '../support/command.ts';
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
