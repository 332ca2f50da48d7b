// @ts-check
// The control chart on all of the baseline's frequencies, as `jacketwatch track` draws it.

import { isoOf, number, time } from "../core/format.js";
import { Chart, dots, line } from "./chart.js";

/**
 * @typedef {object} Series The `chart` of /trend-series.
 * @property {number[]} times_s
 * @property {number[]} statistic
 * @property {number[]} limit
 */

export class ControlChart {
  /** @param {{ signal: AbortSignal, onZoom: (from: number, to: number) => void }} options */
  constructor({ signal, onZoom }) {
    const series = [dots("series"), line("warning", { dash: [6, 4], width: 1 })];
    this.chart = new Chart({ signal, onZoom, xLabel: undefined, yLabel: "standard deviations", series });
    this.node = this.chart.node;
  }

  hide() {
    this.chart.hide();
  }

  /**
   * @param {Series} series
   * @param {number[]} xRange
   * @param {[number, string][]} marks in time order
   */
  show({ times_s, statistic, limit }, xRange, marks) {
    const changed = times_s.flatMap((time_s, i) => (statistic[i] > limit[i] ? [[time_s, statistic[i]]] : []));
    this.chart.show({
      title: "Control chart: all frequencies together",
      data: [times_s, statistic, limit],
      xRange,
      yRange: (/** @type {number} */ _, /** @type {number | null} */ high) => [0, 1.2 * (high ?? 1)],
      /** @param {{ crosses(ink: string, points: number[][]): void, mark(ink: string, x: number, text: string): void }} pen */
      over(pen) {
        pen.crosses("critical", changed);
        for (const [time_s, text] of marks) pen.mark("ink", time_s, text);
      },
      readout: (/** @type {number} */ i) =>
        `${time(isoOf(times_s[i]))}: ${number(statistic[i], 1)}, limit ${number(limit[i], 1)}`,
    });
  }
}
