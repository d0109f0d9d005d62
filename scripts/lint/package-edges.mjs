// An ESLint rule that holds every import in a project's src/ to layers.mjs and to the project's own package.json.
import { isBuiltin } from "node:module";
import path from "node:path";
import { readManifest, root } from "../workspace.mjs";
import { LAYERS } from "./layers.mjs";

const projectOf = (file) => path.relative(root, file).split(path.sep).slice(0, 2).join("/");

/** Every string that `node` can evaluate to, or undefined when the source does not show them. */
function specifiersOf(node, scope) {
  if (node.type === "Literal") return [String(node.value)];
  if (node.type === "TemplateLiteral" && node.expressions.length === 0) return [node.quasis[0].value.cooked];
  if (node.type === "TSLiteralType") return specifiersOf(node.literal, scope);
  if (node.type === "TSAsExpression") return specifiersOf(node.expression, scope);
  if (node.type === "ConditionalExpression") {
    const branches = [node.consequent, node.alternate].map((branch) => specifiersOf(branch, scope));
    return branches.includes(undefined) ? undefined : branches.flat();
  }
  if (node.type === "Identifier") {
    const variable = scope.references.find((reference) => reference.identifier === node)?.resolved;
    const [definition] = variable?.defs ?? [];
    if (definition?.parent?.kind === "const" && definition.node.init) {
      return specifiersOf(definition.node.init, variable.scope);
    }
  }
  return undefined;
}

/** The id of the message that the import earns, if any. */
function faultOf(specifier, typesOnly, file) {
  const project = projectOf(file);
  const layer = LAYERS[project];
  if (!layer) return "unknownProject";
  if (specifier.startsWith(".") || path.isAbsolute(specifier)) {
    const target = path.resolve(path.dirname(file), specifier);
    // Only code is hidden behind an entry; the page may bundle an example file from the repository's root.
    const owner = projectOf(target);
    return owner !== project && /^(packages|apps)\//.test(owner) ? "privateFile" : undefined;
  }
  if (isBuiltin(specifier)) return layer.node ? undefined : "nodeApi";

  const [, name, subpath] = /^((?:@[^/]+\/)?[^/?]+)([^?]*)/.exec(specifier);
  if (name.startsWith("@poi/")) {
    const library = name.slice("@poi/".length);
    if (!layer.values.includes(library)) {
      if (!layer.types?.includes(library)) return "edge";
      if (!typesOnly) return "typesOnly";
    }
    if (!(`.${subpath}` in readManifest(`packages/${library}`).exports)) return "privateFile";
  }
  const manifest = readManifest(project);
  const declared = { ...manifest.dependencies, ...manifest.peerDependencies };
  // Types vanish from the build, and a private app is never installed, so either may use a development dependency.
  if (typesOnly || manifest.private) Object.assign(declared, manifest.devDependencies);
  return name in declared ? undefined : "undeclared";
}

export const packageEdges = {
  meta: {
    type: "problem",
    schema: [],
    messages: {
      edge: "{{project}} may not import {{specifier}}: imports go down the layers (docs/architecture.md).",
      typesOnly: "{{project}} may take only types from {{specifier}}: use `import type`.",
      privateFile: "{{specifier}} is not a public entry of its package.",
      nodeApi: "{{project}} also runs in a browser, so it may not import {{specifier}}.",
      undeclared: "{{specifier}} is not a dependency in {{project}}/package.json.",
      computed: "Import a literal or a constant, so that the edge can be checked.",
      unknownProject: "Add {{project}} to scripts/lint/layers.mjs.",
    },
  },
  create(context) {
    const project = projectOf(context.filename);
    function check(source, typesOnly) {
      if (!source) return;
      const specifiers = specifiersOf(source, context.sourceCode.getScope(source));
      if (!specifiers) context.report({ node: source, messageId: "computed" });
      for (const specifier of specifiers ?? []) {
        const messageId = faultOf(specifier, typesOnly, context.filename);
        if (messageId) context.report({ node: source, messageId, data: { project, specifier } });
      }
    }
    // `import { type A }` is not enough: under verbatimModuleSyntax it still loads the module.
    return {
      ImportDeclaration: (node) => check(node.source, node.importKind === "type"),
      "ExportAllDeclaration, ExportNamedDeclaration": (node) => check(node.source, node.exportKind === "type"),
      ImportExpression: (node) => check(node.source, false),
      TSImportType: (node) => check(node.source, true),
    };
  },
};
