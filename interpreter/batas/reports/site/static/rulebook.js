"use strict";
// Every page reads well without this. It only ever sets text, never markup.

const query = new URLSearchParams(location.search);

function isDay(text) {
  const time = Date.parse(`${text}T00:00:00Z`);
  return !Number.isNaN(time) && new Date(time).toISOString().slice(0, 10) === text;
}

function inWords(day) {
  return new Date(`${day}T00:00:00Z`).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
}

function pickDates(form) {
  const versions = JSON.parse(form.dataset.versions);
  const { on, drafts } = form.elements;
  const notice = document.getElementById("no-version");

  function versionOn(day) {
    const firstDraft = versions.find((version) => version.draft);
    const drafted = Boolean(drafts?.checked && day >= firstDraft.start);
    return versions.find((version) => version.draft === drafted && version.start <= day && day <= version.end);
  }

  // The rules of another day must not be taken for this one's.
  function refuse(words, next) {
    notice.textContent = words;
    if (next) {
      const link = Object.assign(document.createElement("a"), { href: next.url });
      link.textContent = `The next ${next.draft ? "draft" : "version"} begins on ${inWords(next.start)}.`;
      notice.append(" ", link);
    }
    notice.hidden = false;
    for (const part of document.querySelectorAll("[data-law]")) part.hidden = true;
  }

  function show(day) {
    if (!isDay(day)) return refuse(`“${day}” is not a date. Write it as 2026-06-25, or pick one.`);
    on.value = day;
    const version = versionOn(day);
    if (!version) {
      const next = versions.find((each) => each.start > day && (drafts?.checked || !each.draft));
      refuse(`No version is in force on ${inWords(day)}.`, next);
    } else if (version.url !== form.dataset.page) {
      location.replace(version.url + location.search + location.hash);
    }
  }

  // A page that was current when it was written may not be so now.
  const end = versions.find((version) => version.url === form.dataset.page)?.end;
  if (Date.now() >= new Date(`${end}T24:00`) && !document.querySelector(".ribbon")) {
    const ribbon = Object.assign(document.createElement("p"), { className: "ribbon notice" });
    ribbon.textContent = `Past law: these rules ended on ${inWords(end)}.`;
    ribbon.dataset.law = "";
    document.querySelector(".page").before(ribbon);
  }

  form.hidden = false;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const page = versionOn(on.value)?.url ?? "";
    const place = form.dataset.page ? location.hash : "";
    location.href = `${page}?on=${on.value}${drafts?.checked ? "&drafts=1" : ""}${page ? place : ""}`;
  });
  if (query.has("on")) {
    on.value = "";
    if (drafts && !drafts.parentElement.hidden) drafts.checked = query.has("drafts");
    show(query.get("on"));
  }
}

// `unit_rate` is found by "unit rate", and 7423 by "7,423".
function folded(text) {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.replace(/(\d),(?=\d{3})/g, "$1").replace(/[\s_]+/g, " ").trim();
}

function search(form) {
  const list = document.querySelector(".records");
  const box = form.elements.q;
  const records = [...list.children].map((item) => ({
    item,
    names: [...item.querySelectorAll(".title, .symbol")].map((name) => folded(name.textContent)),
    text: folded(item.textContent),
    isOld: Boolean(item.querySelector(".other")),
  }));

  function rank({ names, text, isOld }, phrase, words) {
    const tests = [
      names.includes(phrase),
      names.some((name) => words.every((word) => ` ${name.replace(".", " ")} `.includes(` ${word} `))),
      text.includes(phrase),
      true,
    ];
    return 2 * tests.indexOf(true) + isOld;
  }

  function filter() {
    const phrase = folded(box.value);
    const words = phrase.split(" ");
    const found = records
      .filter(({ text }) => words.every((word) => text.includes(word)))
      .map((record) => ({ item: record.item, rank: rank(record, phrase, words) }))
      .sort((first, second) => first.rank - second.rank);
    list.replaceChildren(...found.map(({ item }) => item));
    const count = `${found.length || "No"} ${found.length === 1 ? "entry" : "entries"}`;
    document.getElementById("found").textContent = phrase ? `${count} for “${box.value.trim()}”.` : `${count}.`;
  }

  form.hidden = false;
  form.addEventListener("submit", (event) => event.preventDefault());
  box.addEventListener("input", () => {
    filter();
    history.replaceState(null, "", `?${new URLSearchParams({ q: box.value })}`);
  });
  box.value = query.get("q") ?? "";
  box.focus();
  filter();
}

document.querySelectorAll("form.picker").forEach(pickDates);
document.querySelectorAll("form.search").forEach(search);
