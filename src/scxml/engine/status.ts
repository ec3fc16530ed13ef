// The statuses of an engine. From `RUNNING` on, the machine reports that it is running.
/** Never started, or finished. A run does nothing. */
export const IDLE = 0;
export const STOPPED = 1;
export const RUNNING = 2;
/** Started again by a slot. The restart waits for the end of the run. */
export const RESTARTING = 3;
