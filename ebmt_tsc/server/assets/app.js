// The served page: translate, correct, search.
const byId = id => document.getElementById(id);
let shown = {source: "", text: ""};

async function ask(path, fields) {
  const body = JSON.stringify({...fields, api_key: byId("key").value});
  const response = await fetch(`api/${path}`, {method: "POST", headers: {"Content-Type": "application/json"}, body});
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
  const {explanation, alternatives} = await ask("explain", {q: source});
  shown = {source, text: explanation.text};
  showExplanation(byId("explanation"), explanation, false);
  byId("correction").value = explanation.text;
  byId("learnt").replaceChildren();
  byId("alternatives").replaceChildren(...alternatives.map(text => {
    const button = make("button", {type: "button", lang: data.target, title: "Learn this translation"}, text);
    button.addEventListener("click", () => act(() => learn(source, text)));
    return button;
  }));
}

async function learn(source, target) {
  const before = source === shown.source ? shown.text : "";
  const {id, learnt} = await ask("learn", {q: source, s: target});
  await translate(source);
  byId("learnt").replaceChildren(
    make("div", {}, `Saved as correction ${id}`,
      ...before && before !== shown.text ? [", in place of ", make("del", {lang: data.target}, before)] : []),
    learnt.length ? "Preferred from now on:" : "",
    ...learnt.map(tsc => make("code", {}, tsc)));
}

async function search(query) {
  const {count, examples, treelets} = await ask("search", {q: query});
  const pairs = hits => hits.map(hit => pairView(hit, hit.source_marks, hit.target_marks));
  const heading = (words, n) => make("p", {class: "note"}, `${words}: ${n} occurrence${n === 1 ? "" : "s"}`);
  byId("hits").replaceChildren(heading(query, count), ...pairs(examples),
    ...(count ? [] : treelets).flatMap(part => [heading(part.words, part.count), ...pairs(part.examples)]));
}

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
byId("correction").lang = data.target;
byId("unlock").hidden = !data.needs_key;
