// The two programs. Each is a child workflow, so that it has a page of its own in the Temporal UI.
import { ApplicationFailure, setCurrentDetails } from '@temporalio/workflow';
import type { Stoppable } from '../activities/build.js';
import type { FileReport, Program } from '../interface/types.js';
import { VENDORS } from '../payroll/plans.js';
import { activity } from './activities.js';
import { runInput } from './inputs.js';
import { programDetails } from './ui/run-details.js';

export interface ProgramInput {
  snapshotId: string;
}

async function runProgram(program: Program, input: ProgramInput | undefined): Promise<Stoppable<FileReport>> {
  if (
    typeof input?.snapshotId !== 'string' ||
    !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(input.snapshotId)
  ) {
    throw ApplicationFailure.nonRetryable(
      `${program} is one step of a run. Start periodRun instead, with ${runInput.example}`,
      'InputError',
    );
  }
  const written = await activity(`Write the ${VENDORS[program].name} file`).writeFile({
    snapshotId: input.snapshotId,
    program,
  });
  if (written.value) setCurrentDetails(programDetails(written.value));
  return written;
}

export const ppp466 = (input: ProgramInput): Promise<Stoppable<FileReport>> => runProgram('ppp466', input);
export const ppp467 = (input: ProgramInput): Promise<Stoppable<FileReport>> => runProgram('ppp467', input);
