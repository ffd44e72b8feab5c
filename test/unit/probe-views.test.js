import { expect } from "chai";
import { stripVTControlCharacters } from "node:util";
import { chromeView } from "../../dist/cli/live/chrome-view.js";
import { TopView } from "../../dist/cli/live/top-view.js";
import { traceView } from "../../dist/cli/live/trace-view.js";
import { watchView } from "../../dist/cli/live/watch-view.js";
import { addDuration } from "../../dist/probes/histogram.js";

const NOON = new Date(2024, 0, 1, 12).getTime();
const plain = (lines) => lines.map(stripVTControlCharacters);
const place = (name) => ({ joinPoint: `execution(${name})`, file: "a.js", line: 1 });

function span(id, parent, name, start, ms, more) {
  return { id, parent, ...place(name), args: [], time: NOON + start, ms, ...more };
}
const tree = (...spans) => ({ type: "tree", pid: 7, thread: 0, spans, omitted: 0 });

const ORDER = tree(
  span(1, undefined, "order", 0, 100, { args: ["tea"] }),
  span(2, 1, "reserve", 10, 40),
  span(3, 1, "pay", 20, 50, { error: { name: "Error", message: "no" } }),
  span(4, 2, "query", 20, 20),
  ...[0, 1, 2, 3].map((i) => span(5 + i, 1, "price", 80 + 5 * i, 5)),
);

describe("the view of watch", () => {
  const lineOf = (call) =>
    watchView().add({
      type: "call",
      pid: 7,
      time: NOON,
      ms: 1.5,
      ...place("Shop->buy"),
      ...call,
    })[0];

  it("is a line with the call and its outcome", () => {
    const args = ["tea", "[Redacted]", { $class: "Cart", "a-b": [1], $more: 2 }];
    expect(plain([lineOf({ args, result: null })])).to.deep.equal([
      '12:00:00.000  1.50 ms  Shop->buy("tea", [Redacted], Cart { "a-b": [1], [2 more] }) → null  a.js:1',
    ]);
  });

  it("escapes whatever would steer a terminal", () => {
    const text = "\x07\x9b\n\u202e";
    const line = lineOf({
      joinPoint: text,
      file: text,
      args: [text, `[A${text}]`, { $class: text, [text]: 1 }],
      error: { name: text, message: text },
    });
    for (const character of text) expect(line).to.not.include(character);
  });
});

describe("the view of trace", () => {
  it("shows when each call ran, counts overlapping children once, and folds repeats", () => {
    expect(plain(traceView(false).add(ORDER))).to.deep.equal([
      "   total      own  12:00:00.000          a.js:1 in process 7",
      '  100 ms  20.0 ms  ━━━━━━━━━━━━━━━━━━━━  order("tea")',
      " 40.0 ms  20.0 ms    ━━━━━━━━            ├─ reserve()",
      " 20.0 ms  20.0 ms      ━━━━              │  └─ query()",
      " 50.0 ms  50.0 ms      ━━━━━━━━━━        ├─ pay() ✗ Error: no",
      " 20.0 ms  20.0 ms                  ━━━━  └─ price × 4",
      "",
    ]);
  });
});

describe("Chrome's trace format", () => {
  function eventsOf(...records) {
    const view = chromeView(NOON);
    const lines = [...records.flatMap((record) => view.add(record)), ...view.end()];
    return JSON.parse(lines.join("\n")).traceEvents.filter(({ ph }) => ph === "X");
  }

  it("is valid with no calls", () => expect(eventsOf()).to.deep.equal([]));

  it("gives calls that overlap without nesting a lane each, and uses a lane again", () => {
    const others = [span(9, undefined, "during", 50, 100), span(10, undefined, "after", 200, 1)];
    const events = eventsOf(ORDER, ...others.map((one) => tree(one)));
    const lanes = Object.fromEntries(events.map(({ name, tid }) => [name, tid]));
    expect(lanes).to.deep.equal({
      order: 1,
      reserve: 1,
      query: 1,
      price: 1,
      pay: 2,
      during: 3,
      after: 1,
    });
    expect(events[1]).to.include({ name: "reserve", pid: 7, ts: 10_000, dur: 40_000 });
  });

  it("has a call once, whether or not it ended after its tree was sent", () => {
    const sent = [1, 2].map((id) => tree(span(id, undefined, "main", 0, 5, { unfinished: true })));
    const events = eventsOf(...sent, tree(span(1, undefined, "main", 0, 9)));
    expect(events.map(({ dur }) => dur)).to.deep.equal([9000, 5000]);
  });
});

describe("the view of top", () => {
  function summary(name, durations) {
    const histogram = {};
    for (const ms of durations) addDuration(histogram, ms);
    const totalMs = durations.reduce((a, b) => a + b);
    const row = { ...place(name), calls: durations.length, errors: 1, totalMs, histogram };
    return { type: "summary", rows: [{ ...row, ownMs: totalMs / 2 }] };
  }
  const range = (from) => Array.from({ length: 500 }, (_, i) => from + i);

  function viewOf(asJson) {
    const view = new TopView(asJson);
    const records = [summary("a", [1]), summary("c", [2])];
    for (const record of [...records, summary("b", range(1)), summary("b", range(501))])
      view.add(record);
    return view;
  }

  it("adds summaries up, with percentiles to within 1%", () => {
    const row = JSON.parse(viewOf(true).end()[0]);
    expect(row).to.include({ calls: 1000, errors: 2, totalMs: 500_500, ownMs: 250_250 });
    expect(row.medianMs).to.be.closeTo(500, 5);
    expect(row.p99Ms).to.be.closeTo(990, 9.9);
  });

  it("keeps the most own time when the screen is short", () => {
    const [, ...lines] = plain(viewOf(false).table(3));
    expect(lines).to.have.length(2);
    expect(lines[0]).to.match(/^ +1000 +2 +501 s +250 s .* b +a\.js:1$/);
    expect(lines[1]).to.equal("and 2 more");
  });
});
