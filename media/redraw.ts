import type { Viewpoint } from "./host";
import { drawSlot, drawVisibleSlots, measureSlots } from "./slots";

const find = (key: string) => document.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`);

/** Undefined at the top of the page, which is where the reader then wants to stay. */
export function currentViewpoint(): Viewpoint | undefined {
  if (scrollY === 0) return undefined;
  const anchors = [...document.querySelectorAll<HTMLElement>("main .slot")];
  const anchor = anchors.find((element) => element.getBoundingClientRect().bottom > 0) ?? anchors.at(-1);
  return anchor && { key: anchor.dataset.key ?? "", offset: anchor.getBoundingClientRect().top };
}

/** Changes the page within one frame, and puts the scroll positions and the focus back as they were. */
export function redraw(change: () => void, viewpoint = currentViewpoint()): void {
  const focused = document.hasFocus()
    ? document.activeElement?.closest<HTMLElement>("[data-key]")
    : undefined;
  const focusedSlot = focused?.closest<HTMLElement>(".slot")?.dataset.key;
  measureSlots();
  change();
  const returnToViewpoint = () => {
    const anchor = viewpoint && find(viewpoint.key);
    if (anchor) scrollBy(0, anchor.getBoundingClientRect().top - viewpoint.offset);
  };
  returnToViewpoint();
  const home = focusedSlot && find(focusedSlot);
  if (home && home.classList.contains("pending")) drawSlot(home);
  drawVisibleSlots();
  returnToViewpoint();
  if (focused && !focused.isConnected) find(focused.dataset.key ?? "")?.focus({ preventScroll: true });
}

const scrolls = new Map<string, [left: number, top: number]>();

/** Makes a box come back scrolled as its predecessor with the same key was. */
export function keepScroll(box: HTMLElement, key: string): HTMLElement {
  box.addEventListener("scroll", () => scrolls.set(key, [box.scrollLeft, box.scrollTop]), { passive: true });
  const place = scrolls.get(key);
  // By then the box is in the document, and nothing has been painted yet.
  if (place) queueMicrotask(() => box.scrollTo(...place));
  return box;
}

/** Puts an element just below the header. `scrollIntoView` would also shift the editor's frame around the page. */
export function scrollToTop(element: Element | null): void {
  const header = document.querySelector("header")?.offsetHeight ?? 0;
  if (element) scrollBy(0, element.getBoundingClientRect().top - header - 8);
}
