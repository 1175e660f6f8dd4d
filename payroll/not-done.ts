/**
 * The type of the failure by which a step says that it did not do what its label says. The Temporal UI draws only a
 * failure in red. The step's result is the failure's one detail, and the workflow goes on with that.
 */
export const NOT_DONE = 'NotDone';
