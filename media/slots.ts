import { html, setChildren, type Child } from "./dom";

type Draw = (width: number) => Child[];

/** How far beyond the window's edge a slot is drawn at once, in pixels. */
const NEAR = 40;

/** The quiet time before slots off the screen are drawn, so that typing never waits for them. */
const QUIET_MS = 400;

const drawers = new WeakMap<HTMLElement, Draw>();
const heights = new Map<string, number>();
let timer: ReturnType<typeof setTimeout> | undefined;

/**
 * A place for something costly, drawn when it comes into view or the page is idle. Until then it keeps the height
 * that it had in the last report, so that nothing moves.
 */
export function slot(key: string, guessedHeight: number, draw: Draw, test?: string): HTMLElement {
  const element = html("div", { class: "slot pending", "data-key": key, "data-test": test });
  element.style.minHeight = `${heights.get(key) ?? guessedHeight}px`;
  drawers.set(element, draw);
  return element;
}

export function drawSlot(element: HTMLElement): void {
  element.classList.remove("pending", "outdated");
  setChildren(element, ...(drawers.get(element)?.(element.clientWidth) ?? []));
  element.style.minHeight = "";
}

/**
 * Gives the page's slots the contents of those in `fresh`, without touching anything else. Charts follow at once, and
 * tables when the page is idle.
 */
export function refillSlots(fresh: Element): void {
  const successors = new Map(
    [...fresh.querySelectorAll<HTMLElement>(".slot")].map((each) => [each.dataset.key, each]),
  );
  for (const element of slots(".slot")) {
    const successor = successors.get(element.dataset.key);
    const draw = successor && drawers.get(successor);
    if (!draw) continue;
    drawers.set(element, draw);
    element.classList.add(element.querySelector("svg.chart") ? "pending" : "outdated");
  }
}

/** Draws a slot again, for one of its controls. It goes by the key, since the slot may have been refilled. */
export function drawSlotOf(key: string): void {
  slots(".slot")
    .filter(({ dataset }) => dataset.key === key)
    .forEach(drawSlot);
}

/** Notes the slots' heights for their successors. */
export function measureSlots(): void {
  for (const element of slots(".slot"))
    heights.set(element.dataset.key ?? "", element.getBoundingClientRect().height);
}

export function drawVisibleSlots(): void {
  for (const element of slots(".slot.pending")) {
    const { top, bottom } = element.getBoundingClientRect();
    if (top > innerHeight + NEAR) break;
    if (bottom > -NEAR && element.clientWidth > 0) drawSlot(element);
  }
  clearTimeout(timer);
  timer = setTimeout(drawNextSlot, QUIET_MS);
}

export function drawAllSlots(): void {
  slots(".slot.pending, .slot.outdated").forEach(drawSlot);
}

function drawNextSlot(): void {
  const [next] = slots(".slot.pending, .slot.outdated");
  if (!next?.clientWidth) return;
  drawSlot(next);
  timer = setTimeout(drawNextSlot);
}

const slots = (selector: string) => [...document.querySelectorAll<HTMLElement>(selector)];
