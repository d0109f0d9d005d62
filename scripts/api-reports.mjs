import { mkdirSync, rmSync } from "node:fs";
import path from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { entriesOf, projectsIn } from "./workspace.mjs";

function configFor(folder, { specifier, types }, destination) {
  const compilerOptions = { module: "NodeNext", lib: ["ES2023", "DOM"], types: [], strict: true, skipLibCheck: true };
  const declarations = path.join(folder, types);
  return ExtractorConfig.prepare({
    packageJsonFullPath: path.join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: declarations,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: [declarations] } },
      apiReport: {
        enabled: true,
        reportFileName: specifier.replace("@poi/", "").replaceAll("/", "."),
        reportFolder: destination,
        reportTempFolder: destination,
        // A type that an export only mentions is part of the promise too.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: "error" } } },
    },
  });
}

/** Replaces the folder `destination` by one report for each entry of each built package. */
export function writeApiReports(destination) {
  rmSync(destination, { recursive: true, force: true });
  mkdirSync(destination, { recursive: true });
  for (const { folder, manifest } of projectsIn("packages")) {
    const configs = entriesOf(manifest).map((entry) => configFor(folder, entry, destination));
    if (configs.length === 0) continue;
    const additionalEntryPoints = configs.map((config) => config.mainEntryPointFilePath);
    const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
    for (const config of configs) {
      const messageCallback = (message) => (message.handled = message.logLevel !== "error");
      const { succeeded } = Extractor.invoke(config, { localBuild: true, compilerState, messageCallback });
      if (!succeeded) throw new Error(`Cannot report the API of ${config.mainEntryPointFilePath}`);
    }
  }
}
