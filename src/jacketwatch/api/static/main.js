// Signing in, and keeping the page current. Out of contact, it stops vouching for anything.

import { showAlerts } from "./alerts.js";
import { SignInNeeded, forgetToken, get, getAll, hasToken, setToken } from "./api.js";
import { byId, formatTime } from "./dom.js";
import { showPlatforms } from "./status.js";
import { showTrends } from "./trends.js";

const REFRESH_MS = 2000;
const TREND_POINTS = 1000;
const RESOLVED_SHOWN = 5;
const main = document.querySelector("main");
let platforms = [];
let timer;
let turn = 0;

async function load() {
  const service = await get("service");
  const [statuses, standing, resolved] = await Promise.all([
    getAll("platforms"),
    getAll("alerts", [["state", "open"], ["state", "acknowledged"]]),
    get("alerts", { state: "resolved", limit: RESOLVED_SHOWN }),
  ]);
  const chosen = statuses.find(({ name }) => `#${encodeURIComponent(name)}` === location.hash) ?? statuses[0];
  const trend = await get("trends", { platform: chosen.name, limit: TREND_POINTS });
  return { service, statuses, standing, resolved, chosen, trend };
}

function show({ service, statuses, standing, resolved, chosen, trend }) {
  platforms = statuses;
  showSignIn(false);
  byId("simulated").hidden = !service.simulated;
  byId("sign-out").hidden = service.simulated;
  byId("user").textContent = `${service.user} (${service.role})`;
  byId("clock").textContent = `${service.simulated ? "Simulated time" : "Updated"} ${formatTime(service.time)}`;
  byId("refused").textContent = service.refused_messages
    ? `Messages from loggers refused so far: ${service.refused_messages}. /api/v1/refusals gives the reasons.`
    : "";
  showTrouble(service.problems.length ? `The service has a fault: ${service.problems.join("; ")}.` : "");
  main.classList.remove("out-of-contact");
  showPlatforms(platforms, { inContact: true });
  showAlerts(standing, resolved.items, service.role, refresh);
  showTrends(chosen, trend.items, service.time);
  document.title = standing.length ? `(${standing.length}) jacketwatch` : "jacketwatch";
}

function showTrouble(text) {
  byId("trouble").hidden = !text;
  if (byId("trouble").textContent !== text) byId("trouble").textContent = text;
}

function showSignIn(isNeeded) {
  byId("sign-in").hidden = !isNeeded;
  main.hidden = isNeeded;
  if (!isNeeded) return;
  byId("sign-in-error").textContent = hasToken() ? "That token is unknown or has been revoked." : "";
  byId("sign-out").hidden = true;
  byId("user").textContent = byId("clock").textContent = "";
  showTrouble("");
  forgetToken();
  byId("token").focus();
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++turn; // an answer that a later request has overtaken is dropped
  try {
    const state = await load();
    if (mine !== turn) return;
    show(state);
  } catch (error) {
    if (mine !== turn) return;
    if (error instanceof SignInNeeded) return showSignIn(true);
    showTrouble(`No contact with the service (${error.message}). What is shown is out of date. Trying again.`);
    main.classList.add("out-of-contact");
    showPlatforms(platforms, { inContact: false });
  }
  timer = setTimeout(refresh, REFRESH_MS);
}

byId("sign-in").onsubmit = (event) => {
  event.preventDefault();
  setToken(byId("token").value);
  byId("token").value = "";
  refresh();
};
byId("sign-out").onclick = () => {
  forgetToken();
  location.reload();
};
addEventListener("hashchange", refresh);
document.addEventListener("visibilitychange", () => !document.hidden && !main.hidden && refresh());
refresh();
