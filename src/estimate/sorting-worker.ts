import { serveJobs } from '../pipeline/threads.js';
import { type SortingFindings, type SortingJob, trySorting } from './sorting.js';

serveJobs<undefined, SortingJob, SortingFindings>(() => async (job) => [await trySorting(job), []]);
