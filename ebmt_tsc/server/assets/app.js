// The served page: translate, complete, correct, search.
const byId = id => document.getElementById(id);
let shown = {source: "", text: ""};

async function ask(path, fields) {
  const body = JSON.stringify({...fields, api_key: byId("key").value});
  const response = await fetch(path, {method: "POST", headers: {"Content-Type": "application/json"}, body});
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

// One action at a time, so that a slow answer never overwrites a later one.
let queue = Promise.resolve();
function act(action) {
  queue = queue.then(() => { byId("error").textContent = ""; return action(); })
    .catch(error => { byId("error").textContent = error.message; });
}

async function translate(source) {
  const {explanation, alternatives} = await ask("api/explain", {q: source});
  shown = {source, text: explanation.text};
  showExplanation(byId("explanation"), explanation, false);
  byId("correction").value = explanation.text;
  offer("");
  byId("learnt").replaceChildren();
  byId("alternatives").replaceChildren(...alternatives.map(text => {
    const button = make("button", {type: "button", lang: data.target, title: "Learn this translation"}, text);
    button.addEventListener("click", () => act(() => learn(source, text)));
    return button;
  }));
}

async function learn(source, target) {
  const before = source === shown.source ? shown.text : "";
  const {id, learnt} = await ask("api/learn", {q: source, s: target});
  await translate(source);
  byId("learnt").replaceChildren(
    make("div", {}, `Saved as correction ${id}`,
      ...before && before !== shown.text ? [", in place of ", make("del", {lang: data.target}, before)] : []),
    learnt.length ? "Preferred from now on:" : "",
    ...learnt.map(tsc => make("code", {}, tsc)));
}

async function search(query) {
  const {count, examples, treelets} = await ask("api/search", {q: query});
  const pairs = hits => hits.map(hit => pairView(hit, hit.source_marks, hit.target_marks));
  const heading = (words, n) => make("p", {class: "note"}, `${words}: ${n} occurrence${n === 1 ? "" : "s"}`);
  byId("hits").replaceChildren(heading(query, count), ...pairs(examples),
    ...(count ? [] : treelets).flatMap(part => [heading(part.words, part.count), ...pairs(part.examples)]));
}

// The grey text is the rest of `offered`, for as long as that starts with what has been typed.
const correction = byId("correction");
let offered = "", isAsking = false, isWanted = false;

function offer(text) {
  offered = text;
  const rest = text.startsWith(correction.value) ? text.slice(correction.value.length) : "";
  byId("typed").textContent = correction.value;
  byId("offered").textContent = rest;
  correction.classList.toggle("offering", Boolean(rest));
}

// One request at a time: keys that are pressed meanwhile lead to just one more.
async function complete() {
  offer(offered);
  isWanted = true;
  if (isAsking) return;
  isAsking = true;
  try {
    let q, prefix;
    while (isWanted && (q !== byId("source").value || prefix !== correction.value)) {
      [q, prefix] = [byId("source").value, correction.value];
      const text = q.trim() ? (await ask("complete", {q, prefix})).translatedText : "";
      if (isWanted && q === byId("source").value) offer(text);
    }
  } catch (error) {
    byId("error").textContent = error.message;
  }
  isAsking = false;
}

function withdraw() {
  isWanted = false;
  offer("");
}

function firstWord(text) {
  let taken = "";
  for (const {segment} of new Intl.Segmenter(undefined, {granularity: "word"}).segment(text)) {
    if ((taken += segment).trim()) break;
  }
  return taken;
}

correction.addEventListener("input", event => event.isComposing ? withdraw() : complete());
correction.addEventListener("compositionend", complete);
correction.addEventListener("focus", () => correction.value || complete());
correction.addEventListener("blur", withdraw);
correction.addEventListener("keydown", event => {
  const rest = byId("offered").textContent;
  if (event.key === "Escape") return withdraw();
  if (!rest || event.shiftKey || event.isComposing || correction.selectionStart < correction.value.length) return;
  const isWord = event.key === "ArrowRight" && (event.ctrlKey || event.altKey);
  if (event.key !== "Tab" && !isWord) return;
  event.preventDefault();
  correction.value += isWord ? firstWord(rest) : rest;
  complete();
});

const actions = {
  unlock: () => {},
  translate: () => translate(byId("source").value),
  correct: () => learn(byId("source").value, byId("correction").value),
  search: () => search(byId("query").value),
};
for (const [id, action] of Object.entries(actions)) {
  byId(id).addEventListener("submit", event => { event.preventDefault(); act(action); });
}
for (const box of document.querySelectorAll("textarea")) {
  box.addEventListener("keydown", event => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    box.form.requestSubmit();
  });
}
byId("subtitle").textContent = `${data.pair}. Point at any word to see the example behind it.`;
correction.lang = byId("ghost").lang = data.target;
correction.dir = byId("ghost").dir = "auto";
byId("unlock").hidden = !data.needs_key;
