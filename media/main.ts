import { REPORT_ELEMENT } from "../server/src/report/document";
import type { HostMessage } from "../server/src/report/messages";
import type { Report } from "../server/src/report/report";
import { isInEditor, remember, request } from "./host";
import { Page } from "./page";
import { currentViewpoint } from "./redraw";
import { drawAllSlots, drawVisibleSlots } from "./slots";
import "./styles/theme.css";
import "./styles/page.css";
import "./styles/report.css";
import "./styles/controls.css";
import "./styles/tables.css";
import "./styles/charts.css";
import "./styles/formulas.css";

const page = new Page();
addEventListener("scroll", drawVisibleSlots, { passive: true });
addEventListener("resize", drawVisibleSlots);
addEventListener("beforeprint", drawAllSlots);
if (isInEditor) listenToEditor();
else showEmbeddedReport();

function listenToEditor(): void {
  addEventListener("message", ({ data }: MessageEvent<HostMessage>) => {
    if (data.type === "identify") remember({ model: data.model });
    else page.receive(data);
  });
  addEventListener("scrollend", () => remember({ viewpoint: currentViewpoint() }));
  request({ type: "ready" });
}

function showEmbeddedReport(): void {
  // The same classes as in VS Code choose the colours, and tell the toolkit to read them again.
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const followTheme = () => document.body.classList.toggle("vscode-dark", dark.matches);
  dark.addEventListener("change", followTheme);
  followTheme();
  const report: Report = JSON.parse(document.getElementById(REPORT_ELEMENT)?.textContent ?? "");
  page.receive({ type: "report", report });
}
