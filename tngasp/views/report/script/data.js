// Reading the page's data, which data.py writes. Every route, load and cost was worked out by tngasp.
"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

const data = JSON.parse(byId("data").textContent);

// The entry of a list of [date, value] that holds at a date.
const entryAt = (list, date) => list.findLastIndex(([since]) => since <= date);
const valueAt = (list, date) => list[entryAt(list, date)]?.[1];

// The greatest of a load before an end, and the first date that has it.
function peakOf(load, end) {
  let peak = { date: 0, count: 0 };
  for (const [date, count] of load) {
    if (date < end && count > peak.count) peak = { date, count };
  }
  return peak;
}

// The peak of a stretch in a play. Those who stay on after its last move make none.
const peakIn = (play, stretch) => peakOf(loadOf(play, stretch), play.dates.at(-1));

// The loads that are not 0, the greatest first: at a date, from a list of [key, load], and at their peaks in a play.
const loadsAt = (loads, date) => greatestFirst(loads.map(([key, load]) => [key, valueAt(load, date)]));
const peakLoads = ({ stretches, dates }) =>
  greatestFirst(stretches.map(([key, load]) => [key, peakOf(load, dates.at(-1)).count]));

function greatestFirst(counts) {
  return new Map(counts.filter(([, count]) => count).sort((a, b) => b[1] - a[1] || a[0] - b[0]));
}

const loadOf = (play, stretch) => play.stretches.find(([key]) => key === stretch)?.[1] ?? [];
const isWaiting = (stretch) => data.stretches[stretch].waiting;

function timeOfDay(date) {
  const [start, ticks, per] = data.clock;
  const seconds = start + Math.floor((date * ticks) / per);
  const parts = [seconds / 3600, (seconds / 60) % 60];
  if (start % 60 || ticks % (60 * per)) parts.push(seconds % 60);
  return parts.map((part) => `${Math.floor(part)}`.padStart(2, "0")).join(":");
}

const timeText = (date) => (data.clock ? timeOfDay(date) : `${date}`);
const momentText = (date) => (data.clock ? timeOfDay(date) : `date ${date}`);

// A cost, from a BigInt: a decimal if one of up to nine places is exact, and otherwise a fraction.
function costText(units) {
  if (units < 0) return `−${costText(-units)}`;
  const gcd = (a, b) => (b ? gcd(b, a % b) : a);
  const [scale, billion] = [BigInt(data.scale), 10n ** 9n];
  if ((units * billion) % scale) return [units, scale].map((part) => part / gcd(units, scale)).join("/");
  const places = `${((units * billion) / scale) % billion}`.padStart(9, "0");
  return `${units / scale}.${places}`.replace(/\.?0*$/, "");
}
