export class NamingException extends Error {
  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
  }
}

export class NameNotFoundException extends NamingException {}

export class NameAlreadyBoundException extends NamingException {}

export class InvalidNameException extends NamingException {}
