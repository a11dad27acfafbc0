// Each door has its own way to say these: a command by its message, the admin API by a status.
import { SetupError } from '../platform/setup-error.js';

/** It knows which value was refused, so that each door can call that by its own name for it. */
export class BadFieldError extends SetupError {
  constructor(
    readonly field: string,
    readonly remedy: string,
  ) {
    super(`${field} cannot be used. ${remedy}`);
  }
}

export class NotFoundError extends SetupError {}

/** The request is sound, but what is stored stands in its way. */
export class ConflictError extends SetupError {}

/** Another has this value. It knows the field, so that a form can mark it. */
export class TakenError extends ConflictError {
  constructor(
    readonly field: string,
    readonly remedy: string,
  ) {
    super(`${field} cannot be used. ${remedy}`);
  }
}

/** The caller may do this kind of thing, but not this one. */
export class ForbiddenError extends SetupError {}
