// Lets tests that are declared one by one share a process.

/**
 * `runAll` takes a list of jobs and gives their results, in order. The function returned here adds
 * a job, and gives a way to ask for its result. The first to ask runs every job added so far.
 */
export function batch(runAll) {
  let next = { jobs: [] };
  return function add(job) {
    if (next.results) next = { jobs: [] };
    const own = next;
    const index = own.jobs.push(job) - 1;
    return async () => {
      own.results ??= runAll(own.jobs);
      return (await own.results)[index];
    };
  };
}
