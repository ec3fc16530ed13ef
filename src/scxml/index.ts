/**
 * The classes of `qscxml` without the XML and script parsers. Compiled charts import this.
 *
 * @module qscxml/runtime
 */
export * from "../core/index.js";
export { QResource, type ResourceSource } from "../core/resources/resource.js";
export * from "./datamodel/cpp/index.js";
export * from "./extensions/index.js";
export * from "./inspection/index.js";
export * from "./members/chart-types.js";
export { dynamicCode } from "./datamodel/dynamic-code.js";
export { QScxmlEcmaScriptDataModel } from "./datamodel/ecmascript-model.js";
export { QScxmlNullDataModel } from "./datamodel/null-model.js";
export type { ScxmlSource } from "./chart-reader.js";
export { type ForeachLoopBody, QScxmlDataModel } from "./datamodel/data-model.js";
export type { Dialect } from "./dialect.js";
export { QScxmlError } from "./error.js";
export { type EventType, QScxmlEvent } from "./events/event.js";
export type { LoadOptions, MachineOptions, UrlOptions } from "./options.js";
export { dataContent } from "./engine/features/content.js";
export { finalStates } from "./engine/features/final.js";
export { historyStates } from "./engine/features/history.js";
export { parallelStates } from "./engine/features/parallel.js";
export { qtSignals } from "./engine/features/qt-signals.js";
export { createInvoker } from "./invoke/invocations.js";
export { QScxmlInvokableService, QScxmlInvokableServiceFactory } from "./invoke/invokable-service.js";
export type { Limits } from "./limits.js";
export { Loader } from "./loader.js";
export {
  QScxmlDynamicScxmlServiceFactory,
  QScxmlScxmlService,
  QScxmlStaticScxmlServiceFactory,
} from "./invoke/scxml-service.js";
export { type LoadedStateMachine, QScxmlStateMachine } from "./state-machine.js";
export type { PlainSlotArguments } from "./members/state-slots.js";
export { QScxmlTableData } from "./table-data.js";
export type {
  AssignmentInfo,
  ContainerId,
  EvaluatorId,
  EvaluatorInfo,
  ForeachInfo,
  InvokeInfo,
  ParameterInfo,
  StringId,
} from "./table.js";
