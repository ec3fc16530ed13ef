import { installChartReader } from "../../scxml/chart-reader.js";
import { modelsByPluginKey } from "../../scxml/datamodel/data-model.js";
import { QScxmlEcmaScriptDataModel } from "../../scxml/datamodel/ecmascript-model.js";
import { QScxmlNullDataModel } from "../../scxml/datamodel/null-model.js";
import { reader } from "./reader.js";

/**
 * Installs the compiler in the runtime's classes, so that they can load charts. Each entry that loads charts calls this
 * itself. Importing another entry for the effect would move the call into a shared chunk, which bundlers drop.
 */
export function installCompiler(): void {
  installChartReader(reader);
  modelsByPluginKey.set("ecmascriptdatamodel", () => new QScxmlEcmaScriptDataModel());
  modelsByPluginKey.set("nulldatamodel", () => new QScxmlNullDataModel());
}
