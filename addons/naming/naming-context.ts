import { didYouMean, messageOf, type Container } from 'mortise';
import { InvalidNameException, NameAlreadyBoundException, NameNotFoundException, NamingException } from './errors.js';
import { FACTORY_HINT, factoryClassOf, Reference } from './reference.js';

interface Binding {
  readonly value: unknown;
  /** A reference's object, from the first lookup on. */
  built?: Promise<unknown>;
}

/**
 * A flat table of names. Each container keeps its own bindings, so that they end with it. A portal also sees root's,
 * and unless it is private, root and the other portals see its own.
 */
export class NamingContext {
  readonly #bindings = new Map<string, Binding>();
  /** The portals that share their bindings through this context. */
  readonly #guests = new Set<NamingContext>();
  readonly #builtObjects: unknown[] = [];

  /** @internal */
  constructor(
    private readonly container: Container,
    private readonly parent: NamingContext | undefined,
    private readonly isPrivate: boolean,
  ) {
    if (parent && !isPrivate) parent.#guests.add(this);
  }

  /** The bound object; for a `Reference`, what its factory builds. */
  async lookup<T = unknown>(name: string): Promise<T> {
    const owner = this.#ownerOf(name, this.#visible());
    const binding = owner.#bindings.get(name)!;
    if (!(binding.value instanceof Reference)) return binding.value as T;
    try {
      return (await (binding.built ??= owner.#build(binding.value))) as T;
    } catch (cause) {
      binding.built = undefined;
      throw new NamingException(`${name} cannot be looked up. ${messageOf(cause)}`, { cause });
    }
  }

  bind(name: string, value: unknown): void {
    this.#refuseTaken(name);
    this.rebind(name, value);
  }

  rebind(name: string, value: unknown): void {
    const writable = this.#writable();
    // What would hide the new binding goes. Root's own stays beneath, for when this portal has stopped.
    for (const context of writable.slice(0, writable.indexOf(this))) context.#bindings.delete(name);
    this.#bindings.set(valid(name), { value });
  }

  unbind(name: string): void {
    this.#ownerOf(name, this.#writable());
    for (const context of this.#writable()) context.#bindings.delete(name);
  }

  rename(oldName: string, newName: string): void {
    const owner = this.#ownerOf(oldName, this.#writable());
    const binding = owner.#bindings.get(oldName)!;
    this.#refuseTaken(newName);
    this.unbind(oldName);
    owner.#bindings.set(newName, binding);
  }

  /** Every name that `lookup` finds, sorted. */
  list(): string[] {
    return [...new Set(this.#visible().flatMap((context) => [...context.#bindings.keys()]))].sort();
  }

  /** @internal Takes a portal's bindings out of sight. */
  withdraw(portal: Container): void {
    for (const guest of this.#guests) if (guest.container === portal) this.#guests.delete(guest);
  }

  /** @internal Closes what this container's factories built. */
  async close(): Promise<void> {
    const built = this.#builtObjects.splice(0) as ({ close?(): unknown } | undefined)[];
    await Promise.all(built.map(async (object) => await object?.close?.()));
  }

  /** The contexts whose bindings this one may change, strongest first. */
  #writable(): NamingContext[] {
    return this.parent && !this.isPrivate ? this.parent.#writable() : [this, ...this.#guests].reverse();
  }

  #visible(): NamingContext[] {
    const shared = this.parent ? this.parent.#visible() : this.#writable();
    return this.parent ? [this, ...shared] : shared;
  }

  #ownerOf(name: string, contexts: readonly NamingContext[]): NamingContext {
    const owner = contexts.find((context) => context.#bindings.has(valid(name)));
    if (owner) return owner;
    const hint = didYouMean(name, this.list()) ?? 'Bind it with a BindReferencePlugin.';
    throw new NameNotFoundException(`Nothing is bound to ${name} in the container ${this.container.name}. ${hint}`);
  }

  #refuseTaken(name: string): void {
    if (this.#writable().some((context) => context.#bindings.has(valid(name)))) {
      throw new NameAlreadyBoundException(`${name} is already bound. Unbind it first, or use rebind.`);
    }
  }

  async #build(reference: Reference): Promise<unknown> {
    const factory = factoryClassOf(reference.factory, this.container);
    if (!factory) throw new NamingException(`There is no object factory ${reference.factory}. ${FACTORY_HINT}`);
    const object = await this.container.create(factory).getObjectInstance(reference);
    this.#builtObjects.push(object);
    return object;
  }
}

function valid(name: string): string {
  if (typeof name === 'string' && name.trim() !== '') return name;
  throw new InvalidNameException('A name must not be empty.');
}
