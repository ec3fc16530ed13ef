import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** The folders of `src/`. Each may import only those before it. */
const layers = [
  "core",
  "statemachine",
  "scxml",
  "document",
  "compiler",
  "qml",
  "formats",
  "addons",
  "tools",
  "testing",
];
const folders = (names) => names.map((name) => `./src/${name}`);
const after = (name) => layers.slice(layers.indexOf(name) + 1);

const zones = [
  ...layers.slice(0, -1).map((name) => ({ target: `./src/${name}`, from: folders(after(name)) })),
  {
    target: folders(layers.slice(0, -1)),
    from: "./src/index.ts",
    message: "That would move its side effect into a shared chunk, which bundlers drop. Call installCompiler().",
  },
  {
    target: folders(after("scxml")),
    from: ["./src/scxml/engine", "./src/scxml/engine-of.ts"],
    except: ["./saved-state.ts", "./plan.ts", "./features/all.ts"],
    message: "Outside src/scxml, reach a running machine through session.ts or engine/saved-state.ts.",
  },
];

export default defineConfig(
  { ignores: ["**/dist", "api-docs/site", ".cache", "**/*.generated.ts", "compat-tests/end-to-end/package/fixtures"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }] } },
  {
    files: ["**/*.ts"],
    ignores: ["**/*.test.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["**/*.test.ts"],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/resolver-next": [createTypeScriptImportResolver()],
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
    },
    rules: {
      // As in Qt, a slot is passed beside its receiver: `connect(lamp, lamp.switchLight)`.
      "@typescript-eslint/unbound-method": "off",
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones }],
    },
  },
);
