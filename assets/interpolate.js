// The parts of a picture at any step of a slider, from the tracks of components/motion/tracks.py.

window.sfs = window.sfs || {};

(() => {
  const SLACK = 1e-5; // as in components/charts/chart.py
  const DIGITS_THAT_HOLD = 2;
  const [STEEP_BEND, STEEP_RANGE] = [0.1, 10]; // of the logarithms
  const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

  // Up to six key frames around `at`, with their weights in the polynomial through them, and in its
  // highest term. Frames that crowd the inner two would magnify rounding.
  function stencil(keys, at) {
    const right = keys.findIndex((key) => key >= at);
    if (keys[right] === at) return [{ frame: right }];
    const room = (keys[right] - keys[right - 1]) / 3;
    const chosen = [right - 1, right];
    const before = () => keys.findLastIndex((key) => key <= keys[Math.min(...chosen)] - room);
    const after = () => keys.findIndex((key) => key >= keys[Math.max(...chosen)] + room);
    for (const next of [before, after, before, after, before, after, before, after]) {
      if (chosen.length < 6 && next() >= 0) chosen.push(next());
    }
    const spans = (i, from) => chosen.reduce((all, k) => all * (k === i ? 1 : from - keys[k]), 1);
    return chosen.map((i) => ({ frame: i, weight: spans(i, at) / spans(i, keys[i]), inBend: 1 / spans(i, keys[i]) }));
  }

  // Where a curve ends in a steep fall, the logarithms themselves grow exponentially.
  function steepBlend(logs, weights) {
    const top = Math.max(...logs) + 4; // above them all, so that every distance has a logarithm
    return Math.exp(top - Math.exp(logs.reduce((sum, log, i) => sum + weights[i].weight * Math.log(top - log), 0)));
  }

  // Each number is blended by its logarithms or as it is, whichever is the smoother.
  function blend(rows, weights) {
    if (rows.length === 1 || weights.length === 1) return rows[rows.length > 1 ? weights[0].frame : 0];
    const logRows = (rows.logs ??= rows.map((row) => row.map((value) => Math.log(value ?? NaN))));
    return rows[0].map((_, place) => {
      let sum = 0, logs = 0, bend = 0, logBend = 0, lowest = Infinity, highest = -Infinity;
      for (let i = 0; i < weights.length; i++) {
        const { frame, weight, inBend } = weights[i];
        const value = rows[frame][place] ?? NaN;
        const log = logRows[frame][place];
        sum += weight * value;
        logs += weight * log;
        bend += inBend * value;
        logBend += inBend * log;
        lowest = Math.min(lowest, log);
        highest = Math.max(highest, log);
      }
      if (!Number.isFinite(logs)) return sum;
      if (Math.abs(logBend) > STEEP_BEND && highest - lowest > STEEP_RANGE) {
        return steepBlend(weights.map(({ frame }) => logRows[frame][place]), weights);
      }
      const byLogs = Math.exp(logs);
      return Math.abs(logBend) * Math.max(byLogs, sum) <= Math.abs(bend) || weights.length < 3 ? byLogs : sum;
    });
  }

  // As `rounded` in components/display/notation.py writes it.
  sfs.rounded = (number, digits = 4) => {
    const [mantissa, power] = number.toExponential(digits - 1).split("e").map(Number);
    if (power >= -3 && power < 6) {
      const text = String(Number(number.toPrecision(digits)));
      return power > 3 ? text.replace(/^\d+?(?=\d{3}(\.|$))/, "$&\u202f") : text;
    }
    const scale = `10${String(power).replace("-", "⁻").replace(/\d/g, (digit) => RAISED[digit])}`;
    return mantissa === 1 ? scale : `${mantissa}×${scale}`;
  };

  function numeral({ text, factor, typeset, rows, odds }, weights, number) {
    if (odds) return sfs.rounded(number / (1 - number), DIGITS_THAT_HOLD);
    if (rows) {
      const [value] = blend(rows, weights);
      // A probability such as 0.998 keeps its nines, and does not become 1.
      const nines = value < 1 && rows.every(([one]) => one < 1) ? Math.floor(-Math.log10(1 - value)) : 0;
      return sfs.rounded(value, Math.max(DIGITS_THAT_HOLD, nines + 1));
    }
    if (text || typeset) return text ?? sfs.rounded(factor * number, 8);
    const exact = Number((factor * number).toPrecision(8));
    return exact >= 1e6 || (exact > 0 && exact < 1e-4) ? exact.toExponential().replace("+", "") : exact;
  }

  function axisEnd(values, jumps) {
    if (!jumps) return values[0];
    const fitted = jumps.up ? Math.max(...values) : Math.min(...values);
    const unit = 10 ** Math.floor(Math.log10(fitted) + SLACK);
    const rung = jumps.up
      ? [...jumps.rungs, 10].find((rung) => unit * rung >= fitted * (1 - SLACK))
      : jumps.rungs.findLast((rung) => unit * rung <= fitted * (1 + 3 * SLACK));
    return jumps.margin * unit * rung;
  }

  // By the id of the graph or text that they belong to.
  sfs.partsAt = ({ tracks, numbers, coordinates }, step) => {
    const [at, parts] = [coordinates[step], {}];
    for (const track of tracks) {
      if (at < track.keys[0] || at > track.keys.at(-1)) continue;
      const weights = stencil(track.keys, at);
      const numerals = track.numerals.map((one) => numeral(one, weights, numbers[step]));
      const part = { ...track, text: track.words.map((word, i) => word + (numerals[i] ?? "")).join("") };
      for (const name in track.columns) part[name] = blend(track.columns[name], weights);
      if (part.jumps) part.ends = [part.low, part.high].map((end, i) => axisEnd(end, track.jumps[i]));
      (parts[track.id] ??= []).push(part);
    }
    return parts;
  };
})();
