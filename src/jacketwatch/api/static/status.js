// A card for each platform.

import { byId, element, facts, formatTime, setChildren, syncList } from "./dom.js";

const STATES = {
  alert: ["Alert", "warning"],
  no_data: ["No data", "warning"],
  stale: ["Data are stale", "warning"],
  learning: ["Learning the baseline", "notice"],
  undecided: ["No conclusion yet", "unknown"],
  healthy: ["No change found", "good"],
};
const UNKNOWN = ["Unknown", "unknown"];

export function showPlatforms(platforms, { inContact }) {
  const update = (card, platform) => {
    const [label, tone] = (inContact && STATES[platform.state]) || UNKNOWN;
    card.className = `card ${platform.severity === "critical" ? "critical" : tone}`;
    const link = element("a", "", "Show its frequencies");
    link.href = `#${encodeURIComponent(platform.name)}`;
    setChildren(
      card,
      element(
        "div",
        "heading",
        element("h3", "", platform.name),
        platform.stale && platform.state === "alert" && element("span", "badge warning", STATES.stale[0]),
        element("span", "badge", label),
      ),
      element("p", "", inContact ? platform.summary : "The service does not answer, so the state is not known."),
      inContact && platform.state === "healthy" && blindSpots(platform.diagnosis.details),
      facts([
        ["Usable data until", formatTime(platform.data_until)],
        ["Windows analysed", `${platform.windows_analysed}, of ${platform.window_s} s each`],
        ["Baseline", describe(platform.baseline)],
      ]),
      ...(platform.baseline?.warnings ?? []).map((warning) => element("p", "quiet", `Baseline: ${warning}`)),
      platforms.length > 1 && link,
    );
  };
  syncList(byId("platforms"), platforms, (platform) => platform.name, () => element("article"), update);
}

const describe = (baseline) =>
  baseline ? `version ${baseline.version}, active since ${formatTime(baseline.approved_at)}` : "none yet";

function blindSpots(details) {
  const unseen = details.unseen_members ?? [];
  const text = `The sensors cannot see these members, so nothing is known of them: ${unseen.join(", ")}.`;
  return unseen.length > 0 && element("p", "quiet", text);
}
