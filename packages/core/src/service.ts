/** Names something of which each kernel or simulator has one, such as the registry of PHYs. */
export interface Service<T, Host> {
  /** The key. A string, so that two copies of a package share the instance. */
  readonly name: string;
  create(host: Host): T;
}

/** Creates each service on first use. This is what keeps frameworks free of module-level state. */
export class ServiceHost {
  private readonly services = new Map<string, unknown>();

  service<T>(service: Service<T, this>): T {
    if (!this.services.has(service.name)) this.services.set(service.name, service.create(this));
    return this.services.get(service.name) as T;
  }
}
