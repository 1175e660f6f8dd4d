/** The history of each workflow run on the campus's task queue, with its type. */
export async function historiesOf({ client, taskQueue }) {
  const histories = [];
  for await (const { workflowId, runId, type } of client.workflow.list({
    query: `TaskQueue = '${taskQueue}'`,
  })) {
    histories.unshift({
      workflowId,
      type,
      history: await client.workflow.getHandle(workflowId, runId).fetchHistory(),
    });
  }
  return histories;
}
