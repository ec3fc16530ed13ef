// A browser has no environment, so a page that sets no rules does without their parser.
export { withoutRules as startingFilter } from "./log-rules.js";
