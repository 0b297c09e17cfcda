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

/** A fault in one row, which the user may choose to pass over. */
export class Skippable extends Failure {
  constructor({ code, message, remedy = '' }: Failure) {
    super(code, message, `${remedy} Or pass over such rows with --skip-bad-rows.`.trim());
  }
}
