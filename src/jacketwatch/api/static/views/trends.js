// Frequencies and damping through time, against the baseline.

import { get } from "../core/api.js";
import { h } from "../core/dom.js";
import { count, isoOf, number, percent, seconds, time } from "../core/format.js";
import { now_s } from "../core/live.js";
import { whenNew } from "../charts/chart.js";
import { ControlChart } from "../charts/control-chart.js";
import { ModeTrend, trendKey } from "../charts/mode-trend.js";
import { empty, link, quiet, table } from "../parts/blocks.js";
import { choice } from "../parts/forms.js";
import { alertTitle, badge } from "../parts/status.js";

const MODES_SHOWN = 3;
const RANGES = [
  [7, "7 days"],
  [1, "24 hours"],
  [30, "30 days"],
  [365, "A year"],
  [36_500, "All"],
];
const MARKED_ALERTS = ["damage", "foundation", "mass_change", "inconclusive"];

export function trendsView(page) {
  const { name: platform, query } = page;
  const onZoom = (from, to) => page.choose({ from: Math.floor(from), to: Math.ceil(to) });
  const charts = Array.from({ length: MODES_SHOWN }, () => new ModeTrend({ signal: page.signal, onZoom }));
  const control = new ControlChart({ signal: page.signal, onZoom });
  const range = () =>
    query.to ? [Number(query.from), Number(query.to)] : [now_s() - 86_400 * (query.days || 7), now_s()];
  const hide = () => [control, ...charts].forEach((chart) => chart.hide());

  async function load() {
    const [from, to] = range();
    const chosen = {
      start: isoOf(Math.max(from, 0)),
      end: query.to && isoOf(to),
      baseline_id: query.baseline,
      first_mode: query.first,
    };
    const [trend, ...lists] = await Promise.all([
      get("trend-series", { platform, modes: MODES_SHOWN, ...chosen }),
      ...["platform-events", "alerts", "baselines"].map((path) => get(path, { platform, limit: 200 })),
    ]);
    return { trend, marks: marksOf(...lists.map(({ items }) => items)) };
  }

  // The axis runs to the present, so that old data look old.
  const draw = whenNew(({ trend, marks }) => {
    const [from, to] = range();
    const first = query.to ? from : Math.min(...trend.modes.map(({ times_s }) => times_s[0] ?? from), to - 3600);
    const margin = 0.015 * (to - first);
    hide();
    if (trend.chart?.windows) control.show(trend.chart, [first - margin, to + margin], marks);
    if (trend.windows) trend.modes.forEach((series, i) => charts[i].show(series, [first - margin, to + margin], marks));
  });

  const summary = page.loaded({
    subject: () => [query.days, query.from, query.to, query.baseline, query.first],
    version: () => [
      page.platform.data_until,
      page.platform.windows_analysed,
      page.platform.baseline?.id,
      Math.floor(now_s() / 300),
    ],
    load,
    clear: hide,
    render(data) {
      draw(data);
      return describe(page, data.trend);
    },
  });
  page.add(
    h(
      "section.card",
      controls(page),
      summary,
      control.node,
      charts.map(({ node }) => node),
    ),
  );
}

function controls(page) {
  const { query } = page;
  const whole = { from: null, to: null };
  return page.loaded({
    load: () => get("baselines", { platform: page.name }),
    version: () => page.platform.baseline?.id,
    render({ items }) {
      const used = items.filter(({ state }) => state !== "proposed");
      const shown = used.find(({ id }) => String(id) === query.baseline) ?? page.platform.baseline;
      if (!shown) return null;
      const total = shown.modes.length;
      const firsts = Array.from({ length: Math.ceil(total / MODES_SHOWN) }, (_, i) => MODES_SHOWN * i + 1);
      const earlier = used
        .filter(({ state }) => state !== "active")
        .map(({ id, version }) => [id, `Version ${version}, superseded`]);
      return h(
        "div.fields",
        choice(page, "Period", "days", RANGES, whole),
        choice(
          page,
          "Modes",
          "first",
          firsts.map((first) => [first, `${first} to ${Math.min(first + MODES_SHOWN - 1, total)}`]),
        ),
        choice(page, "Against baseline", "baseline", [["", "The active one"], ...earlier]),
        query.to
          ? h("button", { onclick: () => page.choose(whole) }, "Zoom out")
          : h("span.quiet", "Drag across a chart to zoom. Times are UTC."),
      );
    },
  });
}

function marksOf(events, alerts, baselines) {
  return [
    ...events.map(({ start, kind }) => [seconds(start), alertTitle(kind)]),
    ...alerts
      .filter(({ kind }) => MARKED_ALERTS.includes(kind))
      .map(({ raised_at, kind }) => [seconds(raised_at), `${alertTitle(kind)} alert`]),
    ...baselines
      .filter(({ approved_at }) => approved_at)
      .map(({ approved_at, version }) => [seconds(approved_at), `Baseline ${version}`]),
  ].sort(([a], [b]) => a - b);
}

function describe(page, { baseline_id, windows, thinned, modes, chart }) {
  if (!baseline_id) {
    return empty(
      "Trends begin once there is a baseline. Until then, ",
      link(page.href("signals"), "the signals"),
      " show each window's modes.",
    );
  }
  if (!windows)
    return empty(
      "No window was analysed in this period. Choose a longer one, or check ",
      link(page.href("sensors"), "the sensors"),
      ".",
    );
  const row = ({ mode, baseline_hz, beyond_limit, not_found, not_compensated, times_s, compensated_hz, limit_hz }) => {
    const last = compensated_hz.findLastIndex((value) => value != null);
    const latest = last >= 0 &&
      !thinned && [
        `${percent(compensated_hz[last] / baseline_hz - 1, 2)}, limit ±${percent(limit_hz[last] / baseline_hz, 2)} `,
        h("div.quiet", time(isoOf(times_s[last]))),
      ];
    const beyond = beyond_limit
      ? badge("warning", count(beyond_limit, "window"))
      : not_compensated + not_found === windows
        ? "not assessed"
        : "none";
    return [
      mode,
      number(baseline_hz, 4, "Hz"),
      ...(thinned ? [] : [latest || "not assessed"]),
      beyond,
      count(not_found, "window"),
    ];
  };
  const headings = ["Mode", "Baseline", ...(thinned ? [] : ["Last change seen"]), "Beyond the limits", "Not found in"];
  return [
    table("Trends in figures", headings, modes.map(row)),
    quiet(
      `${count(windows, "window")}. `,
      chart.windows > 0 &&
        `${count(chart.changed, "window")} passed the control chart's limit; about 1 in 100 does so by chance. `,
      thinned && "Only the extremes of each short span are drawn, so the scatter looks wider than it is. ",
      modes.some(({ not_compensated }) => not_compensated) && "Some were stored without compensation or limits. ",
      "Staying within the limits does not rule out damage: the diagnosis also uses the mode shapes.",
    ),
    trendKey(),
  ];
}
