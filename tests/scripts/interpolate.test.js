// A script of assets/ adds its functions to `window.sfs`, so a test needs only a `window`.

import assert from "node:assert/strict";

globalThis.window = globalThis;
await import("../../assets/interpolate.js");
const { partsAt, rounded } = globalThis.sfs;

const STEPS = [0, 0.5, 1, 2, 3];
const KEYS = [0, 1, 2, 3];

function partAt(step, track) {
  const tracks = [{ id: "part", keys: KEYS, words: [""], numerals: [], columns: {}, ...track }];
  return partsAt({ tracks, numbers: STEPS, coordinates: STEPS }, step).part?.[0];
}

Deno.test("a number is written with four digits, thin spaces and powers of ten", () => {
  const numbers = [0.46213, 100, 45874.2, 1.5e7, 1e-12];
  assert.deepEqual(numbers.map((number) => rounded(number)), ["0.4621", "100", "45\u202f870", "1.5×10⁷", "10⁻¹²"]);
});

Deno.test("exponential and linear changes are both interpolated exactly", () => {
  const { y } = partAt(1, { columns: { y: KEYS.map((key) => [100 ** key, 1 + 2 * key]) } });
  assert.ok(Math.abs(y[0] - 10) < 1e-9);
  assert.ok(Math.abs(y[1] - 2) < 1e-9);
});

Deno.test("a curve's steep end is interpolated better than by its logarithms", () => {
  const steep = (key) => Math.exp(-100 / 3 ** key);
  const { y } = partAt(1, { columns: { y: KEYS.map((key) => [steep(key)]) } });
  const cubicInLogs = Math.exp([5, 15, -5, 1].reduce((sum, weight, key) => sum + (weight / 16) * Math.log(steep(key)), 0));
  const error = (value) => Math.abs(Math.log(value / steep(0.5)));
  assert.ok(error(y[0]) < error(cubicInLogs) / 2);
});

Deno.test("a text shows the slider's own value, and other numbers to two digits", () => {
  const numerals = [{ factor: 100 }, { rows: KEYS.map((key) => [1234 * 100 ** key]) }];
  assert.equal(partAt(1, { words: ["", "% gives ", "."], numerals }).text, "50% gives 12\u202f000.");
});

Deno.test("a probability near 1 keeps its nines", () => {
  const numerals = [{ rows: KEYS.map((key) => [0.9981 + 0.0002 * key]) }];
  assert.equal(partAt(1, { words: ["", ""], numerals }).text, "0.998");
});

Deno.test("a part is absent outside its key frames", () => {
  assert.equal(partAt(1, { keys: [1, 2] }), undefined);
});
