import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll } from "vitest";
import { testInstalledCommand } from "./support/installed-command.js";
import { commitWorkingTree, INSTALLING, scratchFolder, succeed, writeFiles } from "./support/scratch.js";

const scratch = scratchFolder();
const project = path.join(scratch, "project");

beforeAll(async () => {
  const repository = await commitWorkingTree(path.join(scratch, "poi.git"));
  writeFiles(project, { "package.json": { private: true } });
  await succeed(project, "npm", ["install", "--no-audit", `git+${pathToFileURL(repository)}`]);
}, INSTALLING);

testInstalledCommand(project);
