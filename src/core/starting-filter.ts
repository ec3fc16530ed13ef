import { type Filter, withRules } from "./log-rules.js";

/** The filter until the application sets rules. */
export const startingFilter: Filter = /* @__PURE__ */ withRules("");
