import type { Place } from './source.js';

export type VariableOrigin = '-D' | 'environment' | 'properties file' | 'PropertyConfigurator' | 'built in';

export interface Variable {
  readonly value: string;
  readonly origin: VariableOrigin;
  /** Its line of exo.properties. */
  readonly place?: Place;
}

export interface VariableSource {
  lookUp(name: string): Variable | undefined;
}

type Environment = Readonly<Record<string, string | undefined>>;

/** What `${name}` reads, from the strongest source that has the name. */
export class Variables implements VariableSource {
  readonly fromFile = new Map<string, string>();
  readonly configured = new Map<string, string>();
  readonly builtIn = new Map<string, string>();

  constructor(
    private readonly given: ReadonlyMap<string, string> = new Map(),
    private readonly env: Environment = {},
    readonly placesInFile = new Map<string, Place>(),
  ) {}

  lookUp(name: string): Variable | undefined {
    return (
      found(this.given.get(name), '-D') ??
      found(this.#fromEnvironment(name), 'environment') ??
      found(this.fromFile.get(name), 'properties file', this.placesInFile.get(name)) ??
      found(this.configured.get(name), 'PropertyConfigurator') ??
      found(this.builtIn.get(name), 'built in')
    );
  }

  get(name: string): string | undefined {
    return this.lookUp(name)?.value;
  }

  names(): string[] {
    return [this.given, this.fromFile, this.configured, this.builtIn].flatMap((layer) => [...layer.keys()]);
  }

  copy(): Variables {
    const copy = new Variables(this.given, this.env, this.placesInFile);
    for (const layer of ['fromFile', 'configured', 'builtIn'] as const) {
      this[layer].forEach((value, name) => copy[layer].set(name, value));
    }
    return copy;
  }

  #fromEnvironment(name: string): string | undefined {
    // Only dotted names, or ${user} and ${path} would pick up the shell's.
    if (!name.includes('.')) return undefined;
    const variable = name.startsWith('env.') ? name.slice('env.'.length) : name.toUpperCase().replace(/[.-]/g, '_');
    return Object.hasOwn(this.env, variable) ? this.env[variable] : undefined;
  }
}

function found(value: string | undefined, origin: VariableOrigin, place?: Place): Variable | undefined {
  return value === undefined ? undefined : { value, origin, place };
}
