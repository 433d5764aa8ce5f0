/** The exit statuses that are evaltui's own. A signal gives 128 and its number, as in the shell. */
export const STATUS = {
  success: 0,
  failure: 1,
  usage: 2,
  SIGHUP: 129,
  SIGINT: 130,
  SIGPIPE: 141,
  SIGTERM: 143,
} as const;
