import { createRequire } from "node:module";
import { join } from "node:path";
import { createProgram } from "@weibel/cli";
import { z } from "zod";
import { configSchema } from "../../packages/runtime/src/config/schema.js";
import { clientOf } from "../api/client.js";
import { install } from "../support/office.js";
import { ROOT } from "../support/processes.js";

// What scripts, programs and configs outside Weibel can rely on.

export const snapshotFile = (release) => join(import.meta.dirname, `${release}.interface.json.gz`);

export const parts = {
  commands: () => outlineOf(createProgram()),
  config: () => z.toJSONSchema(configSchema("/"), { io: "input", unrepresentable: "any" }),
  async api() {
    const site = await install();
    const { url } = await site.start("api");
    return (await (await clientOf({ ...site, url })).get("/openapi.json")).json;
  },
  library: async () => (await Promise.all(["weibel/codec", "weibel/rules"].map(exportsOf))).flat(),
  rules: async () => Object.keys((await load("weibel/rules")).rules),
};

function outlineOf(command) {
  return {
    names: [command.name(), ...command.aliases()],
    arguments: command.registeredArguments.map((argument) => {
      const { required, variadic, argChoices: choices } = argument;
      return { name: argument.name(), required, variadic, choices };
    }),
    options: command.options.map((option) => ({
      names: [option.short, option.long].filter(Boolean),
      takesValue: option.required || option.optional,
      ...{ required: option.mandatory, variadic: option.variadic, choices: option.argChoices },
    })),
    commands: command.commands.map(outlineOf),
  };
}

/** The package's own name leads through its `exports` into `dist/`, as it does for a user. */
const load = (library) => import(createRequire(join(ROOT, "package.json")).resolve(library));

/** A value counts if the code has it and the declarations name it. */
async function exportsOf(library) {
  // The compiler that builds Weibel has no API, and the client generator's has.
  const ts = createRequire(join(ROOT, "scripts/client-generator/package.json"))("typescript");
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const resolve = (name, from) => ts.resolveModuleName(name, from, options, ts.sys).resolvedModule;
  const entry = resolve(library, join(ROOT, "user.ts")).resolvedFileName;
  const program = ts.createProgram([entry], options, {
    ...ts.createCompilerHost(options),
    // Reading the dependencies' declarations would take seconds.
    resolveModuleNames: (names, from) =>
      names.map((name) => (name.startsWith(".") ? resolve(name, from) : undefined)),
  });
  const checker = program.getTypeChecker();
  const { Alias, Type, Value, ValueModule } = ts.SymbolFlags;
  const list = (module, values, prefix = "") =>
    checker.getExportsOfModule(module).flatMap((symbol) => {
      const target = symbol.flags & Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const [name, value] = [prefix + symbol.name, values?.[symbol.name]];
      if (target.flags & ValueModule) return list(target, value, `${name}.`);
      return [
        target.flags & Type && `${library}: type ${name}`,
        target.flags & Value && value !== undefined && `${library}: value ${name}`,
      ].filter(Boolean);
    });
  return list(checker.getSymbolAtLocation(program.getSourceFile(entry)), await load(library));
}
