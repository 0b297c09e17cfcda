import { Failure, type ErrorCode } from '../../shared/domain/errors.ts';
import type { Topic } from '../../shared/domain/imports/spelling.ts';

/** A failure that one choice by the user would mend. A dialog can point to that choice; the remedy names its flag. */
export class Question extends Failure {
  readonly topic: Topic;

  constructor(topic: Topic, message: string, remedy: string, code: ErrorCode = 'ambiguous') {
    super(code, message, remedy);
    this.topic = topic;
  }
}
