// The ways in which a file arrives: dropped, pasted, picked, or one of the examples.
import { EXAMPLES, type Example } from "./examples.js";
import { byId } from "./fields.js";

const TYPING_PAUSE_MILLISECONDS = 300;
const PASTED = "Pasted table";

export interface Source {
  readonly file: File;
  /** Where an error in the file is shown. */
  readonly control: HTMLElement;
  /** Given if the file is an example's. */
  readonly example?: Example;
}

/** Calls `onSource` with each new file, and with nothing when the pasted text is erased. */
export function watchSources(onSource: (source: Source | undefined) => void): void {
  const pick = byId("pick", HTMLButtonElement);
  const picker = byId("file", HTMLInputElement);
  const text = byId("text", HTMLTextAreaElement);
  let typing: number | undefined;

  function stopTyping(): void {
    clearTimeout(typing);
    typing = undefined;
  }
  function take(file: File | undefined, example?: Example): void {
    if (!file) return;
    stopTyping();
    text.value = "";
    onSource({ file, control: pick, example });
  }
  function takeText(): void {
    stopTyping();
    onSource(text.value.trim() === "" ? undefined : { file: new File([text.value], PASTED), control: text });
  }

  pick.addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    take(picker.files?.[0]);
    // Otherwise choosing the same file again, after mending it, would not count as a change.
    picker.value = "";
  });
  for (const button of document.querySelectorAll("[id^=example-]")) {
    button.addEventListener("click", () => {
      const example = EXAMPLES[button.id.replace("example-", "")]();
      take(example.jobs, example);
    });
  }

  text.addEventListener("input", () => {
    stopTyping();
    typing = setTimeout(takeText, TYPING_PAUSE_MILLISECONDS);
  });
  // Leaving the box ends the pause, so Solve never sees the text as it was before.
  text.addEventListener("blur", () => {
    if (typing !== undefined) takeText();
  });

  document.addEventListener("paste", ({ clipboardData, target }) => {
    if (!clipboardData || target instanceof HTMLInputElement || target === text) return;
    // A spreadsheet puts a picture of the cells on the clipboard too, so text comes first.
    const pasted = clipboardData.getData("text/plain");
    take(pasted.trim() === "" ? clipboardData.files[0] : new File([pasted], PASTED));
  });

  const showDragging = (dragging: boolean): boolean => document.body.classList.toggle("dragging", dragging);
  document.addEventListener("dragleave", () => showDragging(false));
  document.addEventListener("dragover", (event) => {
    if (showDragging(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
  });
  document.addEventListener("drop", (event) => {
    showDragging(false);
    const file = event.dataTransfer?.files.item(0);
    // A field for another file has taken it.
    if (!file || event.defaultPrevented) return;
    event.preventDefault();
    take(file);
  });
}
