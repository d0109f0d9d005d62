// The files that go with the jobs. Each has a field, whose button has the file's name as its id.
import { byId } from "./fields.js";
import type { SideFiles } from "./messages.js";

const NAMES = ["cluster", "history", "rates"] as const satisfies readonly (keyof SideFiles)[];

const files: { -readonly [Name in keyof SideFiles]: File } = {};

function hold(name: keyof SideFiles, file: File | undefined): void {
  files[name] = file;
  byId(`${name}-name`, HTMLElement).textContent = file?.name ?? "";
  byId(`${name}-remove`, HTMLElement).hidden = !file;
}

export const sideFiles = (): SideFiles => ({ ...files });

export function setSideFiles(next: SideFiles): void {
  for (const name of NAMES) hold(name, next[name]);
}

/** A file is picked, or dropped on its field. */
export function watchSideFiles(onChange: () => void): void {
  for (const name of NAMES) {
    const button = byId(name, HTMLElement);
    const picker = byId(`${name}-file`, HTMLInputElement);
    const take = (file: File | undefined): void => {
      hold(name, file);
      onChange();
    };
    button.addEventListener("click", () => picker.click());
    picker.addEventListener("change", (event) => {
      event.stopPropagation();
      if (picker.files?.length) take(picker.files[0]);
      picker.value = "";
    });
    byId(`${name}-remove`, HTMLElement).addEventListener("click", () => {
      button.focus();
      take(undefined);
    });
    button.closest<HTMLElement>(".field")?.addEventListener("drop", (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      take(event.dataTransfer.files[0]);
    });
  }
}
