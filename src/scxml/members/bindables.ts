// The properties of a machine that Qt makes bindable. They read the engine, since the public getters report to bindings.
import { MemberProperty } from "../../core/objects/member-property.js";
import { copyVariant, type QVariantMap } from "../../core/variant/plain-values.js";
import { installedReader } from "../chart-reader.js";
import type { QScxmlDataModel } from "../datamodel/data-model.js";
import { engineOf } from "../engine-of.js";
import type { QScxmlInvokableService } from "../invoke/invokable-service.js";
import type { Loader } from "../loader.js";
import type { QScxmlStateMachine } from "../state-machine.js";
import type { QScxmlTableData } from "../table-data.js";

export const initializedProperty = /* @__PURE__ */ new MemberProperty<QScxmlStateMachine, boolean>(
  (machine) => engineOf(machine).isInitialized,
);

export const dataModelProperty = /* @__PURE__ */ new MemberProperty<QScxmlStateMachine, QScxmlDataModel | null>(
  (machine) => engineOf(machine).dataModel(),
  (machine, model) => model && machine.setDataModel(model),
);

export const loaderProperty = /* @__PURE__ */ new MemberProperty<QScxmlStateMachine, Loader | null>(
  (machine) => engineOf(machine).loader ?? installedReader?.defaultLoader ?? null,
  (machine, loader) => machine.setLoader(loader),
);

export const tableDataProperty = /* @__PURE__ */ new MemberProperty<QScxmlStateMachine, QScxmlTableData | null>(
  (machine) => engineOf(machine).tableData,
  (machine, tableData) => tableData && machine.setTableData(tableData),
);

export const initialValuesProperty = /* @__PURE__ */ new MemberProperty<QScxmlStateMachine, QVariantMap>(
  (machine) => copyVariant(engineOf(machine).initialValues) ?? {},
  (machine, values) => machine.setInitialValues(values),
);

export const invokedServicesProperty = /* @__PURE__ */ new MemberProperty<QScxmlStateMachine, QScxmlInvokableService[]>(
  (machine) => engineOf(machine).invocations?.services() ?? [],
);
