import { randomUUID } from 'node:crypto';

export const resetPoints = async (handle) =>
  (await handle.fetchHistory()).events
    .filter((event) => event.workflowTaskCompletedEventAttributes)
    .map(({ eventId }) => eventId);

export async function reset({ client }, { workflowId, firstExecutionRunId }, point) {
  const { runId } = await client.workflowService.resetWorkflowExecution({
    namespace: 'default',
    workflowExecution: { workflowId, runId: firstExecutionRunId },
    workflowTaskFinishEventId: point,
    requestId: randomUUID(),
    reason: 'test',
  });
  return client.workflow.getHandle(workflowId, runId);
}
