// A chart for each of the baseline's modes.

import { byId, element } from "./dom.js";

const MODES_SHOWN = 3;
const HEIGHT_PX = 150;
const INK = "#14476b";
const FUTURE_S = 300;
let charts = [];
let shown = null;

export function showTrends(platform, points, nowIso) {
  const { baseline } = platform;
  byId("trends-title").textContent = `Natural frequencies: ${platform.name}`;
  byId("trends-note").textContent = baseline
    ? "A dot for each window, as measured, against UTC; the dashed line is the baseline. Tide and temperature move them too."
    : "They appear once there is a baseline.";
  if (shown !== baseline?.id) {
    shown = baseline?.id;
    charts.forEach((chart) => chart.destroy());
    const modes = baseline?.modes ?? [];
    const first = element("div");
    const higher = element("details", "", element("summary", "", "Higher modes"));
    higher.hidden = modes.length <= MODES_SHOWN;
    byId("trends").replaceChildren(first, higher);
    charts = modes.map((mode, index) => createChart(mode, index, index < MODES_SHOWN ? first : higher));
  }
  // The axis runs to the present, so that old data look old.
  const now = Date.parse(nowIso) / 1000;
  const past = points
    .map((point) => ({ ...point, at: Date.parse(point.time) / 1000 }))
    .filter((point) => point.baseline_id === shown && point.at < now + FUTURE_S)
    .reverse();
  const times = [...past.map((point) => point.at), Math.max(now, (past.at(-1)?.at ?? 0) + 1)];
  charts.forEach((chart, mode) => {
    const measured = [...past.map((point) => point.modes[mode]?.frequency_hz ?? null), null];
    chart.setData([times, measured, times.map(() => baseline.modes[mode].measured_hz)]);
  });
}

function createChart(mode, index, parent) {
  const holder = element("div");
  const title = `Mode ${index + 1}: baseline ${mode.measured_hz.toFixed(3)} Hz`;
  parent.append(element("div", "card", element("h3", "", title), holder));
  const hertz = (_, value) => (value == null ? "-" : `${value.toFixed(4)} Hz`);
  const margin = 0.004 * mode.measured_hz; // so that mere scatter does not fill the chart
  const day = "{YYYY}-{MM}-{DD}";
  const chart = new uPlot(
    {
      width: parent.clientWidth,
      height: HEIGHT_PX,
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      cursor: { drag: { x: false }, y: false },
      scales: { y: { range: (_, low, high) => [low - margin, high + margin] } },
      axes: [
        { size: 26, space: 90, values: [[86400, day], [60, "{HH}:{mm}"], [0.001, "{HH}:{mm}:{ss}"]] },
        { size: 72, space: 24, values: (_, ticks) => ticks.map((tick) => `${tick.toFixed(3)} Hz`) },
      ],
      series: [
        { label: "UTC", value: `${day} {HH}:{mm}` },
        { label: "Measured", stroke: INK, paths: () => null, points: { show: true, size: 6, fill: INK }, value: hertz },
        { label: "Baseline", stroke: "#7a8791", dash: [6, 4], points: { show: false }, value: hertz },
      ],
    },
    [[], [], []],
    holder,
  );
  const fit = () => holder.clientWidth && chart.setSize({ width: holder.clientWidth, height: HEIGHT_PX });
  new ResizeObserver(fit).observe(holder);
  return chart;
}
