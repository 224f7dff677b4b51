// Draws one explanation. Users' text reaches the page only as text nodes.
"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const COLOURS = 8;
const METHODS = {
  memory: "Stored whole", near: "From a near match",
  tsc: "From an example", leaf: "The word's own translation",
  relaxed: "From an example with another headword", join: "Joined without an example",
  dictionary: "Fell back on the dictionary", copy: "Unknown, so copied",
  background: "From the background corpus",
  inferred: "Inferred from known words",
  correction: "Learnt from your correction", term: "From your glossary", rule: "By a transfer rule",
  gluing: "Glued from transfer rules",
  advised: "Chosen and ordered by the adviser", adviser: "From the adviser alone: no example supports this",
};

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const make = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);
const draw = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// `ranges` count code points, as the server does.
function marked(text, ranges) {
  const letters = [...text], parts = [];
  let done = 0;
  for (const [start, end] of ranges) {
    parts.push(letters.slice(done, start).join(""), make("mark", {}, letters.slice(start, end).join("")));
    done = end;
  }
  return [...parts, letters.slice(done).join("")];
}

// Where `words` stand in `text`, in order; a word in a spaced script must stand whole.
function rangesOf(text, words) {
  const ranges = [];
  let from = 0;
  for (const word of words) {
    const literal = word.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
    const pattern = new RegExp(/^[a-z]+$/i.test(word) ? `\\b${literal}(?:\\b|(?=n't))` : literal, "giu");
    pattern.lastIndex = from;
    const found = pattern.exec(text);
    if (!found) continue;
    from = found.index + found[0].length;
    ranges.push([[...text.slice(0, found.index)].length, [...text.slice(0, from)].length]);
  }
  return ranges;
}

function pairView(example, sourceMarks, targetMarks) {
  return make("div", {class: "pair"},
    make("div", {class: "origin"}, `${example.file}:${example.line}`),
    make("div", {}, ...marked(example.source, sourceMarks)),
    make("div", {lang: data.target}, ...marked(example.target, targetMarks)));
}

const tint = (result, step) =>
  result.spans[step].method === "adviser" ? "plain adviser" :
  result.spans[step].fell_back || result.spans[step].method === "join" ? "plain" : `c${step % COLOURS}`;

function spanView(result, span) {
  const sources = span.covered.map(i => result.source_words[i]);
  const targets = result.words.filter(word => word.step === span.step).map(word => word.text);
  const slots = text => text.replace(/\[\d+\]/g, "…") || "∅";
  const count = span.scores.examples, {rule} = result.steps[span.step];
  const scores = Object.entries(span.scores).map(([name, value]) =>
    make("li", {}, name.replaceAll("_", " "), " ", make("b", {}, String(+value.toFixed(2)))));
  return make("div", {class: `span ${tint(result, span.step)}`},
    make("h2", {}, count > 1 ? `From ${count} examples` : METHODS[span.method]),
    make("p", {class: "rule"}, slots(span.source), " → ", make("span", {lang: data.target}, slots(span.target))),
    ...span.examples.slice(0, 3).map(e => pairView(e, rangesOf(e.source, sources), rangesOf(e.target, targets))),
    rule ? make("p", {class: "note"}, rule) : "",
    span.boundary_words.length ? make("p", {class: "note"}, `Boundary words: ${span.boundary_words.join(" ")}`) : "",
    scores.length ? make("details", {}, make("summary", {}, "Scores"), make("ul", {}, ...scores)) : "");
}

// The centre of each word when they are laid side by side, and the row's width.
function row(words, size, least) {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `${size}px ${getComputedStyle(document.body).fontFamily}`;
  let width = 0;
  const centres = words.map(word => {
    const own = Math.max(least, ruler.measureText(word).width + 22);
    return (width += own) - own / 2;
  });
  return [centres, width];
}

function treeView(result) {
  const LEVEL = 40, nodes = result.nodes;
  const [sourceX, sourceWidth] = row(result.source_words, 17, 54);
  const [targetX, targetWidth] = row(result.words.map(word => word.text), 19, 44);
  const width = Math.max(sourceWidth, targetWidth);
  const height = nodes.map(() => 0), below = nodes.map(() => []), x = [];
  for (let n = nodes.length - 1; n >= 0; n--) {
    const {parent, start} = nodes[n], own = below[n];
    x[n] = own.length ? (own[0] + own.at(-1)) / 2 : sourceX[start] + (width - sourceWidth) / 2;
    if (parent === null) continue;
    below[parent].push(x[n]);
    height[parent] = Math.max(height[parent], height[n] + 1);
  }
  const top = Math.max(...height), y = n => 18 + (top - height[n]) * LEVEL;
  const wordY = 18 + top * LEVEL + 34, targetY = wordY + 78;
  const svg = draw("svg", {viewBox: `0 0 ${width} ${targetY + 14}`, width, role: "img", "aria-label": "The parse tree, coloured by example"});
  const add = (tag, step, kind, attributes, ...text) =>
    svg.append(draw(tag, {...attributes, class: `${kind} ${tint(result, step)}`, "data-step": step}, ...text));
  nodes.forEach(({parent}, n) => {
    if (parent !== null) add("line", nodes[parent].step, "branch", {x1: x[parent], y1: y(parent), x2: x[n], y2: y(n)});
  });
  const leafX = [];
  nodes.forEach(({category, start, step}, n) => {
    const half = 9 + 3.7 * category.length;
    add("rect", step, "node", {x: x[n] - half, y: y(n) - 11, width: 2 * half, height: 22, rx: 11});
    add("text", step, "label", {x: x[n], y: y(n) + 4}, category);
    if (!height[n]) add("text", step, "source", {x: leafX[start] = x[n], y: wordY}, result.source_words[start]);
  });
  result.words.forEach((word, j) => {
    const to = targetX[j] + (width - targetWidth) / 2, middle = wordY + 33;
    for (const i of word.sources) {
      add("path", word.step, "link", {d: `M${leafX[i]} ${wordY + 9}C${leafX[i]} ${middle} ${to} ${middle} ${to} ${targetY - 22}`});
    }
    add("text", word.step, "target", {x: to, y: targetY, lang: data.target}, word.text);
  });
  return svg;
}

// The translation's own text, with each word that can be found in it as something to point at.
function textView(result) {
  const parts = [];
  let done = 0;
  for (const word of result.words) {
    const start = result.text.toLowerCase().indexOf(word.text.toLowerCase(), done);
    if (start < 0) continue;
    const attributes = {class: `word ${tint(result, word.step)}`, "data-step": word.step, tabindex: 0};
    parts.push(result.text.slice(done, start), make("span", attributes, result.text.slice(start, done = start + word.text.length)));
  }
  return make("p", {id: "translation", lang: data.target}, ...parts, result.text.slice(done));
}

// The warnings, and the source beside each near match with their differences marked.
function trustView(result) {
  const warnings = result.warnings.map(({kind, message}) => make("li", {}, make("b", {}, kind), " ", message));
  const differences = result.near_matches.map(near => make("div", {class: "near"},
    make("div", {class: "pair"}, make("div", {class: "origin"}, "Your source"),
      make("div", {}, ...marked(near.source, near.input_ranges))),
    pairView(near.example, near.stored_ranges, [])));
  return [warnings.length ? make("ul", {id: "warnings"}, ...warnings) : "", ...differences];
}

function showExplanation(root, result, listsEveryStep) {
  if (!result.nodes.length) return root.replaceChildren();
  const detail = make("aside", {id: "detail", class: "card", "aria-live": "polite"});
  const percent = Math.round(100 * result.confidence);
  const main = make("div", {class: "card"},
    make("div", {class: "result"}, textView(result),
      make("label", {class: "confidence"}, make("b", {id: "match"}, `match ${result.match}%`),
        `confidence ${percent}%`, make("meter", {value: result.confidence}))),
    ...trustView(result),
    make("div", {class: "tree"}, treeView(result)));
  const select = step => {
    detail.replaceChildren(spanView(result, result.spans[step]));
    for (const part of main.querySelectorAll("[data-step]")) part.classList.toggle("chosen", +part.dataset.step === step);
  };
  for (const kind of ["pointerover", "focusin"]) {
    main.addEventListener(kind, ({target}) => target.dataset.step && select(+target.dataset.step));
  }
  const steps = listsEveryStep ? result.spans.map(span => make("div", {class: "card"}, spanView(result, span))) : [];
  root.replaceChildren(main, detail, ...steps.length ? [make("div", {class: "steps"}, ...steps)] : []);
  const learnt = result.spans.find(span => span.method === "correction" || span.method === "term");
  select((learnt ?? result.spans.find(span => span.examples.length) ?? result.spans[0]).step);
}
