// How changesets words a changelog. Its default starts each entry with a commit's hash, which tells a user nothing.
export default {
  getReleaseLine: ({ summary }) => `- ${summary.trim().replace(/\n(?=.)/g, "\n  ")}`,

  getDependencyReleaseLine(_changesets, dependencies) {
    const versions = dependencies.map(({ name, newVersion }) => `\`${name}@${newVersion}\``);
    return versions.length > 0 ? `- Needs ${versions.join(", ")}.` : "";
  },
};
