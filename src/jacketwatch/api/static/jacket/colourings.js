// What members can be coloured by. Each colouring loads `{ values, note, warning }`; `values` maps a member to
// `{ level, text, rank }`. A member without a value is not assessed, and is drawn dashed.

import { get } from "../core/api.js";
import { chance, count, loss, number, percent, time, years } from "../core/format.js";
import { NOT_ASSESSED } from "./paint.js";

const levelOf = (value, edges) => edges.filter((edge) => value >= edge).length;
const notAssessed = (text, rank = -Infinity) => ({ level: NOT_ASSESSED, text, rank });
const nothing = (note) => ({ values: new Map(), note });
const diagnosisVersion = ({ platform }) => [platform.baseline?.id, platform.diagnosis?.window];
const assessmentId = ({ query, platform }) => query.assessment ?? platform.assessment?.id;

export const COLOURINGS = {
  damage: {
    title: "Damage probability",
    legend: ["under 1 %", "1 to 5 %", "5 to 30 %", "30 to 70 %", "over 70 %"],
    source: "monitoring",
    version: diagnosisVersion,
    async load({ name }) {
      const { verdict, until, members } = await get("damage", { platform: name });
      if (!verdict) return nothing("There is no diagnosis yet. The first comes three windows after the baseline.");
      const value = ({ state, probability, probability_at_most: most, stiffness_loss }) => {
        if (state === "not_assessed") return notAssessed("not assessed");
        const level = levelOf(probability ?? most, [0.01, 0.05, 0.3, 0.7]);
        if (state === "candidate") {
          const size = stiffness_loss >= 1 ? "severed" : `${loss(stiffness_loss)} lost`;
          return { level, rank: 1 + probability, text: chance(probability), more: stiffness_loss == null ? "size not known" : `if so, ${size}` };
        }
        return { level, rank: 0, text: most < 0.01 ? chance(most) : `at most ${percent(most)}`, isBound: true };
      };
      const note = `From the diagnosis of ${time(until)}. A loss too small to detect is not ruled out.`;
      return { values: new Map(members.map((each) => [each.member, value(each)])), note };
    },
  },

  energy: {
    title: "Strain-energy index",
    legend: ["under 1", "1 to 2", null, "over 2"],
    source: "monitoring",
    version: diagnosisVersion,
    async load({ name }) {
      const { windows, until, indices } = await get("strain-energy", { platform: name });
      if (!windows) return nothing("It needs a diagnosis, which comes three windows after the baseline.");
      const value = (index) => ({ level: index > 2 ? 3 : levelOf(index, [1]), rank: index, text: number(index, 1) });
      return {
        values: new Map(Object.entries(indices).map(([member, index]) => [member, value(index)])),
        note: `From ${count(windows, "window")} up to ${time(until)}. Some members pass 2 on a sound platform too, so go by the damage probability.`,
      };
    },
  },

  stress: {
    title: "Stress ratio",
    legend: ["under 0.5", "0.5 to 0.8", "0.8 to 1", "over 1: grade B", "grade C or D"],
    source: "assessment",
    version: assessmentId,
    load: (page) =>
      fromAssessment(page, "Of members only; joints and piles are in the report.", ({ members }) =>
        members.map(({ member, stress_ratio: ratio, grade, case: governing }) => {
          const more = `grade: ${grade}; ${governing}`;
          if (ratio == null)
            return [
              member,
              grade === "D" ? { level: 4, rank: 1e9, text: "severed", more } : notAssessed("not assessed"),
            ];
          const level = { B: 3, C: 4, D: 4 }[grade] ?? levelOf(ratio, [0.5, 0.8, 1]);
          return [member, { level, rank: ratio, text: number(ratio), more }];
        }),
      ),
  },

  fatigue: {
    title: "Fatigue life left",
    legend: ["over 100 years", "30 to 100", "10 to 30", "under 10", "used up"],
    source: "assessment",
    version: assessmentId,
    load: (page) =>
      fromAssessment(page, "Of each brace's worse end, with the safety factor.", ({ fatigue_analysis }) =>
        // The shortest life comes first, and has to be the last that the map is given.
        fatigue_analysis.connections.toReversed().map(({ brace, joint, remaining_years: left, life_years }) => {
          if (left == null) return [brace, notAssessed(`age unknown; ${years(life_years)} from new`)];
          const text = left > 0 ? years(left) : "used up";
          return [brace, { level: levelOf(-left, [-100, -30, -10, 0]), rank: -left, text, more: `at ${joint}` }];
        }),
      ),
  },

  detectability: {
    title: "Smallest detectable loss",
    legend: ["under 10 %", "10 to 25 %", "25 to 50 %", "over 50 %"],
    unassessed: "unseen, even if severed",
    version: ({ platform }) => platform.baseline?.id,
    async load({ name }) {
      const { members } = await get("detectability", { platform: name });
      if (!members.length) return { ...nothing("It needs a usable baseline."), unassessed: "not assessed" };
      const within = (share) => (share == null ? "unseen" : loss(share));
      const value = ({ hour, day, week }) => {
        const more = `${within(hour)} in an hour, ${within(week)} in a week`;
        if (day == null) return { ...notAssessed("unseen in a day", 2), more };
        return { level: levelOf(day, [0.1, 0.25, 0.5]), rank: day, text: loss(day), more };
      };
      return {
        values: new Map(members.map((each) => [each.member, value(each)])),
        note: "The loss of stiffness that a day's data would show nine times in ten, if all sensors work.",
      };
    },
  },
};

async function fromAssessment(page, remark, entries) {
  const id = assessmentId(page);
  if (!id) return nothing("The platform has not been assessed. An engineer can ask for that under Assessments.");
  const { time: at, scenario, what_if, result } = await get(`assessments/${Number(id)}`);
  const note = `From the ${what_if ? "what-if" : "assessment"} of ${time(at)} (${scenario}). ${remark}`;
  const warning =
    !result.complete && `It is incomplete, so members may be worse than shown: ${result.gaps.join("; ")}.`;
  return { values: new Map(entries(result)), note, warning };
}
