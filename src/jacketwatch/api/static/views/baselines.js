// Uploading records, and proposing, reviewing and approving baselines.

import { download, post, upload } from "../core/api.js";
import { h } from "../core/dom.js";
import { number, percent, sentence, time, words } from "../core/format.js";
import {
  bullets,
  card,
  columns,
  details,
  empty,
  facts,
  link,
  note,
  pagedList,
  quiet,
  stack,
  table,
} from "../parts/blocks.js";
import {
  actionButton,
  forRole,
  form,
  numberField,
  select,
  submitButton,
  textField,
  timeField,
  utc,
} from "../parts/forms.js";
import { jobList } from "../parts/jobs.js";
import { alertTitle } from "../parts/status.js";

const MAX_RECORD_BYTES = 2 ** 30;

export function baselinesView(page) {
  const none = () =>
    empty(
      "There is no baseline yet, so damage cannot be detected. The first is learned by itself from the first usable windows: stream samples, or upload records.",
    );
  const render = (baselines) => (baselines.length ? stack(baselines.map((each) => baselineCard(page, each))) : none());
  page.add(
    columns(
      pagedList(page, { path: "baselines", size: 5, render }),
      stack(
        card(
          "Upload a record",
          forRole("engineer", "uploading", () => uploadForm(page)),
        ),
        card(
          "Propose a baseline",
          forRole("engineer", "proposing one", () => proposalForm(page)),
        ),
        card(
          "Jobs",
          jobList(page, ({ work }) => work.kind !== "assessment", "Uploads and proposals show here as they run."),
        ),
      ),
    ),
  );
}

function baselineCard(page, baseline) {
  const { id, state, version, modes } = baseline;
  const active = page.platform.baseline;
  const isProposed = state === "proposed";
  const isCompared = isProposed && active;
  const nearest = (hz) =>
    active.modes.map((mode) => mode.measured_hz).reduce((a, b) => (Math.abs(b - hz) < Math.abs(a - hz) ? b : a));
  const rows = modes.map((mode, index) => [
    index + 1,
    ...[mode.measured_hz, mode.design_hz, mode.updated_hz, mode.mac].map((value) => number(value, 3)),
    ...(isCompared ? [percent(mode.measured_hz / nearest(mode.measured_hz) - 1, 2)] : []),
  ]);
  const headings = [
    "Mode",
    "Measured, Hz#",
    "As drawn, Hz#",
    "Updated, Hz#",
    "MAC#",
    ...(isCompared ? ["From the nearest active#"] : []),
  ];
  const review = [
    table("Modes", headings, rows),
    baseline.warnings.length > 0 && [h("h3", "Warnings"), bullets(baseline.warnings.map(sentence))],
  ];
  return h(
    `article.card${isProposed ? ".alert.notice" : ""}`,
    { "data-key": id },
    h("div.heading", h("h2", `Baseline ${version}`), h("span.tag", isProposed ? "Proposed: not in use" : words(state))),
    facts([
      [
        "Learned from",
        `${baseline.source}${baseline.start ? `, ${time(baseline.start)} to ${time(baseline.end)}` : ""}`,
      ],
      ["Proposed", `${time(baseline.proposed_at)} by ${baseline.proposed_by}. ${baseline.reason}`],
      baseline.approved_at && [
        "Approved",
        `${time(baseline.approved_at)} by ${baseline.approved_by}. ${baseline.approval_comment}`,
      ],
    ]),
    state === "superseded" ? details("Modes and warnings", review) : h("div", review),
    isProposed &&
      h(
        "div",
        { "data-key": "approval" },
        forRole("engineer", "approving it", () => approvalForm(page, id)),
      ),
    h(
      "p",
      actionButton("Download the baseline file", () => download(`baselines/${id}/file`, `baseline-${version}.json`)),
    ),
  );
}

function approvalForm(page, id) {
  const critical = page.alerts.filter(({ severity }) => severity === "critical").map(({ kind }) => alertTitle(kind));
  const promise = h(
    "label.check",
    h("input", { type: "checkbox", required: true }),
    "I know that the structure was sound in this period.",
  );
  return [
    note("warning", "Once it is approved, whatever damage it holds counts as normal, and is never reported again."),
    critical.length > 0 &&
      note("critical", "Critical alerts are standing: ", link(page.href("alerts"), critical.join(", ")), "."),
    form({
      key: "form",
      fields: [promise, textField("Comment", "comment")],
      buttons: submitButton("Approve"),
      submit: async ({ comment }) => void (await post(`baselines/${id}/approve`, { comment })),
    }),
  ];
}

function uploadForm(page) {
  const fields = [
    h("label.wide", h("span", "Record file"), h("input", { name: "file", type: "file", required: true })),
    numberField("Rate in Hz, if it has none", "rate_hz", { min: 0 }),
    timeField("Start, if it has no times", "start"),
  ];
  async function submit({ file, rate_hz, start }) {
    if (file.size > MAX_RECORD_BYTES)
      throw new Error("a record holds at most 1 GiB; split it, or send it with jacketwatch publish");
    await upload("records", { platform: page.name, name: file.name, rate_hz, start: utc(start) }, file);
    return "Uploaded. Follow it under Jobs.";
  }
  return [
    quiet("It is stored and analysed as if a logger had sent it."),
    form({ fields, buttons: submitButton("Upload"), submit }),
  ];
}

function proposalForm(page) {
  const fields = [
    timeField("From", "start", { required: true }),
    timeField("To", "end", { required: true }),
    textField("Why the structure is known to have been sound then", "reason", { required: true }),
    select(
      "What to learn",
      [
        ["", "A new baseline"],
        ["yes", "Only the weather: extend the active baseline"],
      ],
      { name: "extend" },
    ),
  ];
  async function submit({ start, end, reason, extend }) {
    const work = { kind: "baseline", start: utc(start), end: utc(end), reason, extend: Boolean(extend) };
    await post("jobs", { platform: page.name, work });
    return "Asked for. It has no effect until it is approved.";
  }
  return [
    quiet("A new one after a repair, or a lasting change of deck load. Extend it for a season that it has not seen."),
    form({ fields, buttons: submitButton("Propose"), submit }),
  ];
}
