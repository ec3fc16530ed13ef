/**
 * The dialect that follows the W3C's specification wherever Qt does not.
 *
 * @module qscxml/w3c
 */
import { INTERNAL_EVENT, PLATFORM_EVENT } from "../../scxml/events/event.js";
import { defineDialect, type Dialect, SCXML_PROCESSOR } from "../../scxml/dialect.js";
import { prioritise } from "./conflicts.js";
import { copyPayload, readPayload } from "./payload.js";

/** Pass it as `{ dialect: w3c }` to `fromFile`, `fromData` or `fromUrl`. Invoked charts are read the same way. */
export const w3c: Dialect = /* @__PURE__ */ defineDialect("w3c", {
  skipsHistoryAsDefaultInitial: true,
  bindsRootDataFirst: true,
  readsDotStarAsWildcard: true,
  appliesRootTransitions: true,
  sharesLexicalDeclarations: true,
  allowsNonStrictCode: true,
  readsContentAsMarkup: true,
  allowsSemicolonAfterExpression: true,
  copiesBackOnEmptyFinalize: true,
  passesTopLevelDataOnly: true,
  descriptorBoundaries: ".",
  prioritise,
  invokesPerMacrostep: true,
  exitsCancelledChildren: true,
  refusesUnknownInvokeTypes: true,
  dropsFailedSends: true,
  reportsUnreachableSessions: true,
  skipsFailedDoneParameters: true,
  continuesAfterFailedData: true,
  cancelsAllWithSendId: true,
  emptyPayload: undefined,
  failedPayload: undefined,
  doneEventType: PLATFORM_EVENT,
  platformOriginType: "",
  scxmlSendTypes: [SCXML_PROCESSOR, "scxml", "qt:signal"],
  address(event, sender, target) {
    event.data = copyPayload(event.data);
    if (target === "#_internal") {
      event.type = INTERNAL_EVENT;
      event.originType = "";
      return;
    }
    event.origin = `#_scxml_${sender.sessionId()}`;
    const { parent } = sender;
    if (parent && (target === "#_parent" || target === `#_scxml_${parent.sessionId()}`))
      event.invokeId = sender.invokeId;
  },
  loopsOverCopy: true,
  declaresLoopVariables: true,
  nullModelHasNoValues: true,
  failsOnAnyThrow: true,
  values: { readPayload, toText: String },
});
