import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeProgressRing,
  type Dropdown,
} from "@vscode/webview-ui-toolkit";
import { html } from "./dom";

provideVSCodeDesignSystem().register(vsCodeButton(), vsCodeDropdown(), vsCodeOption(), vsCodeProgressRing());

interface Control {
  /** Finds the control again after a redraw. */
  key: string;
  /** What it does, for a tooltip and for a screen reader. */
  help: string;
}

interface ButtonOptions extends Control {
  test?: string;
  appearance?: "primary" | "secondary" | "icon";
}

export function button(
  label: string,
  { key, help, test = key, appearance = "icon" }: ButtonOptions,
  act: () => void,
): HTMLElement {
  const attributes = {
    appearance,
    title: help,
    "aria-label": `${label}: ${help}`,
    "data-key": key,
    "data-test": test,
  };
  const element = html("vscode-button", attributes, label);
  element.addEventListener("click", act);
  return element;
}

export function dropdown(
  labels: string[],
  chosen: number,
  { key, help }: Control,
  choose: (index: number) => void,
): HTMLElement {
  const options = labels.map((label, i) =>
    html("vscode-option", { value: i, selected: i === chosen }, label),
  );
  const element = html(
    "vscode-dropdown",
    { "aria-label": help, title: help, "data-key": key },
    ...options,
  ) as Dropdown;
  // The list is only as wide as the control, so the control makes room for the longest label.
  element.style.width = `min(${Math.max(...labels.map(({ length }) => length)) + 4}ch, 45vw)`;
  element.addEventListener("change", () => choose(element.selectedIndex));
  return element;
}

export function progressRing(): HTMLElement {
  return html("vscode-progress-ring", { "aria-label": "Solving" });
}

/** A button that opens a short list of others. */
export function menu(label: string, key: string, items: HTMLElement[]): HTMLElement {
  const opener = html("summary", { "data-key": key, "data-test": key }, label);
  const list = html("div", {}, ...items);
  const element = html("details", { class: "menu" }, opener, list);
  const close = () => element.removeAttribute("open");
  const leave = () => {
    close();
    opener.focus();
  };
  list.addEventListener("click", leave);
  element.addEventListener("keydown", ({ key }) => key === "Escape" && leave());
  element.addEventListener(
    "focusout",
    ({ relatedTarget }) => element.contains(relatedTarget as Node) || close(),
  );
  return element;
}
