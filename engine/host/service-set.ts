// The services of a program or of a guest, each made on first use, with the directory and variables that they share.

import { HostError, type Service, type ServiceContext, type ServiceFactory } from './host.ts';
import { stdinService } from './services/stdin.ts';

/** A guest uses the program's own, so that descriptors can be handed to it. */
const SHARED = ['net', 'guest'];

export class Services implements ServiceContext {
  private readonly made = new Map<string, Service>();

  constructor(
    private readonly factories: Readonly<Record<string, ServiceFactory>>,
    public directory: string,
    readonly environment: Record<string, string | undefined>,
    readonly write: ServiceContext['write'],
  ) {}

  /** It starts with copies of the directory and the variables, and has no input. */
  forGuest(): Services {
    const shared = SHARED.map((name) => [name, () => ({ operations: this.service(name).operations })]);
    const stdin = () => stdinService(async () => new Uint8Array(0));
    const factories = { ...this.factories, ...Object.fromEntries(shared), stdin };
    return new Services(factories, this.directory, { ...this.environment }, this.write);
  }

  service(name: string): Service {
    let service = this.made.get(name);
    if (service === undefined) {
      if (!Object.hasOwn(this.factories, name)) throw new HostError(`the host has no service ${name}`, 'ENOSYS');
      service = this.factories[name](this);
      this.made.set(name, service);
    }
    return service;
  }

  find(operation: string): Service['operations'][string] {
    const [family, name] = operation.split('.');
    const { operations } = this.service(family);
    if (!Object.hasOwn(operations, name)) throw new HostError(`the host has no operation ${operation}`, 'ENOSYS');
    return operations[name];
  }

  close(): Promise<unknown> {
    const closing = Array.from(this.made.values(), (service) => service.close?.());
    this.made.clear();
    return Promise.all(closing);
  }
}
