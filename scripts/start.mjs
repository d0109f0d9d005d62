// `npm start`: sets up, then becomes the command, so that signals, streams and the exit status are the command's own.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { setUp } from "./set-up.mjs";
import { readManifest, root } from "./workspace.mjs";

await setUp("cli");

const given = process.argv.slice(2);
// npm moves to the root before it runs a script, and notes in INIT_CWD where the user was.
process.chdir(given.length > 0 ? (process.env.INIT_CWD ?? ".") : root);
const command = path.join(root, "packages/cli", readManifest("packages/cli").bin.poi);
const args = given.length > 0 ? given : ["solve", "examples/shards.csv", "--machines", "8"];
process.argv = [process.execPath, command, ...args];
await import(pathToFileURL(command).href);
